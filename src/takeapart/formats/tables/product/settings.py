"""What a table says about the whole product: the Settings sheet, or the `product:` columns of a CSV file."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from takeapart.formats.tables.cells.currencies import is_currency
from takeapart.formats.tables.cells.figures import Figures
from takeapart.formats.tables.cells.time_units import time_unit_of
from takeapart.formats.tables.findings import Findings
from takeapart.formats.tables.product.cycle_time import names_cycle_time
from takeapart.formats.tables.product.entries import text_of
from takeapart.formats.tables.product.units import CURRENCY, TIME_UNIT, Mention
from takeapart.formats.tables.sheet import Cell, Sheet, column_letters, folded, is_nothing, shown
from takeapart.formats.tables.structure.headers import split_unit
from takeapart.formats.tables.structure.table import Table
from takeapart.model.errors import quote, suggest

TEXTS = ("name", "note", "time_unit", "currency")

_PATHS: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(("name", "product", "product name", "名称"), ("name",)),
    **dict.fromkeys(("note", "notes", "备注"), ("note",)),
    **dict.fromkeys(("time unit", "时间单位"), ("time_unit",)),
    **dict.fromkeys(("currency", "货币"), ("currency",)),
    **{
        f"{what} change {key}".strip(): (f"{what}_change", key or "time")
        for what in ("tool", "direction")
        for key in ("", "time", "cost")
    },
}
_KEYED = re.compile(r"(?:(budget|预算)|(tool|direction)[ _]change[ _:]+uses?)\s*[:： ]\s*(.+)|(.+) budget", re.I | re.S)
_HEADINGS = ("setting", "settings", "key", "设置")
_VALUE, _UNIT = ("value", "值", "数值"), ("unit", "units", "单位")

# A label, its cell, the place of that, and a unit that stands in a cell of its own.
_Entry = tuple[str, Cell, str, str | None]


class Setting(NamedTuple):
    path: tuple[str, ...]  # in the product
    cell: Cell
    place: str
    unit: str | None = None


def find_settings(sheet: Sheet | None, table: Table, findings: Findings) -> list[Setting]:
    found: dict[tuple[str, ...], Setting] = {}
    for label, cell, place, unit_beside in (*(_on_sheet(sheet, findings) if sheet else ()), *_in_columns(table)):
        path, unit = _path(label)
        if path is None:
            hint = suggest(label, [*_PATHS, "budget: NAME"]) or ' For a budget, write "budget: NAME".'
            if cell is not None and not names_cycle_time(label):
                findings.refuse(place, f"no setting {quote(label)}.{hint}")
        elif path in found and found[path].cell != cell:
            findings.refuse(place, f"{quote(label)} is also set in {found[path].place}. Keep one.")
        else:
            found[path] = Setting(path, cell, place, unit or unit_beside)
    return list(found.values())


def _on_sheet(sheet: Sheet, findings: Findings) -> Iterator[_Entry]:
    """A value stands under the heading Value, or else beside its setting; likewise its unit, beside the value."""
    headings: list[str] = []
    for row in sheet.rows:
        first, *others = row.filled()
        if folded(label := shown(row.at(first))) in _HEADINGS:
            headings = [folded(shown(cell)) for cell in row.cells]
            continue
        column = next((number for number, text in enumerate(headings) if text in _VALUE), first + 1)
        beside = shown(row.at(column + 1))
        units = [shown(row.at(number)) for number, text in enumerate(headings) if text in _UNIT]
        units += [beside] if time_unit_of(beside) or is_currency(beside) else []
        place = sheet.place(row, column_letters(column))
        if row.at(column) is None and any(isinstance(row.at(number), int | float) for number in others):
            findings.refuse(place, f"the value of {quote(label)} belongs in this cell, and stands in another.")
        yield label, row.at(column), place, next((unit for unit in units if not is_nothing(unit)), None)


def _in_columns(table: Table) -> Iterator[_Entry]:
    for each, meaning in table.of("product"):
        cells = ((row.at(each.number), table.place(row, each)) for row in table.rows)
        yield from ((meaning.key or "", cell, place, None) for cell, place in cells if cell is not None)


def _path(label: str) -> tuple[tuple[str, ...] | None, str | None]:
    if match := _KEYED.fullmatch(label[:1000]):
        name, unit = split_unit(match[3] or match[4])
        return ((f"{match[2].lower()}_change", "uses", name) if match[2] else ("resources", name)), unit
    words, unit = split_unit(label[:1000])
    return _PATHS.get(" ".join(re.split(r"[\s_:-]+", folded(words))).strip()), unit


def units_of(settings: list[Setting]) -> Iterator[Mention]:
    for (*outer, key), cell, place, unit in settings:
        if outer:
            yield Mention(("uses", key) if outer[-1] in ("resources", "uses") else (key,), unit, place)
        elif key in ("time_unit", "currency"):
            yield Mention(TIME_UNIT if key == "time_unit" else CURRENCY, text_of(cell), place)


def read_settings(settings: list[Setting], figures: Figures, findings: Findings) -> dict[str, Any]:
    """The fields of the product that the settings give."""
    fields: dict[str, Any] = {"resources": {}, "tool_change": {"uses": {}}, "direction_change": {"uses": {}}}
    for (*outer, key), cell, place, _ in settings:
        if not outer:
            fields[key] = findings.read(place, text_of, cell)
        elif outer == ["resources"]:
            fields["resources"][key] = None if _unlimited(cell) else findings.read(place, figures.amount, cell)
        elif not is_nothing(cell):
            reader = figures.amount if outer[1:] else figures.time if key == "time" else figures.money
            change = fields[outer[0]]
            (change["uses"] if outer[1:] else change)[key] = findings.read(place, reader, cell) or 0
    return fields


def _unlimited(cell: Cell) -> bool:
    return is_nothing(cell) or folded(shown(cell)) in ("unlimited", "no limit")
