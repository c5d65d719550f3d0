"""Reasons why a job has no plan that can be seen without solving it."""

from takeapart.model.channels import FIRST_RESOURCE, TIME
from takeapart.model.errors import listing
from takeapart.model.job import Job, limits
from takeapart.model.numbers import LARGEST_TOTAL, decimal, with_unit
from takeapart.model.precedence import names_met, unmet_need
from takeapart.solvers.lower_bound import lower_bound

# A chain of causes longer than this is told by its first links and its last.
MOST_LINKS = 6
# The effort of looking for a shortfall: a few milliseconds before every run, and a tenth of a second after a vain one.
GLANCE, LONG_LOOK = 6_000, 250_000


def shortfall(job: Job, effort: int) -> str | None:
    """Says which limit is lower than every plan needs, or that ways clash, if `effort` is enough to show it."""
    limit_of, unit = limits(job), job.product.time_unit
    if not limit_of and job.rules.required and job.rules.has_rivals:
        limit_of = {TIME: LARGEST_TOTAL}
    for channel, limit in limit_of.items():
        least = lower_bound(job, channel, effort // len(limit_of))
        if least is None:
            return _ways_clash(job)
        if least > limit:
            who, need, most = _obligations(job), decimal(least), decimal(limit)
            if channel == TIME:
                return f"{who} need at least {with_unit(need, unit)}, but the time allowed is {with_unit(most, unit)}."
            name = list(job.product.resources)[channel - FIRST_RESOURCE]
            return f"{who} need at least {need} of {name}, but its budget is {most}."
    return None


def conflict(job: Job) -> str:
    """What to say where there is proof that no plan exists, but no one limit is known to be the cause."""
    budgets = job.product.resources.items()
    bounds = [f"the budget of {budget} for {name}" for name, budget in budgets if budget is not None]
    if job.within is not None:
        bounds.insert(0, f"the time allowed of {with_unit(job.within, job.product.time_unit)}")
    if not bounds:
        return _ways_clash(job)
    together = " together" if len(bounds) > 1 else ""
    ways = ", with one way for each part" if job.rules.has_rivals else ""
    kept = f"{listing(bounds, most=len(bounds))}{together}{ways}"
    return f"{_obligations(job)} ({listing(_still_required(job))}) cannot keep to {kept}."


def _ways_clash(job: Job) -> str:
    required = listing(_still_required(job))
    return f"the required parts ({required}) cannot all come out: that needs two ways of one part."


def _still_required(job: Job) -> list[str]:
    rules = job.rules
    return [job.called(rules.parts[part].id) for part in sorted(rules.required.difference(rules.walk(job.done).out))]


def _obligations(job: Job) -> str:
    obligations = ["the steps done"] if job.done else []
    if _still_required(job):
        obligations.append("the required parts")
    return listing(obligations)


def blocked_requirement(job: Job) -> str | None:
    """Why a required part cannot come out past the steps that are barred, if one cannot."""
    rules = job.rules
    free = names_met(rules.removals[step] for step in rules.indices(job.removable))
    required = [*sorted(job.required_ways), *(part.id for part in rules.parts if part.required)]
    name = next((name for name in required if name not in free), None)
    if name is None:
        return None
    if _is_barred(name, job):
        return f"{job.called(name)} is required, but it is {_why_barred(name, job)}."
    # Breadth first through unmet needs, for the shortest way to a barred step: after_any can lead in circles.
    came_from, queue = {name: name}, [name]
    for current in queue:
        group = _unmet(current, free, job)
        if any(_is_barred(member, job) for member in group):
            break
        for member in group:
            if member not in came_from:
                came_from[member] = current
                queue.append(member)
    else:
        return f"{job.called(name)} is required, but that way can never be taken: what it needs leads into a loop."
    links = [_needs(group, job)]
    while current != name:
        later, current = current, came_from[current]
        group = _unmet(current, free, job)
        links.insert(0, f"needs {_any_of(group, job)}, " + ("which" if len(group) == 1 else f"and {job.called(later)}"))
    if len(links) > MOST_LINKS:
        links[2:-2] = ["through other parts"]
    return f"{job.called(name)} is required, but {' '.join(links)}."


def _unmet(name: str, free: set[str], job: Job) -> tuple[str, ...]:
    """What a part or a step lacks: one of its ways, or a member of a group."""
    rules = job.rules
    if name in rules.index:
        return unmet_need(rules.removals[rules.index[name]].figures, free)
    return tuple(rules.names[step] for step in rules.steps_named(name))


def _is_barred(name: str, job: Job) -> bool:
    return all(job.rules.names[step] in job.barred for step in job.rules.steps_named(name))


def _why_barred(name: str, job: Job) -> str:
    rules, steps = job.rules, job.rules.steps_named(name)
    if all(rules.names[step] in job.stuck for step in steps):
        return "stuck"
    rivals = [rules.names[step] for step in rules.steps_of[rules.part_of[steps[0]]]]
    taken = next(rival for rival in rivals if rival != name and rival in job.forced)
    return f"ruled out by {job.called(taken)}"


def _needs(group: tuple[str, ...], job: Job) -> str:
    barred = [member for member in group if _is_barred(member, job)]
    why = listing(dict.fromkeys(_why_barred(member, job) for member in barred), "or")
    if len(barred) == len(group):
        ending = {1: f"which is {why}", 2: f"and both are {why}"}.get(len(group), f"and all are {why}")
    else:
        rest = listing(job.called(member) for member in group if member not in barred)
        verb = "is" if len(barred) == 1 else "are"
        ending = f"and {listing(map(job.called, barred))} {verb} {why} and {rest} cannot be reached either"
    return f"needs {_any_of(group, job)}, {ending}"


def _any_of(group: tuple[str, ...], job: Job) -> str:
    return listing(map(job.called, group), "or")
