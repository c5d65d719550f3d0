"""Links that give the numbers of rows, as scheduling programs write them, and where those numbers are in doubt."""

import re
from collections.abc import Iterator
from itertools import pairwise

from takeapart.formats.tables.findings import Findings
from takeapart.formats.tables.request import holding
from takeapart.formats.tables.sheet import shown
from takeapart.formats.tables.structure.mentions import label_key, mentions, telling
from takeapart.formats.tables.structure.table import Column, Table
from takeapart.model.errors import quote

_DOTTED = re.compile(r"[0-9]+([.,][0-9]+)+")


def numbers_of_rows(table: Table) -> set[str]:
    return set(map(str, range(1, len(table.rows) + 1)))


def links_bypass_outline(table: Table, column: Column, findings: Findings) -> bool:
    """Beside the outline numbers 1, 1.1 and 2, a link to 2 may mean the second row. The order of the rows tells."""
    keys = [label_key(cell) for cell in table.cells(column)]
    if not any(map(_DOTTED.fullmatch, keys)):
        return False
    links, numbers = list(_links(table)), numbers_of_rows(table)
    if not links or not all(key in numbers for _, key, _ in links):
        return False
    places = {key: index for index, key in enumerate(keys)}
    if all(places.get(key) == int(key) - 1 for _, key, _ in links):
        return False
    if not all(key in places for _, key, _ in links):
        return True
    by_rows = all(_in_order(index, int(key) - 1, field) for index, key, field in links)
    by_outline = all(_in_order(index, places[key], field) for index, key, field in links)
    # That a row names its own heading says nothing, so a program does not write it.
    only_headings = all(keys[index].startswith(f"{key}.") for index, key, _ in links)
    if by_rows and by_outline and not only_headings:
        doubt = "the numbers in the links are taken for these. If they count the rows, add a column of row numbers."
        findings.note(table.place(None, column), doubt, holding(table.name_of(column), "id"))
    return by_rows and not by_outline


def check_row_numbers(table: Table, findings: Findings) -> None:
    """For a table whose parts are numbered from 1. To count otherwise than its author did would move the links."""
    named = set(map(int, numbers_of_rows(table).intersection(key for _, key, _ in _links(table))))
    if named and (doubt := _doubt(table, named)):
        column = table.of("after", "after_any", "before")[0][0]
        mend = 'Add a column "ID" with the number that the links give each part.'
        findings.refuse(table.place(None, column), f"the links seem to count the rows, but {doubt}. {mend}")


def _doubt(table: Table, named: set[int]) -> str | None:
    steps = [below.number - above.number for above, below in pairwise(table.rows)]
    # Some programs leave a blank line after every row.
    for count, step in enumerate(steps[: max(named) - 1]):
        if step > min(steps):
            return f"may or may not count row {table.rows[count].number + 1}, which is no part"
    if any({"", "0"} <= set(map(shown, table.cells(column))) for column, _ in table.of("after")):
        return "may count from 0, since some are 0 and some are blank"
    for column in table.columns:
        if column.stated and column.stated.field in ("id", "name", "outline"):
            labels = [shown(cell) for cell in table.cells(column)]
            if labels[0] == "0":
                return f"may count from 0, as {quote(column.header)} does"
            own = [int(match[1]) for label in labels if (match := re.fullmatch(r"\D+(\d{1,9})", label))]
            if len(set(own)) == len(labels) and named <= set(own) and any(own[each - 1] != each for each in named):
                return f"may mean the numbers in labels such as {quote(labels[0])}"
    return None


def _links(table: Table) -> Iterator[tuple[int, str, str]]:
    """The index of a row, a label that it mentions, and the field that does."""
    numbers = numbers_of_rows(table)
    for column, meaning in table.of("after", "after_any", "before"):
        for index, cell in enumerate(table.cells(column)):
            if telling([cell]):
                yield from ((index, key, meaning.field) for key in mentions(cell, numbers))


def _in_order(index: int, other: int, field: str) -> bool:
    return other > index if field == "before" else other < index
