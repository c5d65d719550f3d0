"""A lane: one annealer with its own draft, archive and random numbers, which makes one run after another."""

from collections import deque
from threading import Event

import numpy as np

from takeapart.model.channels import FIRST_RESOURCE, LOSS, TIME
from takeapart.model.line import Layout
from takeapart.solvers.compiled.archive import Archive, new_archive, plan_at
from takeapart.solvers.compiled.random_numbers import new_stream
from takeapart.solvers.line.search.goals import Front, Goals
from takeapart.solvers.line.search.kernels.annealing import SCHEDULE, anneal
from takeapart.solvers.line.search.kernels.draft import new_draft
from takeapart.solvers.line.search.kernels.figures import NONE
from takeapart.solvers.line.search.kernels.laying import lay
from takeapart.solvers.line.search.packing import Packed
from takeapart.solvers.line.search.starts import Start, completed, greedy_order, resized, unplaced

P = dict(
    hot=0.3,
    hotlo=0.03,
    cold=0.1,
    thrift=0.3,
    pace=1.1,
    leniency=0.5,
    price=1.5,
    fresh=0.1,
    share=12,
    cap=1e6,
    stages=150,
    least=20000,
    drift=3,
)
LOG = []

# The work between two looks at whether to stop: a few milliseconds.
SLICE_WORK = 3_000_000
# The work of Python in preparing a run, and in ordering one step afresh.
RUN_WORK, ORDER_WORK = 200_000, 2_000
# Every step of every line passes the plain evaluation at the end, so long fronts are thinned to about this many cells.
MOST_CELLS, FEWEST_LINES, MOST_LINES = 1_000_000, 300, 5000


def new_line_archive(packed: Packed) -> Archive:
    width = packed.parts + packed.stations
    return new_archive(width, min(max(MOST_CELLS // width, FEWEST_LINES), MOST_LINES))


def front_of(archive: Archive) -> Front:
    return Front(archive.time[: archive.held[0]], archive.loss[: archive.held[0]])


class Lane:
    def __init__(self, packed: Packed, goals: Goals, seed: int, number: int) -> None:
        self._packed, self._figures, self._goals = packed, packed.figures, goals
        self._random = np.random.default_rng([seed, number])
        self.draft = new_draft(packed.figures, packed.parts, packed.stations, new_stream(seed, number))
        self.archive = new_line_archive(packed)
        self.schedules = np.zeros(1, SCHEDULE)
        self._state, self._schedule = self.draft.state[0], self.schedules[0]
        # Lines that were given but are not feasible, each with the measure to repair it for.
        self.repairs: deque[tuple[Start, int]] = deque()
        self._runs = 0
        self._log = None

    @property
    def moves(self) -> int:
        return int(self._state.moves)

    def advance(self, work: int, bound: Front, stopped: Event) -> None:
        state, schedule = self._state, self._schedule
        until = state.work + work
        while state.work < until and not stopped.is_set():
            if state.work >= schedule.end and not self._begin_run(bound):
                return
            anneal(
                self._figures,
                self.draft,
                self.archive,
                self.schedules,
                int(min(until, schedule.end, state.work + SLICE_WORK)),
            )
            if state.work >= schedule.end and self._log:
                LOG.append((*self._log, self.archive.gained[0], int(state.overloaded), int(self.draft.sums[0].total)))

    def lay(self, start: Start, measure: int, stations: int, rate: float = 1.0, *, offering: bool = False) -> None:
        """Sets the goal and the first prices, and makes a draft of a start."""
        state, draft, typical = self._state, self.draft, self._goals.typical
        state.stations, state.cycle = stations, self._packed.cycle_time or measure
        state.allowed = measure if self._figures.paced else stations
        state.worker_price = rate * state.cycle
        draft.stations[:stations] = np.zeros(1, draft.stations.dtype)
        draft.stations["price"][:stations] = P["price"] * rate
        draft.sums["price"] = 0.5 * rate * typical[TIME] / typical
        draft.sums["price"][:FIRST_RESOURCE] = 1.0, P["thrift"] * rate
        lay(self._figures, draft, self.archive, *start, offering)

    def build(self, measure: int, noise: float, rate: float = 1.0, *, offering: bool = False) -> None:
        """Makes a draft afresh."""
        self._state.work += ORDER_WORK * self._figures.size
        start = unplaced(greedy_order(self._packed, self._random, noise))
        self.lay(start, measure, self.stations_for(measure), rate, offering=offering)

    def take_in(self, layout: Layout) -> tuple[Start, int] | None:
        """Offers what can be done of a line. If that breaks a limit, it gives a start and a measure for its repair."""
        packed, state, horizon = self._packed, self._state, self._figures.horizon
        start = completed(packed, Start(*packed.read(layout)))
        self.lay(start, horizon, packed.stations)
        spread_out = len(layout) > 1 or packed.stations == 1
        overdrawn = (self.draft.sums["total"] > self._figures.channels["limit"]).any()
        if spread_out and not (state.overloaded or state.lacking or overdrawn):
            return None
        loads = self.draft.stations["load"][: packed.stations]
        measure = -(-int(loads.sum()) // self._goals.span)
        if packed.cycle_time and spread_out:
            measure = max(int(state.workers), len(layout))
        measure = min(max(measure, 1), horizon)
        self.lay(unplaced(start.steps), horizon if packed.cycle_time else measure, packed.stations)
        return start if spread_out else unplaced(start.steps), measure

    def stations_for(self, measure: int) -> int:
        return max(min(measure, self._packed.stations), 1) if self._figures.paced else self._packed.stations

    def _begin_run(self, bound: Front) -> bool:
        """False if no goal is left."""
        random, front = self._random, front_of(self.archive)
        self._runs += 1
        self._state.work += RUN_WORK
        if (measure := self._goals.choose(front, bound, random)) is None:
            return False
        repair = None
        if self.repairs and self._runs % 3:
            repair, measure = self.repairs.popleft()
        rate = float(self._goals.rates(front, np.array([measure]))[0])
        kind = 0
        if repair and (repair.stations == NONE).all():
            self.lay(repair, measure, self.stations_for(measure), rate)
        elif repair:
            self._lay_resized(repair, int(repair.stations.max(initial=0)) + 1, measure, measure, rate)
        elif not len(front.measures) or random.random() < P["fresh"]:
            self.build(measure, random.uniform(0.1, 1.0), rate)
            kind = "fresh"
        else:
            rank = (
                int(front.measures.searchsorted(measure, "right"))
                - 1
                + int(random.choice([-2, -1, -1, 0, 0, 0, 1, 1, 1, 2]))
            )
            rank = min(max(rank, 0), len(front.measures) - 1)
            line = plan_at(self.archive, rank)
            listed = int(np.count_nonzero(line == self._figures.size))
            kind = int(np.sign(int(front.measures[rank]) - measure))
            self._lay_resized(Start(*self._packed.split(line)), listed, int(front.measures[rank]), measure, rate)
        self._plan_run(measure, rate, kind)
        return True

    def _lay_resized(self, start: Start, listed: int, had: int, measure: int, rate: float) -> None:
        """Makes a draft of a line that lists so many stations and `had` another measure."""
        figures, random, stations = self._figures, self._random, self.stations_for(measure)
        if figures.paced and had > listed:
            # Where stations have several workers, most places for a station could only stay empty.
            useful = listed + max(measure - had, 0) + int(random.integers(3))
            stations = min(stations, max(useful, figures.pinned, 1))
        at_end = random.random() < (0.8 if figures.pinned else 0.2)
        self.lay(
            completed(self._packed, resized(start, listed, stations, random, at_end=at_end)), measure, stations, rate
        )

    def _plan_run(self, measure: int, rate: float, kind) -> None:
        state, schedule, random, goals = self._state, self._schedule, self._random, self._goals
        size = int(state.taken) + 10
        work = min(max(state.work / P["share"], P["least"] * min(size, 100)), P["cap"] * size) * random.uniform(
            0.4, 1.0
        )
        schedule.begin, schedule.end = state.work, state.work + int(work)
        schedule.stage = min(int(work / P["stages"]), SLICE_WORK // 3) + 10 * state.stations
        worth = max(rate * goals.typical[TIME], goals.changes[LOSS])
        heat = P["hotlo"] * (P["hot"] / P["hotlo"]) ** random.random()
        schedule.hot = worth * heat
        schedule.cold = schedule.hot * P["cold"]
        schedule.rate, schedule.thrift, schedule.pace, schedule.leniency = (
            rate,
            P["thrift"] * rate,
            P["pace"],
            P["leniency"],
        )
        schedule.first_cycle = schedule.last_cycle = state.cycle
        if not self._figures.paced and len(front_of(self.archive).measures) > 1 and random.random() < 0.5:
            drift = P["drift"] * max(goals.stride, measure / 100) * random.standard_normal()
            schedule.last_cycle = min(max(measure + int(drift), 0), self._figures.horizon)
        self._log = (measure, kind, heat, work, self.archive.gained[0])
