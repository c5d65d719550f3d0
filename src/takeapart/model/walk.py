"""A sequence under way, in plain Python: the one place that says what a step adds and when it is allowed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import pairwise
from operator import add, ne

from takeapart.model.channels import FIRST_RESOURCE, LOSS, TIME
from takeapart.model.errors import listing, quote
from takeapart.model.numbers import decimal
from takeapart.model.plan import Totals
from takeapart.model.rules import Rules


class Walk:
    """What is gone, the sum in each channel, and the rules of order broken so far."""

    def __init__(self, rules: Rules) -> None:
        self.rules = rules
        self.gone: set[int] = set()  # steps
        self.out: dict[int, int] = {}  # part -> the step that removed it
        self.opened: set[int] = set()  # the assemblies that have lost a part
        self.last: list[int] = []
        self.sums = [0] * len(rules.channels)
        self.broken: list[str] = []

    def copy(self) -> Walk:
        walk = Walk(self.rules)
        walk.gone, walk.out, walk.opened = self.gone.copy(), self.out.copy(), self.opened.copy()
        walk.last, walk.sums, walk.broken = self.last.copy(), self.sums.copy(), self.broken.copy()
        return walk

    def extend(self, steps: list[int]) -> None:
        rules, gone, out, opened, sums = self.rules, self.gone, self.out, self.opened, self.sums
        after, groups, delays, part_of, holder = rules.after, rules.groups, rules.delays, rules.part_of, rules.holder
        for step in steps:
            part = part_of[step]
            if part in out or not after[step] <= gone or (groups[step] and any(map(gone.isdisjoint, groups[step]))):
                self.broken.extend(self._faults(step))
            if delays[step]:
                for by, delay in delays[step].items():
                    if by not in out:
                        sums[TIME] += delay
            assembly = holder[part]
            if assembly is not None and assembly not in opened and assembly in out:
                opened.add(assembly)
                sums[LOSS] += rules.opening[out[assembly]]
            gone.add(step)
            out[part] = step
        self._add_figures(steps)

    def _add_figures(self, steps: list[int]) -> None:
        rules, sums, chain = self.rules, self.sums, self.last + steps
        for number, channel in enumerate(rules.channels):
            sums[number] += sum(map(channel.own.__getitem__, steps))
            if channel.tool_change:
                sums[number] += channel.tool_change * _changes(rules.tools, chain)
            if channel.direction_change:
                sums[number] += channel.direction_change * _changes(rules.directions, chain)
            if channel.matrix is not None:
                rows, neighbours = channel.matrix.rows, pairwise(map(rules.part_of.__getitem__, chain))
                sums[number] += sum([rows[first][second] for first, second in neighbours if first != second])
        self.last = chain[-1:]

    def delays_of(self, steps: Iterable[int]) -> Iterator[int]:
        """The delay that each of these steps would have, if they came next."""
        rules, passed = self.rules, set()
        for step in steps:
            delays = rules.delays[step]
            yield sum(delay for by, delay in delays.items() if by not in self.out and by not in passed) if delays else 0
            passed.add(rules.part_of[step])

    def return_to(self, first: int) -> int:
        """Ends a station with the changeover back to its first step, and gives its time. The next starts afresh."""
        last = self.last.pop()
        added = [self.rules.changeover(channel, last, first, returning=True) for channel in range(len(self.sums))]
        self.sums = list(map(add, self.sums, added))
        return added[TIME]

    def totals(self) -> Totals:
        uses = dict(zip(self.rules.budgets, map(decimal, self.sums[FIRST_RESOURCE:]), strict=True))
        return Totals(decimal(self.rules.residual - self.sums[LOSS]), decimal(self.sums[TIME]), uses)

    def overdrafts(self) -> Iterator[str]:
        for (name, budget), use in zip(self.rules.budgets.items(), self.sums[FIRST_RESOURCE:], strict=True):
            if budget is not None and decimal(use) > budget:
                yield f"the steps use {decimal(use)} of {quote(name)}, over its budget of {budget}."

    def problems(self) -> list[str]:
        """Every rule that is broken if the plan ends here."""
        left = [quote(self.rules.parts[part].id) for part in sorted(self.rules.required.difference(self.out))]
        unmet = [f"{listing(left)} {'is' if len(left) == 1 else 'are'} required but not removed."] if left else []
        return [*self.broken, *unmet, *self.overdrafts()]

    def _faults(self, step: int) -> Iterator[str]:
        name, part = quote(self.rules.names[step]), self.rules.part_of[step]
        if part in self.out:
            yield f"{quote(self.rules.parts[part].id)} is removed twice."
            return
        if waiting := self.rules.after[step] - self.gone:
            yield f"{name} must come after {listing(self._names(waiting))}."
        for group in filter(self.gone.isdisjoint, self.rules.groups[step]):
            yield f"{name} must come after {listing(self._names(group), 'or')}."

    def _names(self, steps: Iterable[int]) -> list[str]:
        return list(map(quote, self.rules.shortest_names(steps)))


def _changes(settings: list[int], chain: list[int]) -> int:
    met = list(map(settings.__getitem__, chain))
    return sum(map(ne, met, met[1:]))
