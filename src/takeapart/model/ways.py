"""The steps that a product offers: one for each way of a part, or one for a part that has no ways."""

from collections.abc import Sequence
from typing import NamedTuple

from takeapart.model.parts import Part, step_name


class Removal(NamedTuple):
    """One step that a plan may take."""

    name: str  # ID, or ID/WAY
    part: int
    way: str | None
    figures: Part  # the part as it is by this way


def removals(parts: Sequence[Part]) -> list[Removal]:
    """In the order of the parts, and then of their ways."""
    found = []
    for index, part in enumerate(parts):
        if part.ways:
            found += [Removal(step_name(part.id, way), index, way, by_way(part, way)) for way in part.ways]
        else:
            found.append(Removal(part.id, index, None, part))
    return found


def by_way(part: Part, name: str) -> Part:
    """A part without ways: this way's precedence is added to the part's, and all else that it gives replaces."""
    way = part.ways[name]
    given = {key: value for key, value in way if value is not None}
    added = {"after": part.after + way.after, "after_any": part.after_any + way.after_any}
    return part.model_copy(update={**given, **added, "ways": {}})
