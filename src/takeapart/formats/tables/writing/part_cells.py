"""A part as the cells of its rows in a parts table: one row, or one for each of its ways."""

import re
from collections.abc import Collection, Mapping
from decimal import Decimal

from takeapart.formats.spreadsheets import Value
from takeapart.formats.tables.cells.labels import mention
from takeapart.formats.tables.product.ways import EVERY_WAY, without_own_row
from takeapart.formats.tables.sheet import protected, quoted
from takeapart.model.description import Obstruction
from takeapart.model.errors import InputError, quote
from takeapart.model.numbers import plain
from takeapart.model.parts import Part, step_name
from takeapart.model.record import given_fields
from takeapart.model.ways import by_way

Cells = dict[str, Value]  # by header, without the blank ones

_NONE = "-"


def rows_of(
    part: Part, is_assembly: bool, obstructions: Mapping[str, list[Obstruction]], resources: Collection[str]
) -> list[Cells]:
    """`obstructions` are by the part or the way that they slow."""
    common = obstructions.get(part.id, [])
    own = _cells(part, is_assembly, common)
    if not part.ways:
        return [own]
    if EVERY_WAY in part.ways:
        mend = "Rename it, or write .json instead."
        raise InputError(f"a table cannot hold the way {quote(step_name(part.id, EVERY_WAY))}. {mend}")
    delays = {name: obstructions.get(step_name(part.id, name), []) for name in part.ways}
    rows = {name: _cells(by_way(part, name), is_assembly, common + delays[name]) for name in part.ways}
    if _needs_no_own_row(part) and not any(delays.values()):
        (name, first), *others = rows.items()
        later = (_later_row(name, cells, first, {"time": cells["time"]}) for name, cells in others)
        return [first | {"way": protected(name)}, *later]
    # What a way gives is spelt out even where the part has the same, so that it is read back as the way's.
    given = {name: _figures(dict(way), is_assembly) for name, way in part.ways.items()}
    for name, way in part.ways.items():
        if way.uses == {}:
            given[name] |= {keyed("uses", resource): _NONE for resource in resources}
    return [own | {"way": EVERY_WAY}, *(_later_row(name, cells, own, given[name]) for name, cells in rows.items())]


def _needs_no_own_row(part: Part) -> bool:
    """Whether the rows of its ways alone are read back as this part."""
    rows = {name: given_fields(by_way(part, name)) for name in part.ways}
    return Part(id=part.id, inside=part.inside, **without_own_row(rows)) == part


def _later_row(way: str, cells: Cells, first: Cells, spelt_out: Cells) -> Cells:
    """A blank repeats the first row."""
    changed = {key: cells.get(key, _NONE) for key in first | cells if cells.get(key) != first.get(key)}
    return {"id": first["id"], "way": protected(way), **changed, **spelt_out}


def _cells(part: Part, is_assembly: bool, obstructions: list[Obstruction]) -> Cells:
    after, after_any = _needs(part)
    cells: Cells = {
        "id": protected(part.id),
        "name": None if part.name is None else protected(part.name),
        "inside": part.inside and mention(part.inside),
        "quantity": part.quantity if part.quantity > 1 else None,
        "residual": part.residual or None,
        "after": after or None,
        "after any": after_any or None,
        "slowed by": "; ".join(f"{mention(each.by)}: {plain(each.time)}" for each in obstructions) or None,
        "required": "yes" if part.required else None,
    }
    return {key: cell for key, cell in cells.items() if cell is not None} | _figures(given_fields(part), is_assembly)


def _figures(fields: Mapping[str, object], is_assembly: bool) -> Cells:
    """The cells for what a way can replace. In the row of an assembly, revenue is what it fetches whole."""
    headers = {"whole": "revenue", "revenue": "shell value"} if is_assembly else {"revenue": "revenue"}
    cells: Cells = {}
    others = ("time", "spread", "cost", "uses", "tool", "direction", "fixed_station", "note")
    for key, header in (headers | {key: key.replace("_", " ") for key in others}).items():
        value = fields.get(key)
        if isinstance(value, Mapping):
            cells |= {keyed(header, name): figure for name, figure in value.items()}
        elif isinstance(value, Decimal | int):
            cells[header] = value
        elif isinstance(value, str):
            cells[header] = text_cell(value)
    return cells


def text_cell(text: str | None) -> str | None:
    return None if text is None else protected(text, label=False)


def keyed(prefix: str, name: str) -> str:
    plain_name = re.fullmatch(r"\w([\w -]*\w)?", name) and protected(name) == name
    return f"{prefix}: {name if plain_name else quoted(name)}"


def _needs(part: Part) -> tuple[str, str]:
    """The cells `after` and `after any`. The second is needed only for a group of one, which the first would lose."""
    groups = [" or ".join(map(mention, group)) for group in part.after_any]
    bracketed = [f"({group})" for group in groups]
    if any(len(group) == 1 for group in part.after_any):
        return ", ".join(map(mention, part.after)), " and ".join(bracketed)
    return ", ".join([*map(mention, part.after), *(bracketed if part.after or groups[1:] else groups)]), ""
