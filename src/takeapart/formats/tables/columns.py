"""The parts table within a sheet: its header row, the column for each field, and the rows that are parts."""

import re
from collections import defaultdict
from typing import NamedTuple

from takeapart.formats.tables.findings import Findings
from takeapart.formats.tables.headers import Meaning, known_headers, meaning_of
from takeapart.formats.tables.sheet import Broken, Row, Sheet, column_letters, folded, is_nothing, is_total, shown
from takeapart.model.errors import InputError, Problem, listing, quote, suggest

# Titles and remarks above a header take fewer rows than this.
_TOP_ROWS = 200
_MOST_HINTS = 50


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


def _fields(row: Row) -> set[str]:
    return {found.field for cell in row.cells if isinstance(cell, str) and (found := meaning_of(cell))}


def header_row(sheet: Sheet) -> Row | None:
    """Of the rows that name a time and an id, the one that names the most fields."""
    named = [(row, _fields(row)) for row in sheet.rows[:_TOP_ROWS]]
    fitting = [(row, fields) for row, fields in named if "time" in fields and fields & {"id", "name"}]
    return max(fitting, key=lambda pair: len(pair[1]))[0] if fitting else None


def no_header(sheets: list[Sheet]) -> InputError:
    """Says what the row that comes nearest to a header lacks."""
    tops = [(sheet, row) for sheet in sheets for row in sheet.rows[:_TOP_ROWS]]
    if not tops:
        return InputError("the table is empty.")
    sheet, row = max(tops, key=lambda pair: len(_fields(pair[1])))
    headers = [shown(cell) for cell in row.cells if cell is not None]
    if not _fields(row):
        seen = listing(map(quote, headers))
        return InputError(
            Problem(sheet.place(row), f'no header: expected columns such as "id" and "time", got {seen}.')
        )
    field = "id" if "time" in _fields(row) else "time"
    spellings = [each for each in known_headers() if (found := meaning_of(each)) and found.field == field]
    alike = [each for each in headers[:_MOST_HINTS] if not meaning_of(each) and suggest(each, spellings)]
    mend = f"Rename {quote(alike[0])} if that is it." if alike else f"The columns are {listing(map(quote, headers))}."
    return InputError(Problem(sheet.place(row), f'there is no column "{field}". {mend}'))


def find_table(sheet: Sheet, header: Row, findings: Findings) -> Table:
    for row in sheet.rows:
        if row.number < header.number and len(row.filled()) > 2:
            findings.note(sheet.place(row), "it stands above the header, and is not read.")
    rows = [row for row in sheet.rows if row.number > header.number and row.cells != header.cells]
    used = {column for row in rows for column in row.filled()}
    columns = []
    for number in sorted(used.union(header.filled())):
        text = shown(header.at(number))
        if isinstance(fault := header.at(number), Broken):
            findings.refuse(sheet.place(header, column_letters(number)), fault.reason)
        columns.append(Column(number, " ".join(text.split())[:60] or column_letters(number), meaning_of(text)))
    table = Table(sheet, columns, rows)
    table = table._replace(rows=_part_rows(table, findings))
    _refuse_spills(table, header, findings)
    table = table._replace(columns=_one_for_each_field(table, findings))
    for count, column in enumerate(each for each in table.columns if not each.meaning):
        hint = suggest(column.header, known_headers()) if count < _MOST_HINTS else ""
        if header.at(column.number) is None:
            findings.note(table.place(None, column), "it has no header, and is not used.")
        else:
            hint = "" if meaning_of(column.header) else hint
            findings.note(sheet.place(), f"the column {quote(column.header)} is not used.{hint}")
    return table


def _refuse_spills(table: Table, header: Row, findings: Findings) -> None:
    """In a text file, a cell beyond the last header most likely means that the cells before it have slipped."""
    delimiter = table.sheet.delimiter
    for row in table.rows if delimiter in (",", ";") else ():
        if len(row.cells) > len(header.cells):
            counts = f"it has {len(row.cells)} cells, and the header has {len(header.cells)}."
            findings.refuse(table.sheet.place(row), f'{counts} Put a value that holds "{delimiter}" in double quotes.')


def _part_rows(table: Table, findings: Findings) -> list[Row]:
    """The rows without totals, and without the remarks that follow the table after a gap."""
    labels = [column.number for column, _ in table.of("id", "name")]
    words = [column.number for column, _ in table.of("after", "after_any", "slowed_by", "tool", "direction")]
    kept: list[Row] = []
    for row in table.rows:
        named = [row.at(number) for number in labels if row.at(number) is not None]
        # An index column may run on through the totals row.
        label = next((cell for cell in named if not shown(cell).isdecimal()), row.cells[row.filled()[0]])
        numbered = any(row.at(c.number) not in (None, label) for c, m in table.of("id") if m.rank == 0)
        bare = all(is_nothing(row.at(number)) for number in words)
        if bare and ((is_total(label) and not numbered) or (not named and row is table.rows[-1] and _sums(table, row))):
            findings.note(table.sheet.place(row), "it is a totals row, and is not read as a part.")
        else:
            kept.append(row)
    end = len(kept)
    while end > 1 and len(kept[end - 1].filled()) == 1:
        end -= 1
    while end < len(kept) and kept[end].number == kept[end - 1].number + 1:
        end += 1
    for row in kept[end:]:
        findings.note(table.sheet.place(row), f"{quote(shown(row.cells[-1]))} is taken for a remark, not a part.")
    return kept[:end]


def _sums(table: Table, last: Row) -> bool:
    """Whether the time in the last row is the sum of those above it."""
    number = table.of("time")[0][0].number
    try:
        *times, total = (float(shown(row.at(number)).replace(",", ".")) for row in table.rows)
    except ValueError:
        return False
    return len(times) > 1 and abs(sum(times) - total) < 1e-6


def _one_for_each_field(table: Table, findings: Findings) -> list[Column]:
    meanings = {column.number: column.meaning for column in table.columns} | _ids_and_names(table)
    rivals = defaultdict(list)
    for column in table.columns:
        if meaning := meanings[column.number]:
            rivals[meaning.field, meaning.key].append((meaning.rank, column))
    for (field, _), ranked in rivals.items():
        (best, first), *others = sorted(ranked, key=lambda pair: pair[0])
        for rank, column in others:
            meanings[column.number] = None
            if rank == best:
                both = " and ".join(f"{quote(each.header)} ({column_letters(each.number)})" for each in (first, column))
                message = f"the columns {both} both give {field.replace('_', ' ')}. Remove or rename one."
                findings.refuse(table.sheet.place(), message)
    return [column._replace(meaning=meanings[column.number]) for column in table.columns]


def _ids_and_names(table: Table) -> dict[int, Meaning]:
    """A column such as Part holds the names where another one holds the numbers that the parts go by."""

    def numeric(*columns: Column) -> bool:
        texts = [folded(shown(cell)) for row in table.rows for c in columns if not is_nothing(cell := row.at(c.number))]
        return bool(texts) and all(re.fullmatch(r"(\d|\W|or|and|或|和)+", text) for text in texts)

    ids = table.of("id")
    worded = [column for column, meaning in ids if meaning.rank == 1 and not numeric(column)]
    if table.of("name") or len(worded) != 1 or len(ids) == 1:
        return {}
    by_number = numeric(*(column for column, _ in table.of("after", "after_any")))
    if by_number or any(meaning.rank < 2 for column, meaning in ids if column != worded[0]):
        return {worded[0].number: Meaning("name")}
    return {}
