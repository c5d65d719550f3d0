"""The rows of one part's ways, as the fields of the part and of each way."""

from collections import Counter
from typing import Any

from takeapart.formats.tables.sheet import CellError
from takeapart.model.errors import quote

Fields = dict[str, Any]

# In the column `way`, this marks a first row that is no way: it holds what all of them start from.
EVERY_WAY = "*"
OF_THE_PART = ("name", "quantity", "residual", "required")
# What a way's row lists is all that the way needs, and the part's own list is among it.
_LISTS = ("after", "after_any", "before", "slowed_by")
# What a way replaces, and how it says "none".
_NONE: Fields = {
    **dict.fromkeys(("time", "revenue", "shell_value", "whole", "cost", "spread"), 0),
    **dict.fromkeys(("tool", "direction", "note"), ""),
    "uses": {},
    "fixed_station": None,
}


def without_own_row(rows: dict[str, Fields]) -> Fields:
    """What all rows agree on is the part's, except that each way keeps its time."""
    first, *others = rows.values()
    part = {key: first[key] for key in OF_THE_PART if key in first}
    for key in _NONE.keys() & first.keys() - {"time"}:
        if all(row.get(key) == first[key] for row in others):
            part[key] = first[key]
    for key in filter(first.get, _LISTS):
        common = Counter[object](first[key])
        for row in others:
            common &= Counter(row.get(key, ()))
        part[key] = list(common.elements())
    part["ways"] = {
        name: {key: row[key] for key in _NONE if key in row and key not in part} | _beyond(part, row, name)
        for name, row in rows.items()
    }
    return part


def with_own_row(part: Fields, rows: dict[str, Fields], given: dict[str, set[str]]) -> Fields:
    """`given` has the fields for which a way's own row has a cell."""
    ways = {}
    for name, row in rows.items():
        if "fixed_station" in part and "fixed_station" not in row:
            raise CellError(
                f"this row fixes the station of every way, and {quote(name)} has none. Fix them one by one."
            )
        replaced = [key for key in _NONE if key in given[name] and (key in row or key in part or key == "uses")]
        ways[name] = {key: row.get(key, _NONE[key]) for key in replaced} | _beyond(part, row, name)
    return {**part, "ways": ways}


def _beyond(part: Fields, row: Fields, way: str) -> Fields:
    lists = {}
    for key in _LISTS:
        lists[key] = list(row.get(key, ()))
        for item in part.get(key, ()):
            if item not in lists[key]:
                rule = f"this row is for every way, and {quote(way)} lacks some of its {key.replace('_', ' ')}."
                raise CellError(f"{rule} Repeat it there, or remove it here.")
            lists[key].remove(item)
    return {key: items for key, items in lists.items() if items}
