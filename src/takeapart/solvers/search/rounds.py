"""The workers of a run, in rounds. After each round they share their plans, and the clock is looked at.

With `iterations`, a round is a fixed amount of work, so a run repeats whatever the speed of the machine.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import islice
from time import perf_counter

from takeapart.model.options import Options
from takeapart.solvers.clock import Clock, Stage
from takeapart.solvers.compiled.archive import absorb, new_archive, plans_of, steps_in
from takeapart.solvers.compiled.instance import Instance
from takeapart.solvers.compiled.jit import Floats, Ints, Parts
from takeapart.solvers.compiled.loading import Call
from takeapart.solvers.machine import available_cores
from takeapart.solvers.search.goals import ZONES
from takeapart.solvers.search.ideal_point import ideal_point, reaches
from takeapart.solvers.search.scales import Scales
from takeapart.solvers.search.worker import Worker

# Rounds start short, for small products, and grow until sharing costs next to nothing.
SHORTEST_ROUND, LONGEST_ROUND = 0.002, 0.04
# The work between two looks at the clock: about a millisecond.
SLICE_WORK = 700_000
# A counted round: this much work for each pair of parts, or this many slices of a proof.
WORK_PER_PAIR, PROOF_SLICES = 40_000, 16
# The least is a whole short run, so that a single round gives a plan.
LEAST_WORK, MOST_WORK = 300_000, 20_000_000
# A lone worker that is proving goes back to the search for one round in this many.
SEARCH_TURN = 5
# Checking the plans may take this share of the time limit. Beyond that, searching on gains more area than they hold.
CHECKING_SHARE, FEWEST_CHECKED = 0.15, 300
# Until the first closures are cut, whole stretches of the front are missing. They get this much work for each
# second of the time limit, and at most about a tenth of a second's, even if a busy machine has used up the time.
SEEDING_WORK_PER_SECOND, MOST_SEEDING_WORK = 100_000_000, 40_000_000


class RunEnded(Exception):
    """The run has met its limit, was stopped, or has a plan that nothing can beat."""


class Search:
    """A context manager, for its threads."""

    def __init__(self, instance: Instance, options: Options, clock: Clock) -> None:
        self.instance, self.scales, self.clock = instance, Scales(instance), clock
        count = options.workers or available_cores()
        self.workers = [Worker(self.scales, options.seed, number, count) for number in range(count)]
        self.archive = new_archive(instance.size)
        self.rounds, self.most_rounds = 0, math.inf if options.iterations is None else options.iterations
        self.other_steps: Callable[[], int] = int  # of plans kept elsewhere, which need time to be checked too
        self._counted = options.iterations is not None
        self._round_work = min(max(WORK_PER_PAIR * instance.size**2, LEAST_WORK), MOST_WORK)
        self._ideal = ideal_point(instance)
        self._pool = ThreadPoolExecutor(max(count - 1, 1), "takeapart")

    def __enter__(self) -> "Search":
        return self

    def __exit__(self, *_: object) -> None:
        self._pool.shutdown(cancel_futures=True)

    def calls(self) -> list[Call]:
        return [*self.workers[0].calls(), (absorb, (self.archive, self.archive))]

    @property
    def unbeatable(self) -> bool:
        return reaches(self.archive, self._ideal)

    @property
    def moves(self) -> int:
        return sum(worker.moves for worker in self.workers)

    def plans(self) -> list[Parts]:
        """The unbeaten plans so far, by rising time."""
        return [plan.copy() for plan in plans_of(self.archive)]

    def front(self) -> tuple[Ints, Ints]:
        """The times and the losses of `plans`."""
        count = self.archive.held[0]
        return self.archive.time[:count].copy(), self.archive.loss[:count].copy()

    def thin(self) -> str:
        """At the end of a run, drops the plans that there is no time to check. Gives a message if there were any."""
        found, kept = int(self.archive.held[0]), self._plans_to_check()
        if kept == found:
            return ""
        whole, self.archive = self.archive, new_archive(self.instance.size, kept)
        whole.fresh[:] = 1
        absorb(self.archive, whole)
        return f"The front is too large to check in the time allowed: it is thinned from {found:,} plans."

    def _plans_to_check(self) -> int:
        held, seconds = int(self.archive.held[0]), steps_in(self.archive) * self.clock.step_seconds
        allowed = CHECKING_SHARE * self.clock.limit
        if self._counted or seconds <= allowed:
            return held
        return min(max(int(held * allowed / seconds), FEWEST_CHECKED), held)

    def budget_prices(self) -> list[tuple[float, Floats]]:
        """What runs have learnt that the budgets are worth, each at a share of the way along the front."""
        return [(zone / ZONES, prices) for worker in self.workers for zone, prices in worker.goals.prices.items()]

    def adopt(self, plans: Iterable[Parts]) -> None:
        for plan in plans:
            self.workers[0].adopt(plan)
        self._share()

    def advance(self, work: float = math.inf) -> None:
        """All workers search until they have done `work` together, counted from the start of the run."""
        while sum(worker.work for worker in self.workers) < work:
            self._round("searching", partial(self._search, self.workers[0]))

    def alongside(self, slices: Iterator[None]) -> None:
        """The first worker takes the slices of a proof to their end, while the others search."""
        ended = False

        def prove(deadline: float) -> None:
            nonlocal ended
            for taken, _ in enumerate(slices, 1):
                if taken == PROOF_SLICES if self._counted else perf_counter() >= deadline:
                    return
            ended = True

        while not ended:
            resting = len(self.workers) == 1 and self.rounds % SEARCH_TURN == SEARCH_TURN - 1
            self._round("proving", partial(self._search, self.workers[0]) if resting else prove)

    def _round(self, stage: Stage, first: Callable[[float], None]) -> None:
        clock = self.clock
        steps = steps_in(self.archive) * self._plans_to_check() // max(int(self.archive.held[0]), 1)
        left = clock.left_after(steps + self.other_steps())
        if stage == "searching" and self._is_seeding():
            left = max(left, LONGEST_ROUND / 2)
        # Whatever the limit, there is one round, so that there is a plan to show.
        if self.unbeatable or (self.rounds and (clock.interrupted() or left <= 0 or self.rounds >= self.most_rounds)):
            raise RunEnded
        for worker in self.workers:
            if self._counted:
                worker.work_left = (self.most_rounds - self.rounds) * self._round_work
            elif worker.work:
                worker.work_left = 0.9 * left * worker.work / clock.seconds
        deadline = perf_counter() + max(min(clock.seconds / 8, LONGEST_ROUND, left), SHORTEST_ROUND)
        others = [self._pool.submit(self._search, worker, deadline) for worker in islice(self.workers, 1, None)]
        try:
            first(deadline)
        finally:
            for other in others:
                other.result()
            self._share()
            self.rounds += 1
        fraction = self.rounds / self.most_rounds if 0 < self.most_rounds < math.inf else None
        clock.report(stage, int(self.archive.held[0]), fraction)

    def _is_seeding(self) -> bool:
        allowed = min(SEEDING_WORK_PER_SECOND * self.clock.limit, MOST_SEEDING_WORK) / len(self.workers)
        return any(worker.goals.seeding and worker.work < allowed for worker in self.workers)

    def _search(self, worker: Worker, deadline: float) -> None:
        if self._counted:
            worker.advance(self._round_work)
            return
        while perf_counter() < deadline or not self.workers[0].work:
            worker.advance(SLICE_WORK)

    def _share(self) -> None:
        for worker in self.workers:
            absorb(self.archive, worker.archive)
        for worker in self.workers:
            absorb(worker.archive, self.archive)
            worker.archive.fresh[:] = 0
        self.archive.fresh[:] = 0
