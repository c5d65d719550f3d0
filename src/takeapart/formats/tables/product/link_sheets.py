"""Which of the other sheets of a workbook hold links, and which of those in a file of links."""

from takeapart.formats.tables.cells.labels import Labels
from takeapart.formats.tables.findings import Findings
from takeapart.formats.tables.product.links import (
    LinkMatrix,
    Links,
    find_link_matrix,
    read_link_list,
    read_link_matrix,
)
from takeapart.formats.tables.product.part_rows import PartRows
from takeapart.formats.tables.request import LINKS, Request
from takeapart.formats.tables.sheet import Cell, Row, Sheet, column_letters, shown
from takeapart.formats.tables.structure.headers import RUNNING_NUMBER, Meaning, meaning_of
from takeapart.formats.tables.structure.link_lists import LinkList, link_lists
from takeapart.formats.tables.structure.mentions import SAMPLE, telling
from takeapart.model.errors import quote


def links_in_columns(rows: PartRows, findings: Findings) -> Links:
    """A matrix that stands in the parts table itself, with an unused column for every part."""
    table = rows.table
    unused = [column for column in table.columns if not column.meaning]
    if len(unused) < len(rows.entries) or len(rows.entries) < 2:
        return []
    parts = {each.number: Findings().read("", rows.labels.find_cell, table.header.at(each.number)) for each in unused}
    columns = {number: part for number, part in parts.items() if part}
    if set(columns.values()) != {entry.id for entry in rows.entries}:
        return []
    trial = Findings()
    links = read_link_matrix(LinkMatrix(table.sheet, columns, [(entry.row, entry.id) for entry in rows.entries]), trial)
    if trial.problems:
        return []
    findings.notices += trial.notices
    rows.table = table.with_meanings(dict.fromkeys(columns, Meaning("matrix")))
    return links


def links_in_workbook(
    sheet: Sheet, labels: Labels, ids: list[str], request: Request, findings: Findings
) -> Links | None:
    """None unless the sheet plainly holds links, or is said to."""
    if request.told(sheet.name or "") == LINKS:
        return links_as_told(sheet, labels, ids, request, findings)
    lists = [each for each in link_lists(sheet, request) if _names_parts(each.cells(), labels) and not _is_timed(each)]
    if lists:
        return [link for each in lists for link in read_link_list(each, labels, findings)]
    if matrix := find_link_matrix(sheet, labels):
        trial = Findings()
        links = _labelled_matrix(matrix, trial)
        # Distances and contacts are kept in matrices too.
        if not trial.problems:
            findings.notices += trial.notices
            return links
    return None


def links_as_told(sheet: Sheet, labels: Labels, ids: list[str], request: Request, findings: Findings) -> Links:
    """Of a sheet that is known to hold links, whatever its headers."""
    if lists := link_lists(sheet, request):
        return [link for each in lists for link in read_link_list(each, labels, findings)]
    if is_bare_matrix(sheet, len(ids)):
        findings.note(sheet.place(), "the matrix has no labels, so its rows and columns follow the order of the parts.")
        return read_link_matrix(
            LinkMatrix(sheet, dict(enumerate(ids)), list(zip(sheet.rows, ids, strict=True))), findings
        )
    if matrix := find_link_matrix(sheet, labels):
        return _labelled_matrix(matrix, findings)
    if not (listed := two_columns_of_parts(sheet, labels)):
        expected = "two columns such as from and to, or a matrix of 0 and 1 that is labelled with parts"
        top = ", ".join(map(shown, sheet.rows[0].cells)) if sheet.rows else ""
        findings.refuse(sheet.place(), f"no links: expected {expected}. The first row is {quote(top)}.")
        return []
    links = read_link_list(listed, labels, findings)
    for later, groups in [link for link in links if link[1]][:1]:
        example = f"{quote(groups[0][0])} comes out before {quote(later)}"
        findings.note(
            sheet.place(), f'no header says which end is first, so {example}. If not, head them "to", "from".'
        )
    return links


def two_columns_of_parts(sheet: Sheet, labels: Labels) -> LinkList | None:
    """The first two columns whose cells name parts, and not the same ones, whatever stands above them."""
    if not sheet.rows:
        return None
    body = sheet.rows[1:SAMPLE] or sheet.rows
    width = max(len(row.cells) for row in body)
    cells = ([row.at(number) for row in body] for number in range(width))
    columns = [number for number, each in enumerate(cells) if _names_parts(each, labels)]
    if len(columns) > 2:
        columns = [number for number in columns if not _holds_marks([row.at(number) for row in body])]
    if len(columns) > 2 and _is_running_number(sheet.rows[0].at(columns[0])):
        del columns[0]
    for second in columns[1:]:
        ends = [(_parts(row.at(columns[0]), labels), _parts(row.at(second), labels)) for row in body]
        if not any(set(one) & set(other) for one, other in ends):
            headless = all(_parts(sheet.rows[0].at(number), labels) for number in (columns[0], second))
            return LinkList(sheet, Row(0, ()) if headless else sheet.rows[0], columns[0], second)
    return None


def _labelled_matrix(matrix: LinkMatrix, findings: Findings) -> Links:
    """A mark under a label that is no part would be a link that is lost."""
    known = {row.number for row, _ in matrix.rows}
    header = next(row for row in reversed(matrix.sheet.rows) if row.number < min(known) and len(row.filled()) > 1)
    side = matrix.rows[0][0].filled()[0]
    for row in matrix.sheet.rows:
        if row.number > header.number and row.number not in known and len(row.filled()) > 1:
            findings.refuse(matrix.sheet.place(row), f"no part {quote(shown(row.at(side)))}.")
    for number in header.filled():
        if number > side and number not in matrix.columns and not meaning_of(shown(header.at(number))):
            place = matrix.sheet.place(header, column_letters(number))
            findings.refuse(place, f"no part {quote(shown(header.at(number)))}.")
    return read_link_matrix(matrix, findings)


def is_bare_matrix(sheet: Sheet, size: int) -> bool:
    square = len(sheet.rows) == size and all(len(row.cells) == size for row in sheet.rows)
    return square and all(shown(cell) in ("0", "1") for row in sheet.rows for cell in row.cells)


def _holds_marks(cells: list[Cell]) -> bool:
    """A column of 0 and 1, whose 1 is not the part of that name."""
    return {shown(cell) for cell in cells} - {""} == {"0", "1"}


def _is_running_number(header: Cell) -> bool:
    return header is None or meaning_of(shown(header)) == Meaning("id", RUNNING_NUMBER)


def _is_timed(listed: LinkList) -> bool:
    """From, to and a time or a cost are changeovers. A second parts table is no list of links either."""
    return any((found := meaning_of(shown(cell))) and found.field in ("time", "cost") for cell in listed.header.cells)


def _parts(cell: Cell, labels: Labels) -> list[str]:
    return [token.part for token in Findings().read("", labels.tokens, cell) or () if token.part]


def _names_parts(cells: list[Cell], labels: Labels) -> bool:
    sample = telling(cells)
    return 2 * sum(bool(_parts(cell, labels)) for cell in sample) > len(sample)
