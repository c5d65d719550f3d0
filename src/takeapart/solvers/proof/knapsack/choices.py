"""From items to a diagram and its front, and from the points of that front back to sequences."""

import math
from collections.abc import Callable, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np

from takeapart.model.channels import FIRST_RESOURCE
from takeapart.model.job import Job
from takeapart.model.numbers import LARGEST_TOTAL
from takeapart.solvers.proof.effort import Effort
from takeapart.solvers.proof.knapsack.building import build_layers
from takeapart.solvers.proof.knapsack.diagram import Diagram, Flags, Ints
from takeapart.solvers.proof.knapsack.front import Front
from takeapart.solvers.proof.knapsack.graph import Node, renumbered
from takeapart.solvers.proof.knapsack.items import Items


class Starts(NamedTuple):
    """The terms on which items may be chosen. Each start adds its figures, and bars some items."""

    figures: Sequence[tuple[int, ...]]  # [start][channel]
    barred: Flags  # [start, node]
    stages: Callable[[int], Ints]  # of a start, [node]: items come out by rising stage


def free_start(items: Items, nodes: Sequence[Node]) -> Starts:
    """One start that adds nothing and bars nothing."""
    stages = np.zeros(len(nodes), np.int64)
    return Starts([(0,) * len(items.channels)], np.zeros((1, len(nodes)), bool), lambda _: stages)


class Choices:
    """All choices of items within the limits. Their `front` is empty until it is told to `complete` itself."""

    def __init__(
        self, job: Job, nodes: list[Node], starts: Starts, limits: Sequence[int | None], effort: Effort
    ) -> None:
        self._job, self._starts = job, starts
        self._order, layers, start_state = build_layers(nodes, starts.barred, effort)
        self.nodes = renumbered(nodes, self._order)
        figures, start_figures, most, self._units = _in_units(self.nodes, starts, limits)
        self.front = Front(Diagram(layers, figures, start_state, start_figures), most)

    def totals(self) -> Ints:
        """[LOSS or TIME, point] of the front, in millionths."""
        return self.front.points * self._units[:FIRST_RESOURCE, None]

    def sequences(self, places: Ints) -> list[tuple[str, ...]]:
        """Of these points of the front, in the order of their starts."""
        start_of, taken = self.front.trace(places)
        return _sequences(self._job, self.nodes, taken, start_of, lambda start: self._starts.stages(start)[self._order])


def _in_units(nodes: Sequence[Node], starts: Starts, limits: Sequence[int | None]) -> tuple[Ints, Ints, Ints, Ints]:
    """The figures of nodes and starts, and a limit for each channel, over their common factors; and those.

    A budget that nothing can exceed is left out.
    """
    of_nodes, of_starts, most, units = [], [], [], []
    for channel, limit in enumerate(limits):
        own = [0 if node.is_group else node.figures[channel] for node in nodes]
        first = [figures[channel] for figures in starts.figures]
        largest = min(sum(figure for figure in own if figure > 0) + max(first), LARGEST_TOTAL)
        if channel < FIRST_RESOURCE or (limit is not None and limit < largest):
            unit = math.gcd(*own, *first) or 1
            units.append(unit)
            of_nodes.append([figure // unit for figure in own])
            of_starts.append([figure // unit for figure in first])
            most.append((largest if limit is None else min(limit, largest)) // unit)
    return (
        np.array(of_nodes, np.int64).T,
        np.array(of_starts, np.int64).T,
        np.array(most, np.int64),
        np.array(units, np.int64),
    )


def _sequences(
    job: Job, nodes: Sequence[Node], taken: Flags, start_of: Ints, stages: Callable[[int], Ints]
) -> list[tuple[str, ...]]:
    """Within a stage, what most plans take comes first, so that neighbours on the front begin alike."""
    demand = taken.sum(axis=1).tolist()
    for number in reversed(range(len(nodes))):
        for need in nodes[number].needs:
            demand[need] = max(demand[need], demand[number])
    names = {number: job.rules.names[node.step] for number, node in enumerate(nodes) if node.step is not None}
    steps = np.array(sorted(names, key=lambda number: -demand[number]), np.int64)
    sequences = []
    for start in np.unique(start_of).tolist():
        order = steps[np.argsort(stages(start)[steps], kind="stable")]
        in_order = [names[number] for number in order.tolist()]
        for row in np.ascontiguousarray(taken[:, start_of == start][order].T):
            sequences.append((*job.done, *compress(in_order, row.tobytes())))
    return sequences
