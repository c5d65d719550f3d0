"""Whether a column under an unknown header names other parts, and so may hold links."""

from graphlib import CycleError, TopologicalSorter
from itertools import islice

from takeapart.formats.tables.cells.labels import names_nobody
from takeapart.formats.tables.sheet import Cell, shown
from takeapart.formats.tables.structure.headers import split_unit
from takeapart.formats.tables.structure.mentions import SAMPLE, label_key, mentions
from takeapart.formats.tables.structure.table import Column, Table
from takeapart.formats.tables.vocabulary import is_word

# Of the filled cells of a column, this share must name other parts. The rest may be slips, or say "start".
_PLAINLY = 2 / 3
# So many cells of a column are looked at.
_SAMPLE = 60


class LinkColumns:
    """Any column that could hold ids gives labels. So do the numbers of the rows, if no links name others."""

    def __init__(self, table: Table) -> None:
        self._table = table
        columns = [each for each in table.columns if each.stated and each.stated.field in ("id", "name", "outline")]
        columns += [column for column, _ in table.of("id") if column not in columns]
        self._labels = columns + [column for column in table.columns[:1] if not column.stated]
        self._rows = {label_key(cell): index for each in self._labels for index, cell in enumerate(table.cells(each))}
        self._rows.pop("", None)
        unknown = (column for column in table.columns[:_SAMPLE] if not column.stated)
        if not any(map(str.isdecimal, self._rows)) and not any(map(self.field_of, unknown)):
            self._rows |= {str(index + 1): index for index in range(len(table.rows))}

    def field_of(self, column: Column) -> tuple[str, str] | None:
        """`after` or `before`, whichever keeps the order of the rows, and a cell that shows it.

        Stations and counts are small numbers too, but do not make an order of the parts.
        """
        sample = self._sample(column)
        named = self._named(sample)
        others = {index: rows for index, rows in named.items() if index not in rows}
        if column in self._labels or not others or len(others) < _PLAINLY * len(sample):
            return None
        earlier = [row < index for index, rows in others.items() for row in rows]
        found = "after" if 2 * sum(earlier) >= len(earlier) else "before", shown(sample[next(iter(others))])
        if not all(key.replace(".", "").isdecimal() for index in others for key in mentions(sample[index], self._rows)):
            return found
        # The first part has no predecessor, and the last no successor.
        ends = (row.at(column.number) for row in (*self._table.rows[:SAMPLE], *self._table.rows[-SAMPLE:]))
        if len(others) < len(named) or not any(map(names_nobody, ends)) or _is_a_count(column):
            return None
        try:
            TopologicalSorter(others).prepare()
        except CycleError:
            return None
        has_lists = any(len(rows) > 1 for rows in others.values())
        dense = 2 * len(others) >= min(len(self._table.rows), _SAMPLE)
        return found if has_lists or dense or (len(set(earlier)) == 1 and len(others) > 1) else None

    def are_all_parts(self, column: Column) -> bool:
        """Whether it could hold links at all: nearly every cell that is filled names nothing but parts."""
        sample = self._sample(column)
        return len(self._named(sample)) >= _PLAINLY * len(sample)

    def _sample(self, column: Column) -> dict[int, Cell]:
        filled = ((index, row.at(column.number)) for index, row in enumerate(self._table.rows))
        return dict(islice(((index, cell) for index, cell in filled if cell and not names_nobody(cell)), _SAMPLE))

    def _named(self, sample: dict[int, Cell]) -> dict[int, list[int]]:
        keys = {index: mentions(cell, self._rows) for index, cell in sample.items()}
        known = {index: found for index, found in keys.items() if found and all(key in self._rows for key in found)}
        return {index: [self._rows[key] for key in found] for index, found in known.items()}


def _is_a_count(column: Column) -> bool:
    name, unit = split_unit(column.header)
    return any(is_word(word, "counts") for word in (name, *name.replace("_", " ").split())) or unit in ("kg", "g", "mm")
