"""A file in memory as its reader sees it, for a page on which a table is matched to fields. It never raises."""

from typing import NamedTuple

from takeapart.formats.opening import Opening
from takeapart.formats.reading import AS_IT_IS, Reading, ReadOptions
from takeapart.formats.tables import request
from takeapart.formats.tables.sheet import Place, column_letters, shown
from takeapart.formats.tables.structure.table import describe_column, field_of
from takeapart.model.errors import InputError, Mend, Problem, Tip, tips_of

# What a column can be said to hold, and what that means. Any other header that is understood will do too.
FIELDS = request.FIELDS


class PreviewColumn(NamedTuple):
    header: str
    field: str  # one of FIELDS, or one with a key, such as "uses: energy"
    read_as: str  # in words, with its unit
    letters: str = ""  # `ReadOptions.columns` takes these in place of a header that is repeated


class PreviewRow(NamedTuple):
    number: int  # as a spreadsheet counts
    cells: tuple[str, ...]  # one for each of the columns


class PreviewProblem(NamedTuple):
    text: str  # with its place
    sheet: str | None = None
    row: int | None = None
    column: str | None = None  # a header
    mends: tuple[Mend, ...] = ()  # `ReadOptions.mended` applies one; those of a notice are `mends_of(notice)`
    tips: tuple[Tip, ...] = ()


class Preview(NamedTuple):
    reading: Reading | None  # None if the file is refused
    problems: tuple[PreviewProblem, ...] = ()
    sheets: tuple[str, ...] = ()  # of a workbook
    sheet: str | None = None  # the one that is shown
    columns: tuple[PreviewColumn, ...] = ()  # none unless the file is a table
    rows: tuple[PreviewRow, ...] = ()  # the first ones below the header, and as many again that have a problem
    row_count: int = 0
    header_row: int = 0
    outlined: bool = False  # levels or outline numbers put rows under others, so `flat` would make a difference


def preview(content: bytes, suffix: str, options: ReadOptions = AS_IT_IS, most_rows: int = 20) -> Preview:
    opening = None
    try:
        opening = Opening(content, suffix)
        seen = Preview(opening.read(options))
    except InputError as error:
        seen = Preview(None, tuple(map(_located, error.problems)))
    if opening is None or (reader := opening.reader) is None:
        return seen
    seen = seen._replace(sheets=tuple(sheet.name for sheet in reader.sheets if sheet.name))
    if (table := reader.table) is None:
        return seen
    faulty = {problem.row for problem in seen.problems if problem.sheet == table.sheet.name}
    rows = table.rows[:most_rows] + [row for row in table.rows[most_rows:] if row.number in faulty][:most_rows]
    return seen._replace(
        sheet=table.sheet.name,
        columns=tuple(
            PreviewColumn(each.header, field_of(each), describe_column(table, each), column_letters(each.number))
            for each in table.columns
        ),
        rows=tuple(PreviewRow(row.number, tuple(shown(row.at(each.number)) for each in table.columns)) for row in rows),
        row_count=len(table.rows),
        header_row=table.header.number,
        outlined=reader.outline is not None,
    )


def _located(problem: Problem) -> PreviewProblem:
    found = PreviewProblem(str(problem), mends=problem.mends, tips=tips_of(problem.message))
    if isinstance(place := problem.place, Place):
        return found._replace(sheet=place.sheet, row=place.row, column=place.column)
    return found
