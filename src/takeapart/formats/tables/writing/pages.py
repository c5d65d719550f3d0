"""A product laid out as the sheets that the table reader takes."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain

from takeapart.formats.spreadsheets import Page, Value
from takeapart.formats.tables.cells.labels import mention
from takeapart.formats.tables.writing.part_cells import Cells, keyed, rows_of, text_cell
from takeapart.model.matrix import Matrix
from takeapart.model.product import Product

HELP = {
    "id": "A short label that no other part has. Other columns refer to a part by its id or its name.",
    "name": "What the step sheet calls the part. Optional.",
    "inside": "The assembly that holds the part, and that comes out first.",
    "way": 'One of several ways to remove a part, each in its own row. A blank repeats its first row; "-" is none. '
    'A first row with "*" here is no way, and holds what they all start from.',
    "quantity": "How many come out, from the product or from one assembly. It multiplies time, money and uses.",
    "time": "The time to remove one, in the time unit of the Settings sheet.",
    "spread": "The standard deviation of that time. A line can allow for it, and a simulation draws on it.",
    "revenue": 'What one earns once it is out; negative for a fee. Add "revenue: reuse" and so on for a choice.',
    "revenue: ": "What one earns by this end-of-life option. The best option of a part is taken.",
    "shell value": "What an assembly earns by itself once it is opened. Its revenue is what it fetches whole.",
    "shell value: ": "The same, by this end-of-life option.",
    "cost": "What it costs to remove one.",
    "residual": "What one is worth if it stays in the product.",
    "after": 'The parts that come out first. All: "a, b". Any one: "a or b". Mixed: "(a and b) or c".',
    "after any": "Parts of which any one is enough to come out first.",
    "slowed by": 'Extra time while another part is still in: "cell: 7; hatch: 2".',
    "required": "yes if every plan must remove the part, as with a hazardous one. Blank is no.",
    "tool": "A change of tool between two steps adds the tool change of the Settings sheet. Blank is bare hands.",
    "direction": "A change of direction between two steps adds the direction change of the Settings sheet.",
    "fixed station": "On a line, the part comes out at this station or stays in. The first station is 1.",
    "uses: ": "How much of this resource one removal uses. Its budget is on the Settings sheet.",
    "note": "Shown on the step sheet.",
}
_TEXT_COLUMNS = ("id", "name", "inside", "way", "after", "after any", "slowed by", "tool", "direction", "note")
_ONLY_IF_USED = ("inside", "way", "spread", "shell value", "after any", "fixed station")
_LONGEST_TITLE = 31


def part_columns(product: Product) -> dict[str, list[Value]]:
    """Every column of the parts table, by its header."""
    obstructions = defaultdict(list)
    for each in product.obstructions:
        obstructions[each.part].append(each)
    assemblies = {part.inside for part in product.parts}
    rows = [
        row for part in product.parts for row in rows_of(part, part.id in assemblies, obstructions, product.resources)
    ]
    # The longest rows first, so that few parts see their options in another order.
    used = dict.fromkeys(header for row in sorted(rows, key=_options, reverse=True) for header in row)
    headers = []
    for kind in HELP:
        if kind == "uses: ":
            headers += [keyed("uses", name) for name in product.resources]
        elif kind.endswith(": "):
            headers += [header for header in used if header.startswith(kind)]
        elif kind in used or kind not in _ONLY_IF_USED:
            headers.append(kind)
    return {header: [row.get(header) for row in rows] for header in headers}


def _options(row: Cells) -> int:
    return sum(header.startswith(("revenue: ", "shell value: ")) for header in row)


def workbook_pages(product: Product) -> Iterator[Page]:
    columns = part_columns(product)
    kinds = [re.sub(r"(?s)(?<=: ).*", "", header) for header in columns]
    texts = [number for number, kind in enumerate(kinds) if kind in _TEXT_COLUMNS]
    rows = [list(columns), *zip(*columns.values(), strict=True)]
    yield Page("Parts", rows, {number: HELP[kind] for number, kind in enumerate(kinds)}, texts)
    yield Page("Settings", _settings(product))
    given = product.changeover
    for title, matrix in (("time", given.time), ("cost", given.cost)):
        if matrix is not None:
            yield _matrix_page(product, f"Changeover {title}", "from \\ to", matrix)
    if given.return_time is not None:
        yield _matrix_page(product, "Return time", "last \\ first", given.return_time)
    titles = {"time", "cost"}
    for number, (name, matrix) in enumerate(given.uses.items(), 1):
        fits = re.fullmatch(r"[^\W\d_][\w -]*", name) and len(f"Changeover {name}") <= _LONGEST_TITLE
        title = name if fits and name.casefold() not in titles else str(number)
        titles.add(title.casefold())
        yield _matrix_page(product, f"Changeover {title}", keyed("uses", name), matrix)
    help_rows = [(f"{kind}NAME" if kind.endswith(" ") else kind, text) for kind, text in HELP.items()]
    yield Page("Help", [("column", "what it holds"), *help_rows])


def _settings(product: Product) -> Iterator[tuple[Value, ...]]:
    yield "setting", "value", "what it is"
    yield "name", text_cell(product.name), "The title of reports."
    yield "time unit", text_cell(product.time_unit), "With s, min or h, reports show hourly figures."
    yield "currency", text_cell(product.currency), "The unit of all money."
    for name, budget in product.resources.items():
        yield keyed("budget", name), budget, "The most that a plan may use. Blank is no limit."
    for what, change in (("tool", product.tool_change), ("direction", product.direction_change)):
        remark = f"Added between two steps that differ in {what}."
        yield f"{what} change time", change.time, remark
        yield f"{what} change cost", change.cost, remark
        yield from ((keyed(f"{what} change uses", name), use, remark) for name, use in change.uses.items())
    yield "note", text_cell(product.note), "Free text, such as where the figures come from."


def _matrix_page(product: Product, title: str, corner: str, matrix: Matrix) -> Page:
    labels = [mention(part.id) for part in product.parts]
    rows: Iterator[tuple[Value, ...]] = ((label, *row) for label, row in zip(labels, matrix, strict=True))
    help_ = {0: "The row is the part just removed, and the column the next one. Blank is 0."}
    return Page(title, chain([(corner, *labels)], rows), help_, [0])
