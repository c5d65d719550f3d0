"""The search in rounds. In each, every lane does a counted amount of work, and then they share their lines in order.

The lanes are as many on any machine, so what a round finds depends neither on the threads nor on the clock.
"""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from threading import Event

import numpy as np

from takeapart.model.line import Layout
from takeapart.model.line_job import LineJob
from takeapart.model.options import Options
from takeapart.solvers.clock import Clock
from takeapart.solvers.compiled.archive import absorb, plan_at, steps_in
from takeapart.solvers.compiled.instance import NO_LIMIT
from takeapart.solvers.compiled.loading import Call
from takeapart.solvers.line.search.annealer import Annealer
from takeapart.solvers.line.search.goals import Front, Repeats
from takeapart.solvers.line.search.intake import Intake
from takeapart.solvers.line.search.lanes import Lane
from takeapart.solvers.line.search.packing import Packed
from takeapart.solvers.line.search.scales import Scales
from takeapart.solvers.machine import available_cores

# Enough to keep a desktop's cores busy, and few enough that on two cores each still makes long runs.
LANES = 8
# A lane's work in the first round, how it grows from round to round, and its most. In about nanoseconds.
FIRST_WORK, GROWTH, MOST_WORK = 4_000_000, 1.4, 60_000_000
# Of more broken lines than this, only an even sample is repaired.
MOST_REPAIRS = 64
# The seconds between two looks at the clock.
LOOK_EVERY = 0.02


class LineSearch:
    """A context manager, for its threads. Points are (time, loss), in millionths."""

    def __init__(self, job: LineJob, options: Options, clock: Clock, most_stations: int) -> None:
        """No line that matters has more than `most_stations`."""
        self._packed = packed = Packed(job, most_stations)
        self._scales, self._clock = Scales(packed), clock
        self._lanes = [Lane(packed, self._scales, options.seed, number) for number in range(LANES)]
        # This annealer makes no runs. Its archive holds the lines of all.
        self._keeper = Annealer(packed, options.seed, LANES)
        self._archive, self._intake = self._keeper.archive, Intake(packed, self._scales, self._keeper)
        self._repeats = Repeats()
        self._pool = ThreadPoolExecutor(options.workers or available_cores(), "takeapart")
        self._rounds, self._most_rounds = 0, options.iterations

    def __enter__(self) -> "LineSearch":
        return self

    def __exit__(self, *_: object) -> None:
        self._pool.shutdown(cancel_futures=True)

    @property
    def moves(self) -> int:
        return sum(int(lane.annealer.state.moves) for lane in self._lanes)

    def calls(self) -> list[Call]:
        return self._keeper.calls()

    def points(self) -> list[tuple[int, int]]:
        """Of the unbeaten lines so far, by rising time."""
        measures, losses = self._keeper.front
        return [(each * self._scales.span, loss) for each, loss in zip(measures.tolist(), losses.tolist(), strict=True)]

    def layout(self, index: int) -> Layout:
        return self._packed.layout(plan_at(self._archive, range(self._archive.held[0])[index]))

    def adopt(self, layouts: Iterable[Layout]) -> None:
        """Takes in lines as they are, or packs their steps afresh. Runs will repair those that break a limit."""
        broken = []
        for layout in layouts:
            if repair := self._intake.add(layout):
                broken.append(repair)
            if self._clock.over(steps_in(self._archive)) and self._archive.held[0]:
                break
        for number, repair in enumerate(broken[:: len(broken) // MOST_REPAIRS + 1]):
            self._lanes[number % LANES].repairs.append(repair)

    def round(self, bound: Sequence[tuple[int, int]], beside: Callable[[int], None] | None = None) -> None:
        """`bound` is proven, so no work goes to goals that meet it. The round ends early if the clock is over.

        `beside` runs first, and is given as much work as one of two threads has.
        """
        if not self._rounds:
            self._intake.add_greedy_lines()
        self._hand_out()
        work, stopped = int(min(FIRST_WORK * GROWTH ** min(self._rounds, 50), MOST_WORK)), Event()
        tasks = [self._pool.submit(beside, work * LANES // 2)] if beside else []
        if self._packed.figures.size:
            tasks += [self._pool.submit(lane.advance, work, self._measured(bound), stopped) for lane in self._lanes]
        fraction = self._rounds / self._most_rounds if self._most_rounds else None
        try:
            while True:
                self._clock.report("searching", int(self._archive.held[0]), fraction)
                if not wait(tasks, LOOK_EVERY).not_done or self._clock.over(steps_in(self._archive)):
                    break
        finally:
            stopped.set()
            wait(tasks)
        for task in tasks:
            task.result()
        for lane in self._lanes:
            absorb(self._archive, lane.annealer.archive)
        self._rounds += 1

    def _hand_out(self) -> None:
        """Gives every lane what all have found and learnt."""
        front = self._keeper.front
        repeats = sum((lane.repeats - self._repeats for lane in self._lanes), self._repeats)
        self._repeats = Repeats({key: count for key, count in repeats.items() if front.loss_at(key[0]) == key[1]})
        for lane in self._lanes:
            lane.repeats = self._repeats.copy()
            absorb(lane.annealer.archive, self._archive)
            lane.annealer.archive.fresh[:] = 0
        self._archive.fresh[:] = 0

    def _measured(self, bound: Sequence[tuple[int, int]]) -> Front:
        """With no bound, anything may be possible."""
        points = [(min(-(-time // self._scales.span), NO_LIMIT), loss) for time, loss in bound] or [(0, -NO_LIMIT)]
        return Front(*np.array(points, np.int64).T)
