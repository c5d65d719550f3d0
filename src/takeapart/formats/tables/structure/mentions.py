"""A quick look at which labels a cell mentions, to judge a column before it is read."""

import re
from collections.abc import Container, Iterable
from itertools import islice

from takeapart.formats.tables.cells.labels import as_number, is_joint, names_nobody, run_together
from takeapart.formats.tables.cells.link_types import TYPED_LINK
from takeapart.formats.tables.sheet import Cell, folded, shown

# So many cells show what a column holds.
SAMPLE = 200

_MARKS = re.compile(r"[,;、，；&+|\n()\[\]{}]| (?:and|or) |[和与及或]|または|又は")


def label_key(cell: Cell) -> str:
    text = shown(cell)
    # Most labels are whole numbers.
    if text.isdecimal() and text.isascii():
        return text.lstrip("0") or "0"
    return as_number(folded(text).strip("\"'"))


def telling(cells: Iterable[Cell]) -> list[Cell]:
    """A sample of the cells that could name a part."""
    return list(islice((cell for cell in cells if not names_nobody(cell)), SAMPLE))


def mentions(cell: Cell, known: Container[str]) -> list[str]:
    """The keys of the labels in a cell, known or not."""
    if (whole := label_key(cell)) in known:
        return [whole]
    if (letters := [each.lower() for each in run_together(shown(cell))]) and all(each in known for each in letters):
        return letters
    # A label may hold a sign that joins others, as &10 does.
    listed = [label_key(piece) for piece in re.split("[,;]", shown(cell)[:1000])]
    if all(key in known for key in listed):
        return listed
    found = []
    for piece in filter(str.strip, _MARKS.split(shown(cell)[:1000])):
        key = _key(piece.strip(), known)
        words = [_key(word, known) for word in piece.split() if label_key(word) in known or not is_joint(word)]
        found += [key] if key in known else words
    return found


def share_known(cells: list[Cell], known: Container[str]) -> float:
    """How much of what the cells mention is known, from 0 to 1."""
    lists = [keys for cell in cells if (keys := mentions(cell, known))]
    return sum(sum(key in known for key in keys) / len(keys) for keys in lists) / len(lists) if lists else 0


def _key(label: str, known: Container[str]) -> str:
    """Without a link type, or a way."""
    link = TYPED_LINK.fullmatch(label)
    keys = [label_key(each) for each in (label, link["part"] if link else label, label.rpartition("/")[0])]
    return next((key for key in keys if key and key in known), keys[0])
