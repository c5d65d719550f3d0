"""One worker of the search: run after run of annealing, each with its own goal, start and schedule."""

import math
from random import Random

import numpy as np

from takeapart.model.channels import TIME
from takeapart.solvers.compiled.archive import new_archive, plan_at
from takeapart.solvers.compiled.jit import Parts
from takeapart.solvers.compiled.loading import Call
from takeapart.solvers.compiled.random_numbers import new_stream
from takeapart.solvers.search.beams import Beams
from takeapart.solvers.search.choosing import Chooser
from takeapart.solvers.search.crossover import crossover
from takeapart.solvers.search.goals import Goal, Goals
from takeapart.solvers.search.kernels.annealing import Schedule, anneal, offer_prefixes, weigh
from takeapart.solvers.search.kernels.beam import extend_beam
from takeapart.solvers.search.kernels.beam_states import BEST_LENGTH, STATES, Beam
from takeapart.solvers.search.kernels.starting import begin
from takeapart.solvers.search.kernels.walker import LACKING, MOVES, WORK, new_walker, plan_held
from takeapart.solvers.search.peeling import peeled
from takeapart.solvers.search.scales import Scales
from takeapart.solvers.search.schedules import longest_sweep, plan_run

# The most noise on the gains of a closure, as a share of each part's figures.
NOISE = 0.6
# The share of closures whose ways are drawn at random. A way may be worth more for what it allows than by itself.
RANDOM_WAYS = 0.3
# The share of closures that are cut again, for better members of their groups. The others keep the choices varied.
SECOND_CUT = 0.6
# What starting a run costs, and cutting a closure for each part, in the walker's count of work.
START_WORK, CUT_WORK = 50_000, 500
# A run is fruitful if it gains more than this share of what recent runs gained for a sweep's work. Recent is about
# the last eighth of the work so far.
FRUITFUL, RECENT = 0.5, 1 / 8

_NOTHING = np.zeros(0, np.uint16)


class Worker:
    def __init__(self, scales: Scales, seed: int, number: int, workers: int) -> None:
        self.scales, self.instance = scales, scales.instance
        self.random, self.noise = Random(f"{seed} {number}"), np.random.default_rng([seed, number])
        self.goals = Goals(scales, self.random, slice(number, None, workers))
        self.walker = new_walker(self.instance, new_stream(seed, number))
        self.archive = new_archive(self.instance.size)
        self.work_left = math.inf  # a run that would be cut off before it cools is not begun
        self._chooser = Chooser(self.instance, self.walker)
        self._beams = Beams(scales, self.walker, self.random) if Beams.suit(scales) else None
        self._beam: Beam | None = None
        self._goal: Goal | None = None
        self._gain = self._recent_gain = self._recent_work = 0.0
        self._schedule = Schedule(0, 0, 1.0, 1.0, 1.0, 0.0, np.zeros(1), np.zeros(1))

    @property
    def work(self) -> int:
        return int(self.walker.tally[WORK])

    @property
    def moves(self) -> int:
        return int(self.walker.tally[MOVES])

    def calls(self) -> list[Call]:
        instance, walker, planes = self.instance, self.walker, self.scales.planes
        beam = [(extend_beam, (instance, self._beams.empty(), walker, self.archive, 0))] if self._beams else []
        return [
            (anneal, (instance, planes, walker, self.archive, self._schedule, 0)),
            (weigh, (walker, planes)),
            (offer_prefixes, (instance, walker, self.archive)),
            (begin, (instance, walker, _NOTHING, _NOTHING)),
            *self._chooser.calls(),
            *beam,
        ]

    def adopt(self, plan: Parts) -> None:
        """Offers what can be done of an earlier plan, completed by the required parts that it lacks."""
        if self._beam:
            # It reads the walker's plan, which is about to change.
            self._beam = self._goal = None
        gain = -np.ones(self.instance.size)
        additions = self._chooser.choose(gain, gain, plan) if self.instance.required.any() else _NOTHING
        begin(self.instance, self.walker, plan, additions)
        offer_prefixes(self.instance, self.walker, self.archive)

    def advance(self, work: int) -> None:
        until = self.work + work
        while self.work < until:
            if not self._beam and self.work >= self._schedule.end:
                self._next_run()
            self._gain -= self.archive.gained[0]
            if self._beam:
                extend_beam(self.instance, self._beam, self.walker, self.archive, until)
            else:
                stop = min(until, self._schedule.end)
                anneal(self.instance, self.scales.planes, self.walker, self.archive, self._schedule, stop)
            self._gain += self.archive.gained[0]
            if self._beams and self._beam and self._goal and not self._beam.tally[STATES]:
                self._beams.learn(self._gain > 0)
                begin(self.instance, self.walker, self._beam.best[: self._beam.tally[BEST_LENGTH]], _NOTHING)
                self._beam, self._goal.keeps_order = None, True
                self._plan_annealing(self._goal)

    def _next_run(self) -> None:
        walker = self.walker
        if self._goal:
            self.goals.learn(self._goal, walker.price, int(walker.totals[TIME]), self._was_fruitful())
        if self._goal and self._goal.seeding:
            self._offer_peeled()
        if self.scales.only_order and self._goal and self.archive.held[0] and not walker.tally[LACKING]:
            self._cross_with_best()
        self._goal = goal = self.goals.next(self.archive, plan_held(walker))
        walker.price[:], walker.aim[:], walker.stiffness[:] = goal.price, goal.aim, goal.stiffness
        weigh(walker, self.scales.planes)
        # Prices cannot mend a plan that lacks a required part, but other ways may.
        if goal.cut or (walker.tally[LACKING] and not self.archive.held[0]):
            self._begin_with_closure(goal)
        else:
            begin(self.instance, walker, goal.plan, _NOTHING)
        walker.tally[WORK] += START_WORK
        self._beam = self._beams.offer(goal, self.work_left) if self._beams and self.archive.held[0] else None
        if not self._beam:
            self._plan_annealing(goal)

    def _offer_peeled(self) -> None:
        for plan in peeled(plan_held(self.walker).copy(), self.scales.peeling_ranks):
            begin(self.instance, self.walker, plan, _NOTHING)
            offer_prefixes(self.instance, self.walker, self.archive)

    def _cross_with_best(self) -> None:
        """A run that ends worse than the best plan may still have done some stretch better."""
        instance, walker = self.instance, self.walker
        begin(instance, walker, crossover(instance, plan_held(walker), plan_at(self.archive, 0)), _NOTHING)
        offer_prefixes(instance, walker, self.archive)

    def _plan_annealing(self, goal: Goal) -> None:
        plans = int(self.archive.held[0])
        self._schedule = plan_run(self.scales, self.walker, goal, plans, self.work_left, self.random)

    def _was_fruitful(self) -> bool:
        gain, work, self._gain = self._gain, self.work - self._schedule.begin, 0.0
        fading = math.exp(-work / (RECENT * self.work))
        self._recent_gain, self._recent_work = fading * self._recent_gain + gain, fading * self._recent_work + work
        return gain > FRUITFUL * self._recent_gain * min(work, longest_sweep(self.walker)) / self._recent_work

    def _begin_with_closure(self, goal: Goal) -> None:
        scales, walker = self.scales, self.walker
        # A hair below zero, so that a part which is worth nothing stays in.
        gain = -((scales.own + scales.usual_change + 1e-9 * scales.typical) @ goal.price)
        if not goal.seeding:
            spread = NOISE * self.random.random()
            gain += self.noise.normal(0, spread, len(gain)) * (np.abs(scales.own) @ goal.price)
        favoured = goal.plan if not goal.seeding and self.random.random() < 0.5 else _NOTHING
        at_random = scales.has_rivals and self.work and not goal.seeding and self.random.random() < RANDOM_WAYS
        cuts = 2 if scales.has_groups and self.random.random() < SECOND_CUT else 1
        chosen = self._chooser.choose(gain, self.noise.random(len(gain)) if at_random else gain, favoured, cuts)
        kept = goal.plan[np.isin(goal.plan, chosen, kind="table")] if self.archive.held[0] else _NOTHING
        begin(self.instance, walker, kept, chosen)
        walker.tally[WORK] += cuts * CUT_WORK * self.instance.size
        if goal.follows_cut:
            walker.aim[TIME], goal.zone = min(walker.totals[TIME], self.instance.limit[TIME]), None
