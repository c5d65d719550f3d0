"""The ceiling: one worker's front, with each step at the least that it can add to a line.

A line's loads add up to no more than its time. So its steps are also a plan for one worker who pays no changeovers
and keeps no margin, and that plan takes no longer. Three things are added to a step's own figures, and keep this true:

- Unless a step is alone at its station, one changeover leads to it. So it earns at most the best of those. And it takes
  at least the shortest of those, or else has the rest of the cycle to itself.
- The root of a station's variance V is at least V over the root of the most that V can be. That much of the margin is
  a sum over the steps.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from takeapart.model.channels import LOSS, TIME
from takeapart.model.matrix import Matrix
from takeapart.solvers.clock import Sequences
from takeapart.solvers.line.scope import Scope
from takeapart.solvers.line.standing import Point, unbeaten
from takeapart.solvers.proof.effort import Effort, OutOfReach
from takeapart.solvers.proof.knapsack import Choices, Items, free_start, without_loops

# A front of more points than this is not completed. It is ten times that of a list of 1,000 rows.
MOST_POINTS = 200_000
# The rough ceiling tries so many prices of time, and has at most so many points.
PRICES, ROUGH_POINTS = 96, 2000
# Of the largest sum: far more than the error of adding up all the steps in 64-bit floating point.
ROUNDING = 1e-10
# A share of the margin is rounded down to this part of the times' own unit, which keeps the knapsack small.
SHARES_PER_UNIT = 20


class Least(NamedTuple):
    """For each open step, the least that it adds to a line, delays and the opening of an assembly aside."""

    losses: dict[int, int]
    times: dict[int, int]


class Ceiling(NamedTuple):
    most_time: int  # it holds for lines up to this time
    points: list[Point]  # every line is matched or beaten by one, even with its steps at their `Least`
    plans: list[Point]  # the best choices of steps that were found; the same as `points`, if the knapsack was in reach
    sequences: Callable[[Sequence[int]], Sequences]  # of the plans at these places


def least_figures(scope: Scope) -> Least:
    rules, steps, cycle_time = scope.rules, scope.outline.steps, scope.job.cycle_time or 0
    loss, time = rules.channels[LOSS], rules.channels[TIME]
    costs, changes = (
        _least_changeovers(loss.matrix, len(rules.parts)),
        _least_changeovers(time.matrix, len(rules.parts)),
    )
    if rules.return_times is not None:
        changes = list(map(min, changes, _least_changeovers(rules.return_times, len(rules.parts))))
    earned = min(loss.tool_change, 0) + min(loss.direction_change, 0) if LOSS in scope.changeovers else 0
    least, shares = Least({}, {}), _shares_of_margin(scope)
    for step in steps:
        part, alone = rules.part_of[step], time.own[step] + shares.get(step, 0)
        least.losses[step] = loss.own[step] + min(costs[part] + earned, 0)
        # A step that is alone and delayed may leave nothing of its cycle.
        rest = max(cycle_time - alone - sum(rules.delays[step].values()), 0)
        least.times[step] = alone + min(changes[part], rest)
    return least


def _least_changeovers(matrix: Matrix | None, size: int) -> list[int]:
    """To each part, from any other."""
    if matrix is None or size == 1:
        return [0] * size
    least = np.full(size, np.iinfo(np.int64).max)
    for part, row in enumerate(matrix.rows):
        own = least[part]
        np.minimum(least, np.frombuffer(row, np.int64), out=least)
        least[part] = own
    return list(least.tolist())


def _shares_of_margin(scope: Scope) -> dict[int, int]:
    job, times = scope.job, scope.rules.channels[TIME].own
    varying = [step for step in scope.outline.steps if job.variances[step]]
    if not varying:
        return {}
    room: float = math.inf
    if job.cycle_time:
        room = job.cycle_time * job.workers_for(min(max(map(scope.greatest_length, scope.outline.steps)), scope.room))
    most = 0.0
    for step in sorted(varying, key=lambda step: times[step] / job.variances[step]):
        most += job.variances[step] * min(room / times[step], 1)
        if (room := room - times[step]) <= 0:
            break
    rate, unit = (1 - ROUNDING) * job.quantile / math.sqrt(most), max(scope.unit(TIME) // SHARES_PER_UNIT, 1)
    return {step: int(rate * job.variances[step]) // unit * unit for step in varying}


def find_ceiling(scope: Scope, least: Least, effort: Effort) -> Ceiling:
    """By the knapsack if `effort` is enough for that, and else a rough one."""
    job, choices = scope.job.job, None
    try:
        items = Items(job)
        items.limits[TIME] = scope.most_time
        for number, step in enumerate(items.steps):
            figures = (least.losses[step], least.times[step], *items.nodes[number].figures[TIME + 1 :])
            items.nodes[number] = items.nodes[number]._replace(figures=figures)
        nodes = without_loops(items.nodes, effort)
        choices = Choices(job, nodes, free_start(items, nodes), items.limits, effort)
        complete = choices.front.complete(lambda: MOST_POINTS, effort)
    except OutOfReach:
        complete = False
    if choices is None:
        return Ceiling(scope.most_time, _rough_ceiling(scope, least), [], lambda _: [])
    losses, times = choices.totals().tolist()
    plans, trace = list(map(Point, times, losses)), choices.sequences
    points = plans if complete else _rough_ceiling(scope, least)
    return Ceiling(scope.most_time, points, plans, lambda places: trace(np.array(places, np.int64)) if places else [])


def _rough_ceiling(scope: Scope, least: Least) -> list[Point]:
    """For any price of time, a plan within the time T loses at least the least of loss + price x time, less price x T.

    That least is bounded in turn. A part is worth its best way, and whatever it gains may be handed to the parts that
    it needs, since it is never out without them. Groups, delays and budgets are overlooked.
    """
    rules, outline = scope.rules, scope.outline
    rates = [
        -least.losses[step] / time for step in outline.steps if (time := least.times[step]) and least.losses[step] < 0
    ] or [1]
    prices = np.append(0.0, np.geomspace(min(rates) / 10, max(rates), PRICES))
    sums = {}
    for part, ways in outline.ways.items():
        losses = [least.losses[step] + min(rules.opening[step], 0) for step in ways]
        sums[part] = np.min(
            [loss + prices * least.times[step] for loss, step in zip(losses, ways, strict=True)], axis=0
        )
    rounding = ROUNDING * (sum(map(np.abs, sums.values())) + prices * scope.most_time) + 1
    total = np.zeros(len(prices))
    for part in reversed(outline.ways):
        gain = sums[part] if part in outline.required else np.minimum(sums[part], 0)
        needs = sorted(outline.needs[part] - outline.required)
        for earlier in needs:
            handed = np.maximum(gain, -np.maximum(sums[earlier], 0))
            sums[earlier], gain = sums[earlier] + handed, gain - handed
        for earlier in needs:
            sums[earlier] = sums[earlier] + gain / len(needs)
        total += 0 if needs else gain

    quickest = {part: min(map(least.times.__getitem__, ways)) for part, ways in outline.ways.items()}
    start = sum(quickest[part] for part in outline.required)
    end = sum(max(map(least.times.__getitem__, ways)) for ways in outline.ways.values())
    spacing = scope.grain * max(-(-(end - start) // (scope.grain * ROUGH_POINTS)), 1)
    unit, points = math.gcd(scope.unit(LOSS), *rules.opening) or 1, []
    for time in range(start // spacing * spacing, end + spacing, spacing):
        if time >= start:
            loss = math.ceil((total - prices * time - rounding).max() / unit) * unit
            points.append((max(time - spacing + 1, start), loss))
    return unbeaten(points)
