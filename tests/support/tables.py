"""Tables as people save them."""

import io

import openpyxl
import pytest

from takeapart import InputError
from takeapart.formats.sources import parse


def reading(table):
    """Of a text, of the bytes of a file, or of a workbook's sheets by title."""
    content = workbook(table) if isinstance(table, dict) else table.encode() if isinstance(table, str) else table
    return parse(content, ".csv")


def product_in(table):
    return reading(table).product


def refusal(table):
    with pytest.raises(InputError) as caught:
        reading(table)
    return str(caught.value)


def workbook(sheets):
    book, out = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(out)
    return out.getvalue()
