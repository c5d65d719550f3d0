"""What becomes of a row that has rows under it: a heading, an assembly, or a part like any other."""

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from takeapart.formats.tables.findings import Findings
from takeapart.formats.tables.product.entries import Entry
from takeapart.formats.tables.product.headings import dissolve_headings
from takeapart.formats.tables.product.outline import ONLY_LABELS, By, Outline, Reach, nearest_above, rows_above
from takeapart.formats.tables.product.part_rows import PartRows
from takeapart.formats.tables.product.totals import find_headings
from takeapart.formats.tables.request import flat, holding
from takeapart.model.errors import listing, quote


def apply_outline(rows: PartRows, outline: Outline, findings: Findings) -> None:
    place = rows.table.place(None, outline.column)
    headings = find_headings(rows, outline)
    kept = headings if outline.reach is not Reach.ASSEMBLIES else set(outline.parents.values())
    parents = {id_: above for id_ in outline.parents if (above := nearest_above(id_, outline.parents, kept))}
    if link := _contradiction(rows.entries, parents, headings):
        if outline.by is By.LEVELS:
            findings.refuse(place, f"{link}, which goes against the levels. Mend the link.", ONLY_LABELS)
        else:
            findings.note(place, f"{link}, which goes against the outline. So its numbers are read as labels.")
        return
    if headings:
        names = listing(quote(entry.fields.get("name") or entry.id) for entry in rows.entries if entry.id in headings)
        verb = "are headings, not parts" if len(headings) > 1 else "is a heading, not a part"
        findings.note(place, f"{names} {verb}. A heading stands for the rows under it.", flat("Every row is a part"))
    if outline.reach is Reach.ASSEMBLIES:
        assemblies = kept - headings
        inside = {
            id_: above for id_ in parents if (above := nearest_above(id_, parents, assemblies)) and id_ not in headings
        }
        for entry in rows.entries:
            if entry.id in inside:
                entry.fields["inside"] = inside[entry.id]
        if inside:
            part, assembly = map(quote, next(iter(inside.items())))
            example = f"{part} is inside {assembly}, and its quantity counts the pieces in one {assembly}"
            findings.note(place, f"it is read as a hierarchy: {example}.", ONLY_LABELS)
    elif set(outline.parents.values()) - headings and outline.by is By.NUMBERS:
        mend = holding(rows.table.name_of(outline.column), "outline")
        findings.note(place, "it looks like an outline, but under this header it makes no assemblies.", mend)
    rows.entries = dissolve_headings(rows, headings, parents, findings)


def _contradiction(entries: list[Entry], parents: dict[str, str], headings: set[str]) -> str | None:
    """A link that makes a loop with the outline, in words. A heading has a start and an end, with its rows between."""

    def end(id_: str) -> tuple[str, str]:
        return id_, "end" if id_ in headings else "start"

    def links() -> Iterator[tuple[str, str]]:
        for entry in entries:
            around = headings.intersection(rows_above(entry.id, parents))
            yield from ((entry.id, name) for name in entry.fields.get("after", ()) if name not in around)

    order = TopologicalSorter[tuple[str, str]]()
    for id_, parent in parents.items():
        order.add((id_, "start"), (parent, "start"))
        above = nearest_above(id_, parents, headings)
        if above:
            order.add(end(above), end(id_))
    stated = {((later, "start"), end(earlier)) for later, earlier in links()}
    for later, earlier in sorted(stated):
        order.add(later, earlier)
    try:
        order.prepare()
    except CycleError as error:
        loop = error.args[1]
        steps = [(later, earlier) for earlier, later in pairwise(loop)]
        # A loop of links alone is no matter of the outline, and is reported as what it is.
        if not stated.issuperset(steps):
            (later_id, _), (earlier_id, _) = next(step for step in steps if step in stated)
            return f"{quote(later_id)} comes after {quote(earlier_id)}"
    return None
