"""Which rows of an outline are headings: those whose figures are blank, or only the totals of the rows under them."""

from decimal import Decimal
from graphlib import TopologicalSorter

from takeapart.formats.tables.product.entries import Entry
from takeapart.formats.tables.product.outline import Outline, Reach
from takeapart.formats.tables.product.part_rows import PartRows
from takeapart.formats.tables.product.ways import Fields
from takeapart.formats.tables.sheet import is_nothing
from takeapart.formats.tables.structure.headers import MONEY

# A spreadsheet shows a total rounded, and an export saves it so.
_ROUNDING = Decimal("0.005")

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


def _add(total: Figures, terms: tuple[Figures, Figures], times: int) -> None:
    for key, figure in (*terms[0].items(), *terms[1].items()):
        total[key] = total.get(key, 0) + figure * times


def _are_totals(figures: Figures, totals: tuple[Figures, Figures]) -> bool:
    return all(
        any(abs(figure - each.get(key, 0)) <= min(_ROUNDING, abs(figure) / 100) for each in totals)
        for key, figure in figures.items()
    )


def is_bare(entry: Entry) -> bool:
    return not any(entry.fields.get(key) for key in ("tool", "ways", "slowed_by"))


def figures_of(fields: Fields) -> Figures:
    figures: Figures = {}
    for key in ("time", *MONEY, "uses"):
        if isinstance(value := fields.get(key), dict):
            figures |= {(key, name): figure for name, figure in value.items()}
        elif value is not None:
            figures[key, ""] = Decimal(value)
    return figures
