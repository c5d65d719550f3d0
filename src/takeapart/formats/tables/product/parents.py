"""The column `inside`, which names the assembly of each part."""

from graphlib import CycleError, TopologicalSorter

from takeapart.formats.tables.cells.labels import names_nobody
from takeapart.formats.tables.findings import Findings
from takeapart.formats.tables.product.headings import dissolve_headings
from takeapart.formats.tables.product.outline import nearest_above
from takeapart.formats.tables.product.part_rows import PartRows
from takeapart.formats.tables.product.totals import figures_of, is_bare
from takeapart.formats.tables.request import holding
from takeapart.formats.tables.sheet import shown
from takeapart.model.errors import listing, quote


def apply_parents(rows: PartRows, findings: Findings) -> None:
    """Here, only a row with no figures at all is a heading."""
    column, meaning = rows.table.of("inside")[0]
    cells = {entry.id: entry.row.at(column.number) for entry in rows.entries}
    unknown = Findings()
    parents = {}
    for entry in rows.entries:
        cell = cells[entry.id]
        if cell is None or (names_nobody(cell) and not Findings().read("", rows.labels.one, cell)):
            continue
        if parent := unknown.read(rows.table.place(entry.row, column), rows.labels.one, cell):
            parents[entry.id] = parent
    strangers = {shown(cell) for id_, cell in cells.items() if id_ not in parents}
    # A bill of materials names the product as the parent of its top rows, and often has no row for it.
    if meaning.rank > 0 and unknown.problems and len(strangers) == 1:
        findings.note(rows.table.place(None, column), f"{quote(strangers.pop())} is taken for the product itself.")
    else:
        findings.problems += unknown.problems
    holders = set(parents.values())
    blank = (
        entry for entry in rows.entries if "time" not in entry.fields and not any(figures_of(entry.fields).values())
    )
    headings = holders.intersection(entry.id for entry in blank if is_bare(entry))
    if _has_loop(parents) or not rows.table.has_times():
        headings = set()
    for entry in rows.entries:
        if above := nearest_above(entry.id, parents, holders - headings):
            entry.fields["inside"] = above
    if meaning.rank > 0 and (
        inside := [entry for entry in rows.entries if "inside" in entry.fields and entry.id not in headings]
    ):
        example = f"{quote(inside[0].id)} is inside {quote(inside[0].fields['inside'])}"
        mend = holding(rows.table.name_of(column), "after")
        findings.note(rows.table.place(None, column), f"it is read as a hierarchy: {example}.", mend)
    if headings:
        names = listing(quote(entry.id) for entry in rows.entries if entry.id in headings)
        findings.note(rows.table.place(None, column), f"with no time, {names} can only stand for the rows inside.")
        rows.entries = dissolve_headings(rows, headings, parents, findings)


def _has_loop(parents: dict[str, str]) -> bool:
    try:
        TopologicalSorter({id_: [parent] for id_, parent in parents.items()}).prepare()
    except CycleError:
        return True
    return False
