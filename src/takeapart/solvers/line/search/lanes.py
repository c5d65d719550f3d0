"""A lane makes one run after another: it chooses a goal and a start for each."""

import math
from collections import deque
from threading import Event

import numpy as np

from takeapart.model.channels import FIRST_RESOURCE
from takeapart.solvers.compiled.archive import plan_at
from takeapart.solvers.compiled.jit import Floats
from takeapart.solvers.line.search.annealer import Annealer
from takeapart.solvers.line.search.goals import Front, Repeats, choose_goal, rates_near
from takeapart.solvers.line.search.intake import Repair
from takeapart.solvers.line.search.orders import greedy_order
from takeapart.solvers.line.search.packing import Packed
from takeapart.solvers.line.search.scales import Scales
from takeapart.solvers.line.search.schedules import plan_run
from takeapart.solvers.line.search.starts import Start, completed, resized, unplaced

# The work between two looks at whether to stop: a few milliseconds.
SLICE_WORK = 3_000_000
# The work of Python in preparing a run, and in ordering one step afresh.
RUN_WORK, ORDER_WORK = 600_000, 12_000
# The shares of runs that repair a given line, while there are any, and that start from a new greedy order.
REPAIRING, AFRESH = 0.7, 0.1
# Beyond so many steps a fresh start can seldom catch up, and is ever rarer.
MANY_STEPS = 200
# The others start from one of these places in the archive, counted from the line that they are to beat.
OFFSETS = (-2, -1, -1, 0, 0, 0, 1, 1, 1, 2)
# A goal is stale after so many repeats.
STALE = 2
# A sweep leaps by a station or a step, or in a long front by about this share of its measure.
LEAP = 0.04


class Lane:
    """A run that gains is followed by two sweeps: short runs that carry its line along the front while they gain."""

    def __init__(self, packed: Packed, scales: Scales, seed: int, number: int) -> None:
        self.annealer = Annealer(packed, seed, number)
        self.repairs: deque[Repair] = deque()
        self.repeats = Repeats()
        self._packed, self._scales, self._random = packed, scales, np.random.default_rng([seed, number])
        self._measure = 0  # the goal of the run under way, if there is one
        self._unaided = False  # whether it started from another line than the one to beat
        self._gained = False  # whether it has found a better line within that measure
        self._direction = 0  # of the sweep that it belongs to, if any
        self._sweeps: list[tuple[int, int]] = []  # to come: from which measure, and in which direction
        self._learnt: dict[int, Floats] = {}  # zone -> the prices that its last run ended with

    def advance(self, work: int, bound: Front, stopped: Event) -> None:
        """Goes on for so much work, unless every goal meets the bound."""
        annealer, state, schedule = self.annealer, self.annealer.state, self.annealer.schedule
        until = state.work + work
        while state.work < until and not stopped.is_set():
            if state.work >= schedule.end or not self._is_open(self._measure, bound):
                self._end_run()
                if (prices := self._begin_run(bound)) is None:
                    return
                stale = self.repeats[self._measure, annealer.front.loss_at(self._measure)] >= STALE
                plan_run(annealer, self._scales, prices, self._random, sweeping=bool(self._direction), stale=stale)
            before = annealer.front.loss_at(self._measure)
            annealer.anneal(int(min(until, schedule.end, state.work + SLICE_WORK)))
            self._gained |= annealer.front.loss_at(self._measure) < before

    def _is_open(self, measure: int, bound: Front) -> bool:
        within = 0 < measure <= self._packed.figures.horizon
        return within and bound.loss_at(measure) < self.annealer.front.loss_at(measure)

    def _end_run(self) -> None:
        least = int(self.annealer.schedule.least)
        if self._measure:
            self._learnt[_zone(self._measure)] = self.annealer.draft.sums["price"].copy()
        if self._gained:
            directions = [self._direction] if self._direction else [-1, 1]
            self._sweeps += [(self._measure, direction) for direction in directions]
        elif self._unaided and self._packed.cycle_time and least == self.annealer.front.loss_at(self._measure):
            self.repeats[self._measure, least] += 1
        self._measure, self._gained, self._direction, self._unaided = 0, False, 0, True

    def _begin_run(self, bound: Front) -> Floats | None:
        """Sets a goal and lays a draft. Gives the first prices, or None if no goal is left."""
        random, front = self._random, self.annealer.front
        self.annealer.state.work += RUN_WORK
        while self._sweeps:
            origin, direction = self._sweeps.pop()
            stride = 1 if self._packed.cycle_time else self._scales.stride
            measure = origin + direction * int(max(stride, LEAP * origin) * random.uniform(1, 2))
            if self._is_open(measure, bound):
                self._measure, self._direction = measure, direction
                return self._lay_held(front.rank_at(origin))
        self._measure = choose_goal(self._scales, front, bound, self.repeats, random)
        if not self._measure:
            return None
        if self.repairs and random.random() < REPAIRING:
            start, self._measure = self.repairs.popleft()
            return self._lay(start, int(start.stations.max(initial=0)) + 1, self._measure)
        if not len(front.measures) or random.random() < AFRESH * min(MANY_STEPS / self._packed.figures.size, 1):
            return self._lay_afresh()
        return self._lay_held(front.rank_at(self._measure) + OFFSETS[random.integers(len(OFFSETS))])

    def _first_prices(self) -> Floats:
        """Time is worth what the front says. A budget is worth what the nearest run found, within reason."""
        prices = usual = self._scales.usual_prices
        if self._learnt:
            nearest = min(self._learnt, key=lambda zone: abs(zone - _zone(self._measure)))
            prices = (self._learnt[nearest] / 2).clip(usual / 75, 12 * usual)
        rates = rates_near(self._scales, self.annealer.front, np.array([self._measure]), self._random.uniform(-1, 1))
        return np.array([1.0, *rates, *prices[FIRST_RESOURCE:]])

    def _stations(self) -> int:
        return min(self._measure, self._packed.stations) if self._packed.cycle_time else self._packed.stations

    def _lay_afresh(self) -> Floats:
        size, prices = self._packed.figures.size, self._first_prices()
        blur = np.exp(self._random.uniform(0.05, 1) * self._random.standard_normal(size))
        self.annealer.lay(unplaced(greedy_order(self._packed, prices, blur)), self._measure, self._stations(), prices)
        self.annealer.state.work += ORDER_WORK * size
        return prices

    def _lay_held(self, rank: int) -> Floats:
        archive = self.annealer.archive
        rank = min(max(rank, 0), archive.held[0] - 1)
        self._unaided = rank != self.annealer.front.rank_at(self._measure) or archive.time[rank] != self._measure
        line = plan_at(archive, rank)
        listed = int(np.count_nonzero(line == self._packed.figures.size))
        return self._lay(Start(*self._packed.split(line)), listed, int(archive.time[rank]))

    def _lay(self, start: Start, listed: int, had: int) -> Floats:
        """Makes a draft of a line that lists so many stations and `had` another measure. Gives the first prices."""
        figures, random, stations = self._packed.figures, self._random, self._stations()
        if figures.paced and had > listed:
            # Where stations have several workers, most places for a station could only stay empty.
            useful = listed + max(self._measure - had, 0) + int(random.integers(3))
            stations = min(stations, max(useful, figures.pinned, 1))
        start = resized(start, listed, stations, random, at_end=random.random() < (0.8 if figures.pinned else 0.2))
        self.annealer.lay(completed(self._packed, start), self._measure, stations, prices := self._first_prices())
        return prices


def _zone(measure: int) -> int:
    """Measures that differ by less than a third or so share what is learnt."""
    return int(3 * math.log1p(measure))
