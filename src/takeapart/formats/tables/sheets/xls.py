"""The .xls files of Excel up to 2003. By xlrd, since calamine reads an error in such a file as a blank."""

import io
import re
from collections.abc import Iterator
from datetime import timedelta
from typing import Any

import xlrd

from takeapart.formats.tables.sheet import error_cell
from takeapart.formats.tables.sheets.appearance import Appearance, Grid, unit_in_format

# A date and a duration are both a count of days. No part takes a year.
_LONGEST_DURATION = 366
# xlrd passes over what stands in brackets, and so takes a format such as [ss] for that of a number.
_ELAPSED = re.compile(r"\[(h+|m+|s+)\]", re.IGNORECASE)


def xls_sheets(content: bytes) -> Iterator[tuple[str, Grid, Appearance]]:
    book = xlrd.open_workbook(file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    for sheet in book.sheets():
        grid = [[_value(cell, book) for cell in row] for row in sheet.get_rows()]
        yield sheet.name, grid, _appearance(sheet, book)


def _value(cell: Any, book: Any) -> Any:
    if cell.ctype == xlrd.XL_CELL_NUMBER and _ELAPSED.search(_format_of(cell, book)):
        return timedelta(days=cell.value)
    if cell.ctype == xlrd.XL_CELL_DATE:
        short = cell.value < _LONGEST_DURATION
        return timedelta(days=cell.value) if short else xlrd.xldate_as_datetime(cell.value, book.datemode)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return error_cell(xlrd.error_text_from_code[cell.value])
    return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value


def _format_of(cell: Any, book: Any) -> str:
    number_format = book.format_map.get(book.xf_list[cell.xf_index].format_key)
    return (number_format and number_format.format_str) or ""


def _appearance(sheet: Any, book: Any) -> Appearance:
    look = Appearance(
        hidden=bool(sheet.visibility),
        hidden_rows={row for row, info in sheet.rowinfo_map.items() if info.hidden},
        hidden_columns={column for column, info in sheet.colinfo_map.items() if info.hidden},
        merged=[((top, left), (bottom - 1, right - 1)) for top, bottom, left, right in sheet.merged_cells],
    )
    for row, cells in enumerate(sheet.get_rows()):
        for column, cell in enumerate(cells):
            style = book.xf_list[cell.xf_index]
            if unit := unit_in_format(_format_of(cell, book)):
                look.units[row, column] = unit
            if style.alignment.indent_level:
                look.indents[row, column] = style.alignment.indent_level
    return look
