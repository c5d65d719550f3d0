"""Where the header of a log is, and which of its columns holds what."""

import re
from typing import NamedTuple

from takeapart.formats.tables.cells.time_units import time_unit_of
from takeapart.formats.tables.findings import Findings
from takeapart.formats.tables.sheet import Cell, Row, Sheet, column_letters, shown
from takeapart.formats.tables.structure.headers import RUNNING_NUMBER, meaning_of, split_unit
from takeapart.formats.tables.vocabulary import is_word, plain
from takeapart.model.errors import InputError, Problem, listing, quote, suggest

FIELDS = ("step", "time", "overhead", "outcome", "unit")

# Titles above a header take fewer rows than this.
_TOP_ROWS = 50
# A field's own name goes before every other header for it.
_BY_NAME = -1


class Heading(NamedTuple):
    field: str
    rank: float  # of several columns for a field, the least is taken
    unit: str | None = None


class Column(NamedTuple):
    number: int
    header: str
    unit: str | None


class LogTable(NamedTuple):
    sheet: Sheet
    header: Row
    columns: dict[str, Column]  # by field
    rows: list[Row]

    def cell(self, row: Row, field: str) -> Cell:
        return row.at(self.columns[field].number) if field in self.columns else None

    def place(self, row: Row | None, field: str) -> str:
        return self.sheet.place(row, self.columns[field].header)


def heading_of(header: str) -> Heading | None:
    """Steps and times may also stand under any header that a parts table has for them."""
    name, unit = split_unit(header)
    meaning = meaning_of(header)
    if meaning and meaning.field == "time":
        return Heading("time", _BY_NAME if plain(name) == "time" else meaning.rank, meaning.unit)
    if plain(name) in FIELDS:
        return Heading(plain(name), _BY_NAME, unit)
    if match := re.fullmatch(r"overhead(?: in |[ _/,]+)(\w+)", header, re.IGNORECASE):
        return Heading("overhead", 0, match[1]) if time_unit_of(match[1]) else None
    if meaning and meaning.field == "id":
        return Heading("step", meaning.rank)
    if meaning and meaning.field == "name":
        # A running number more likely counts the observations.
        return Heading("step", RUNNING_NUMBER - 0.5)
    return None


def find_table(sheets: list[Sheet], findings: Findings) -> LogTable:
    """The first sheet that has a header with a step and a time. Visible sheets come first."""
    filled = sorted((sheet for sheet in sheets if sheet.rows), key=lambda sheet: sheet.hidden)
    if not filled:
        raise InputError('the table is empty. It needs the columns "step" and "time".')
    for sheet in filled:
        header = next((row for row in sheet.rows[:_TOP_ROWS] if {"step", "time"} <= _fields_in(row)), None)
        if header is None:
            continue
        for other in filled:
            if other is not sheet:
                findings.note(other.place(), "it is not used: observations are read from one sheet.")
        # Logs that were joined end to end repeat the header.
        rows = [row for row in sheet.rows if row.number > header.number and row.cells != header.cells]
        table = LogTable(sheet, header, _columns(sheet, header, rows, findings), rows)
        _note_doubts(table, findings)
        return table
    raise _no_header(filled)


def _fields_in(row: Row) -> set[str]:
    return {heading.field for cell in row.cells if isinstance(cell, str) and (heading := heading_of(cell))}


def _no_header(sheets: list[Sheet]) -> InputError:
    tops = [(sheet, row) for sheet in sheets for row in sheet.rows[:_TOP_ROWS]]
    sheet, row = max(tops, key=lambda top: len(_fields_in(top[1])))
    lacking = listing((quote(field) for field in ("step", "time") if field not in _fields_in(row)), "or")
    found = listing(quote(shown(cell)) for cell in row.cells if cell is not None)
    form = 'A log has one row for each observation, under the headers "step" and "time".'
    return InputError(Problem(sheet.place(row), f"there is no column {lacking}, only {found}. {form}"))


def _columns(sheet: Sheet, header: Row, rows: list[Row], findings: Findings) -> dict[str, Column]:
    used = sorted({number for row in (header, *rows) for number in row.filled()})
    texts = {number: shown(header.at(number)) for number in used}
    headings = {number: heading for number, text in texts.items() if (heading := heading_of(text))}
    columns: dict[str, Column] = {}
    for number, (field, rank, unit) in sorted(headings.items(), key=lambda item: item[1].rank):
        if field not in columns:
            columns[field] = Column(number, texts[number], unit)
        elif rank == headings[columns[field].number].rank:
            both = f"{quote(columns[field].header)} and {quote(texts[number])} could both hold the {field}."
            raise InputError(Problem(sheet.place(header), f"{both} Leave only one with the header {quote(field)}."))
    for number in sorted(texts.keys() - {column.number for column in columns.values()}):
        if not texts[number] and number >= len(header.cells) and sheet.delimiter == ",":
            row = next(row for row in rows if row.at(number) is not None)
            mend = "If a comma in it is a decimal mark, write a point; if not, give the column a header."
            raise InputError(Problem(sheet.place(row), f"the row has more cells than the header. {mend}"))
        hint = suggest(texts[number], [field for field in FIELDS if field not in columns])
        findings.note("", f"the column {quote(texts[number] or column_letters(number))} is not used.{hint}")
    return columns


def _note_doubts(table: LogTable, findings: Findings) -> None:
    units = {shown(table.cell(row, "unit")) for row in table.rows} - {""}
    if units and all(map(time_unit_of, units)):
        mend = "Name the unit of time in the header, as in time (s), or in each cell."
        findings.note(table.place(None, "unit"), f"it tells the product's units apart, and is no unit of time. {mend}")
    if any(is_word(word, "piece") for word in re.findall(r"\w+", table.columns["time"].header)):
        findings.note(table.place(None, "time"), "an observation is read as the time for all pieces of its step.")
