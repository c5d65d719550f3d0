"""Columns and sheets that are not used. Each gets a notice; one that may hold the only precedence stops the reading."""

import re

from takeapart.formats.tables.cells.labels import Labels, names_nobody
from takeapart.formats.tables.findings import Findings
from takeapart.formats.tables.product.link_sheets import is_bare_matrix, two_columns_of_parts
from takeapart.formats.tables.product.links import find_link_matrix
from takeapart.formats.tables.product.part_rows import PartRows
from takeapart.formats.tables.request import IGNORE, LINKS, Request, holding, without_links
from takeapart.formats.tables.sheet import Sheet, is_nothing, shown
from takeapart.formats.tables.structure.form_headers import form_of
from takeapart.formats.tables.structure.headers import SPREADS, header_hint
from takeapart.formats.tables.structure.link_columns import LinkColumns
from takeapart.formats.tables.structure.mentions import label_key
from takeapart.formats.tables.structure.table import Column, Table
from takeapart.formats.tables.structure.time_forms import may_be_spread
from takeapart.formats.tables.vocabulary import is_word
from takeapart.model.errors import Mend, quote, suggest

# So many columns get a hint.
_MOST_HINTS = 50


def unread_columns(table: Table, linked: bool, findings: Findings) -> list[str]:
    """Those that might have said something, as a caveat names them."""
    unread = []
    links = None if all(column.stated for column in table.columns) else LinkColumns(table)
    for count, column in enumerate(each for each in table.columns if not each.meaning):
        name = quote(column.header)
        if not column.stated or column.stated.field not in ("id", "name", "note"):
            unread.append(f"the column {name}")
        ignore = holding(table.name_of(column), IGNORE)
        if links and not column.stated and (found := links.field_of(column)):
            fields = sorted(("after", "before"), key=lambda field: field != found[0])
            mends = [*(holding(table.name_of(column), field) for field in fields), without_links(table.name_of(column))]
            doubt = f"it names other parts, such as {quote(found[1])}, and is not used."
            (findings.note if linked else findings.refuse)(table.place(None, column), doubt, *mends)
        elif linked and (kind := _other_link_type(table, column)):
            rule = f"it gives links of type {kind}, and only finish-to-start links (FS) can be planned."
            findings.refuse(table.place(None, column), rule, Mend("Every link is finish-to-start", ignore.changes))
        elif (amounts := table.first("quantity")) and (measured := _measured_amount(table, amounts, column)):
            doubt = f"{quote(measured)} is a measure, but a quantity counts pieces, and multiplies time and money."
            mends = [holding(table.name_of(amounts), IGNORE), Mend("The quantity multiplies as it is", ignore.changes)]
            findings.refuse(table.place(None, amounts), f"{doubt} Type the number of pieces.", *mends)
        elif table.header.at(column.number) is None:
            findings.note(table.place(None, column), "it has no header, and is not used.")
        else:
            hint = header_hint(column.header) if count < _MOST_HINTS and not column.stated else ""
            form = form_of(column.header) if count < _MOST_HINTS else None
            is_station = form and form.field == "fixed_station"
            fits = is_station or (form and not table.of(*SPREADS) and may_be_spread(table, column))
            mends = [holding(table.name_of(column), form.field.replace("_", " "))] if form and fits else []
            if is_station:
                hint = ' To keep each step at its station on a line, head it "fixed station".'
            findings.note(table.sheet.place(), f"the column {name} is not used.{hint}", *mends)
    return unread


def unread_sheets(sheets: list[Sheet], rows: PartRows, linked: bool, request: Request, findings: Findings) -> list[str]:
    unread = []
    labels = rows.labels
    for sheet in sheets:
        listed = two_columns_of_parts(sheet, labels)
        headers = [shown(listed.header.at(each)) for each in (listed.earlier, listed.later)] if listed else []
        if any(request.told(header) == "ignore" for header in headers):
            continue
        unread.append(f"the sheet {quote(sheet.name)}")
        other_table = request.options.sheet is not None and any(map(request.names_field, headers[1:]))
        counted = any(is_word(header, "counts") for header in headers)
        pairs = listed and not counted and not other_table
        if not sheet.hidden and (pairs or _is_marked_matrix(sheet, labels) or is_bare_matrix(sheet, len(rows.entries))):
            mends = [holding(sheet.name or "", LINKS), without_links(sheet.name or "")]
            tell = findings.note if linked else findings.refuse
            tell(sheet.place(), "it pairs parts with other parts, and is not used.", *mends)
        else:
            hint = suggest(sheet.name or "", ["Settings", "Changeover time", "Changeover cost", "Return time"])
            findings.note("", f"the {'hidden ' if sheet.hidden else ''}sheet {quote(sheet.name)} is not used.{hint}")
    return unread


def _other_link_type(table: Table, column: Column) -> str | None:
    if not is_word(column.header, "link_type"):
        return None
    cells = (cell for cell in table.cells(column) if not names_nobody(cell))
    kinds = [kind for cell in cells for kind in re.findall(r"\w+", shown(cell))]
    others = [kind for kind in kinds if not is_word(kind, "finish_to_start")]
    return others[0] if others and all(is_word(kind, "other_links") for kind in others) else None


def _measured_amount(table: Table, amounts: Column, units: Column) -> str | None:
    """The first quantity other than 1 that stands beside a unit such as kg."""
    if is_word(units.header, "unit"):
        for amount, unit in zip(table.cells(amounts), table.cells(units), strict=True):
            if not is_nothing(amount) and label_key(amount) != "1" and is_word(shown(unit), "measures"):
                return f"{shown(amount)} {shown(unit)}"
    return None


def _is_marked_matrix(sheet: Sheet, labels: Labels) -> bool:
    """Of marks, and not of distances."""
    if not (matrix := find_link_matrix(sheet, labels)):
        return False
    texts = {shown(row.at(number)) for row, _ in matrix.rows for number in matrix.columns}
    return len(texts - {"", "0", "-"}) in (1, 2) and not any(text.isdecimal() and text > "2" for text in texts)
