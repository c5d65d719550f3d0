"""Why there is no line, and what a user should know of the steps that do not fit one worker's cycle."""

from dataclasses import replace
from heapq import nlargest

from takeapart.model.channels import TIME
from takeapart.model.description import Change, Changeover
from takeapart.model.errors import listing
from takeapart.model.job import Job
from takeapart.model.line_job import LineJob
from takeapart.model.numbers import decimal, with_unit
from takeapart.solvers.infeasibility import GLANCE, LONG_LOOK, blocked_requirement, conflict, shortfall
from takeapart.solvers.line.scope import Scope


def plain_cause(scope: Scope) -> str | None:
    """A reason that there is no line which can be seen without solving. It is also a proof."""
    if reason := blocked_requirement(scope.asked.job):
        return reason
    if blocked_requirement(scope.job.job):
        return _unfit_requirement(scope)
    unchanged = _for_one_worker(scope.job.job)
    over_budget = shortfall(unchanged, GLANCE) and shortfall(unchanged, LONG_LOOK)
    return over_budget or _crowded_start(scope) or _too_little_time(scope)


def proven_cause(scope: Scope) -> str:
    """What to say once a proof has shown that there is no line."""
    job, rules = scope.job, scope.rules
    if reason := shortfall(_for_one_worker(job.job), LONG_LOOK):
        return reason
    steps = [step for step in scope.outline.steps if rules.part_of[step] in scope.outline.required]
    fixed = [f"{rules.names[step]} at station {job.fixed[step]}" for step in steps if job.fixed[step]]
    budgets = [f"the budget of {most} for {name}" for name, most in rules.budgets.items() if most is not None]
    terms = [f"a cycle time of {_time(scope, job.cycle_time)}"] if job.cycle_time else []
    terms += [_stations(job.stations)] if job.stations else []
    terms += [] if job.job.within is None else [f"the time allowed of {_time(scope, scope.time_allowed)}"]
    if not job.cycle_time and not (fixed or budgets or job.job.within is not None):
        return (
            conflict(job.job)
            if rules.has_rivals and not any(job.fixed)
            else _cannot_keep(scope, [*terms, "the fixed stations"])
        )
    capped = job.cycle_time and (job.stations or job.job.within is not None)
    if capped and not (any(job.fixed) or budgets or rules.has_rivals or rules.return_times):
        return _too_few(scope, scope.stations_allowed + 1)
    terms += [*budgets, *fixed] + ["the fixed stations"] * (any(job.fixed) and not fixed)
    terms += ["the changeovers back to each station's first step"] * bool(job.cycle_time and rules.return_times)
    return _cannot_keep(scope, terms + ["one way for each part"] * rules.has_rivals)


def notices(job: LineJob) -> list[str]:
    """Of steps that need several workers, and of optional parts that no line can hold."""
    scope = Scope(job)
    rules, outline, cycle_time = scope.rules, scope.outline, job.cycle_time
    if blocked_requirement(scope.job.job):
        return []
    found = []
    if cycle_time and (long := [step for step in outline.steps if scope.lengths[step] > cycle_time]):
        each = [
            f"{rules.names[s]} ({_time(scope, scope.lengths[s])}, {job.workers_for(scope.lengths[s])} workers)"
            for s in long
        ]
        found.append(
            f"{listing(each, most=4)} {'outlasts' if len(long) == 1 else 'outlast'} the cycle time of {_time(scope, cycle_time)}."
            " Several workers then stand side by side and take units in turn, which may need a second machine."
        )
    lost = sorted({rules.part_of[step] for step in scope.lengths} - outline.ways.keys())
    causes = [
        f"{rules.names[step]} {_unfit(scope, step)}"
        for step in scope.unfit
        if rules.part_of[step] in lost and _is_own_fault(scope, step)
    ]
    if lost:
        ids = listing(rules.parts[part].id for part in lost)
        why = "; ".join(causes[:3]) + "; and so on" * (len(causes) > 3) or "what must come first does not fit"
        found.append(f"{ids} can never be on this line, and {'stays' if len(lost) == 1 else 'stay'} in: {why}.")
    return found


def _for_one_worker(job: Job) -> Job:
    """Without changeovers or a limit on time. A line's steps use no less of any resource than they do there."""
    bare = {"changeover": Changeover(), "tool_change": Change(), "direction_change": Change()}
    return replace(job, product=job.product.model_copy(update=bare), within=None)


def _unfit_requirement(scope: Scope) -> str:
    rules, asked = scope.rules, scope.asked
    open_steps = set(scope.outline.steps)
    names = [*sorted(asked.job.required_ways), *(rules.parts[part].id for part in sorted(rules.required))]
    wanted = {name: [step for step in rules.steps_named(name) if step in scope.lengths] for name in names}
    wanted = {name: steps for name, steps in wanted.items() if open_steps.isdisjoint(steps)}
    longest = {name: min(scope.longest[step] for step in steps) for name, steps in wanted.items()}
    name = max(longest, key=lambda name: (longest[name][0], longest[name][1] in wanted[name]))
    length, culprit = longest[name]
    if length > scope.room:
        return (
            f"{name} is required, but {_via(scope, name, culprit)} {_unfit(scope, culprit)}. {_remedy(scope, length)}"
        )
    name = next(iter(wanted))
    culprit = _first_unfit(scope, wanted[name])
    if culprit is None:
        return str(blocked_requirement(scope.job.job)).replace("is stuck", "is too long or at the wrong station")
    return f"{name} is required, but {_via(scope, name, culprit)} {_unfit(scope, culprit)}."


def _first_unfit(scope: Scope, steps: list[int]) -> int | None:
    """Breadth first back through the needs that cannot be met, to a step that does not fit by itself."""
    rules, open_steps, queue = scope.rules, set(scope.outline.steps), list(steps)
    for step in queue:
        if step in scope.unfit and _is_own_fault(scope, step):
            return step
        for need in (*({each} for each in rules.after[step]), *rules.groups[step]):
            if open_steps.isdisjoint(need):
                queue += sorted(need.intersection(scope.lengths).difference(queue))
    return None


def _is_own_fault(scope: Scope, step: int) -> bool:
    fixed = scope.asked.fixed[step] or 0
    return scope.lengths[step] > scope.room or fixed > scope.stations_allowed or _later_need(scope, step) is not None


def _later_need(scope: Scope, step: int) -> int | None:
    """A step that must come before this one, and is fixed at a later station."""
    rules, fixed = scope.rules, scope.asked.fixed[step]
    for need in (*({each} for each in rules.after[step]), *rules.groups[step]):
        reached = [scope.earliest[member] for member in need if member in scope.earliest]
        if fixed and reached and min(reached)[0] > fixed:
            return min(reached)[1]
    return None


def _via(scope: Scope, name: str, culprit: int) -> str:
    if culprit in scope.rules.steps_named(name):
        return "it" if scope.rules.names[culprit] == name else scope.rules.names[culprit]
    return f"it needs {scope.rules.names[culprit]}, which"


def _unfit(scope: Scope, step: int) -> str:
    """What is wrong with a step that does not fit by itself, as the rest of a sentence."""
    job, rules, length = scope.asked, scope.rules, scope.lengths[step]
    if (earlier := _later_need(scope, step)) is not None and length <= scope.room:
        other = f"{rules.names[earlier]}, which is fixed at station {job.fixed[earlier]}"
        return f"is fixed at station {job.fixed[step]} and must come after {other}"
    if length <= scope.room:
        return f"is fixed at station {job.fixed[step]}, and the line has at most {_stations(scope.stations_allowed)}"
    extras = ["delay"] * (length > rules.channels[TIME].own[step] + job.margin(job.variances[step])) + [
        "margin"
    ] * bool(job.variances[step])
    takes = f"takes {_time(scope, length)}" + (f" with its {listing(extras)}" if extras else "")
    if job.cycle_time is None:
        return f"{takes}, and the time allowed leaves a cycle time of {_time(scope, scope.room)}"
    if not job.parallel:
        return f"{takes}, more than the cycle time of {_time(scope, job.cycle_time)} for one worker"
    return f"{takes} and so needs {job.workers_for(length)} workers, on a line of at most {_stations(scope.stations_allowed)}"


def _remedy(scope: Scope, length: int) -> str:
    job = scope.asked
    if job.cycle_time is None or (job.parallel and not job.stations):
        return "Allow more time."
    least = -(-length // job.stations) if job.parallel and job.stations else length
    return f"A cycle time of at least {_time(scope, least)} is needed."


def _crowded_start(scope: Scope) -> str | None:
    """Whether required steps that are fixed early need more before them than the first stations hold."""
    job, rules, outline = scope.job, scope.rules, scope.outline
    if job.cycle_time is None:
        return None
    last_station = {
        part: max(stations)
        for part in outline.required
        if all(stations := [job.fixed[step] or 0 for step in outline.ways[part]])
    }
    workers = [job.workers_for(scope.greatest_length(step)) if job.parallel else 1 for step in outline.steps]
    for station in sorted(set(last_station.values())):
        due = sorted(part for part, last in last_station.items() if last <= station)
        work = sum(_quickest(scope, part) for part in outline.with_needs(due))
        room = job.cycle_time * (station + sum(count - 1 for count in nlargest(station, workers)))
        if work > room:
            ids = listing(rules.parts[part].id for part in due)
            holds = "station 1 holds" if station == 1 else f"stations 1 to {station} hold"
            return (
                f"{ids} must be out by station {station}. With all that must come first, that takes {_time(scope, work)},"
                f" and {holds} only {_time(scope, room)}."
            )
    return None


def _too_little_time(scope: Scope) -> str | None:
    work, cycle_time = sum(_quickest(scope, part) for part in scope.outline.required), scope.job.cycle_time
    if cycle_time is None:
        allowed = f"the required parts need at least {_time(scope, work)}, but the time allowed is {_time(scope, scope.time_allowed)}."
        return allowed if work > scope.time_allowed else None
    needed = max(-(-work // cycle_time), bool(scope.outline.required))
    return _too_few(scope, needed) if needed > scope.stations_allowed else None


def _too_few(scope: Scope, needed: int) -> str:
    job, allowed = scope.job, scope.stations_allowed
    given = f"{_stations(allowed)} {'is' if allowed == 1 else 'are'} too few"
    if job.stations != allowed:
        given = (
            f"the time allowed of {_time(scope, scope.time_allowed)} pays for {_stations(allowed)}, which is too few"
        )
    at_least = f"at least {_stations(needed)} {'is' if needed == 1 else 'are'} needed"
    return f"{given}: at a cycle time of {_time(scope, job.cycle_time or 0)}, {at_least} for the required parts."


def _cannot_keep(scope: Scope, terms: list[str]) -> str:
    required = listing(scope.rules.parts[part].id for part in sorted(scope.rules.required))
    return f"the required parts ({required}) cannot keep to {listing(terms)}{' together' * (len(terms) > 1)}."


def _quickest(scope: Scope, part: int) -> int:
    return min(scope.rules.channels[TIME].own[step] for step in scope.outline.ways[part])


def _time(scope: Scope, time: int) -> str:
    return with_unit(decimal(time), scope.job.job.product.time_unit)


def _stations(count: int) -> str:
    return f"{count:,} station{'s' * (count != 1)}"
