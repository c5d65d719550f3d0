"""An order of the steps in which every beginning earns much for its time.

This is Horn's rule for trees, used on any graph: the group of steps with the best rate goes next if it is free, and
else joins the worst of the groups that it waits for.
"""

import heapq
from collections.abc import Iterator

import numpy as np

from takeapart.model.channels import LOSS, TIME
from takeapart.solvers.compiled.jit import Floats, Ints
from takeapart.solvers.line.search.packing import Packed


def greedy_order(packed: Packed, prices: Floats, blur: Floats) -> Ints:
    """First what is required, and then all that pays. `prices` are of the channels; `blur` multiplies each outlay."""
    figures, steps = packed.figures, packed.figures.steps[:-1]
    outlays = (figures.own[:, TIME:] @ (prices[TIME:] / prices[TIME]) + steps["margin"] / 2 + 1) * blur
    gains = -figures.own[:, LOSS].astype(float)
    burdens = np.maximum(prices[TIME] * outlays - gains, 0) + 0.1 * prices[TIME] * outlays
    needs, reached = _single_needs(packed, burdens.tolist())
    # Of the ways of a part, only the best earns anything. Another comes in if a step needs just that one.
    ranked = np.lexsort((np.array(reached) - gains, steps["part"]))
    picked = np.zeros(figures.size, bool)
    picked[ranked[np.unique(steps["part"][ranked], return_index=True)[1]]] = True
    first = _required_first(needs, np.where(picked & (steps["required"] > 0), outlays, 0).tolist(), outlays.tolist())

    # After the steps comes a node for each part, which stands for opening it and which its contents need.
    openings = np.zeros(packed.parts + 1)
    openings[steps["part"][picked]] = steps["opening"][picked]
    for step in np.flatnonzero(openings[steps["holder"]]).tolist():
        needs[step].append(figures.size + int(steps["holder"][step]))
    gains = np.concatenate([np.where(picked, gains, np.minimum(gains, 0)), -np.maximum(openings, 0)])
    groups = _Groups([*needs, *([] for _ in openings)], gains.tolist(), [*outlays.tolist(), *[1.0] * len(openings)])
    return np.array([*first, *(step for step in groups.by_rate(first) if step < figures.size)], np.int64)


def _single_needs(packed: Packed, burdens: list[float]) -> tuple[list[list[int]], list[float]]:
    """For each step, the member of each need that is least of a burden to get at, and roughly its own such burden."""
    needs: list[list[int]] = [[] for _ in burdens]
    for step, members in packed.earlier_needs:
        member = min(members, key=burdens.__getitem__)
        needs[step].append(member)
        burdens[step] += burdens[member] / packed.fan_out[member]
    return needs, burdens


def _required_first(needs: list[list[int]], urgency: list[float], outlays: list[float]) -> list[int]:
    """The steps with an urgency and all that they need, by the length of the longest chain that waits for each."""
    for step in reversed(range(len(needs))):
        for earlier in needs[step] if urgency[step] else ():
            urgency[earlier] = max(urgency[earlier], urgency[step] + outlays[earlier])
    return sorted(filter(urgency.__getitem__, range(len(needs))), key=lambda step: -urgency[step])


class _Groups:
    """Each group goes by one of its members, under whose number the lists hold its sums."""

    def __init__(self, needs: list[list[int]], gains: list[float], outlays: list[float]) -> None:
        self._needs, self._gains, self._outlays = list(map(set, needs)), gains, outlays
        self._group_of = list(range(len(needs)))
        self._members = [[node] for node in self._group_of]

    def _rate(self, group: int) -> float:
        return self._gains[group] / self._outlays[group]

    def by_rate(self, taken: list[int]) -> Iterator[int]:
        """The members of the groups that pay, but for those that are taken already."""
        gone = set(taken)
        queue = [(-self._rate(node), node) for node, gain in enumerate(self._gains) if gain > 0 and node not in gone]
        heapq.heapify(queue)
        while queue:
            rank, group = heapq.heappop(queue)
            if group in gone or self._group_of[group] != group or rank != -self._rate(group):
                continue
            needs = self._needs[group] = set(map(self._group_of.__getitem__, self._needs[group])) - gone - {group}
            if needs:
                group = self._join(group, min(needs, key=lambda each: (self._rate(each), -each)))
                if self._gains[group] > 0:
                    heapq.heappush(queue, (-self._rate(group), group))
            else:
                gone.add(group)
                yield from sorted(self._members[group])

    def _join(self, first: int, second: int) -> int:
        smaller, larger = sorted((first, second), key=lambda group: len(self._members[group]))
        for member in self._members[smaller]:
            self._group_of[member] = larger
        self._members[larger] += self._members[smaller]
        self._needs[larger] |= self._needs[smaller]
        self._gains[larger] += self._gains[smaller]
        self._outlays[larger] += self._outlays[smaller]
        return larger
