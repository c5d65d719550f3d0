"""The times in a log, in one unit: the product's, or else the first that the log names."""

import re
from collections.abc import Iterator
from contextlib import suppress

from takeapart.formats.observations.bench import BENCH_COLUMNS
from takeapart.formats.observations.columns import LogTable
from takeapart.formats.tables.cells.figures import Figures
from takeapart.formats.tables.cells.time_units import length_of, time_unit_of
from takeapart.formats.tables.sheet import Cell, CellError, WithUnit, folded, is_nothing, shown
from takeapart.model.errors import InputError, Problem, quote

_FIELDS = ("time", "overhead")


class Durations:
    def __init__(self, table: LogTable, product_unit: str | None) -> None:
        cells = [table.cell(row, field) for row in table.rows for field in _FIELDS]
        self._figures = Figures(cells, table.sheet.delimiter)
        self._figures.clock_in_hours = bool(re.fullmatch("hh?:mm", folded(table.columns["time"].unit or "")))
        in_headers = _units_in_headers(table)
        stated = product_unit or next((time_unit_of(unit) or unit for unit in in_headers.values()), None)
        only_in_cells = not stated and not all(is_nothing(cell) or self._is_bare(cell) for cell in cells)
        self.unit = "s" if only_in_cells else stated

        # Cells with a unit are read as seconds where they can be, since a millionth of an hour is coarse.
        self._length = length_of(self.unit)
        self._figures.time_unit = "s" if self._length else self.unit
        self._factors = {field: self._factor(unit, table.place(None, field)) for field, unit in in_headers.items()}

        # The columns whose bare figures could well be meant in another unit, and an example from each that has one.
        self._doubtful = set(_FIELDS) if only_in_cells else set()
        if self._factors.get("time", 1) != 1 and "overhead" not in in_headers and table.header.cells != BENCH_COLUMNS:
            self._doubtful.add("overhead")
        self._guessed: dict[str, str] = {}

    def time(self, cell: Cell) -> float:
        return self._read(cell, "time")

    def overhead(self, cell: Cell) -> float:
        return self._read(cell, "overhead")

    def assumptions(self) -> Iterator[str]:
        yield from self._figures.assumptions()
        for field, example in self._guessed.items():
            mend = (
                f"If that is wrong, name the unit in the header, as in {field} ({'min' if self._length == 1 else 's'})."
            )
            yield f"the {field} {quote(example)} has no unit, and is read as {example} {self.unit}. {mend}"
        if self._figures.met_duration:
            caution = "Excel takes a typed 1:30 for ninety minutes; type 0:01:30 for ninety seconds."
            yield f"duration cells are read at their stored length. {caution}"

    def _read(self, cell: Cell, field: str) -> float:
        if self._is_bare(cell):
            if (amount := self._figures.amount(cell)) and field in self._doubtful:
                self._guessed.setdefault(field, shown(cell))
            return float(amount) * self._factors.get(field, 1)
        if isinstance(cell, WithUnit) and not time_unit_of(cell.unit) and folded(cell.unit) != folded(self.unit or ""):
            raise CellError(f"expected a time, got {quote(f'{shown(cell)} {cell.unit}')}.")
        return float(self._figures.time(cell)) / (self._length or 1)

    def _is_bare(self, cell: Cell) -> bool:
        """Whether a cell is meant as a number alone, rightly spelt or not."""
        if isinstance(cell, str):
            with suppress(CellError):
                self._figures.number(cell)
                return True
            return not re.search(r"[0-9] ?(:|[^\W\d])", folded(cell))
        return cell is None or (isinstance(cell, int | float) and not isinstance(cell, WithUnit))

    def _factor(self, unit: str, place: str) -> float:
        """What a figure under a header with this unit is multiplied by."""
        target = self.unit or unit
        if (time_unit_of(unit) or folded(unit)) == (time_unit_of(target) or folded(target)):
            return 1.0
        if self._length and (length := length_of(unit)):
            return length / self._length
        fault = f"its unit {quote(unit)} cannot be converted to the time unit {quote(target)}."
        raise InputError(Problem(place, f"{fault} Give both in one unit, or in s, min or h."))


def _units_in_headers(table: LogTable) -> dict[str, str]:
    """By field. A header such as "time (mm:ss)" gives the form of its cells, and no unit."""
    units = {field: column.unit for field, column in table.columns.items() if field in _FIELDS}
    return {field: unit for field, unit in units.items() if unit and ":" not in unit}
