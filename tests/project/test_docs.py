"""Each page is run from top to bottom in an empty folder.

A block with `title=NAME` is saved as that file, a `python` block is run, and so is each `$` line of a `console`
block. What is shown as printed must be printed, but for `...` and the seconds that a run took.
"""

import re
import shlex
from pathlib import Path

import pytest

from tests.support.products import FIXTURES, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w+)(?: title=(\S+))?\n(.*?)^```$", re.MULTILINE | re.DOTALL)
WITH_EXAMPLES = [page for page in PAGES if re.search("^```(python|console)", page.read_text("utf-8"), re.MULTILINE)]


def assert_shown(shown, printed):
    def steady(text):
        return " ".join(re.sub(r"in \d+\.\d+ s", "", text).split())

    rest = steady(printed)
    for piece in steady(shown).split("..."):
        assert piece.strip() in rest, printed
        rest = rest[rest.index(piece.strip()) :]


@pytest.mark.parametrize("page", WITH_EXAMPLES, ids=lambda page: page.name)
def test_the_examples_run_and_print_what_is_shown(page, cli, capsys):
    names = {}
    for language, title, text in BLOCK.findall(page.read_text("utf-8")):
        if title:
            Path(title).write_text(text, "utf-8")
        elif language == "python":
            exec(text, names)
            assert_shown("...".join(re.findall(r"print\(.*\)  # (.*)", text)), capsys.readouterr().out)
        elif language == "console":
            for line, shown in re.findall(r"^\$ takeapart (.*)\n((?:[^$].*\n|\n)*)", text, re.MULTILINE):
                code, out, err = cli(*shlex.split(line, comments=True))
                assert code == int(line.partition("# exits ")[2] or 0), (line, err)
                assert_shown(shown, out + err)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall("^#+ (.*)", path.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]


def test_every_public_name_and_flag_is_in_the_reference():
    words = set(re.findall(r"[\w-]+", "".join(page.read_text("utf-8") for page in PAGES)))
    pinned = (FIXTURES / "public-surface.txt").read_text()
    assert set(re.findall(r"--[\w-]+|(?<=[.(])[A-Za-z]\w+", pinned)) - words == set()
