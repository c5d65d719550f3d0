"""What a sheet shows beyond the values of its cells, in the same terms for every kind of workbook."""

import re
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from takeapart.formats.tables.findings import Findings
from takeapart.formats.tables.sheet import MOST_CELLS, Broken, Indented, Sheet, WithUnit, column_letters, make_sheet
from takeapart.model.errors import InputError, Problem

Position = tuple[int, int]  # a row and a column, from 0
Grid = list[list[Any]]

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^-\]]*)[^\]]*\]|\[[^\]]*\]|[_*].|([$€£¥₩₽₹₺])')


@dataclass
class Appearance:
    hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    merged: list[tuple[Position, Position]] = field(default_factory=list)  # the first and the last cell
    units: dict[Position, str] = field(default_factory=dict)
    indents: dict[Position, int] = field(default_factory=dict)
    broken: dict[Position, Broken] = field(default_factory=dict)
    height: int = 0
    width: int = 0
    fault: Problem | None = None  # why its cells are not read

    def reach(self, row: int, column: int) -> None:
        self.height, self.width = max(self.height, row + 1), max(self.width, column + 1)


def check_size(looks: dict[str, Appearance]) -> None:
    for fault in too_large(looks).values():
        raise InputError(fault)


def too_large(looks: dict[str, Appearance]) -> dict[str, Problem]:
    """The reader holds every cell up to the farthest, blank or not. The smallest sheets are the first to get room."""
    faults, size = {}, 0
    for name, look in sorted(looks.items(), key=lambda pair: pair[1].height * pair[1].width):
        if (size := size + look.height * look.width) > MOST_CELLS:
            far = f"{column_letters(look.width - 1)}{look.height}"
            message = f"it reaches to cell {far}, past the limit of {MOST_CELLS:,} cells. Clear what is not used."
            faults[name] = Problem(f"sheet {name}", message)
    return faults


@lru_cache(maxsize=256)
def unit_in_format(code: str) -> str:
    """The text that a number format shows beside a positive number: `min` for `0.0" min"`."""
    return "".join(map("".join, _LITERAL.findall(code.split(";")[0]))).strip(" \xa0()+-")


def as_shown(name: str, grid: Grid, look: Appearance, most: int, findings: Findings) -> Sheet:
    if look.fault:
        return Sheet(name, [], fault=look.fault)
    for position, fault in look.broken.items():
        _put(grid, position, fault)
    for position, unit in look.units.items():
        if type(number := _at(grid, position)) in (int, float):
            _put(grid, position, WithUnit.of(number, unit))
    for position, depth in look.indents.items():
        if isinstance(text := _at(grid, position), str) and text:
            _put(grid, position, Indented.of(text, depth))
    banners = _fill_merged(name, grid, look, findings)
    try:
        sheet = make_sheet(name, grid, most=most)
    except InputError as error:
        return Sheet(name, [], fault=error.problems[0])
    return sheet._replace(
        hidden=look.hidden,
        hidden_rows=frozenset(row + 1 for row in look.hidden_rows),
        hidden_columns=frozenset(look.hidden_columns),
        banners=frozenset(banners),
    )


def _fill_merged(name: str, grid: Grid, look: Appearance, findings: Findings) -> set[int]:
    """A merged cell fills all that it covers, unless it is alone in its row. Returns the numbers of such rows."""
    banners = set()
    widest = max(map(len, grid), default=0)
    for (top, left), (bottom, right) in look.merged:
        if (value := _at(grid, (top, left))) == "":
            continue
        if right > left and isinstance(value, str) and grid[top].count("") == len(grid[top]) - 1:
            banners.add(top + 1)
            continue
        rows = [row for row in range(top, min(bottom + 1, len(grid))) if grid[row].count("") < len(grid[row])]
        for row in rows:
            for column in range(left, min(right + 1, widest)):
                _put(grid, (row, column), value)
        if len(rows) > 1 and not look.hidden:
            place = f"sheet {name}, column {column_letters(left)}"
            findings.note(place, f"rows {top + 1} to {bottom + 1} are merged, so each gets the same value.")
    return banners


def _at(grid: Grid, position: Position) -> Any:
    row, column = position
    return grid[row][column] if row < len(grid) and column < len(grid[row]) else ""


def _put(grid: Grid, position: Position, value: object) -> None:
    row, column = position
    grid.extend([] for _ in range(row + 1 - len(grid)))
    grid[row].extend([""] * (column + 1 - len(grid[row])))
    grid[row][column] = value
