"""One worker of the search: run after run of annealing, each with its own goal, start, length and heat."""

import math
from random import Random

import numpy as np

from takeapart.kernels.archive import new_archive
from takeapart.kernels.chance import new_stream
from takeapart.kernels.jit import Parts
from takeapart.kernels.ordering import new_sorter
from takeapart.kernels.search.annealing import Schedule, anneal, offer_prefixes, weigh
from takeapart.kernels.search.closure import best_closure, new_network
from takeapart.kernels.search.starting import begin, random_order
from takeapart.kernels.search.walker import LENGTH, MOVES, WORK, new_walker
from takeapart.model.channels import TIME
from takeapart.solvers.anytime.goals import Goal, Goals, between
from takeapart.solvers.anytime.terrain import Terrain
from takeapart.solvers.loading import Call

# The first and last temperature of changes of order, as multiples of what is at stake in one.
HOT, COLD = (0.2, 1.6), 0.06
# The first temperature of changes of choice, as a multiple of a part's worth.
HOT_CHOICE = (0.01, 0.5)
# The odds of each move: reorder, add, drop, exchange, reroute, swap. Swaps cost least by far.
ODDS = (0.15, 0.12, 0.12, 0.06, 0.01, 0.5)
# The work of the shortest run, and more for each step of its plan. Python's share stays near a tenth.
SHORTEST, SHORTEST_PER_STEP = 200_000, 2000
# No run is longer than the work so far over this, on a front of ten plans. Short runs spread gains along the front;
# long ones find new regions.
PATIENCE = 20.0
# The most noise on the gains of a closure, as a share of each part's figures.
NOISE = 0.3
# What starting a run costs, and cutting a closure for each part, in the walker's count of work.
START_WORK, CUT_WORK = 50_000, 500

SWEEP_HEAT, SWEEP_LEN, FRUIT, SWEEP_ODDS, ADAPT = 5.0, 4.0, 0.5, (0.15, 0.2, 0.2, 0.1, 0.01, 0.4), 2
FADE=8
_NOTHING = np.zeros(0, np.uint16)


class Worker:
    def __init__(self, terrain: Terrain, seed: int, number: int, workers: int) -> None:
        self.terrain, self.instance = terrain, terrain.instance
        self.random, self.noise = Random(f"{seed} {number}"), np.random.default_rng([seed, number])
        self.goals = Goals(terrain, self.random, slice(number, None, workers))
        self.walker = new_walker(self.instance, new_stream(seed, number))
        self.archive = new_archive(self.instance.size)
        self.work_left = math.inf  # a run that would be cut off before it cools is not begun
        self._network, self._sorter = new_network(self.instance), new_sorter(self.instance)
        self._order = np.arange(self.instance.size, dtype=np.uint16)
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
        instance, walker, planes = self.instance, self.walker, self.terrain.planes
        return [
            (anneal, (instance, planes, walker, self.archive, self._schedule, 0)),
            (weigh, (walker, planes)),
            (offer_prefixes, (instance, walker, self.archive)),
            (begin, (instance, walker, _NOTHING, _NOTHING)),
            (random_order, (instance, walker, self._sorter, self._order)),
            (best_closure, (instance, self._network, self._order, np.zeros(1), np.zeros(1, np.uint8))),
        ]

    def adopt(self, plan: Parts) -> None:
        """Offers what can be done of an earlier plan, completed by the required parts that it lacks."""
        if self.instance.required.any():
            self._choose(-np.ones(self.instance.size), plan)
            additions = self._order[self._chosen[self._order] != 0]
        else:
            additions = _NOTHING
        begin(self.instance, self.walker, plan, additions)
        offer_prefixes(self.instance, self.walker, self.archive)

    def advance(self, work: int) -> None:
        until = self.work + work
        while self.work < until:
            if self.work >= self._schedule.end:
                self._next_run()
            stop = min(until, self._schedule.end)
            self._gain -= self.archive.gained[0]
            anneal(self.instance, self.terrain.planes, self.walker, self.archive, self._schedule, stop)
            self._gain += self.archive.gained[0]

    def _next_run(self) -> None:
        walker = self.walker
        if self._goal:
            work = self.work - self._schedule.begin
            fading = math.exp(-FADE * work / self.work)
            self._recent_gain, self._recent_work = fading * self._recent_gain + self._gain, fading * self._recent_work + work
            fruitful = self._gain > FRUIT * self._recent_gain * min(work, SWEEP_LEN * self._shortest()) / self._recent_work
            self.goals.learn(self._goal, walker.price, int(walker.totals[TIME]), fruitful)
            self._gain = 0.0
        self._goal = goal = self.goals.next(self.archive, walker.sequence[1 : walker.tally[LENGTH] + 1].copy())
        walker.price[:], walker.aim[:], walker.stiffness[:] = goal.price, goal.aim, goal.stiffness
        weigh(walker, self.terrain.planes)
        if goal.cut:
            self._begin_with_closure(goal)
        else:
            begin(self.instance, walker, goal.plan, _NOTHING)
        walker.tally[WORK] += START_WORK
        self._schedule = self._plan_run(goal)

    def _begin_with_closure(self, goal: Goal) -> None:
        terrain, walker = self.terrain, self.walker
        # A hair below zero, so that a part which is worth nothing stays in.
        gain = -((terrain.own + terrain.usual_change + 1e-9 * terrain.typical) @ goal.price)
        if not goal.seeding:
            spread = NOISE * self.random.random()
            gain += self.noise.normal(0, spread, len(gain)) * (np.abs(terrain.own) @ goal.price)
        self._choose(gain, goal.plan if not goal.seeding and self.random.random() < 0.5 else _NOTHING)
        kept = goal.plan[self._chosen[goal.plan] != 0] if self.archive.count[0] else _NOTHING
        begin(self.instance, walker, kept, self._order[self._chosen[self._order] != 0])
        walker.tally[WORK] += CUT_WORK * self.instance.size
        if goal.follows_cut:
            walker.aim[TIME], goal.zone = min(walker.totals[TIME], self.instance.limit[TIME]), None

    def _choose(self, gain: np.ndarray, favoured: Parts) -> None:
        """Flags the best closure in `_chosen`. In `_order`, its parts respect precedence."""
        random_order(self.instance, self.walker, self._sorter, self._order)
        self._chosen = np.zeros(self.instance.size, np.uint8)
        self._chosen[favoured] = 1
        best_closure(self.instance, self._network, self._order, gain, self._chosen)

    def _plan_run(self, goal: Goal) -> Schedule:
        terrain, random = self.terrain, self.random
        scale = terrain.order_scale(goal.price)
        hot = hot_choice = scale * between(random, *HOT)
        if not goal.seeding:
            hot_choice = max(hot, float(np.abs(terrain.own @ goal.price).mean()) * between(random, *HOT_CHOICE))
        if goal.sweep:
            hot = hot_choice = scale * COLD * between(random, 1, SWEEP_HEAT)
        choice = terrain.has_choice
        use = (self.walker.gained + 1e-30) / (self.walker.spent + 1)
        lean = min(max(use[0] / use[5], 0.1), 1.0) ** ADAPT
        odds = np.cumsum(np.multiply(SWEEP_ODDS if goal.sweep else ODDS, (lean, choice, choice, choice, choice and terrain.has_groups, 1)))
        end = self.work + self._run_length(goal)
        return Schedule(self.work, end, hot, hot_choice, scale * COLD, goal.drift, odds / odds[-1], goal.pace)

    def _shortest(self) -> int:
        return SHORTEST + SHORTEST_PER_STEP * int(self.walker.tally[LENGTH])

    def _run_length(self, goal: Goal) -> int:
        plans, steps = int(self.archive.count[0]), max(int(self.walker.tally[LENGTH]), 5)
        shortest = self._shortest()
        if goal.sweep:
            return int(shortest * between(self.random, 1, SWEEP_LEN))
        longest = min(self.work / (1 + PATIENCE * math.sqrt(min(plans / 10, 10))), self.work_left, 1e4 * steps**2.5)
        if goal.seeding or longest < shortest:
            return shortest
        # With few plans to improve there is nothing to spread, so runs lean to the longest.
        return int(shortest * (longest / shortest) ** (self.random.random() ** min(plans / 10, 1)))
