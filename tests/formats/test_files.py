import os
import zipfile

import pytest

from takeapart import InputError, read, write
from takeapart.formats.files import MOST_BYTES, check_target, write_whole
from tests.support.processes import posix_only


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("absent.json", "no such file"),
        (".", "a folder"),
        ("parts.pdf", 'cannot read ".pdf"'),
        ("example:fone", "phone"),
    ],
)
def test_what_cannot_be_read(here, name, message):
    (here / "parts.pdf").write_text("x")
    with pytest.raises(InputError, match=message):
        read(name)


def test_the_size_limit_holds_packed_and_unpacked(here):
    with (here / "big.json").open("wb") as file:
        file.truncate(MOST_BYTES + 1)
    with zipfile.ZipFile("big.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book, book.open("a", "w") as member:
        for _ in range(257):
            member.write(bytes(2**20))
    for name in ("big.json", "big.xlsx"):
        with pytest.raises(InputError, match="limit of 256 MB"):
            read(name)


@pytest.mark.parametrize(
    ("name", "message"), [("out.pdf", "End the name in"), ("absent/out.json", "no folder"), ("folder.json", "a folder")]
)
def test_what_cannot_be_written(here, drill, name, message):
    (here / "folder.json").mkdir()
    with pytest.raises(InputError, match=message):
        write(drill, name)


@posix_only
def test_an_input_is_known_under_another_name(here):
    (here / "input.json").write_text("{}")
    (here / "link.json").symlink_to("input.json")
    with pytest.raises(InputError, match="an input of this run"):
        check_target(here / "link.json", [".json"], [here / "input.json"])


def test_a_failed_write_leaves_the_old_file_and_nothing_else(here, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    (here / "out.json").write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="no space left"):
        write_whole(here / "out.json", "new")
    assert [(path.name, path.read_text()) for path in here.iterdir()] == [("out.json", "old")]
