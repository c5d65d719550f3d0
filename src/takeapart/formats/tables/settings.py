"""What a table says about the whole product: the Settings sheet, and the units in the headers."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from takeapart.formats.tables.columns import Table
from takeapart.formats.tables.currencies import is_currency, same_currency
from takeapart.formats.tables.figures import Figures
from takeapart.formats.tables.findings import Findings
from takeapart.formats.tables.headers import MONEY, split_unit
from takeapart.formats.tables.parts import text_of
from takeapart.formats.tables.sheet import Cell, Sheet, column_letters, folded, is_nothing, shown
from takeapart.model.errors import quote, suggest
from takeapart.model.units import seconds_in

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


class Setting(NamedTuple):
    path: tuple[str, ...]  # in the product
    cell: Cell
    place: str
    unit: str | None = None


def find_settings(sheet: Sheet | None, table: Table, findings: Findings) -> list[Setting]:
    found: dict[tuple[str, ...], Setting] = {}
    for label, cell, place in _entries(sheet, table):
        path, unit = _path(label)
        if path is None:
            hint = suggest(label, [*_PATHS, "budget: NAME"]) or ' For a budget, write "budget: NAME".'
            if cell is not None:
                findings.refuse(place, f"no setting {quote(label)}.{hint}")
        elif path in found and found[path].cell != cell:
            findings.refuse(place, f"{quote(label)} is also set in {found[path].place}. Keep one.")
        else:
            found[path] = Setting(path, cell, place, unit)
    return list(found.values())


def _entries(sheet: Sheet | None, table: Table) -> Iterator[tuple[str, Cell, str]]:
    for row in sheet.rows if sheet else ():
        column = row.filled()[0]
        if sheet and folded(label := shown(row.at(column))) not in _HEADINGS:
            yield label, row.at(column + 1), sheet.place(row, column_letters(column + 1))
    for each, meaning in table.of("product"):
        cells = ((row.at(each.number), table.place(row, each)) for row in table.rows)
        yield from ((meaning.key or "", cell, place) for cell, place in cells if cell is not None)


def _path(label: str) -> tuple[tuple[str, ...] | None, str | None]:
    if match := _KEYED.fullmatch(label[:1000]):
        name, _ = split_unit(match[3] or match[4])
        return ((f"{match[2].lower()}_change", "uses", name) if match[2] else ("resources", name)), None
    words, unit = split_unit(label[:1000])
    return _PATHS.get(" ".join(re.split(r"[\s_:-]+", folded(words))).strip()), unit


def set_units(settings: list[Setting], table: Table, figures: Figures, findings: Findings) -> None:
    """Gives `figures` the time unit and the currency. Wherever either is named, it must be the same."""
    named = [(each.path[0], text_of(each.cell), each.place) for each in settings if each.path[0] in TEXTS[2:]]
    named += [("time_unit" if each.path[-1] == "time" else "currency", each.unit, each.place) for each in settings]
    for column, meaning in table.of("time", "slowed_by", *MONEY):
        if meaning.unit and ":" in meaning.unit:
            figures.clock_in_hours |= bool(re.fullmatch("hh?:mm", folded(meaning.unit)))
        else:
            named.append(
                ("currency" if meaning.field in MONEY else "time_unit", meaning.unit, table.place(None, column))
            )
    for key, unit, place in named:
        if unit is not None and (earlier := getattr(figures, key)) is None:
            setattr(figures, key, unit)
        elif unit is not None and not _same_unit(earlier, unit):
            findings.refuse(place, f"its unit is {quote(unit)}, and elsewhere it is {quote(earlier)}. Use one unit.")


def _same_unit(first: str, second: str) -> bool:
    if is_currency(first):
        return same_currency(first, second)
    return (seconds_in(first) or folded(first)) == (seconds_in(second) or folded(second))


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
