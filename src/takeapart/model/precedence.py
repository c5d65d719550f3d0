"""Which parts can come out at all, and why the others cannot."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from takeapart.model.product import Part


def needs(part: Part) -> list[tuple[str, ...]]:
    """A part's precedence as groups, each of which must lose a member first."""
    return [*((earlier,) for earlier in part.after), *part.after_any]


def removal_order(parts: Sequence[Part], stuck: Collection[str] = ()) -> list[str]:
    """Every part that can come out while the `stuck` ones stay in, in an order that respects precedence."""
    waiting = {}
    serves = defaultdict(list)
    for part in parts:
        groups = needs(part)
        waiting[part.id] = set(range(len(groups)))
        for number, group in enumerate(groups):
            for member in group:
                serves[member].append((part.id, number))
    order = [part.id for part in parts if not waiting[part.id] and part.id not in stuck]
    for gone in order:
        for later, number in serves[gone]:
            if number in waiting[later]:
                waiting[later].remove(number)
                if not waiting[later] and later not in stuck:
                    order.append(later)
    return order


def without_implied(after: list[list[int]]) -> list[list[int]]:
    """Precedence without the pairs that others imply. Every part's predecessors have lower numbers."""
    ancestors: list[int] = []
    reduced = []
    for earlier in after:
        reached, direct = 0, []
        for part in sorted(earlier, reverse=True):
            if not reached >> part & 1:
                direct.append(part)
                reached |= ancestors[part] | 1 << part
        ancestors.append(reached)
        reduced.append(direct)
    return reduced


def unmet_need(part: Part, gone: Collection[str]) -> tuple[str, ...]:
    """The first group of `part` that has no member among `gone`."""
    return next(group for group in needs(part) if not any(member in gone for member in group))


def loops(parts: Sequence[Part]) -> Iterator[list[str]]:
    """The loops that keep parts in for ever. In each, a part needs the next one, and the last needs the first."""
    by_id = {part.id: part for part in parts}
    free = set(removal_order(parts))
    seen = set(free)
    for first in by_id:
        trail, current = [], first
        while current not in seen:
            seen.add(current)
            trail.append(current)
            current = unmet_need(by_id[current], free)[0]
        if current in trail:
            yield trail[trail.index(current) :]
