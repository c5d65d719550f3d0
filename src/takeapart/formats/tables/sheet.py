"""A sheet of cells, whatever it was read from, and the text of a cell."""

import json
import re
import unicodedata
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import date, time, timedelta
from decimal import Decimal
from typing import NamedTuple, Self

from takeapart.model.errors import InputError, Problem
from takeapart.model.product import MOST_PARTS, MOST_STEPS

# Room for a row for each part and way, or for several links to each part; and for a full matrix with titles.
MOST_ROWS = 5 * MOST_STEPS
MOST_CELLS = (MOST_PARTS + 200) ** 2

_NOTHING = frozenset({"", "-", "--", "–", "—", "−", "/", "none", "null", "nil", "n/a", "无", "没有"})
_TOTAL = re.compile(r"((grand |sub-? ?)?totals?|sum|summe|gesamt|合 ?计|总 ?计|小 ?计|总 ?和) ?:?")
_TOTAL_WORD = re.compile(r"\b((sub-?)?totals?|sum|gesamt)\b|summe\b|合 ?计|总 ?计|小 ?计|总 ?和")
_ERROR = re.compile(r"#(NAME\?|REF!|VALUE!|DIV/0!|N/A|NUM!|NULL!|SPILL!|CALC!|##+)|Err:5\d\d")
# What XML cannot hold or does not keep, and what Excel takes for an escaped character.
_FRAGILE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ufeff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


class Broken(NamedTuple):
    """A cell that has no value to read, and why."""

    reason: str


UNSAVED = Broken("the formula has no saved value. Open the file in Excel or LibreOffice and save it again.")


class WithUnit(float):
    """A number whose format shows a unit or a currency beside it."""

    unit: str

    @classmethod
    def of(cls, number: float, unit: str) -> Self:
        cell = cls(number)
        cell.unit = unit
        return cell


class Indented(str):
    """A text that is set in, by spaces or by its format."""

    depth: int

    @classmethod
    def of(cls, text: str, depth: int) -> Self:
        cell = cls(text)
        cell.depth = depth
        return cell


class Place(str):
    """A place as messages name it, which still knows its cell."""

    sheet: str | None = None
    row: int | None = None
    column: str | None = None


Cell = str | bool | int | float | Decimal | date | time | timedelta | Broken | None


class CellError(ValueError):
    """What is wrong with a cell, and the likely mend. Whoever catches it knows the place."""


class Row(NamedTuple):
    number: int
    cells: Sequence[Cell]
    width: int = 0  # with the blank cells at its end

    def at(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else None

    def filled(self) -> list[int]:
        return [column for column, cell in enumerate(self.cells) if cell is not None]


class Sheet(NamedTuple):
    name: str | None  # only the sheets of a workbook have one
    rows: list[Row]  # without the blank ones
    delimiter: str | None = None
    hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    banners: frozenset[int] = frozenset()  # the rows that are one text, merged across
    fault: Problem | None = None  # it is too large to be read, and so has no rows

    def place(self, row: Row | None = None, column: str | None = None) -> Place:
        number = row.number if row else None
        pieces = (("sheet", self.name), ("row", number), ("column", column))
        place = Place(", ".join(f"{noun} {value}" for noun, value in pieces if value))
        place.sheet, place.row, place.column = self.name, number, column
        return place


def make_sheet(
    name: str | None, rows: Iterable[Sequence[Cell]], *, first: int = 1, most: int = MOST_ROWS, delimiter: str = ""
) -> Sheet:
    """Trims each text, turns empty ones into None, and leaves out blank rows."""
    kept: list[Row] = []
    size = 0
    for number, given in enumerate(rows, first):
        if given.count("") == len(given):
            continue
        cells = [_trimmed(cell) if isinstance(cell, str) else cell for cell in given]
        while cells and cells[-1] is None:
            cells.pop()
        if cells:
            kept.append(Row(number, cells, len(given)))
            size += len(cells)
        if len(kept) > most or size > MOST_CELLS:
            limit = f"the limit is {MOST_PARTS:,} parts" if most == MOST_ROWS else "that is the limit"
            amount = f"{most:,} rows" if len(kept) > most else f"{MOST_CELLS:,} cells"
            raise InputError(Problem(f"sheet {name}" if name else "", f"there are more than {amount}, and {limit}."))
    return Sheet(name, kept, delimiter or None)


def _trimmed(text: str) -> str | Broken | None:
    if not (bare := text.strip().strip("\u200b\ufeff").strip()):
        return None
    if bare[0] in "#E" and _ERROR.fullmatch(bare):
        return error_cell(bare)
    depth = text.index(bare[0]) + (text.depth if isinstance(text, Indented) else 0)
    return Indented.of(bare, depth) if depth else bare


def error_cell(shown: str) -> Broken:
    return Broken(f"the cell holds the error {shown}. Mend its formula; to type text such as +z, begin with '.")


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def folded(text: str) -> str:
    """Text as it is compared: letter case, full-width forms and runs of spaces do not count."""
    if text.isascii():
        return " ".join(text.lower().split())
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def shown(cell: Cell) -> str:
    """A cell as its author sees it. A whole number has no point, so that it can serve as an id."""
    if type(cell) is str:
        return cell
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() and abs(cell) < 1e16 else f"{cell:.15g}"
    return "" if cell is None or isinstance(cell, Broken) else str(cell)


def is_nothing(cell: Cell) -> bool:
    return cell is None or (isinstance(cell, str) and len(cell) < 8 and folded(cell) in _NOTHING)


def is_total(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_TOTAL.fullmatch(folded(cell)))


def speaks_of_total(cell: Cell) -> bool:
    """Double quotes say that it is the name of a part."""
    return isinstance(cell, str) and cell[:1] != '"' and bool(_TOTAL_WORD.search(folded(cell)))


def quoted(text: str) -> str:
    return _FRAGILE.sub(lambda match: f"\\u{ord(match[0]):04x}", json.dumps(text, ensure_ascii=False))


def unquoted(text: str) -> str:
    """The text between double quotes, if it stands between any."""
    if len(text) > 1 and text[0] == text[-1] == '"':
        with suppress(ValueError):
            return str(json.loads(text, strict=False))
    return text


def protected(text: str, *, label: bool = True) -> str:
    """Text as a cell holds it: in double quotes where reading would trim it, or take it for something else.

    Only a `label`, the id or the name of a part, can be taken for that of a totals row.
    """
    fragile = _trimmed(text) != text or is_nothing(text) or (label and speaks_of_total(text)) or _FRAGILE.search(text)
    return quoted(text) if fragile or unprotected(text) != text else text


def unprotected(text: str) -> str:
    """The reverse of `protected`. Quotes that protect nothing are part of the text."""
    inner = unquoted(text)
    return inner if inner != text and protected(inner) == text else text
