"""What to say of a table in which no column gives the times or names the parts, and which columns might."""

import re
from itertools import pairwise

from takeapart.formats.tables.cells.currencies import is_currency
from takeapart.formats.tables.cells.figures import Figures
from takeapart.formats.tables.cells.labels import names_nobody
from takeapart.formats.tables.cells.time_units import time_unit_of
from takeapart.formats.tables.findings import Findings
from takeapart.formats.tables.product.arrows import are_events
from takeapart.formats.tables.request import Request, holding, link_end
from takeapart.formats.tables.sheet import Cell, Sheet, WithUnit, shown, speaks_of_total
from takeapart.formats.tables.structure.form_headers import SURE, form_of, names_the_time, observations, three_points
from takeapart.formats.tables.structure.header_row import like_parts, on_sheet
from takeapart.formats.tables.structure.headers import (
    POINTS,
    PRECEDENCE,
    header_hint,
    header_words,
    meaning_of,
    split_unit,
)
from takeapart.formats.tables.structure.link_columns import LinkColumns
from takeapart.formats.tables.structure.link_lists import link_ends, link_lists
from takeapart.formats.tables.structure.mentions import SAMPLE
from takeapart.formats.tables.structure.table import Column, Table
from takeapart.formats.tables.vocabulary import is_word
from takeapart.model.errors import InputError, Mend, Message, Problem, Tip, listing, quote

TO_TIME_IT = Tip("A list can be timed in the workbench. To take the times from a log of observations", "times", "FILE")

_MOST_SHOWN, _FIRST_VALUES = 30, 3
# Fewer figures fall into a pattern by chance.
_FEWEST_IN_A_PATTERN = 3
_ENDS = {"optimistic", "pessimistic"}


def no_time(table: Table, sheets: list[Sheet], request: Request) -> InputError:
    """`sheets` are all that might hold the parts."""
    place, headers = table.sheet.place(table.header), _headers(table)
    square = len(table.rows) > 2 and [*map(shown, table.header.cells[1:])] == [shown(row.at(0)) for row in table.rows]
    advice: list[Mend | Tip] = [*time_mends(table, request)]
    if square or (not advice and any(not each.of_parts for each in link_lists(table.sheet, request))):
        cause = f"this is {'a matrix' if square else 'a list'} of links, with the columns {headers}, and has no times."
        advice = [Tip("To use it when a parts table is read", "links", "FILE")]
    else:
        advice.append(TO_TIME_IT)
        if not table.header.cells:
            headers = listing(map(quote, map(shown, table.rows[0].cells)), most=_MOST_SHOWN)
        if any(column.stated for column in table.columns):
            misspelt = [column.header for column in table.columns if header_hint(column.header).endswith('"time"?')]
            remedy = f"Rename {quote(misspelt[0])} if that is it." if misspelt else "Each part needs its time."
            cause = f'there is no column "time". The columns are {headers}. {remedy}'
        else:
            cause = f'no header: expected columns such as "id" and "time", got {headers}.'
    faults = [sheet.fault for sheet in sheets if sheet.fault]
    others = [] if request.options.sheet else [s for s in like_parts(sheets, request) if s.name != table.sheet.name]
    if others:
        names = listing((quote(sheet.name) for sheet in others), most=len(others))
        cause += f" The {'sheets' if others[1:] else 'sheet'} {names} may hold the parts too."
    return InputError(Problem(place, Message(cause, *advice, *map(on_sheet, others))), *faults)


def no_ids(table: Table, request: Request) -> InputError | None:
    """Where no column names the parts, and the first is unknown: that is more likely the ids than something else."""
    first = table.columns[0]
    if table.first("id", "name") or first.stated or table.header.at(first.number) is None:
        return None
    # The arrows of a network need no names.
    if first.number in (link_ends(table.header, request) or ()):
        return None
    place, cause = table.sheet.place(table.header), f'there is no column "id". The columns are {_headers(table)}.'
    above = [row for row in table.sheet.rows if row.number < table.header.number and len(row.filled()) > 2]
    if len(above) > len(table.rows):
        return InputError(Problem(place, f"{cause} A longer table starts in row {above[0].number}. Keep only one."))
    mends = (holding(table.name_of(first), field) for field in ("id", "name"))
    return InputError(Problem(place, Message(cause, *mends)))


def _headers(table: Table) -> str:
    return listing((quote(column.header) for column in table.columns), most=_MOST_SHOWN)


def time_mends(table: Table, request: Request) -> list[Mend]:
    """One for each column that may hold the times, the likeliest first."""
    links = LinkColumns(table)
    roles = _other_roles(table, links, request)
    unknown = [column for column in table.columns[:SAMPLE] if not column.stated and column not in roles]
    # One observation of several is not the time.
    series = observations({column.number: column.header for column in unknown})
    fitting = [column for column in unknown if column.number not in series and _may_be_times(table, column, links)]

    def mend(label: str, fields: dict[Column, str]) -> Mend:
        """`label` speaks of all these `fields`. The columns are named from left to right."""
        told = sorted((roles | fields).items(), key=lambda pair: pair[0].number)
        labels = (label if each in fields else holding(table.name_of(each), field).label for each, field in told)
        return Mend("; ".join(dict.fromkeys(labels)), {"columns": {table.name_of(each): field for each, field in told}})

    numbered = [column for column in fitting if column.header.isdecimal()]
    if numbered[1:] and [column.header for column in numbered] == [str(n) for n in range(1, len(numbered) + 1)]:
        return [mend(f"The columns 1 to {len(numbered)} hold observed times", dict.fromkeys(numbered, "observation"))]
    found = three_points({column.number: column.header for column in unknown}) if table.header.cells else {}
    points = {column: found[column.number].field.replace("_", " ") for column in unknown if column.number in found}
    mends = []
    for column in sorted(
        (each for each in fitting if each not in points), key=lambda each: not _speaks_of_time(each.header)
    ):
        values = ", ".join(shown(row.at(column.number)) for row in table.rows[:_FIRST_VALUES])
        label = holding(table.name_of(column), "time").label + (f" ({values}, ...)" if fitting[1:] else "")
        mends.append(mend(label, {column: "time"}))
    if len(points) == len(POINTS):
        mends.append(mend(f"{listing(each.header for each in points)} hold three estimates of the time", points))
    return mends


def _other_roles(table: Table, links: LinkColumns, request: Request) -> dict[Column, str]:
    """What must be said of other columns as well, where the headers do not say it."""
    unknown = [column for column in table.columns[:SAMPLE] if not column.stated]
    for start, end in pairwise(() if link_ends(table.header, request) else unknown):
        if are_events(table.cells(start), table.cells(end)):
            return {start: "from", end: "to"}
    linking = {column: found[0] for column in unknown if (found := links.field_of(column))}
    roles = {} if table.first(*PRECEDENCE) else dict(list(linking.items())[:1])
    if table.header.cells or table.first("id", "name") or len(unknown) < 2:
        return roles
    first, *others = unknown
    if len(set(table.cells(first))) < len(table.rows):
        return {first: "name", **roles}
    worded = (each for each in others if all(re.search(r"[^\W\d]{3}", shown(cell)) for cell in table.cells(each)))
    names = [each for each in worded if each not in linking and not _holds_times(table, each)]
    return {first: "id", **dict.fromkeys(names[:1], "name"), **roles}


def _may_be_times(table: Table, column: Column, links: LinkColumns) -> bool:
    """Neither its header nor its values say that it is something else."""
    header = "" if table.header.at(column.number) is None else column.header
    if not _holds_times(table, column) or any(is_word(word, "no_duration") for word in header_words(header)):
        return False
    if (form := form_of(header)) and form.rank == SURE and form.field not in ("most_likely", "observation"):
        return False
    # Min alone may be minutes.
    if form and form.field in _ENDS and _has_a_range(table):
        return False
    if speaks_of_total(header) and table.first("quantity"):
        return False
    if _speaks_of_time(header):
        return True
    cells = [row.at(column.number) for row in table.rows[:SAMPLE]]
    has_none = any(map(names_nobody, cells))
    return not (_names_another_measure(header) or _are_labels(cells) or (has_none and links.are_all_parts(column)))


def _has_a_range(table: Table) -> bool:
    """Such as Min and Max. The columns A and B are none."""
    forms = (form_of(column.header) for column in table.columns[:SAMPLE] if len(column.header) > 1)
    return {form.field for form in forms if form} >= _ENDS


def _holds_times(table: Table, column: Column) -> bool:
    """Most of its cells read as times, and none shows a unit of something else."""
    cells = [row.at(column.number) for row in table.rows[:SAMPLE]]
    figures = Figures(cells, table.sheet.delimiter)
    if any(isinstance(cell, WithUnit) and not _is_time_unit(cell.unit) for cell in cells):
        return False
    return 2 * sum(bool(Findings().read("", figures.time, cell)) for cell in cells) > len(cells)


def _speaks_of_time(header: str) -> bool:
    unit = split_unit(header)[1]
    if unit and not _is_time_unit(unit) and len(unit) < 5 and ":" not in unit:
        return False
    units = [word for word in header_words(header) if len(word) > 2 and time_unit_of(word)]
    return bool(names_the_time(header) or units or _is_time_unit(unit) or header_hint(header).endswith('"time"?'))


def _is_time_unit(word: str | None) -> bool:
    """g and t are days in some languages, and masses in all."""
    return bool(word and time_unit_of(word) and not is_word(word, "measures"))


def _names_another_measure(header: str) -> bool:
    if split_unit(header)[1] or "%" in header or link_end(header):
        return True
    pieces = header_words(header)
    for word in (header, *(piece for piece in pieces if len(piece) > 1)):
        known = meaning_of(word)
        if is_word(word, "counts") or is_word(word, "other_measures") or (known and known.field not in ("id", "name")):
            return True
    last = meaning_of(pieces[-1]) if pieces else None
    return any(is_currency(word) or is_word(word, "measures") for word in pieces[1:]) or bool(
        last and last.field == "id"
    )


def _are_labels(cells: list[Cell]) -> bool:
    """Whole numbers that count the rows, number groups, mark rows with 0 and 1, or are years or codes."""
    texts = [shown(cell) for cell in cells if cell is not None]
    if len(texts) < _FEWEST_IN_A_PATTERN or not all(text.isdecimal() and len(text) < 20 for text in texts):
        return False
    numbers = list(map(int, texts))
    steps = {later - earlier for earlier, later in pairwise(numbers)}
    counting = len(steps) == 1 and numbers[0] in (0, 1, *steps) and min(steps) > 0
    grouping = numbers[0] <= 1 and steps <= {0, 1}
    years = all(1900 <= number <= 2100 for number in numbers)
    codes = len(set(map(len, texts))) == 1 and len(texts[0]) > 4
    return counting or grouping or years or codes or max(numbers) <= 1
