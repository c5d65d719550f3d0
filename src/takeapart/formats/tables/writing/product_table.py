"""A product as a workbook or a CSV file. Each is read back before it is written, so nothing is lost in silence."""

from collections.abc import Iterator

from takeapart.formats.spreadsheets import LONGEST_CELL, Value, csv_bytes, xlsx_bytes
from takeapart.formats.tables.cells.currencies import is_currency
from takeapart.formats.tables.product.assembling import TableReader
from takeapart.formats.tables.product.settings import TEXTS
from takeapart.formats.tables.sheets.workbook import TableFile
from takeapart.formats.tables.writing.pages import part_columns, workbook_pages
from takeapart.formats.tables.writing.part_cells import text_cell
from takeapart.model.errors import InputError, listing, quote
from takeapart.model.product import Product
from takeapart.model.record import given_fields
from takeapart.model.units import seconds_in
from takeapart.model.ways import removals

# With more entries than this, the sheets unpack to more than a reader takes.
_MOST_ENTRIES = 6_000_000


def product_xlsx(product: Product) -> bytes:
    given = product.changeover
    matrices = len(given.uses) + sum(each is not None for each in (given.time, given.cost, given.return_time))
    if matrices * len(product.parts) ** 2 > _MOST_ENTRIES:
        limit = f"a workbook cannot hold matrices of more than {_MOST_ENTRIES:,} entries."
        raise InputError(f"{limit} Write .json instead.")
    return _verified(xlsx_bytes(workbook_pages(product)), product)


def product_csv(product: Product) -> bytes:
    if lost := list(_beyond_csv(product)):
        raise InputError(f"a CSV file would lose {listing(lost, most=len(lost))}. Write .xlsx or .json instead.")
    texts = {key: getattr(product, key) for key in TEXTS}
    units = {}
    if seconds_in(product.time_unit) and texts["time_unit"].isalpha():
        units["time"] = texts.pop("time_unit")
    if product.currency and is_currency(product.currency) and " " not in product.currency:
        units["revenue"] = texts.pop("currency")
    columns: dict[str, list[Value]] = {}
    for header, cells in part_columns(product).items():
        if header in units or header.startswith("uses") or cells.count(None) < len(cells):
            columns[f"{header} ({units[header]})" if header in units else header] = cells
    for key, text in texts.items():
        if text is not None:
            columns[f"product: {key.replace('_', ' ')}"] = [text_cell(text), *[None] * (len(columns["id"]) - 1)]
    return _verified(csv_bytes([list(columns), *zip(*columns.values(), strict=True)]), product)


def _beyond_csv(product: Product) -> Iterator[str]:
    yield from (f"the budget of {quote(name)}" for name, budget in product.resources.items() if budget is not None)
    given = given_fields(product)
    yield from (f"the {key.replace('_', ' ')}" for key in ("tool_change", "direction_change") if key in given)
    if "changeover" in given:
        yield "the changeover matrices"


def _verified(content: bytes, product: Product) -> bytes:
    advice = f"A cell holds {LONGEST_CELL:,} characters at most. Write .json instead."
    try:
        copy = TableReader().read(TableFile(content)).product
    except InputError as error:
        raise InputError(f"a table cannot hold this product ({error.problems[0]}) {advice}") from None
    lost = [key for key, value in product if key != "parts" and getattr(copy, key) != value]
    # Step by step, since a way that says "no uses" has no cell to say it in where there are no resources.
    twins = {step.name: step.figures for step in removals(copy.parts)}
    for step in removals(product.parts):
        twin = twins.get(step.name)
        lost += [f"{key} of {quote(step.name)}" for key, value in step.figures if getattr(twin, key, None) != value]
    if lost:
        raise InputError(f"a table would change the {listing(lost)}. {advice}")
    return content
