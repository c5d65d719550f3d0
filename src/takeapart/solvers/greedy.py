"""A rough front at next to no cost, so that a run which is stopped at its very start still has plans."""

import math

from takeapart.model.channels import LOSS, TIME
from takeapart.model.job import Job, limits
from takeapart.model.walk import Walk


def greedy_order(job: Job) -> list[int]:
    """Steps after those that are done: first what is required, then what leads to the best rate of profit."""
    rules = job.rules
    losses, times = rules.channels[LOSS].own, rules.channels[TIME].own
    steps = rules.indices(job.removable)
    rate = {
        step: math.inf if rules.part_of[step] in rules.required else -losses[step] / (times[step] + 1) for step in steps
    }
    for step in reversed(steps):
        for earlier in rules.after[step].union(*rules.groups[step]) & rate.keys():
            rate[earlier] = max(rate[earlier], rate[step])
    gone, order = set(rules.indices(job.done)), []
    out = {rules.part_of[step] for step in gone}
    for step in sorted(steps, key=lambda step: -rate[step]):
        if (
            rules.part_of[step] not in out
            and rules.after[step] <= gone
            and not any(map(gone.isdisjoint, rules.groups[step]))
        ):
            order.append(step)
            gone.add(step)
            out.add(rules.part_of[step])
    return order


def greedy_plans(job: Job) -> list[tuple[str, ...]]:
    """The feasible beginnings of that order."""
    rules, limit_of = job.rules, limits(job)

    def is_plan(walk: Walk) -> bool:
        return rules.required <= walk.out.keys() and all(walk.sums[each] <= limit for each, limit in limit_of.items())

    walk, sequence = rules.walk(job.done), job.done
    plans = [sequence] if is_plan(walk) else []
    for step in greedy_order(job):
        walk.extend([step])
        sequence += (rules.names[step],)
        if is_plan(walk):
            plans.append(sequence)
    return plans
