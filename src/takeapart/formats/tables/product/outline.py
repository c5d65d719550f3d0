"""Which row stands under which: by a column of levels, by outline numbers, or by how far the names are set in."""

import re
from collections.abc import Iterator
from enum import Enum
from typing import NamedTuple
from unicodedata import normalize

from takeapart.formats.tables.findings import Findings
from takeapart.formats.tables.product.entries import Entry
from takeapart.formats.tables.product.part_rows import PartRows
from takeapart.formats.tables.request import flat
from takeapart.formats.tables.sheet import Cell, Indented, is_nothing, shown
from takeapart.formats.tables.structure.headers import CATALOGUE_NUMBER, TIMES, TOLD, Meaning
from takeapart.formats.tables.structure.table import Column, Table
from takeapart.formats.tables.vocabulary import is_word
from takeapart.model.errors import quote

ONLY_LABELS = flat("Levels and outline numbers are only labels")

_OUTLINE_NUMBER = re.compile(r"[0-9]{1,9}(\.[0-9]{1,9})*\.?")
# The same under a letter or a code: B.2, WP1.2.
_OUTLINE_LABEL = re.compile(r"([0-9]{1,9}|[A-Z]|[A-Z]{1,3}[0-9]{1,2})(\.[0-9]{1,9})*\.?")
# 2, or as business systems print it: ..2, L2, +2.
_LEVEL = re.compile(r"(?:[.+*_ ]*|l|level )([0-9]{1,9})(?:\.0)?", re.IGNORECASE)


class Reach(Enum):
    """What an outline may make of a row that has rows under it."""

    ASSEMBLIES = "a heading, or else an assembly"
    HEADINGS = "a heading, or nothing"
    BLANK_HEADINGS = "a heading if its time is blank, or nothing"


class By(Enum):
    NUMBERS = "outline numbers"
    LEVELS = "levels"
    INDENTS = "how far names are set in"


class Outline(NamedTuple):
    column: Column
    parents: dict[str, str]  # by id
    reach: Reach = Reach.ASSEMBLIES
    by: By = By.NUMBERS


def find_outline(table: Table, entries: list[Entry], findings: Findings) -> Outline | None:
    """The first that puts some row under another."""
    return next((outline for outline in _outlines(table, entries, findings) if outline.parents), None)


def rows_above(id_: str, parents: dict[str, str]) -> list[str]:
    """The nearest first."""
    above = []
    while id_ in parents:
        id_ = parents[id_]
        above.append(id_)
    return above


def nearest_above(id_: str, parents: dict[str, str], among: set[str]) -> str | None:
    above = parents.get(id_)
    while above is not None and above not in among:
        above = parents.get(above)
    return above


def blank_spans(rows: PartRows, outline: Outline) -> None:
    """A scheduling program, known by its dates, gives a heading the span of its rows, which is no time."""
    if not _is_schedule(rows.table):
        return
    spans = {column.number for column, _ in rows.table.of(*TIMES)}
    holders = set(outline.parents.values())
    for entry in rows.entries:
        if entry.id in holders and not entry.way_rows:
            cells = [None if number in spans else cell for number, cell in enumerate(entry.row.cells)]
            entry.row = entry.row._replace(cells=cells)


def without_idle_outlines(table: Table, outline: Outline | None, flat: bool) -> Table:
    """Levels and outline numbers that make no outline are not used, which needs no notice if `flat` says so."""
    idle = {column.number for column, _ in table.of("level", "outline")} - {outline.column.number if outline else None}
    return table.with_meanings(dict.fromkeys(idle, Meaning("ignore") if flat else None))


def _is_schedule(table: Table) -> bool:
    return all(any(is_word(column.header, key) for column in table.columns) for key in ("start", "finish"))


def _starts_at_0(cells: dict[str, Cell]) -> bool:
    return shown(next(iter(cells.values()), None)) == "0"


def _outlines(table: Table, entries: list[Entry], findings: Findings) -> Iterator[Outline]:
    for field in ("level", "outline", "id"):
        for column in table.columns:
            if not column.stated or column.stated.field != field:
                continue
            cells = {entry.id: entry.row.at(column.number) for entry in entries}
            filled = [shown(cell) for cell in cells.values() if not is_nothing(cell)]
            dotted = any(_OUTLINE_NUMBER.fullmatch(text) and not _LEVEL.fullmatch(text) for text in filled)
            if (
                field == "level"
                and not dotted
                and 2 * sum(bool(_LEVEL.fullmatch(text)) for text in filled) > len(filled)
            ):
                yield Outline(column, _by_levels(table, column, entries, findings), by=By.LEVELS)
            else:
                if field == "outline":
                    # Where decimals have a comma, a spreadsheet saves 1.2 as 1,2.
                    cells = {id_: normalize("NFKC", shown(cell)).replace(",", ".") for id_, cell in cells.items()}
                parents = _by_numbers(cells)
                # In a schedule, the number 0 is that of the whole project.
                if (parents or field == "outline") and _starts_at_0(cells) and _is_schedule(table):
                    parents = {entry.id: entries[0].id for entry in entries[1:]} | parents
                yield Outline(column, parents, _reach(column) if field == "id" else Reach.ASSEMBLIES)
    for column, _ in table.of("name", "id"):
        cells = {entry.id: entry.row.at(column.number) for entry in entries}
        depths = {id_: cell.depth if isinstance(cell, Indented) else 0 for id_, cell in cells.items()}
        # One space before a name is more likely a slip.
        if sum(map(bool, depths.values())) > 1:
            reach = Reach.BLANK_HEADINGS if table.is_like_ours() else Reach.HEADINGS
            yield Outline(column, _by_depths(depths), reach, By.INDENTS)


def _reach(column: Column) -> Reach:
    if column.header == "id":
        return Reach.BLANK_HEADINGS
    called_id = re.search(r"(?i:(\b|_)id\b)|[a-z]I[dD]\b", column.header)
    labels_only = called_id or (column.stated and column.stated.rank in (TOLD, CATALOGUE_NUMBER))
    return Reach.HEADINGS if labels_only else Reach.ASSEMBLIES


def _by_numbers(cells: dict[str, Cell]) -> dict[str, str]:
    """A number whose parent has no row is a label. 2.0 is 2."""
    numbers = {
        id_: re.sub(r"(\.0)*\.?$", "", shown(cell))
        for id_, cell in cells.items()
        if _OUTLINE_LABEL.fullmatch(shown(cell))
    }
    owners = {number: id_ for id_, number in reversed(numbers.items())}
    parents = {}
    for id_, number in numbers.items():
        if parent := owners.get(number.rpartition(".")[0]):
            parents[id_] = parent
        owners[number] = id_
    return parents


def _by_levels(table: Table, column: Column, entries: list[Entry], findings: Findings) -> dict[str, str]:
    matches = [_LEVEL.fullmatch(shown(entry.row.at(column.number))) for entry in entries]
    for entry, match in zip(entries, matches, strict=True):
        if not match and not is_nothing(cell := entry.row.at(column.number)):
            message = f"expected a level such as 2, got {quote(shown(cell))}."
            findings.refuse(table.place(entry.row, column), message, ONLY_LABELS)
    top = min((int(match[1]) for match in matches if match), default=0)
    depths = [int(match[1]) if match else top for match in matches]
    for entry, depth, before in zip(entries[1:], depths[1:], depths, strict=False):
        if depth > before + 1:
            jump = f"the level of {quote(entry.id)} jumps from {before} to {depth}."
            rule = "A row may be at most one deeper than the row before."
            findings.refuse(table.place(entry.row, column), f"{jump} {rule}", ONLY_LABELS)
    return _by_depths({entry.id: depth for entry, depth in zip(entries, depths, strict=True)})


def _by_depths(depths: dict[str, int]) -> dict[str, str]:
    """Each row stands under the nearest above it of a lower depth."""
    parents = {}
    open_rows: list[str] = []
    for id_, depth in depths.items():
        while open_rows and depths[open_rows[-1]] >= depth:
            open_rows.pop()
        if open_rows:
            parents[id_] = open_rows[-1]
        open_rows.append(id_)
    return parents
