"""What a run of annealing is for: where on the front it aims, and at what prices."""

from dataclasses import dataclass
from random import Random

import numpy as np

from takeapart.model.channels import FIRST_RESOURCE, LOSS, TIME
from takeapart.solvers.compiled.archive import Archive, plan_at, slope_near
from takeapart.solvers.compiled.instance import NO_LIMIT
from takeapart.solvers.compiled.jit import Floats, Ints, Parts
from takeapart.solvers.search.scales import Scales

# The share of runs that push an end of the front outwards, and the share of those that go to its fast end. The rich end
# has the longest plans and the tightest budgets, and is the last to settle.
END_SHARE, FAST_END_SHARE = 0.2, 0.25
# For the same reason, the other runs lean towards it: an even share of the front's reach is raised to this power.
LEAN = 0.8
# The share of runs that start from a fresh choice of parts. Restarts from the archive stay on one branch.
CUT_SHARE = 0.15
# The share of runs whose aim moves along the front, which carries a gain to its neighbours, and how far it moves.
DRIFT_SHARE, DRIFT = 0.6, 0.05
# How far from its aim a run's first plan may lie, as a share of the front's reach.
JUMP = 0.02
# Straying from the aim by this many steps' time doubles the price of time. Loose runs find convex parts of the
# front; tight ones find the hollows between them.
LEEWAYS = (3.0, 100.0)
# The same for a budget, against the worth of a step.
BUDGET_LEEWAY = 120.0
# The share of the way that a price moves, after each stage, to the one that would hold its total at the aim.
BUDGET_PACE, TIME_PACE = 0.3, 0.1
# A sweep moves its aim by this share of the front's reach, and keeps closer to it.
SWEEP_STRIDE, SWEEP_LEEWAYS = 0.025, (2.0, 20.0)
# The prices of budgets are remembered for this many stretches of the front.
ZONES = 24
# A run's last prices swing with its last plan, so a stretch keeps this share of those that it had.
MEMORY = 0.7
# The slopes that the first closures are cut for, as multiples of the usual rate, from the last to the first.
# The richest plan is the one that most users take, so even the shortest run aims at it.
SEED_SLOPES = np.append(np.geomspace(0.03, 5, 15), 0.003)


@dataclass
class Goal:
    plan: Parts
    price: Floats
    aim: Floats
    stiffness: Floats
    pace: Floats
    cut: bool = False  # whether a closure replaces the plan's choice of parts
    follows_cut: bool = False  # whether the aim in time then becomes the time of that choice
    seeding: bool = False
    drift: float = 0.0
    sweep: int = 0  # the way along the front that it carries a gain: -1 or 1
    keeps_order: bool = False  # whether it begins with an order too good to melt
    zone: int | None = None


def between(random: Random, low: float, high: float) -> float:
    """A random number whose logarithm is spread evenly."""
    return float(low * (high / low) ** random.random())


class Goals:
    """The goals of one worker, and the prices that its runs have learnt."""

    def __init__(self, scales: Scales, random: Random, share: slice) -> None:
        self.scales, self.random = scales, random
        self.prices: dict[int, Floats] = {}
        self._slopes: list[float] = [] if scales.one_objective else (scales.rate * SEED_SLOPES[share]).tolist()
        self._attempts = 0
        self._sweeps: list[tuple[int, int]] = []

    @property
    def seeding(self) -> bool:
        """Whether some of the first closures are still to be cut."""
        return bool(self._slopes)

    def learn(self, goal: Goal, price: Floats, time: int, fruitful: bool) -> None:
        """`time` is where the run ended. A fruitful one is followed by sweeps, which carry its gain along the front."""
        if goal.zone is not None:
            learnt = price[FIRST_RESOURCE:]
            self.prices[goal.zone] = learnt + MEMORY * (self.prices.get(goal.zone, learnt) - learnt)
        if fruitful and self.scales.has_choice and not goal.seeding:
            self._sweeps += [(time, way) for way in ([goal.sweep] if goal.sweep else [-1, 1])]

    def next(self, archive: Archive, held: Parts) -> Goal:
        """`held` is the plan that the last run ended on."""
        count = int(archive.held[0])
        if not count:
            return self._any_plan(held)
        times, losses = archive.time[:count], archive.loss[:count]
        if self._slopes:
            slope = self._slopes.pop()
            goal = self._goal(plan_at(archive, int(np.argmin(losses + slope * times))), slope, None)
            self._hold_time(goal, 0.0)
            goal.cut = goal.follows_cut = goal.seeding = True
            return goal
        while self._sweeps:
            time, way = self._sweeps.pop()
            if times[0] < time if way < 0 else time < times[-1]:
                return self._sweep(archive, times, losses, time, way)
        draw = self.random.random() / (END_SHARE + 1 / (1 + count))
        if self.scales.one_objective or (draw < FAST_END_SHARE and len(plan_at(archive, 0))):
            goal = self._goal(plan_at(archive, 0), 30 * self.scales.rate, -1)
        elif draw < 1:
            goal = self._richest(archive, times)
        else:
            goal = self._inside(archive, times, losses)
        goal.cut = self.scales.has_choice and self.random.random() < CUT_SHARE
        return goal

    def _goal(self, plan: Parts, slope: float, zone: int | None) -> Goal:
        """Time has a fixed price and no aim."""
        scales = self.scales
        price, pace = np.zeros(len(scales.typical)), np.full(len(scales.typical), BUDGET_PACE)
        price[LOSS], price[TIME] = 1, slope
        if zone is not None and self.prices:
            nearest = zone if zone in self.prices else min(self.prices, key=lambda other: abs(other - zone))
            price[FIRST_RESOURCE:] = self.prices[nearest]
        goal = Goal(plan, price, scales.instance.limit.astype(float), self._stiffness(price), pace, zone=zone)
        _free_time(goal)
        return goal

    def _stiffness(self, price: Floats) -> Floats:
        return float(price @ self.scales.typical) / self.scales.typical**2 / BUDGET_LEEWAY

    def _hold_time(self, goal: Goal, time: float, leeways: tuple[float, float] = LEEWAYS) -> None:
        firmness = max(goal.price[TIME], 0.05 * self.scales.rate) / self.scales.typical[TIME]
        goal.aim[TIME], goal.pace[TIME] = time, TIME_PACE
        goal.stiffness[TIME] = firmness / between(self.random, *leeways)

    def _richest(self, archive: Archive, times: Ints) -> Goal:
        slope = self.scales.rate * between(self.random, 0.003, 0.1)
        goal = self._goal(plan_at(archive, len(times) - 1), slope, ZONES)
        if (limit := self.scales.instance.limit[TIME]) < times[-1] + 10 * self.scales.typical[TIME]:
            self._hold_time(goal, limit)
            goal.pace[TIME] = BUDGET_PACE
        return goal

    def _inside(self, archive: Archive, times: Ints, losses: Ints) -> Goal:
        random, first, last = self.random, float(times[0]), float(times[-1])
        share, reach = random.random() ** LEAN, last - first
        target = first + reach * share
        source = target + random.gauss(0, reach * JUMP) * random.random()
        width = max(reach * between(random, 0.01, 0.15), self.scales.typical[TIME])
        slope = slope_near(times, losses, target, width, self.scales.rate)
        plan = plan_at(archive, max(int(times.searchsorted(source, "right")) - 1, 0))
        goal = self._goal(plan, slope, int(ZONES * share))
        self._hold_time(goal, target)
        goal.follows_cut = random.random() < 0.5
        if random.random() < DRIFT_SHARE:
            goal.drift = min(max(random.gauss(target, reach * DRIFT), first), last) - target
        return goal

    def _sweep(self, archive: Archive, times: Ints, losses: Ints, time: int, way: int) -> Goal:
        first, last = float(times[0]), float(times[-1])
        stride = max(SWEEP_STRIDE * (last - first), 2 * self.scales.typical[TIME])
        slope = slope_near(times, losses, time, 2 * stride, self.scales.rate)
        plan = plan_at(archive, max(int(times.searchsorted(time, "right")) - 1, 0))
        goal = self._goal(plan, slope, int(ZONES * (time - first) / max(last - first, 1)))
        self._hold_time(goal, time, SWEEP_LEEWAYS)
        goal.drift, goal.sweep, goal.keeps_order = way * stride, way, True
        return goal

    def _any_plan(self, held: Parts) -> Goal:
        """Until a plan fits, money does not count: only the limits do, at prices that differ from run to run."""
        scales, random = self.scales, self.random
        limit = scales.instance.limit
        price = (limit < NO_LIMIT) / scales.typical * [random.lognormvariate(0, 0.5) for _ in limit]
        price[TIME] += not price.any()
        stiffness = self._stiffness(price) * between(random, 1, 100)
        goal = Goal(held, price, limit.astype(float), stiffness, np.full(len(limit), 0.02))
        if limit[TIME] == NO_LIMIT:
            _free_time(goal)
        goal.cut = not self._attempts or random.random() < 0.3
        self._attempts += 1
        return goal


def _free_time(goal: Goal) -> None:
    goal.aim[TIME], goal.stiffness[TIME], goal.pace[TIME] = 0, 1e-100, 0
