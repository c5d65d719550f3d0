"""Why there is no line."""

from dataclasses import replace
from heapq import nlargest

from takeapart.model.channels import TIME
from takeapart.model.description import Change, Changeover
from takeapart.model.errors import listing
from takeapart.model.job import Job
from takeapart.solvers.infeasibility import GLANCE, LONG_LOOK, blocked_requirement, shortfall
from takeapart.solvers.line.scope import Scope
from takeapart.solvers.line.unfit import stations_in_words, time_in_words, unfit_requirement


def plain_cause(scope: Scope) -> str | None:
    """A reason that can be seen without solving. It is also a proof."""
    if reason := blocked_requirement(scope.asked.job):
        return reason
    if blocked_requirement(scope.job.job):
        return unfit_requirement(scope)
    bare = _without_changeovers(scope.job.job)
    over_budget = shortfall(bare, GLANCE) and shortfall(bare, LONG_LOOK)
    return over_budget or _crowded_start(scope) or _too_little_time(scope)


def proven_cause(scope: Scope, least_time: int) -> str:
    """What to say once a proof has shown that there is no line, and that none of any size has less than this time."""
    job, rules = scope.job, scope.rules
    if reason := shortfall(_without_changeovers(job.job), LONG_LOOK):
        return reason
    required = [step for step in scope.outline.steps if rules.part_of[step] in scope.outline.required]
    fixed = [f"{scope.step_called(step)} at station {job.fixed[step]}" for step in required if job.fixed[step]]
    others = fixed or (["the fixed stations"] if any(job.fixed) else [])
    others += [f"the budget of {most} for {name}" for name, most in rules.budgets.items() if most is not None]
    if rules.has_rivals:
        others.append("one way for each part")
    if job.cycle_time and rules.return_times:
        others.append("the return to each station's first step")
    if job.cycle_time and not others and scope.most_stations == scope.stations_allowed:
        return _too_few(scope, max(scope.stations_allowed + 1, least_time // job.cycle_time))

    terms = [f"a cycle time of {time_in_words(scope, job.cycle_time)}"] if job.cycle_time else []
    if job.stations:
        terms.append(stations_in_words(job.stations))
    if job.job.within is not None:
        terms.append(f"the time allowed of {time_in_words(scope, scope.time_allowed)}")
    ids, together = scope.parts_called(rules.required), len(terms + others) > 1
    return f"the required parts ({ids}) cannot keep to {listing(terms + others)}{' together' * together}."


def _without_changeovers(job: Job) -> Job:
    """And with no limit on time. A line's steps use no less of any resource than one worker's do there."""
    bare = {"changeover": Changeover(), "tool_change": Change(), "direction_change": Change()}
    return replace(job, product=job.product.model_copy(update=bare), within=None)


def _crowded_start(scope: Scope) -> str | None:
    """Whether required steps that are fixed early need more before them than the first stations hold."""
    job, outline = scope.job, scope.outline
    stations = {part: [job.fixed[step] or 0 for step in outline.ways[part]] for part in outline.required}
    deadlines = {part: max(fixed) for part, fixed in stations.items() if all(fixed)}
    if job.cycle_time is None or not deadlines:
        return None
    workers = [job.workers_for(scope.greatest_length(step)) if job.parallel else 1 for step in outline.steps]
    for station in sorted(set(deadlines.values())):
        due = sorted(part for part, deadline in deadlines.items() if deadline <= station)
        work = _least_work(scope, outline.with_needs(due))
        room = job.cycle_time * (station + sum(count - 1 for count in nlargest(station, workers)))
        if work > room:
            ids = scope.parts_called(due)
            holds = "station 1 holds" if station == 1 else f"stations 1 to {station} hold"
            return (
                f"{ids} must be out by station {station}. With all that must come first, that takes"
                f" {time_in_words(scope, work)}, and {holds} only {time_in_words(scope, room)}."
            )
    return None


def _too_little_time(scope: Scope) -> str | None:
    work, cycle_time = _least_work(scope, scope.outline.required), scope.job.cycle_time
    if cycle_time:
        needed = -(-work // cycle_time)
        return _too_few(scope, needed) if needed > scope.stations_allowed else None
    if work > scope.time_allowed:
        need, allowed = time_in_words(scope, work), time_in_words(scope, scope.time_allowed)
        return f"the required parts need at least {need}, but the time allowed is {allowed}."
    return None


def _too_few(scope: Scope, needed: int) -> str:
    allowed, cycle_time = stations_in_words(scope.stations_allowed), time_in_words(scope, scope.job.cycle_time or 0)
    if scope.job.stations == scope.stations_allowed:
        given = f"{allowed} {'is' if scope.stations_allowed == 1 else 'are'} too few"
    else:
        given = f"the time allowed of {time_in_words(scope, scope.time_allowed)} pays for only {allowed}"
    return f"{given}: at a cycle time of {cycle_time}, at least {needed:,} stations are needed for the required parts."


def _least_work(scope: Scope, parts: set[int]) -> int:
    times = scope.rules.channels[TIME].own
    return sum(min(times[step] for step in scope.outline.ways[part]) for part in parts)
