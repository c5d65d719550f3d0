"""The parts table, once its columns have their meanings."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from takeapart.formats.tables.sheet import Cell, Row, Sheet, column_letters, folded
from takeapart.formats.tables.structure.headers import MONEY, POINTS, SPREADS, Meaning

# What a column can be found to be by its cells alone.
_BY_CELLS = {
    "alias": "another name, for links",
    "time_unit": "the unit of the time",
    "matrix": "a matrix of links",
    "event": "the events of a network",
}
# How a time and a spread come of a column.
_WORKED_OUT = {
    "variance": ("", "its root"),
    "coefficient_of_variation": ("", "it x the time"),
    "most_likely": ("(optimistic + 4 x most likely + pessimistic) / 6", ""),
    "pessimistic": ("", "(pessimistic - optimistic) / 6"),
    "observation": ("their mean", "their sample deviation"),
}


class Column(NamedTuple):
    number: int
    header: str
    meaning: Meaning | None  # None where it is not used
    stated: Meaning | None = None  # what its header says, whatever became of that


class Table(NamedTuple):
    sheet: Sheet
    header: Row
    columns: list[Column]  # those that hold anything
    rows: list[Row]
    coded: Column | None = None  # links name the codes with which its cells begin

    def of(self, *fields: str) -> list[tuple[Column, Meaning]]:
        return [(each, each.meaning) for each in self.columns if each.meaning and each.meaning.field in fields]

    def first(self, *fields: str) -> Column | None:
        """The column for the earliest of these fields that has one."""
        return next((column for field in fields for column, _ in self.of(field)), None)

    def cells(self, column: Column) -> list[Cell]:
        return [row.at(column.number) for row in self.rows]

    def with_meanings(self, meanings: Mapping[int, Meaning | None]) -> "Table":
        """By the numbers of the columns."""
        columns = [each._replace(meaning=meanings.get(each.number, each.meaning)) for each in self.columns]
        return self._replace(columns=columns)

    def has_times(self) -> bool:
        """A list that is still to be timed has no column for them."""
        return bool(self.of("time", "most_likely", "observation"))

    def time_columns(self) -> list[tuple[Column, Meaning]]:
        """The column of the times; or, where there is none or it is blank, those from which they are worked out."""
        filled = any(row.at(column.number) is not None for column, _ in self.of("time") for row in self.rows)
        return (
            self.of("time")
            if filled or not self.of("most_likely", "observation")
            else self.of("time", *POINTS, "observation")
        )

    def time_cell(self, row: Row) -> Cell:
        """The first that is filled, of the cells that give a row's time."""
        cells = (row.at(each.number) for field in ("time", "most_likely", "observation") for each, _ in self.of(field))
        return next((cell for cell in cells if cell is not None), None)

    def name_of(self, column: Column) -> str:
        """What a mend calls a column: its header, or its letters where that would not tell which is meant."""
        repeated = sum(folded(each.header) == folded(column.header) for each in self.columns) > 1
        return column_letters(column.number) if repeated else column.header

    def figure_cells(self) -> Iterator[Cell]:
        for column, _ in (*self.time_columns(), *self.of("uses", *MONEY)):
            yield from self.cells(column)

    def place(self, row: Row | None, column: Column) -> str:
        return self.sheet.place(row, column.header)

    def is_like_ours(self) -> bool:
        """Whether it starts as the tables that takeapart writes do. No guess may change what those mean."""
        return self.header.at(0) == "id"


def field_of(column: Column) -> str:
    """What a column holds, as the user would say it."""
    if column.meaning and column.meaning.field == "event" and column.meaning.key:
        return column.meaning.key
    if column.meaning is None or column.meaning.field in _BY_CELLS:
        return "ignore"
    return column.meaning.field.replace("_", " ") + (f": {column.meaning.key}" if column.meaning.key else "")


def describe_column(table: Table, column: Column) -> str:
    """How a column was understood, for `takeapart check`."""
    if column.meaning is None or column.meaning.field == "ignore":
        return "not used"
    if column.meaning.field in _BY_CELLS:
        return _BY_CELLS[column.meaning.field]
    unit = f" ({column.meaning.unit})" if column.meaning.unit else ""
    of_time, of_spread = _WORKED_OUT.get(column.meaning.field, ("", ""))
    ways = [f"time = {of_time}"] if of_time and (column, column.meaning) in table.time_columns() else []
    if of_spread and (column.meaning.field in SPREADS or not table.of(*SPREADS)):
        ways.append(f"spread = {of_spread}")
    return "; ".join([field_of(column) + unit, *ways])
