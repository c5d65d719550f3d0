"""Choosing steps as well as stations: the cheap things first, and the compiled ones only if a gap is left."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from timeit import repeat
from typing import TYPE_CHECKING

from takeapart.model.channels import TIME
from takeapart.model.line import Layout
from takeapart.model.numbers import decimal
from takeapart.model.options import Options
from takeapart.solvers.clock import Clock
from takeapart.solvers.infeasibility import blocked_requirement
from takeapart.solvers.line.ceiling import find_ceiling, least_figures
from takeapart.solvers.line.scope import Scope
from takeapart.solvers.line.standing import ANY_LOSS, Point, Standing, least_loss
from takeapart.solvers.line.starts import add_packed_lines, add_rough_lines
from takeapart.solvers.line.ties import is_hard_to_even
from takeapart.solvers.proof.effort import GLANCE, SECOND, Effort

if TYPE_CHECKING:
    from takeapart.solvers.line.proof import LineProof

# The shares of the time limit that the ceiling may take: if lines may reach it, and if changeovers keep them below.
CEILING_SHARE, LOOSE_CEILING_SHARE = 0.6, 0.1
# With more steps, the knapsack seldom ends and the rough ceiling is close, so it gets the smaller share.
MANY_STEPS = 1500
# So many ceilings for shorter lines may take this share, and end at the last.
MOST_SHORTER, SHORTER_SHARE, SHORTER_END = 16, 0.15, 0.6
# Packing ends at this share of the time limit.
PACKING_SHARE = 0.75
# Where no time limit is given, those shares are of so many seconds.
USUAL_LIMIT = 10
# Evaluating a line takes about so many times as long as walking its steps, and is done twice in the end.
CHECKING_FACTOR = 6


def select(standing: Standing, options: Options, clock: Clock, warm_start: Sequence[Layout]) -> "LineProof | None":
    """Chooses the steps as well as their stations. Gives the proof, if one was tried."""
    scope = standing.scope
    names = scope.job.job.removable
    walking = min(repeat(lambda: scope.rules.walk(names), repeat=3, number=1))
    clock.step_seconds = CHECKING_FACTOR * walking / (len(names) or 1)
    add_rough_lines(standing)
    if not names:
        standing.limit(standing.front)
        return None
    least, loose = least_figures(scope), TIME in scope.changeovers

    def effort(share: float) -> Effort:
        work = max(share * SECOND * (USUAL_LIMIT if clock.limit == math.inf else clock.limit), GLANCE)
        return Effort(clock, options.memory_limit * 2**20, work, clock.seconds + share * clock.limit)

    ceiling = find_ceiling(
        scope, least, effort(LOOSE_CEILING_SHARE if loose or len(names) > MANY_STEPS else CEILING_SHARE)
    )
    standing.limit(ceiling.points)
    _rule_out_short_lines(standing)
    if not loose:
        add_packed_lines(standing, ceiling, options.seed, clock, PACKING_SHARE * clock.limit)
    for shorter in _shorter_lines(standing, clock):
        lower = find_ceiling(shorter, least, effort(SHORTER_SHARE / MOST_SHORTER))
        standing.tighten(lower.points, shorter.time_allowed)
        if not loose:
            add_packed_lines(standing, lower, options.seed, clock, PACKING_SHARE * clock.limit)
    if clock.interrupted() or (standing.proven and not is_hard_to_even(standing)):
        return None
    with clock.paused():
        from takeapart.solvers.line.search_and_proof import close_gaps

    return close_gaps(standing, least, ceiling, options, clock, warm_start)


def _shorter_lines(standing: Standing, clock: Clock) -> Iterator[Scope]:
    """The job again, with just too little time for some long or late steps. Those are then barred from its ceiling."""
    scope, job = standing.scope, standing.scope.job
    times = sorted({_least_time(scope, step) - 1 for step in scope.outline.steps} - {-1, scope.grain - 1})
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


def _rule_out_short_lines(standing: Standing) -> None:
    """Any step needs a station. A required part needs its fixed one, and a cycle that holds it."""
    scope, outline = standing.scope, standing.scope.outline
    if scope.job.cycle_time:
        standing.rule_out(Point(0, least_loss(standing.front, 0)))
    needs = (min(_least_time(scope, step) for step in outline.ways[part]) for part in outline.required)
    standing.rule_out(Point(max(needs, default=0) - 1, ANY_LOSS))


def _least_time(scope: Scope, step: int) -> int:
    """Of a line that takes this step, by the longest step and the latest fixed station on the way to it."""
    job, (length, _), (station, _) = scope.job, scope.longest[step], scope.earliest[step]
    return max(station, job.workers_for(length)) * job.cycle_time if job.cycle_time else length * scope.most_stations
