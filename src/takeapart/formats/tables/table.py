"""The parts table, once its columns have their meanings."""

from typing import NamedTuple

from takeapart.formats.tables.headers import Meaning
from takeapart.formats.tables.sheet import Row, Sheet


class Column(NamedTuple):
    number: int
    header: str
    meaning: Meaning | None


class Table(NamedTuple):
    sheet: Sheet
    columns: list[Column]  # those that hold anything; `meaning` is None where one is not used
    rows: list[Row]

    def of(self, *fields: str) -> list[tuple[Column, Meaning]]:
        return [(each, each.meaning) for each in self.columns if each.meaning and each.meaning.field in fields]

    def place(self, row: Row | None, column: Column) -> str:
        return self.sheet.place(row, column.header)
