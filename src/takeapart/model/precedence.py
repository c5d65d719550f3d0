"""Which steps can be taken at all, and why the others cannot. That ways exclude each other is overlooked here."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence

from takeapart.model.parts import Part
from takeapart.model.ways import Removal, removals


def needs(part: Part) -> list[tuple[str, ...]]:
    """A part's precedence as groups, each of which must lose a member first."""
    return [*((earlier,) for earlier in predecessors(part)), *part.after_any]


def predecessors(part: Part) -> tuple[str, ...]:
    """All that must come out first: its `after`, and the assembly that holds it."""
    return part.after if part.inside is None else (*part.after, part.inside)


def within_reach(steps: Sequence[Removal], stuck: Collection[str] = ()) -> list[Removal]:
    waiting = {}
    serves = defaultdict(list)
    for step in steps:
        groups = needs(step.figures)
        waiting[step.name] = set(range(len(groups)))
        for number, group in enumerate(groups):
            for member in group:
                serves[member].append((step, number))
    order = [step for step in steps if not waiting[step.name] and step.name not in stuck]
    for gone in order:
        for later, number in serves.pop(gone.name, []) + serves.pop(gone.figures.id, []):
            if number in waiting[later.name]:
                waiting[later.name].remove(number)
                if not waiting[later.name] and later.name not in stuck:
                    order.append(later)
    return order


def names_met(steps: Iterable[Removal]) -> set[str]:
    """What these steps answer to in `after`: each its own name, and its part's id."""
    return {name for step in steps for name in (step.name, step.figures.id)}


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


def loops(parts: Sequence[Part]) -> Iterator[list[Removal]]:
    """The loops that keep parts in for ever. In each, a step needs the next one, and the last needs the first."""
    steps = removals(parts)
    named = {step.figures.id: step for step in reversed(steps)} | {step.name: step for step in steps}
    free = names_met(within_reach(steps))
    seen = set()
    for first in (part.id for part in parts if part.id not in free):
        trail, current = [], named[first]
        while current.name not in seen:
            seen.add(current.name)
            trail.append(current.name)
            current = named[unmet_need(current.figures, free)[0]]
        if current.name in trail:
            yield [named[name] for name in trail[trail.index(current.name) :]]
