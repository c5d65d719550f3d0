"""Tables as people save them."""

import io

import openpyxl
import pytest

from takeapart import InputError
from takeapart.formats.reading import FileInMemory, ReadOptions
from takeapart.formats.sources import parse
from takeapart.model.errors import mends_of


def reading(table, links=None, **options):
    """Of a text, of the bytes of a file, or of a workbook's sheets by title."""
    content = workbook(table) if isinstance(table, dict) else table.encode() if isinstance(table, str) else table
    return parse(content, ".csv", ReadOptions(links=links and FileInMemory("links.csv", links.encode()), **options))


def links_of(product):
    return {part.id: list(part.after) for part in product.parts if part.after}


def product_in(table, **options):
    return reading(table, **options).product


def refusal(table, **options):
    with pytest.raises(InputError) as caught:
        reading(table, **options)
    return str(caught.value)


def offered(table, **options):
    """The mends of a table's refusal, or else those of its notices."""
    try:
        return [mend for notice in reading(table, **options).notices for mend in mends_of(notice)]
    except InputError as error:
        return [mend for problem in error.problems for mend in problem.mends]


def told_by(mends):
    return [mend.changes.get("columns", mend.changes) for mend in mends]


def workbook(sheets):
    book, out = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(out)
    return out.getvalue()
