"""The units that headers, settings and the names of sheets give. Each kind of figure has one throughout a file."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from takeapart.formats.tables.cells.currencies import is_currency, same_currency
from takeapart.formats.tables.cells.figures import Figures
from takeapart.formats.tables.cells.time_units import time_unit_of
from takeapart.formats.tables.findings import Findings
from takeapart.formats.tables.sheet import Cell, Row, WithUnit, folded, shown
from takeapart.formats.tables.structure.headers import MONEY, TIMES, Meaning
from takeapart.formats.tables.structure.table import Table
from takeapart.formats.tables.vocabulary import is_word
from takeapart.model.errors import quote
from takeapart.model.units import seconds_in

TIME_UNIT, CURRENCY = ("time",), ("cost",)


class Mention(NamedTuple):
    of: tuple[str, ...]  # TIME_UNIT, CURRENCY, or ("uses", the name of a resource)
    unit: str | None
    place: str


def set_units(mentions: Iterable[Mention], table: Table, figures: Figures, findings: Findings) -> None:
    """Gives `figures` the time unit and the currency."""
    units: dict[tuple[str, ...], str] = {}
    for of, unit, place in (*mentions, *_in_headers(table, figures, findings)):
        if unit and not _same(earlier := units.setdefault(tuple(map(str.casefold, of)), unit), unit):
            findings.refuse(place, f"its unit is {quote(unit)}, and elsewhere it is {quote(earlier)}. Use one unit.")
    figures.time_unit, figures.currency = units.get(TIME_UNIT), units.get(CURRENCY)


def with_unit_column(table: Table) -> Table:
    """An unused column of nothing but units of time gives each time its own."""
    clocks = [(column, meaning) for column, meaning in table.of(*TIMES) if not meaning.unit]
    if not any(each in clocks for each in table.time_columns()):
        return table
    for column in table.columns:
        if column.meaning or not is_word(column.header, "unit"):
            continue
        units = {time_unit_of(shown(cell)) or "" for cell in table.cells(column) if cell is not None}
        if not units or "" in units:
            continue
        table = table.with_meanings({column.number: Meaning("time_unit")})
        if len(units) == 1:
            return table.with_meanings({each.number: meaning._replace(unit=min(units)) for each, meaning in clocks})
        rows = table.rows
        for clock, _ in clocks:
            rows = [_with_unit(row, clock.number, row.at(column.number)) for row in rows]
        return table._replace(rows=rows)
    return table


def _with_unit(row: Row, clock: int, unit: Cell) -> Row:
    if unit is None or not shown(row.at(clock))[-1:].isdecimal():
        return row
    time = row.at(clock)
    timed = WithUnit.of(time, shown(unit)) if isinstance(time, int | float) else f"{time} {unit}"
    return row._replace(cells=[*row.cells[:clock], timed, *row.cells[clock + 1 :]])


def _in_headers(table: Table, figures: Figures, findings: Findings) -> Iterator[Mention]:
    # Of the columns that a time is worked out from, the first gives the unit, and the others are converted.
    clock = [(column, meaning) for column, meaning in table.time_columns() if meaning.unit][:1]
    for column, (field, _, key, unit) in (*clock, *table.of("slowed_by", "uses", *MONEY)):
        place = table.place(None, column)
        if field == "uses":
            yield Mention((field, key or ""), unit, place)
            for row in table.rows:
                if isinstance(cell := row.at(column.number), WithUnit):
                    yield Mention((field, key or ""), cell.unit, table.place(row, column))
        elif unit and ":" in unit:
            figures.clock_in_hours |= bool(re.fullmatch("hh?:mm", folded(unit)))
        elif field in MONEY:
            yield Mention(CURRENCY, unit, place)
        else:
            # Reports know the English and the Chinese spellings. And in "Time (t)", t is no German day.
            as_typed = seconds_in(unit) or re.fullmatch("[a-ce-zA-Z]", unit or "")
            yield Mention(TIME_UNIT, unit if as_typed else time_unit_of(unit) or unit, place)
            if field == "time" and unit and not time_unit_of(unit):
                findings.note(place, f"{quote(unit)} is taken for the unit of the time to remove one piece.")


def _same(first: str, second: str) -> bool:
    if is_currency(first):
        return same_currency(first, second)
    return (time_unit_of(first) or folded(first)) == (time_unit_of(second) or folded(second))
