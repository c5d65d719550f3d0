"""A cycle time that a table states. It belongs to the question and not to the product, so it only gets a notice."""

import re
from collections.abc import Iterator
from copy import copy

from takeapart.formats.reading import cycle_time_notice
from takeapart.formats.tables.cells.figures import Figures
from takeapart.formats.tables.findings import Findings
from takeapart.formats.tables.sheet import Cell, Sheet, shown
from takeapart.formats.tables.structure.headers import split_unit
from takeapart.formats.tables.structure.table import Table
from takeapart.formats.tables.vocabulary import is_word
from takeapart.model.numbers import plain

# It stands among the first or the last rows of a sheet, and in its first columns.
_EDGE = 30


def names_cycle_time(label: str) -> bool:
    return is_word(split_unit(label[:60].rstrip(":= "))[0], "cycle_time")


def note_cycle_time(table: Table, sheets: list[Sheet], figures: Figures, findings: Findings) -> None:
    for label, cell in _stated(table, sheets):
        unit = split_unit(label.rstrip(":= "))[1]
        text = f"{shown(cell)} {unit}" if unit and shown(cell)[-1:].isdecimal() else cell
        # Beside times without a unit, there is nothing to convert it to.
        given = text if figures.time_unit else re.sub(r"[^\W\d]+\.?$", "", shown(cell)).strip()
        if figure := Findings().read("", copy(figures).time, given):
            findings.notices.append(cycle_time_notice(plain(figure)))
            return


def _stated(table: Table, sheets: list[Sheet]) -> Iterator[tuple[str, Cell]]:
    """As a column with one value; as a label with its value beside or below it; or both in one cell."""
    for column in table.columns:
        if (
            not column.meaning
            and names_cycle_time(column.header)
            and len(cells := {*table.cells(column)} - {None}) == 1
        ):
            yield column.header, cells.pop()
    for sheet in sheets:
        is_parts = sheet.name == table.sheet.name
        taken = {row.number for row in (table.header, *table.rows)} if is_parts else set()
        rows = [row for row in (*sheet.rows[:_EDGE], *sheet.rows[_EDGE:][-_EDGE:]) if row.number not in taken]
        for index, row in enumerate(rows):
            for number, cell in enumerate(row.cells[:_EDGE]):
                label, *value = re.split("[:=：]", shown(cell)[:100], maxsplit=1)
                if isinstance(cell, str) and names_cycle_time(label):
                    below = rows[index + 1].at(number) if len(rows) == 2 and not index else None
                    yield label, "".join(value).strip() or row.at(number + 1)
                    yield label, below
