"""The course of planning a line: the cheap things first, and the compiled ones only if a gap is left."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from timeit import repeat
from typing import TYPE_CHECKING, NamedTuple

from takeapart.model.bound import ExactBoundPoint, bound_in_words
from takeapart.model.channels import TIME
from takeapart.model.line import Layout, Line
from takeapart.model.line_job import LineJob
from takeapart.model.numbers import decimal
from takeapart.model.options import Options
from takeapart.model.plan import unbeaten
from takeapart.solvers.clock import STOPPED, Clock
from takeapart.solvers.infeasibility import blocked_requirement
from takeapart.solvers.line.causes import plain_cause, proven_cause
from takeapart.solvers.line.ceiling import find_ceiling, least_figures
from takeapart.solvers.line.scope import Scope
from takeapart.solvers.line.simple import as_simple, balance
from takeapart.solvers.line.standing import ANY_LOSS, Point, Standing, least_loss
from takeapart.solvers.line.starts import add_packed_lines, add_rough_lines
from takeapart.solvers.line.ties import evened
from takeapart.solvers.proof.effort import GLANCE, SECOND, Effort

if TYPE_CHECKING:
    from takeapart.solvers.line.proof import LineProof

# The shares of the time limit that the ceiling may take: if lines may reach it, and if changeovers keep them below.
CEILING_SHARE, LOOSE_CEILING_SHARE = 0.6, 0.1
# With no cycle time given, so many ceilings for short cycles may take this share, and end at the last.
MOST_SHORTER, SHORTER_SHARE, SHORTER_END = 16, 0.15, 0.6
# Packing ends at this share of the time limit.
PACKING_SHARE = 0.75
# Where no time limit is given, those shares are of so many seconds.
USUAL_LIMIT = 10
# Kept back for evening the loads, in seconds and at most as a share of the time limit.
EVENING_SECONDS, EVENING_SHARE = 0.6, 0.1
# With a time limit of fewer seconds than this, less effort goes into that.
FULL_EVENING = 1.0
# The proof goes on evening lines of at most so many steps, with this much work for all of them.
FEW_STEPS, EVENING_WORK = 32, 0.4 * SECOND
# Annealing finds the most even line of so few steps by itself.
TINY = 12
# Evaluating a line takes about so many times as long as walking its steps, and is done twice in the end.
CHECKING_FACTOR = 6


class LineOutcome(NamedTuple):
    lines: tuple[Line, ...]
    bound: tuple[ExactBoundPoint, ...]
    evaluations: int = 0
    message: str = ""


def plan_lines(job: LineJob, options: Options, clock: Clock, warm_start: Sequence[Layout]) -> LineOutcome:
    """Every line has passed the plain evaluation. They are the true front if the bound equals them."""
    scope = Scope(job)
    if cause := plain_cause(scope):
        return LineOutcome((), (), 0, cause)
    standing, limit = Standing(scope), clock.limit
    clock.limit -= min(EVENING_SECONDS, EVENING_SHARE * limit)
    for layout in warm_start:
        standing.try_out(layout)
    proof = None
    if steps := as_simple(scope):
        balance(standing, steps, options, clock)
    else:
        proof = _select(standing, options, clock, warm_start)
    remark = "" if standing.proven else _why_unproven(standing, proof, options, clock)
    clock.limit = limit
    _even_loads(standing, proof, options.seed, clock)
    lines = unbeaten(standing.lines.values())
    bound = tuple(ExactBoundPoint(decimal(job.rules.residual - loss), decimal(time)) for time, loss in standing.bound)
    if not bound:
        return LineOutcome((), (), standing.evaluations, proven_cause(scope, standing.least_time))
    sentences = []
    if not standing.proven:
        sentences += [
            remark,
            bound_in_words(bound, lines, job.job.product, options),
        ]
    if any(max(line.workers, default=1) > 1 for line in lines):
        sentences.append("Where a step outlasts the cycle time, several workers stand side by side.")
    return LineOutcome(lines, bound, standing.evaluations, " ".join(filter(None, sentences)))


def _select(standing: Standing, options: Options, clock: Clock, warm_start: Sequence[Layout]) -> "LineProof | None":
    """Chooses the steps as well as their stations. Gives the proof, if one was tried."""
    scope = standing.scope
    names = scope.job.job.removable
    clock.step_seconds = (
        CHECKING_FACTOR * min(repeat(lambda: scope.rules.walk(names), repeat=3, number=1)) / (len(names) or 1)
    )
    add_rough_lines(standing)
    if not names:
        standing.limit(standing.front)
        return None
    least, loose = least_figures(scope), TIME in scope.changeovers

    def effort(share: float) -> Effort:
        work = max(share * SECOND * (USUAL_LIMIT if clock.limit == math.inf else clock.limit), GLANCE)
        return Effort(clock, options.memory_limit * 2**20, work, clock.seconds + share * clock.limit)

    ceiling = find_ceiling(scope, least, effort(LOOSE_CEILING_SHARE if loose else CEILING_SHARE))
    standing.limit(ceiling.points)
    _rule_out_short_lines(standing)
    if not loose:
        add_packed_lines(standing, ceiling, options.seed, clock, PACKING_SHARE * clock.limit)
    for shorter in () if scope.job.cycle_time else _shorter_cycles(standing, clock):
        lower = find_ceiling(shorter, least, effort(SHORTER_SHARE / MOST_SHORTER))
        standing.tighten(lower.points, shorter.time_allowed)
        if not loose:
            add_packed_lines(standing, lower, options.seed, clock, PACKING_SHARE * clock.limit)
    if clock.interrupted() or (standing.proven and not _is_hard_to_even(standing)):
        return None
    with clock.paused():
        from takeapart.solvers.line.search_and_proof import close_gaps

    return close_gaps(standing, least, ceiling, options, clock, warm_start)


def _shorter_cycles(standing: Standing, clock: Clock) -> Iterator[Scope]:
    """The job again, with cycles that are just too short for some steps. Those are then barred from its ceiling."""
    scope, job = standing.scope, standing.scope.job
    lengths = sorted({scope.longest[step][0] for step in scope.outline.steps} - {0})
    times = [length * scope.most_stations - 1 for length in lengths]
    wanted = sorted(
        {times[place] for corner in standing.open_corners() if (place := bisect_left(times, corner.time)) < len(times)}
    )
    for time in wanted[:: -(len(wanted) // MOST_SHORTER + 1)]:
        if clock.interrupted() or clock.seconds > SHORTER_END * clock.limit:
            return
        shorter = Scope(replace(job, job=replace(job.job, within=decimal(time))))
        if blocked_requirement(shorter.job.job):
            standing.rule_out(Point(time, ANY_LOSS))
            return
        yield shorter


def _is_hard_to_even(standing: Standing) -> bool:
    """With delays or changeovers, annealing often misses the most even line, and the proof is worth compiling."""
    scope, longest = standing.scope, max((len(line.sequence) for line in standing.lines.values()), default=0)
    return scope.order_counts and TINY < longest <= FEW_STEPS


def _rule_out_short_lines(standing: Standing) -> None:
    """Any step needs a station. A required part needs its fixed one, and a cycle that holds it."""
    scope, job = standing.scope, standing.scope.job
    required = [scope.outline.ways[part] for part in scope.outline.required]
    if job.cycle_time:
        standing.rule_out(Point(0, least_loss(standing.front, 0)))
        needs = (min(scope.earliest[step][0] for step in ways) * job.cycle_time for ways in required)
    else:
        needs = (min(scope.longest[step][0] for step in ways) * scope.most_stations for ways in required)
    standing.rule_out(Point(max(needs, default=0) - 1, ANY_LOSS))


def _why_unproven(standing: Standing, proof: "LineProof | None", options: Options, clock: Clock) -> str:
    if clock.interrupted():
        return STOPPED
    if proof and proof.out_of_memory:
        return f"The proof does not fit the memory limit of {options.memory_limit} MB."
    return (
        "The time limit came before a proof." if options.method != "search" and clock.over(standing.steps_held) else ""
    )


def _even_loads(standing: Standing, proof: "LineProof | None", seed: int, clock: Clock) -> None:
    """A proven front must be the same on every run, so the clock has no say in it. Only a very short limit does."""
    share = min(clock.limit / FULL_EVENING, 1) ** 2
    stop = clock.interrupted if standing.proven else partial(clock.over, standing.steps_held // 2)
    for layout in evened(standing.scope, [standing.lines[point] for point in standing.front], share, seed, stop):
        standing.add(layout, replacing=True)
    short = [line for _, line in sorted(standing.lines.items()) if 1 < len(line.sequence) <= FEW_STEPS]
    for line in short:
        if proof and not stop():
            standing.add(proof.evened(line, share * EVENING_WORK / len(short), stop), replacing=True)
