"""A list of links that has both ends in one cell, as in `1;2` or `lid -> fan`."""

import re
from itertools import pairwise

from takeapart.formats.tables.sheet import Cell, Row, Sheet, shown
from takeapart.formats.tables.structure.headers import PRECEDENCE, meaning_of
from takeapart.formats.tables.vocabulary import is_word

_ARROW = re.compile(r"-{0,2}>|=>|[→⟶⇒➔]")
_BETWEEN_ARROWS = re.compile(r"[,;\n]")
_PAIR = re.compile(r"[(\[]?([^,;]+?)[,;]([^,;]+?)[)\]]?|([0-9]+) ?[-– ] ?([0-9]+)")


def unpacked(sheet: Sheet, *, told: bool) -> Sheet:
    """A sheet of one such column, as two columns from and to; any other sheet as it is.

    Pairs without an arrow count only where they are `told` to be links, or a header or the sheet's name says so.
    """
    if not sheet.rows or len({column for row in sheet.rows for column in row.filled()}) > 1:
        return sheet
    top = sheet.rows[0]
    headed = not any(character.isdecimal() for character in shown(top.cells[-1])) and _is_header(top.cells[-1])
    pairs = told or _says_links(sheet.name or "") or (headed and _says_links(shown(top.cells[-1])))
    links = [(row, _links_in(shown(row.cells[-1]), pairs)) for row in sheet.rows[headed:]]
    if not links or not all(ends for _, ends in links):
        return sheet
    rows = [Row(row.number, pair) for row, ends in links for pair in ends]
    return sheet._replace(rows=[Row(rows[0].number - 1, ("from", "to")), *rows], delimiter=None)


def _is_header(cell: Cell) -> bool:
    """Such as `Precedence`, or `from -> to`."""
    ends = _links_in(shown(cell), pairs=True)
    return not ends or (is_word(ends[0][0], "link_from") and is_word(ends[0][1], "link_to"))


def _says_links(text: str) -> bool:
    found = meaning_of(text)
    return is_word(text, "links") or bool(found and found.field in PRECEDENCE) or bool(_links_in(text, pairs=True))


def _links_in(text: str, pairs: bool) -> list[tuple[str, str]]:
    """`a > b > c` is two links, and so is `a > b, c > d`. In `a, b > c` the first end is a list."""
    if not _ARROW.search(text):
        match = _PAIR.fullmatch(text) if pairs else None
        return [((match[1] or match[3]).strip(), (match[2] or match[4]).strip())] if match else []
    pieces = [piece for piece in _BETWEEN_ARROWS.split(text) if piece.strip()]
    chains = [[end.strip() for end in _ARROW.split(piece)] for piece in pieces]
    if any(len(chain) < 2 for chain in chains):
        chains = [[end.strip() for end in _ARROW.split(text)]]
    return [link for chain in chains for link in pairwise(chain)] if all(map(all, chains)) else []
