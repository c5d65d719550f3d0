"""From a job to the arrays of the proof."""

import math
from graphlib import CycleError, TopologicalSorter
from heapq import heappop, heappush
from itertools import accumulate

import numpy as np

from takeapart.model.channels import LOSS, TIME
from takeapart.model.job import limits
from takeapart.model.numbers import LARGEST_TOTAL, SCALE
from takeapart.solvers.compiled.jit import Ints
from takeapart.solvers.greedy import greedy_order
from takeapart.solvers.line.ceiling import Ceiling, Least
from takeapart.solvers.line.changeovers import changeover_tables
from takeapart.solvers.line.proof.kernels.arrays import NONE, Problem
from takeapart.solvers.line.scope import Scope

# A load is bounded before it is complete only while so many usual steps would still fit.
ROOMY_STEPS = 3


def variance_unit(scope: Scope) -> int | None:
    """One in which every sum of variances becomes the same float as in the plain evaluation, if there is any."""
    variances = [scope.job.variances[step] for step in scope.outline.steps]
    if sum(variances) <= LARGEST_TOTAL:
        return 1
    unit = math.gcd(*variances, SCALE**2)
    return unit if sum(variances) // unit <= 2**53 else None


def make_problem(scope: Scope, least: Least, ceiling: Ceiling) -> tuple[Problem, list[int]]:
    """The arrays, and the steps in their order."""
    job, rules, outline = scope.job, scope.rules, scope.outline
    needs = {step: [sorted(need & least.times.keys()) for need in rules.needs(step)] for step in outline.steps}
    order = _needs_first(needs, greedy_order(job.job))
    steps = order or outline.steps
    step_number = {step: number for number, step in enumerate(steps)}
    part_number = {part: number for number, part in enumerate(outline.ways)}
    limit_of, unit = limits(job.job), variance_unit(scope) or 1
    channels = sorted({LOSS, TIME, *limit_of})
    kinds, changeovers, returns = changeover_tables(scope, steps, channels)
    step_rows = [
        [
            *(part_number[rules.part_of[step]], kind, job.fixed[step] or 0, job.variances[step] // unit),
            *(rules.opening[step], least.losses[step], least.times[step]),
            min(job.workers_for(scope.greatest_length(step)), scope.most_stations + 1) if job.parallel else 1,
            *(rules.channels[channel].own[step] for channel in channels),
        ]
        for step, kind in zip(steps, kinds, strict=True)
    ]
    part_rows = [
        [
            NONE if (holder := rules.holder[part]) is None else part_number[holder],
            part in outline.required,
            min(0, *(rules.opening[step] for step in ways)),
        ]
        for part, ways in outline.ways.items()
    ]
    ends = list(accumulate(len(needs[step]) for step in steps))
    first, entries = _relations(
        [list(range(end - len(needs[step]), end)) for step, end in zip(steps, ends, strict=True)],
        [[step_number[member] for member in need] for step in steps for need in needs[step]],
        [[n for by, delay in rules.delays[step].items() for n in (part_number.get(by, NONE), delay)] for step in steps],
        [[step_number[step] for step in ways] for ways in outline.ways.values()],
        [sorted(map(part_number.__getitem__, outline.needs[part])) for part in outline.ways],
    )
    problem = Problem(
        steps=np.array(step_rows, np.int64),
        parts=np.array(part_rows, np.int64),
        first=first,
        entries=entries,
        changeovers=changeovers,
        returns=returns,
        limits=np.array([limit_of.get(channel, LARGEST_TOTAL) for channel in channels], np.int64),
        ceiling=np.array(
            [[point.loss for point in ceiling.points], [point.time for point in ceiling.points]], np.int64
        ),
        last_fixed=max(job.fixed[step] or 0 for step in steps),
        in_any_order=bool(order) and not scope.order_counts,
        roomy=ROOMY_STEPS * sum(least.times.values()) // len(steps),
        quantile=job.quantile,
        variance_unit=float(unit),
    )
    return problem, steps


def needless_steps(scope: Scope) -> set[int]:
    """Those that any line can do without, if its loss does not matter. Through changeovers, every step might help."""
    job, rules, outline = scope.job, scope.rules, scope.outline
    if scope.changeovers:
        return set()
    # A long step brings workers, whose time the others at its station may need. So does one that a delay makes long.
    long = [step for step in outline.steps if job.workers_for(scope.greatest_length(step)) > 1]
    if any(rules.delays[step] for step in long):
        return set()
    needless, queue = set(outline.steps), [*long, *(step for part in outline.required for step in outline.ways[part])]
    for step in queue:
        if step in needless:
            needless.remove(step)
            queue += [member for need in rules.needs(step) for member in need]
            queue += [way for part in rules.delays[step] for way in outline.ways.get(part, ())]
    return needless


def _needs_first(needs: dict[int, list[list[int]]], preferred: list[int]) -> list[int]:
    """The steps, each after all that can meet one of its needs. Nothing, if groups form a loop."""
    sorter = TopologicalSorter({step: {member for need in own for member in need} for step, own in needs.items()})
    try:
        sorter.prepare()
    except CycleError:
        return []
    rank, order = {step: place for place, step in enumerate(preferred)}, []
    ready: list[tuple[int, int]] = []
    while sorter.is_active():
        for step in sorter.get_ready():
            heappush(ready, (rank.get(step, len(rank)), step))
        order.append(heappop(ready)[1])
        sorter.done(order[-1])
    return order


def _relations(*relations: list[list[int]]) -> tuple[Ints, Ints]:
    """As one set of compressed rows."""
    first = np.zeros((len(relations), max(map(len, relations)) + 1), np.int64)
    entries: list[int] = []
    for number, rows in enumerate(relations):
        for node, row in enumerate([*rows, []]):
            first[number, node] = len(entries)
            entries += row
    return first, np.array(entries, np.int64)
