"""Which rows of a parts table are one part, and what it is called."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, time, timedelta

from takeapart.formats.tables.findings import Findings
from takeapart.formats.tables.product.ways import Fields
from takeapart.formats.tables.sheet import Cell, CellError, Row, is_nothing, shown, unprotected
from takeapart.formats.tables.structure.codes import code_of
from takeapart.formats.tables.structure.table import Table
from takeapart.model.errors import quote
from takeapart.model.parts import step_name


@dataclass
class Entry:
    """A part or a heading. Until it is finished, its `fields` also hold `before`, `slowed_by` and `shell_value`."""

    id: str
    row: Row  # its first
    way_rows: dict[str, Row] = field(default_factory=dict)
    fields: Fields = field(default_factory=dict)

    def with_ways(self) -> Iterator[tuple[str, Fields]]:
        """The part and each of its ways, by the name that a cell gives it."""
        yield self.id, self.fields
        yield from ((step_name(self.id, name), way) for name, way in self.fields.get("ways", {}).items())


def find_entries(table: Table, findings: Findings) -> tuple[list[Entry], list[Row]]:
    """The entries, and the rows that are refused for their id."""
    refused = []
    ids, ways, names = map(table.first, ("id", "way", "name"))
    entries: dict[str, Entry] = {}
    above = None
    for number, row in enumerate(table.rows, 1):
        way = text_of(row.at(ways.number)) if ways else None
        label = ids or names
        if above and way and label and row.at(label.number) is None:
            id_: str | None = above
        elif ids:
            id_ = findings.read(table.place(row, ids), _id_of, row.at(ids.number))
        else:
            id_ = str(number)
        above = id_
        if id_ and id_ not in entries:
            entries[id_] = Entry(id_, row, {way: row} if way else {})
        elif id_ and way and entries[id_].way_rows and way not in entries[id_].way_rows:
            entries[id_].way_rows[way] = row
        else:
            refused.append(row)
            if id_:
                _refuse_repeat(table, entries[id_], row, way, findings)
    return list(entries.values()), refused


def _refuse_repeat(table: Table, entry: Entry, row: Row, way: str | None, findings: Findings) -> None:
    ids = table.first("id") or table.columns[0]
    if way in entry.way_rows:
        message = f"{quote(step_name(entry.id, way))} is in row {entry.way_rows[way].number} too. Name each way apart."
    elif way or entry.way_rows:
        message = f"{quote(entry.id)} is in row {entry.row.number} too. Name the way in each of its rows."
    else:
        message = f"{quote(entry.id)} is in row {entry.row.number} too. Give each part its own id."
        if isinstance(row.at(ids.number), float) and "." in entry.id:
            message += f" If this one is {entry.id}0, format the column as text, and type it again."
    findings.refuse(table.place(row, ids), message)


def entry_labels(table: Table, entries: list[Entry]) -> Iterator[tuple[str, str | None]]:
    columns = [column.number for column, _ in table.of("name", "alias")]
    for entry in entries:
        names = [text_of(entry.row.at(number)) for number in columns] or [None]
        if table.coded:
            names.append(code_of(entry.row.at(table.coded.number)))
        yield from ((entry.id, name) for name in names)
        for way in entry.way_rows:
            yield from ((step_name(entry.id, way), name and step_name(name, way)) for name in names)


def text_of(cell: Cell) -> str | None:
    return None if is_nothing(cell) else unprotected(shown(cell))


def _id_of(cell: Cell) -> str:
    if isinstance(cell, date | time | timedelta):
        raise CellError(f"Excel has turned the id into the date or time {cell}. Format the column as text; retype it.")
    if not (id_ := unprotected(shown(cell))).strip():
        raise CellError("the id is missing. Give the part one, or clear the row.")
    return id_
