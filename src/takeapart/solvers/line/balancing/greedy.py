"""Hoffmann's heuristic in plain Python: station by station, the fullest load that a short search finds."""

from bisect import bisect_right
from itertools import accumulate
from operator import or_

from takeapart.solvers.line.balancing.graph import BACK, Graph, Stations, turned


class Greedy:
    """Works from one end. Steps go by their rank here: those with the most work behind them come first."""

    def __init__(self, graph: Graph, end: int) -> None:
        view = graph.views[end]
        self._end = end
        # The sort is stable, so a step still comes before its followers where times are zero.
        self._steps = sorted(view.order, key=lambda step: -view.work_from[step])
        rank = {step: place for place, step in enumerate(self._steps)}
        self._times = [graph.times[step] for step in self._steps]
        self._next = [[rank[later] for later in view.next_steps[step]] for step in self._steps]
        self._needs = [0] * graph.size
        for step, next_steps in enumerate(self._next):
            for later in next_steps:
                self._needs[later] |= 1 << step
        by_time = sorted(range(graph.size), key=self._times.__getitem__)
        self._rising_times = [self._times[step] for step in by_time]
        self._shortest = [0, *accumulate((1 << step for step in by_time), or_)]  # [count]: the set of so many

    def line(self, cycle: int, tries: int = 1) -> Stations:
        """Each station is the best of at most `tries` loads. No step may be longer than the cycle time."""
        left = (1 << len(self._steps)) - 1
        free = sum(1 << step for step, needs in enumerate(self._needs) if not needs)
        stations = []
        while left:
            load = self._fullest(left, free, cycle, tries)
            for step in load:
                left, free = self._take(step, left, free)
            stations.append([self._steps[step] for step in load])
        return turned(stations) if self._end == BACK else stations

    def _take(self, step: int, left: int, free: int) -> tuple[int, int]:
        left, free = left ^ 1 << step, free ^ 1 << step
        for later in self._next[step]:
            if not self._needs[later] & left:
                free |= 1 << later
        return left, free

    def _fullest(self, left: int, free: int, cycle: int, tries: int) -> list[int]:
        best: list[int] = []
        taken: list[tuple[int, int, int, int]] = []  # each step, with what was left, free and idle before it
        idle, least_idle = cycle, cycle + 1
        while True:
            while fitting := free & self._shortest[bisect_right(self._rising_times, idle)]:
                step = (fitting & -fitting).bit_length() - 1
                taken.append((step, left, free, idle))
                left, free = self._take(step, left, free)
                idle -= self._times[step]
            if idle < least_idle:
                best, least_idle = [step for step, *_ in taken], idle
            tries -= 1
            if not (tries and taken and least_idle and left):
                return best
            step, left, free, idle = taken.pop()
            free ^= 1 << step
