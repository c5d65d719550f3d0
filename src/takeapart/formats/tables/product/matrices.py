"""The sheets Changeover and Return time: matrices whose rows and columns are labelled with parts, in any order."""

import re
from array import array
from collections.abc import Callable, Iterable
from copy import copy
from decimal import Decimal
from typing import Any

from takeapart.formats.tables.cells.figures import Figures
from takeapart.formats.tables.cells.labels import Labels
from takeapart.formats.tables.cells.time_units import time_unit_of
from takeapart.formats.tables.findings import Findings
from takeapart.formats.tables.product.part_rows import PartRows
from takeapart.formats.tables.product.units import Mention
from takeapart.formats.tables.sheet import Cell, Sheet, WithUnit, column_letters, shown
from takeapart.formats.tables.structure.headers import meaning_of, split_unit
from takeapart.formats.tables.vocabulary import is_word
from takeapart.model.errors import listing, quote
from takeapart.model.matrix import Matrix
from takeapart.model.numbers import millionths

_TITLE = re.compile(r"changeovers?[\s_:-]*(.*)", re.IGNORECASE)
# A matrix that is wrong all over would otherwise give millions of messages.
_MOST_PROBLEMS = 100


def is_changeover(sheet_name: str) -> bool:
    return bool(_TITLE.fullmatch(sheet_name.strip()))


def is_return_time(sheet_name: str) -> bool:
    return is_word(split_unit(sheet_name)[0], "return_sheet")


def matrix_kind(sheet: Sheet) -> Mention | None:
    """What a sheet's matrix holds, and in which unit. `uses: NAME` in its corner names what a tab cannot."""
    if not (match := _TITLE.fullmatch((sheet.name or "").strip())) or not sheet.rows:
        return None
    if (corner := meaning_of(shown(sheet.rows[0].at(0)))) and corner.field == "uses" and corner.key:
        return Mention(("uses", corner.key), corner.unit, sheet.place())
    name, unit = split_unit(f"time {match[1]}" if match[1].startswith(("(", "[")) else match[1])
    name = re.sub(r"(?i)\s*\b(matrix|table)\b\s*", "", name) or "time"
    meaning = meaning_of(name) or meaning_of(name.casefold().removesuffix("s"))
    if meaning and meaning.field in ("time", "cost"):
        return Mention((meaning.field,), unit or meaning.unit, sheet.place())
    return Mention(("uses", name), unit, sheet.place())


def read_changeover(
    matrices: list[tuple[Sheet, Mention]], rows: PartRows, figures: Figures, findings: Findings
) -> dict[str, Any]:
    changeover: dict[str, Any] = {"uses": {}}
    for sheet, kind in matrices:
        *outer, key = kind.of
        home = changeover["uses"] if outer else changeover
        if key in home:
            findings.refuse(sheet.place(), f"another sheet gives the changeover {key} too. Keep one.")
        reader = figures.amount if outer else figures.time if key == "time" else figures.money
        home[key] = _matrix(sheet, [entry.id for entry in rows.entries], rows.labels, reader, findings)
    return changeover


def read_return_time(sheet: Sheet, rows: PartRows, figures: Figures, findings: Findings) -> Matrix | None:
    """It matters only on a line, so a sheet of this name that holds something else stops nothing."""
    trial, own, unit = Findings(), copy(figures), split_unit(sheet.name or "")[1]
    matrix = _matrix(sheet, [entry.id for entry in rows.entries], rows.labels, own.time, trial, diagonal=True)
    if own.time_unit != figures.time_unit or (unit and time_unit_of(unit) != time_unit_of(figures.time_unit)):
        trial.refuse("", "its unit is not that of the other times.")
    if trial.problems:
        findings.note("", f"the sheet {quote(sheet.name)} is not used: {trial.problems[0]}")
        return None
    return matrix


def _matrix(
    sheet: Sheet,
    ids: list[str],
    labels: Labels,
    reader: Callable[[Cell], Decimal],
    findings: Findings,
    *,
    diagonal: bool = False,
) -> Matrix:
    """A blank cell is 0. So is one on the diagonal that is no number, unless the `diagonal` counts."""
    header = next((row for row in sheet.rows if len(row.filled()) > 1), sheet.rows[0])
    rows = [row for row in sheet.rows if row.number > header.number]
    side = min((row.filled()[0] for row in rows), default=0)
    index = {part: number for number, part in enumerate(ids)}

    def indices(noun: str, cells: Iterable[tuple[Cell, str]]) -> list[int | None]:
        found: list[int | None] = []
        seen = set()
        for cell, place in cells:
            part = findings.read(place, labels.one, cell)
            if part and part not in index:
                findings.refuse(place, f"{quote(part)} is a heading or a way. A matrix is labelled with parts.")
            elif part in seen:
                findings.refuse(place, f"{quote(part)} has a second {noun}. Keep one.")
            elif part:
                seen.add(part)
            found.append(index.get(part or ""))
        if absent := [quote(part) for part in ids if part not in seen]:
            findings.refuse(sheet.place(), f"there is no {noun} for {listing(absent)}. Each part needs one.")
        return found

    numbers = range(side + 1, max(len(row.cells) for row in (header, *rows)))
    columns = indices("column", ((header.at(each), sheet.place(header, column_letters(each))) for each in numbers))
    sources = indices("row", ((row.at(side), sheet.place(row, column_letters(side))) for row in rows))
    entries = [array("q", bytes(8 * len(ids))) for _ in ids]
    known: dict[tuple[str | type, Cell], int] = {}
    enough = len(findings.problems) + _MOST_PROBLEMS
    for row, source in zip(rows, sources, strict=True):
        for number, cell, target in zip(numbers, row.cells[side + 1 :], columns, strict=False):
            if source is None or target is None or len(findings.problems) >= enough:
                continue
            key = (cell.unit if isinstance(cell, WithUnit) else type(cell), cell)
            idle = source == target and not diagonal
            if idle and isinstance(cell, int | float) and not isinstance(cell, bool) and -1e12 < cell < 0:
                entries[source][target] = millionths(cell)
            elif (entry := known.get(key)) is not None:
                entries[source][target] = entry
            else:
                place = sheet.place(row, column_letters(number))
                if (value := (Findings() if idle else findings).read(place, reader, cell)) is not None:
                    entries[source][target] = known[key] = millionths(value)
    return Matrix(entries)
