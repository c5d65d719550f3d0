"""The column for each field of a parts table."""

import re
from collections import defaultdict

from takeapart.formats.tables.cells.time_units import time_unit_of
from takeapart.formats.tables.findings import Findings
from takeapart.formats.tables.request import Request, holding
from takeapart.formats.tables.sheet import Broken, Cell, Row, Sheet, column_letters, is_nothing, shown
from takeapart.formats.tables.structure.codes import code_of, coded_column
from takeapart.formats.tables.structure.form_headers import observations, three_points
from takeapart.formats.tables.structure.headers import PRECEDENCE, TOLD, Meaning, meaning_of, numbered_link, split_unit
from takeapart.formats.tables.structure.ids import with_ids
from takeapart.formats.tables.structure.mentions import label_key, share_known, telling
from takeapart.formats.tables.structure.row_numbers import numbers_of_rows
from takeapart.formats.tables.structure.table import Column, Table
from takeapart.formats.tables.structure.time_forms import with_time_forms
from takeapart.formats.tables.vocabulary import is_word, plain
from takeapart.model.errors import quote

# Of two columns for one of these, the first will do: no figure depends on it.
_HARMLESS = ("note", "outline", "level")
_LONGEST_HEADER = 60


def headed_table(sheet: Sheet, header: Row, request: Request, findings: Findings) -> Table:
    """All rows below the header, with each column as its header has it."""
    for row in sheet.rows:
        if row.number < header.number and len({*row.cells} - {None}) > 2:
            findings.note(sheet.place(row), "it stands above the header, and is not read.")
    rows = [row for row in sheet.rows if row.number > header.number and row.cells != header.cells]
    # Markdown and the output of databases have a line of dashes here, and so has a row that gives no units.
    if rows and all(re.fullmatch(r":?-+:?", shown(cell)) for cell in rows[0].cells if cell is not None):
        del rows[0]
    if rows and (joined := _with_sub_headers(header, rows[0])):
        header, rows = joined, rows[1:]
    second = rows.pop(0) if rows and _continues_header(rows[0], header, request) else Row(0, ())
    width = max(len(row.cells) for row in (header, *rows))
    texts = [" ".join(shown(header.at(number)).split()) for number in range(width)]
    # Beside max, min is no unit.
    of_a_range = any(plain(shown(cell)) == "max" for cell in second.cells)
    columns = []
    for number, text in enumerate(texts):
        if header.at(number) is None and all(row.at(number) is None for row in rows):
            continue
        letters = column_letters(number)
        if isinstance(fault := header.at(number), Broken):
            findings.refuse(sheet.place(header, letters), fault.reason)
        label = text[:_LONGEST_HEADER] or letters
        # A column that is called B is not column B.
        alias = label if label != text else "" if letters in texts else letters
        meaning = request.meaning(shown(header.at(number)), alias)
        if of_a_range and meaning and meaning.field == "time" and meaning.rank != TOLD:
            meaning = meaning if is_word(shown(second.at(number)), "qualifiers") else None
        elif not of_a_range:
            meaning = _with_unit(meaning, text, second.at(number))
        columns.append(Column(number, label, meaning, meaning))
    return with_time_forms(Table(sheet, header, columns, rows))


def _with_sub_headers(header: Row, below: Row) -> Row | None:
    """A header such as Observations over the numbers 1 to 5, or Duration over three points, as one row."""
    first = header.filled()[0] if header.cells else 0
    if not header.cells or below.at(first) not in (None, header.at(first)):
        return None
    cells, above = [], ""
    for number in range(max(len(header.cells), len(below.cells))):
        above, lower = shown(header.at(number)) or above, shown(below.at(number))
        name, unit = split_unit(above)
        joined = f"{name} {lower}" + (f" ({unit})" if unit and not split_unit(lower)[1] else "")
        cells.append(header.at(number) if lower in ("", above) else joined)
    texts = {number: cell for number, cell in enumerate(cells) if isinstance(cell, str)}
    form = three_points(texts) or observations(texts)
    return header._replace(cells=cells) if form and all(below.at(number) is not None for number in form) else None


def _continues_header(row: Row, header: Row, request: Request) -> bool:
    """A row of units, or the lower half of a header of which some cells are merged downwards."""
    for above, cell in zip(header.cells, row.cells, strict=False):
        if isinstance(above, str) and isinstance(cell, str) and (meaning := request.meaning(above)):
            if meaning.field == "time" and (cell == above or time_unit_of(_bare_unit(cell))):
                return True
            if meaning.field == "time" and cell.strip("[]()").lower() in ("mm:ss", "hh:mm", "hh:mm:ss"):
                return True
            if meaning.field == "after" and is_word(cell, "or") and row.at(header.filled()[0]) is None:
                return True
    units = [cell for cell in row.cells if cell is not None]
    return len(units) > 1 and all(isinstance(cell, str) and cell[0] + cell[-1] == "[]" for cell in units)


def _bare_unit(text: str) -> str:
    return text.strip("()[]（） ").removeprefix("in ")


def _with_unit(meaning: Meaning | None, header: str, below: Cell) -> Meaning | None:
    if not meaning or meaning.unit or is_nothing(below) or shown(below) == header:
        return meaning
    keyed = f"{meaning.field}: {meaning.key}" if meaning.key else meaning.field
    if (found := meaning_of(f"{keyed} ({_bare_unit(shown(below)) or '-'})")) is None:
        # Such as a value in EUR/kg, which is not that of a piece.
        return meaning if meaning.field in ("ignore", "product") else None
    return meaning._replace(field=found.field, key=meaning.key or found.key, unit=found.unit)


def settle_columns(table: Table, links: list[Cell], findings: Findings) -> Table:
    """Judges the columns by their cells too, and leaves one for each field. `links` name parts from other sheets."""
    table = table.with_meanings(_numbered_links(table) | _empty_or_repeated(table))
    naming = [column for column, meaning in table.of(*PRECEDENCE, "inside") if meaning.rank <= 0]
    naming = naming or [column for column, _ in table.of(*PRECEDENCE, "inside")]
    cells = [cell for column in naming for cell in telling(table.cells(column))]
    table = table._replace(coded=coded_column(table, [*cells, *links]))
    table = with_ids(table, [*cells, *links], findings)
    table = table.with_meanings(_loosely_named(table))
    return table.with_meanings(_rivals(table, findings))


def _numbered_links(table: Table) -> dict[int, Meaning | None]:
    return {each.number: found for each in table.columns if not each.meaning and (found := numbered_link(each.header))}


def _empty_or_repeated(table: Table) -> dict[int, Meaning | None]:
    """A header that is merged across gives two columns for one field, with the same cells or with none in one."""
    dropped: dict[int, Meaning | None] = {}
    for left, right in zip(table.columns, table.columns[1:], strict=False):
        if right.meaning and (left.header, left.meaning) == (right.header, right.meaning):
            pairs = zip(table.cells(left), table.cells(right), strict=True)
            if all(second in (first, None) for first, second in pairs):
                dropped[right.number] = Meaning("ignore")
    return dropped


def _loosely_named(table: Table) -> dict[int, Meaning | None]:
    """Requires may list gloves, and Parent a product line. Such a column counts only if it names parts."""
    loose = [column for column, meaning in table.of(*PRECEDENCE, "inside") if meaning.rank > 0]
    if not loose:
        return {}
    known = {label_key(cell) for column, _ in table.of("id", "name", "alias") for cell in table.cells(column)}
    if not table.first("id"):
        known |= numbers_of_rows(table)
    if table.coded:
        known |= {label_key(code_of(cell)) for cell in table.cells(table.coded)}
    samples = {column.number: telling(dict.fromkeys(table.cells(column))) for column in loose}
    return {number: None for number, cells in samples.items() if cells and share_known(cells, known) < 1 / 3}


def _rivals(table: Table, findings: Findings) -> dict[int, Meaning | None]:
    """Links add up. For any other field, one column serves."""
    rivals = defaultdict(list)
    for column in table.columns:
        if column.meaning and column.meaning.field not in (*PRECEDENCE, "alias", "ignore", "observation"):
            rivals[column.meaning.field, column.meaning.key].append((column.meaning.rank, column))
    dropped: dict[int, Meaning | None] = {}
    for (field, key), ranked in rivals.items():
        (best, first), *others = sorted(ranked, key=lambda pair: pair[0])
        for rank, column in others:
            dropped[column.number] = None
            if rank == best and field not in _HARMLESS:
                both = " and ".join(f"{quote(each.header)} ({column_letters(each.number)})" for each in (first, column))
                words = field.replace("_", " ")
                mends = (holding(table.name_of(each), "ignore") for each in (column, first))
                if not key and rank != TOLD:
                    mends = (holding(table.name_of(each), words) for each in (first, column))
                findings.refuse(table.sheet.place(), f"the columns {both} both give {words}. Keep one.", *mends)
    return dropped
