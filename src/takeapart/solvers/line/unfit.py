"""In words: the steps that outlast the cycle, and those that no line can hold."""

from takeapart.model.channels import TIME
from takeapart.model.errors import listing
from takeapart.model.line_job import LineJob
from takeapart.model.numbers import decimal, with_unit
from takeapart.solvers.infeasibility import blocked_requirement
from takeapart.solvers.line.scope import Scope

# A notice gives so many steps with their figures.
MOST_NAMED = 4


def notices(job: LineJob) -> list[str]:
    """Of steps that need several workers, and of optional parts that no line can hold."""
    scope = Scope(job)
    return [] if blocked_requirement(scope.job.job) else list(filter(None, [_side_by_side(scope), _left_in(scope)]))


def _side_by_side(scope: Scope) -> str:
    job, lengths = scope.job, scope.lengths
    long = [
        f"{scope.step_called(step)} ({time_in_words(scope, lengths[step])}, {workers} workers)"
        for step in scope.outline.steps
        if (workers := job.workers_for(lengths[step])) > 1
    ]
    if not long:
        return ""
    verb, cycle_time = "outlasts" if len(long) == 1 else "outlast", time_in_words(scope, job.cycle_time or 0)
    return (
        f"{listing(long, most=MOST_NAMED)} {verb} the cycle time of {cycle_time}. Several workers then stand side by"
        " side and take units in turn, which may need a second machine."
    )


def _left_in(scope: Scope) -> str:
    rules = scope.rules
    lost = sorted({rules.part_of[step] for step in scope.lengths} - scope.outline.ways.keys())
    if not lost:
        return ""
    culprits = [step for step in scope.unfit if _is_at_fault(scope, step)]
    faults = [f"{scope.step_called(step)} {_fault(scope, step)}" for step in culprits[:MOST_NAMED]]
    faults += ["and so on"] if len(culprits) > MOST_NAMED else []
    ids, verb = scope.parts_called(lost), "stays" if len(lost) == 1 else "stay"
    return f"{ids} can never be on this line, and {verb} in: {'; '.join(faults)}."


def unfit_requirement(scope: Scope) -> str:
    """Why a required part cannot come out once the steps that do not fit are barred."""
    rules, open_steps = scope.rules, set(scope.outline.steps)
    names = [*sorted(scope.asked.job.required_ways), *(rules.parts[part].id for part in sorted(rules.required))]
    ways = {name: [step for step in rules.steps_named(name) if step in scope.lengths] for name in names}
    blocked = [name for name in names if open_steps.isdisjoint(ways[name])]
    # The longest step of all that cannot be avoided gives the cycle time at which each of them fits.
    longest = {name: min(scope.longest[step] for step in ways[name]) for name in blocked}
    name = max(blocked, key=lambda name: (longest[name][0], longest[name][1] in ways[name]))
    length, step = longest[name]
    if length > scope.room:
        return f"{_blamed(scope, name, step)} {_remedy(scope, length)}"
    for name in blocked:
        if (culprit := _nearest_culprit(scope, ways[name])) is not None:
            return _blamed(scope, name, culprit)
    required = listing(map(scope.asked.job.called, blocked))
    return f"{required} cannot come out by the ways that fit this line, with one way for each part."


def _nearest_culprit(scope: Scope, steps: list[int]) -> int | None:
    """Breadth first back through the needs that cannot be met."""
    open_steps, queue = set(scope.outline.steps), list(steps)
    for step in queue:
        if _is_at_fault(scope, step):
            return step
        for need in scope.rules.needs(step):
            if open_steps.isdisjoint(need):
                queue += sorted(need.intersection(scope.lengths).difference(queue))
    return None


def _is_at_fault(scope: Scope, step: int) -> bool:
    """Whether it does not fit by itself, and not merely for lack of another step."""
    fixed = scope.asked.fixed[step] or 1
    return scope.lengths[step] > scope.room or fixed > scope.stations_allowed or _later_need(scope, step) is not None


def _later_need(scope: Scope, step: int) -> int | None:
    """A step that must come before this one, and is fixed at a later station."""
    fixed = scope.asked.fixed[step]
    for need in scope.rules.needs(step):
        reached = [scope.earliest[member] for member in need if member in scope.earliest]
        if fixed and reached and min(reached)[0] > fixed:
            return min(reached)[1]
    return None


def _blamed(scope: Scope, name: str, culprit: int) -> str:
    subject = "it" if scope.rules.names[culprit] == name else scope.step_called(culprit)
    if culprit not in scope.rules.steps_named(name):
        subject = f"it needs {subject}, which"
    return f"{scope.asked.job.called(name)} is required, but {subject} {_fault(scope, culprit)}."


def _fault(scope: Scope, step: int) -> str:
    """What is wrong with a step that is at fault, as the rest of a sentence."""
    job, rules, length = scope.asked, scope.rules, scope.lengths[step]
    at_most = f"at most {stations_in_words(scope.stations_allowed)}"
    if not scope.stations_allowed:
        return "needs a station, and the time allowed is less than one cycle"
    if length <= scope.room:
        fixed, earlier = f"is fixed at station {job.fixed[step]}", _later_need(scope, step)
        if earlier is None:
            return f"{fixed}, and the line has {at_most}"
        return (
            f"{fixed} and must come after {scope.step_called(earlier)}, which is fixed at station {job.fixed[earlier]}"
        )
    margin = job.margin(job.variances[step])
    extras = {"delay": length - margin - rules.channels[TIME].own[step], "margin": margin}
    takes = f"takes {time_in_words(scope, length)}"
    if any(extras.values()):
        takes += f" with its {listing(filter(extras.get, extras))}"
    if job.cycle_time is None:
        return f"{takes}, and the time allowed leaves a cycle time of {time_in_words(scope, scope.room)}"
    if job.parallel:
        return f"{takes} and so needs {job.workers_for(length)} workers, on a line of {at_most}"
    return f"{takes}, more than the cycle time of {time_in_words(scope, job.cycle_time)} for one worker"


def _remedy(scope: Scope, length: int) -> str:
    job = scope.asked
    if job.cycle_time is None or (job.parallel and job.stations != scope.stations_allowed):
        return "Allow more time."
    least = -(-length // scope.stations_allowed) if job.parallel else length
    return f"A cycle time of at least {time_in_words(scope, least)} is needed."


def time_in_words(scope: Scope, time: int) -> str:
    return with_unit(decimal(time), scope.job.job.product.time_unit)


def stations_in_words(count: int) -> str:
    return f"{count:,} station{'s' * (count != 1)}"
