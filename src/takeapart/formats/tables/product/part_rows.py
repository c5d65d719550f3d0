"""The rows of a parts table, each cell read and the rows of one part's ways put together."""

import re
from collections import Counter
from collections.abc import Callable
from functools import partial
from typing import Any

from takeapart.formats.tables.cells.expressions import parse_delays, parse_needs, parse_successors
from takeapart.formats.tables.cells.figures import Figures, yes_or_no
from takeapart.formats.tables.cells.labels import Labels
from takeapart.formats.tables.findings import Findings
from takeapart.formats.tables.product.entries import Entry, entry_labels, find_entries, text_of
from takeapart.formats.tables.product.timing import FORMS, Timing
from takeapart.formats.tables.product.ways import EVERY_WAY, OF_THE_PART, Fields, with_own_row, without_own_row
from takeapart.formats.tables.request import without_links
from takeapart.formats.tables.sheet import Broken, Cell, CellError, Row, is_nothing, shown
from takeapart.formats.tables.structure.headers import MONEY, PRECEDENCE, WITH_OPTIONS, Meaning
from takeapart.formats.tables.structure.mentions import telling
from takeapart.formats.tables.structure.table import Table
from takeapart.model.errors import quote


class PartRows:
    """A cell that cannot be read is reported and left out, so that the faults beyond it come to light as well."""

    def __init__(self, table: Table, figures: Figures, findings: Findings) -> None:
        self.table, self._findings = table, findings
        self._timing = Timing(table, figures)
        self.entries, self._nameless = find_entries(table, findings)
        self.labels = Labels(entry_labels(table, self.entries))
        readers: dict[str, Callable[[Cell], Any]] = {
            **dict.fromkeys(("name", "tool", "direction", "note"), text_of),
            **dict.fromkeys(MONEY, figures.money),
            "quantity": figures.count,
            "time": figures.time,
            "uses": figures.amount,
            "required": yes_or_no,
            "after": partial(parse_needs, labels=self.labels),
            "after_any": partial(parse_needs, labels=self.labels, any_of=True),
            "before": partial(parse_successors, labels=self.labels),
            "slowed_by": lambda cell: list(parse_delays(cell, self.labels, figures.time)),
        }
        self._readers = [(column, meaning, readers[meaning.field]) for column, meaning in table.of(*readers)]

    def read(self) -> None:
        for entry in self.entries:
            entry.fields = {"id": entry.id, **(self._ways(entry) if entry.way_rows else self._fields(entry.row))}
        for row in self._nameless:
            self._fields(row)
        faulty = Counter(getattr(problem.place, "column", None) for problem in self._findings.problems)
        for column, _ in self.table.of(*PRECEDENCE):
            cells = telling(self.table.cells(column))
            if faulty[column.header] == len(cells) > 1 and not any(map(self._has_a_label, cells)):
                mend = without_links(self.table.name_of(column))
                self._findings.refuse(self.table.place(None, column), "none of its cells names a part.", mend)

    def place(self, entry: Entry, field: str, way: str | None = None) -> str:
        """The cell behind a field of a part."""
        row = entry.way_rows.get(way or "", entry.row)
        akin = {"whole": ("revenue",), "inside": ("level", "outline"), "ways": ("way",), "time": FORMS}.get(field, ())
        columns = [column for column, _ in self.table.of(field, *(PRECEDENCE if field in PRECEDENCE else akin))]
        filled = [column for column in columns if row.at(column.number) is not None]
        column = next(iter([*filled, *columns]), None) or self.table.first("id", "name")
        return self.table.place(row, column) if column else self.table.sheet.place(row)

    def _has_a_label(self, cell: Cell) -> bool:
        return any(
            Findings().read("", self.labels.find_cell, word) for word in re.findall(r"\d+|[^\W\d]+", shown(cell))
        )

    def _ways(self, entry: Entry) -> Fields:
        """A blank cell in a later row repeats the first row's."""
        first = entry.row
        own_row = len(entry.way_rows) > 1 and shown(first.at(self.table.of("way")[0][0].number)) == EVERY_WAY
        forms = [column.number for column, _ in self.table.of(*FORMS)]
        ways, given = {}, {}
        for name, row in entry.way_rows.items():
            cells = [row.at(number) for number in range(max(len(row.cells), len(first.cells)))]
            # A blank among a way's own observations is no observation.
            own = forms if any(row.at(number) is not None for number in forms) else ()
            repeated = [first.at(n) if cell is None and n not in own else cell for n, cell in enumerate(cells)]
            ways[name] = self._fields(row._replace(cells=repeated))
            given[name] = {
                each.meaning.field for each in self.table.columns if each.meaning and row.at(each.number) is not None
            }
            worked_out = (
                key for key in ("time", "spread") if ways[name].get(key) != next(iter(ways.values())).get(key)
            )
            given[name].update(worked_out)
            for key in OF_THE_PART:
                if ways[name].get(key) != next(iter(ways.values())).get(key):
                    rule = f"the {key} is the same for all ways of {quote(entry.id)}. Leave this cell blank."
                    self._findings.refuse(self.place(entry, key, name), rule)
        if not own_row:
            return without_own_row(ways)
        del entry.way_rows[EVERY_WAY]
        try:
            return with_own_row(ways.pop(EVERY_WAY), ways, given)
        except CellError as error:
            self._findings.refuse(self.table.sheet.place(first), str(error))
            return without_own_row(ways)

    def _fields(self, row: Row) -> Fields:
        fields: Fields = {}
        for column, meaning, reader in self._readers:
            if (cell := row.at(column.number)) is None:
                continue
            if meaning.field == "time":
                fields["time"] = 0
                if is_nothing(cell) and any(map(str.isalpha, shown(cell))):
                    doubt = f"{quote(cell)} is read as a time of 0. Type the time, if the part takes any."
                    self._findings.note(self.table.place(row, column), doubt)
            # A part may be called "none", which only the list of parts can tell.
            if is_nothing(cell) and meaning.field not in PRECEDENCE:
                continue
            try:
                if isinstance(cell, Broken):
                    raise CellError(cell.reason)
                _store(fields, meaning, reader(cell))
            except CellError as error:
                self._findings.refuse(self.table.place(row, column), str(error))
        self._timing.add_to(fields, row, self._findings)
        return fields


def add_needs(fields: Fields, groups: list[tuple[str, ...]]) -> None:
    """A group of one is a plain predecessor."""
    for key, items in (
        ("after", [group[0] for group in groups if len(group) == 1]),
        ("after_any", [group for group in groups if len(group) > 1]),
    ):
        if items:
            fields[key] = [*fields.get(key, ()), *items]


def _store(fields: Fields, meaning: Meaning, value: Any) -> None:
    name = meaning.field
    if name == "after":
        add_needs(fields, value)
    elif name in ("after_any", "before", "slowed_by"):
        fields[name] = [*fields.get(name, ()), *value]
    elif name in WITH_OPTIONS and name in fields and (meaning.key is None or not isinstance(fields[name], dict)):
        raise CellError("the row has both a plain revenue and an end-of-life option. Keep one kind.")
    elif meaning.key is not None:
        fields.setdefault(name, {})[meaning.key] = value
    else:
        fields[name] = value
