"""Rows as the bytes of a CSV file or a workbook. Text stays text in both: it never becomes a formula."""

import codecs
import csv
import io
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from itertools import chain, islice
from typing import Any, NamedTuple

from takeapart.formats.files import encodable
from takeapart.formats.tables.sheet import column_letters
from takeapart.model.numbers import plain

Value = str | int | float | Decimal | None

_FORMULA = re.compile(r"'*[-=+@]|[\t\r]")
_ILLEGAL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
# In a workbook, `_x000D_` stands for a character. Text that looks like that has its first underscore so spelt.
_LIKE_AN_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")
# A spreadsheet keeps this many digits of a number, and this many characters in a cell.
_DIGITS, LONGEST_CELL = 15, 32_767
TOO_LONG = "too long for a cell: see the .csv or .json result"
_NARROWEST, _WIDEST, _MEASURED_ROWS = 9, 60, 200
_WIDEST_ON_PAPER, _LINE_HEIGHT, _TALLEST_ROW = 30, 15, 409


class Page(NamedTuple):
    """A sheet to be written. Its first row is the header."""

    title: str
    rows: Iterable[Sequence[Value]]
    help: Mapping[int, str] = {}  # by column, shown at its header
    text_columns: Collection[int] = ()  # formatted so that Excel leaves alone what is typed into them
    one_page: bool = False  # printed on one page under its title, with long text wrapped
    chart: Any = None  # one of openpyxl's


def csv_bytes(rows: Iterable[Sequence[Value]]) -> bytes:
    """UTF-8. Only text that is not ASCII gets the byte-order mark, which Excel needs and scripts trip over."""
    with io.TextIOWrapper(io.BytesIO(), "utf-8", newline="") as out:
        csv.writer(out).writerows(map(_csv_cell, row) for row in rows)
        out.flush()
        content = out.buffer.getvalue()
    return content if content.isascii() else codecs.BOM_UTF8 + content


def _csv_cell(value: Value) -> str:
    if isinstance(value, str):
        return encodable("'" + value if _FORMULA.match(value) else value)
    if isinstance(value, float) and 0 < abs(value) < 1e-3:
        return f"{value:.6g}"
    return "" if value is None else plain(value)


def xlsx_bytes(pages: Iterable[Page]) -> bytes:
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    book.properties.creator = "takeapart"
    out = io.BytesIO()
    try:
        for page in pages:
            sheet = book.create_sheet(page.title)
            _fill(sheet, page)
            sheet.close()  # a book may have more sheets than a process may have open files
        book.save(out)
    finally:
        # Each sheet streams into a temporary file. One left open on a full disk would print a traceback later.
        for sheet in book.worksheets:
            with suppress(Exception):
                sheet.close()
    return out.getvalue()


def _fill(sheet: Any, page: Page) -> None:
    from openpyxl.comments import Comment
    from openpyxl.styles import Font, PatternFill

    rows = iter(page.rows)
    header, *top = islice(rows, _MEASURED_ROWS)
    sheet.freeze_panes = "B2"
    if page.one_page:
        _fit_to_paper(sheet)
    if page.chart:
        sheet.add_chart(page.chart)
    most = _WIDEST_ON_PAPER if page.one_page else _WIDEST
    for column in range(len(header)):
        widest = max(_width(_csv_cell(row[column])[:most]) for row in (header, *top) if column < len(row))
        dimension = sheet.column_dimensions[column_letters(column)]
        dimension.width = max(widest + 3, _NARROWEST)
        if column in page.text_columns:
            dimension.number_format = "@"
    heads = [_text_cell(sheet, str(value)) for value in header]
    for column, cell in enumerate(heads):
        cell.font, cell.fill = Font(bold=True, color="FFFFFF"), PatternFill("solid", fgColor="1F4E5F")
        if column in page.help:
            cell.comment = Comment(page.help[column], "takeapart", height=130, width=340)
    sheet.append(heads)
    for number, row in enumerate(chain(top, rows), 2):
        if page.one_page:
            sheet.row_dimensions[number].height = _height_on_paper(row)
            sheet.append([_cell_on_paper(sheet, value) for value in row])
        else:
            sheet.append([_xlsx_cell(sheet, value, column in page.text_columns) for column, value in enumerate(row)])


def _width(text: str) -> int:
    from rich.cells import cell_len

    return cell_len(text)


def _fit_to_paper(sheet: Any) -> None:
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.orientation = "landscape"
    sheet.page_margins.left = sheet.page_margins.right = 0.4  # inches
    sheet.oddHeader.left.text, sheet.oddHeader.left.size = "&A", 20  # the sheet's title


def _height_on_paper(row: Sequence[Value]) -> int:
    """In points. Not every program makes room for wrapped text by itself."""
    texts = [value.splitlines() for value in row if isinstance(value, str)]
    counts = [sum(_width(line) // (_WIDEST_ON_PAPER - 4) + 1 for line in lines) for lines in texts]
    return min(_LINE_HEIGHT * max([1, *counts]) + 3, _TALLEST_ROW)


def _cell_on_paper(sheet: Any, value: Value) -> Any:
    """A long figure is shown to two places, and kept whole."""
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Alignment

    cell = _text_cell(sheet, value) if isinstance(value, str) else WriteOnlyCell(sheet)
    cell.alignment = Alignment(horizontal="left", vertical="top", wrap_text=True)
    if not isinstance(value, str | None):
        cell.value = value
        if abs(float(value)) >= 1 and round(value, 2) != value:
            cell.number_format = "0.00"
    return cell


def _xlsx_cell(sheet: Any, value: Value, as_text: bool) -> Any:
    if isinstance(value, Decimal) and len(value.as_tuple().digits) > _DIGITS:
        value = plain(value)
    if not isinstance(value, str):
        return value
    cell = _text_cell(sheet, value)
    if as_text:
        cell.number_format = "@"
    return cell


def _text_cell(sheet: Any, text: str) -> Any:
    """Every text passes through here. One that does not fit is replaced whole, since openpyxl would cut it short."""
    from openpyxl.cell import WriteOnlyCell

    text = _LIKE_AN_ESCAPE.sub("_x005F_", _ILLEGAL.sub(" ", encodable(text)))
    # Excel counts in UTF-16, where an emoji is two characters.
    if len(text.encode("utf-16-le")) > 2 * LONGEST_CELL:
        text = TOO_LONG
    cell = WriteOnlyCell(sheet, text)
    cell.data_type = "s"
    if _FORMULA.match(text):
        cell.quotePrefix = True
    return cell
