"""The steps as arrays, and what is worked out about them for one cycle time."""

from collections.abc import Generator, Sequence
from functools import reduce
from operator import and_
from typing import NamedTuple, TypeVar

import numpy as np

from takeapart.solvers.compiled.jit import Ints
from takeapart.solvers.line.balancing.graph import BACK, FRONT, Graph
from takeapart.solvers.line.balancing.kernels.candidates import Scales
from takeapart.solvers.line.balancing.kernels.tails import find_tails

Result = TypeVar("Result")
# A computation that yields the work of each of its slices. A unit of work is one move of the search for loads.
Sliced = Generator[int, None, Result]

# About a millisecond.
SLICE = 100_000
# The scales that states are weighed on, time included. More of them cost more than they prune.
SCALES = 4
# Fekete and Schepers' scales are tried for up to so many steps to a station.
FINEST_SCALE = 20


class Links(NamedTuple):
    """A `View` as arrays. `End` says what they hold."""

    first: Ints
    next_steps: Ints
    covered_by: Ints
    seniority: Ints
    followers: Ints  # [step, word]
    inwards: Ints  # each step after its followers
    work_from: Ints


class Arrays:
    def __init__(self, graph: Graph) -> None:
        self.size, self.words = graph.size, (graph.size + 63) // 64
        self.times = np.array(graph.times, np.int64)
        self.everything = self._rows([(1 << graph.size) - 1])[0]
        self.links = self._links(graph, FRONT), self._links(graph, BACK)

    def _rows(self, sets: Sequence[int]) -> Ints:
        packed = b"".join(steps.to_bytes(8 * self.words, "little") for steps in sets)
        return np.frombuffer(packed, "<i8").astype(np.int64).reshape(len(sets), self.words)

    def _links(self, graph: Graph, end: int) -> Links:
        view, leaders, everything = graph.views[end], graph.views[1 - end].followers, (1 << graph.size) - 1
        covered_by = [reduce(and_, (leaders[later] for later in each), everything) for each in view.next_steps]
        return Links(
            np.cumsum([0, *map(len, view.next_steps)], dtype=np.int64),
            np.array([later for each in view.next_steps for later in each], np.int64),
            self._rows(covered_by),
            np.argsort(np.argsort(view.work_from, kind="stable")).astype(np.int64),
            self._rows(view.followers),
            np.array(view.order[::-1], np.int64),
            np.array(view.work_from, np.int64),
        )


class Question(NamedTuple):
    """How few stations suffice at one cycle time?"""

    cycle: int
    times: Ints  # lengthened
    scales: Scales
    tails: tuple[Ints, Ints]  # [end][step]: the stations that it and its followers need
    least_stations: int


def pose(arrays: Arrays, cycle: int) -> Sliced[Question]:
    times = _lengthened(arrays.times, cycle)
    scales = _best_scales(times, cycle)
    yield 30_000
    behind = []
    for links in arrays.links:
        behind.append((yield from _time_behind(links, times, cycle)))
    front, back = (np.maximum(-(-(each + times) // cycle), 1) for each in behind)
    by_weight = -(-scales.weight.sum(axis=0) // scales.capacity)
    return Question(cycle, times, scales, (front, back), int(max(by_weight.max(), (front + back - 1).max())))


def _lengthened(times: Ints, cycle: int) -> Ints:
    """A step beside which no other fits may as well take the whole cycle. The loads that fit stay the same."""
    return np.where(times + times.min() > cycle, cycle, times)


def _best_scales(times: Ints, cycle: int) -> Scales:
    """Fekete and Schepers: cut the cycle into k + 1 parts, and count each whole part that a step exceeds as 1 / k of
    a station. The steps of a load exceed at most k parts together."""
    scales = []
    for parts in range(2, min(FINEST_SCALE, 2**62 // cycle) + 1):
        whole, rest = np.divmod(times * parts, cycle)
        scales.append((np.where(rest == 0, whole * (parts - 1), whole * parts), parts * (parts - 1)))
    scales.sort(key=lambda scale: -int(scale[0].sum()) / scale[1])
    weights, capacities = zip((times, cycle), *scales[: SCALES - 1], strict=True)
    return Scales(np.stack(weights, axis=1), np.array(capacities, np.int64))


def _time_behind(links: Links, times: Ints, cycle: int) -> Sliced[Ints]:
    size = len(times)
    behind, ranked, steps = np.zeros(size, np.int64), np.zeros(size, np.int64), 1 + 4 * SLICE // size
    for start in range(0, size, steps):
        stop = min(start + steps, size)
        find_tails(times, cycle, links.followers, links.inwards, behind, ranked, start, stop)
        yield (stop - start) * stop // 4
    return behind
