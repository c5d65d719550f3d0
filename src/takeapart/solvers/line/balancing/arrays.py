"""The graph as arrays."""

from collections.abc import Sequence
from functools import reduce
from operator import and_
from typing import NamedTuple

import numpy as np

from takeapart.solvers.compiled.jit import Ints
from takeapart.solvers.line.balancing.graph import BACK, FRONT, Graph, Setups
from takeapart.solvers.line.balancing.setups import as_arrays, removable_steps


class Links(NamedTuple):
    """A `View` as arrays. `End` says what they hold."""

    first: Ints
    next_steps: Ints
    covered_by: Ints
    seniority: Ints
    followers: Ints  # [step, word]
    inwards: Ints  # each step after its followers
    work_from: Ints
    forward: Ints
    backward: Ints


class Arrays:
    def __init__(self, graph: Graph) -> None:
        self.size, self.words = graph.size, (graph.size + 63) // 64
        self.times = np.array(graph.times, np.int64)
        self.everything = self._rows([(1 << graph.size) - 1])[0]
        self.with_setups = graph.setups is not None
        self.removable = removable_steps(self.times, graph.setups) if graph.setups else np.zeros(0, np.uint8)
        self.links = self._links(graph, FRONT), self._links(graph, BACK)

    def longest_order(self, cycle: int) -> int:
        """The most steps that a station can hold, where their order has to be kept."""
        return int((np.sort(self.times).cumsum() <= cycle).sum()) if self.with_setups else 0

    def _rows(self, sets: Sequence[int]) -> Ints:
        packed = b"".join(steps.to_bytes(8 * self.words, "little") for steps in sets)
        return np.frombuffer(packed, "<i8").astype(np.int64).reshape(len(sets), self.words)

    def _links(self, graph: Graph, end: int) -> Links:
        view, leaders, everything = graph.views[end], graph.views[1 - end].followers, (1 << graph.size) - 1
        covered_by = [reduce(and_, (leaders[later] for later in each), everything) for each in view.next_steps]
        setups = as_arrays(graph.setups or Setups(*np.zeros((2, 0, 0), np.int64)))
        return Links(
            np.cumsum([0, *map(len, view.next_steps)], dtype=np.int64),
            np.array([later for each in view.next_steps for later in each], np.int64),
            self._rows(covered_by),
            np.argsort(np.argsort(view.work_from, kind="stable")).astype(np.int64),
            self._rows(view.followers),
            np.array(view.order[::-1], np.int64),
            np.array(view.work_from, np.int64),
            *(np.ascontiguousarray(matrix.T if end == BACK else matrix) for matrix in setups),
        )
