"""Rows whose figures are only the totals of others: the headings of an outline, and a total by another name."""

import re
from decimal import Decimal
from graphlib import TopologicalSorter

from takeapart.formats.tables.cells.figures import Figures as CellReader
from takeapart.formats.tables.findings import Findings
from takeapart.formats.tables.product.entries import Entry
from takeapart.formats.tables.product.outline import Outline, Reach
from takeapart.formats.tables.product.part_rows import PartRows
from takeapart.formats.tables.product.ways import Fields
from takeapart.formats.tables.request import FIELDS, flat
from takeapart.formats.tables.sheet import is_nothing
from takeapart.formats.tables.structure.headers import MONEY
from takeapart.formats.tables.structure.table import Table
from takeapart.model.errors import quote

# A spreadsheet shows a total rounded, and an export saves it so.
_ROUNDING = Decimal("0.005")
# Among fewer rows, one figure is often the sum of the others by chance; among the second number it seldom is.
_FEWEST_ROWS, _SELDOM_BY_CHANCE = 4, 6
# A row that no link touches stands out only if more than this share of the others are touched.
_LINKED = 3 / 4

Figures = dict[tuple[str, str], Decimal]  # by field, and by option or resource


def find_headings(rows: PartRows, outline: Outline) -> set[str]:
    """From the bottom up, since the total of a heading takes in the rows under the headings under it."""
    if not rows.table.has_times():
        return set()
    entries = {entry.id: entry for entry in rows.entries}
    order = TopologicalSorter[str]()
    for id_, parent in outline.parents.items():
        order.add(parent, id_)
    # People sum the cells as they stand, or times their quantities.
    of_cells: dict[str, Figures] = {id_: {} for id_ in entries}
    of_pieces: dict[str, Figures] = {id_: {} for id_ in entries}
    holders, headings = set(outline.parents.values()), set()
    # A row that one of its own rows waits for is a step, whatever its time adds up to.
    steps = {parent for id_, parent in outline.parents.items() if parent in entries[id_].fields.get("after", ())}
    for id_ in order.static_order():
        entry, own = entries[id_], figures_of(entries[id_].fields)
        blank = is_nothing(rows.table.time_cell(entry.row))
        may_be_heading = blank or (outline.reach is not Reach.BLANK_HEADINGS and id_ not in steps)
        # Money of 0 is as good as a blank. A time of 0 is a time.
        stated = {key: figure for key, figure in own.items() if figure or (key[0] == "time" and not blank)}
        totals = (of_cells[id_], of_pieces[id_])
        if id_ in holders and is_bare(entry) and may_be_heading and _are_totals(stated, totals):
            headings.add(id_)
            own = {}
        if above := outline.parents.get(id_):
            _add(of_cells[above], (own, of_cells[id_]), 1)
            _add(of_pieces[above], (own, of_pieces[id_]), entry.fields.get("quantity", 1))
    return headings


def drop_total_row(rows: PartRows, findings: Findings) -> None:
    """A first or last row that no link touches, and that sums the others, whatever it is called."""
    if len(rows.entries) < _FEWEST_ROWS:
        return
    touched = _touched(rows.entries)
    for entry in (rows.entries[-1], rows.entries[0]):
        others = [each for each in rows.entries if each is not entry]
        if entry.id in touched or not is_bare(entry) or not (agreeing := _columns_summed(rows, entry, others)):
            continue
        place, name = rows.table.sheet.place(entry.row), quote(entry.fields.get("name") or entry.id)
        plain = agreeing > 1 or sum(each.id in touched for each in others) > _LINKED * len(others)
        if plain and not _may_be_ours(rows.table):
            reading = f"{name} holds the totals of the other rows, and is not read as a part."
            findings.note(place, reading, flat("Every row is a part"))
            rows.entries = others
            return
        if plain or len(rows.entries) >= _SELDOM_BY_CHANCE:
            findings.note(place, f"{name} is read as a part. Delete the row if it holds the totals of the others.")


def _may_be_ours(table: Table) -> bool:
    """Whether takeapart could have written it: the ids come first, and each header is a field's own name."""
    names = (re.split(r": | \(", column.header)[0] for column in table.columns)
    return table.is_like_ours() and all(name in FIELDS or name in ("uses", "product") for name in names)


def _touched(entries: list[Entry]) -> set[str]:
    touched = set()
    for entry in entries:
        for _, fields in entry.with_ways():
            named = [*fields.get("after", ()), *(name for group in fields.get("after_any", ()) for name in group)]
            named += [name for name, _ in fields.get("slowed_by", ())]
            touched |= {entry.id, *named, *(name.rpartition("/")[0] for name in named)} if named else set()
    return touched


def _columns_summed(rows: PartRows, entry: Entry, others: list[Entry]) -> int:
    """In how many columns a row has the sum of the others. None, unless its time and all its other figures are sums."""
    of_cells: Figures = {}
    of_pieces: Figures = {}
    for each in others:
        _add(of_cells, (figures_of(each.fields), {}), 1)
        _add(of_pieces, (figures_of(each.fields), {}), each.fields.get("quantity", 1))
    stated = {key: figure for key, figure in figures_of(entry.fields).items() if figure}
    timed = sum(bool(each.fields.get("time")) for each in others)
    if ("time", "") not in stated or timed < 2 or not _are_totals(stated, (of_cells, of_pieces)):
        return 0
    reader, agreeing = CellReader((), rows.table.sheet.delimiter), len(stated)
    for column in rows.table.columns:
        if not column.meaning or column.meaning.field == "quantity":
            cells = (each.row.at(column.number) for each in (entry, *others))
            total, *terms = (Findings().read("", reader.number, cell) or 0 for cell in cells)
            agreeing += total == sum(terms) != 0
    return agreeing


def _add(total: Figures, terms: tuple[Figures, Figures], times: int) -> None:
    for key, figure in (*terms[0].items(), *terms[1].items()):
        total[key] = total.get(key, 0) + figure * times


def _are_totals(figures: Figures, totals: tuple[Figures, Figures]) -> bool:
    return all(
        any(abs(figure - each.get(key, 0)) <= min(_ROUNDING, abs(figure) / 100) for each in totals)
        for key, figure in figures.items()
    )


def is_bare(entry: Entry) -> bool:
    return not any(entry.fields.get(key) for key in ("tool", "ways", "slowed_by", "fixed_station"))


def figures_of(fields: Fields) -> Figures:
    figures: Figures = {}
    for key in ("time", *MONEY, "uses"):
        if isinstance(value := fields.get(key), dict):
            figures |= {(key, name): figure for name, figure in value.items()}
        elif value is not None:
            figures[key, ""] = Decimal(value)
    return figures
