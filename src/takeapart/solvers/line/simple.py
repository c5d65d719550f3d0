"""Where every step is taken and only time is at stake, a line is the textbook problem of `balancing/`."""

import numpy as np

from takeapart.model.channels import LOSS, TIME
from takeapart.model.options import Options
from takeapart.solvers.clock import Clock
from takeapart.solvers.line.balancing import Setups, Steps, fewest_stations, shortest_cycle
from takeapart.solvers.line.changeovers import MOST_STEPS, changeover_tables
from takeapart.solvers.line.scope import Scope
from takeapart.solvers.line.standing import Standing


def as_simple(scope: Scope) -> Steps | None:
    """The open steps in their order, unless the job has something that the textbook problem lacks."""
    job, rules, outline = scope.job, scope.rules, scope.outline
    number = {step: place for place, step in enumerate(outline.steps)}
    if not number or len(outline.required) < len(number) or scope.changeovers not in ([], [TIME]):
        return None
    times, after = [], []
    for step in number:
        groups = [group & number.keys() for group in rules.groups[step]]
        if job.fixed[step] or job.variances[step] or any(len(group) > 1 for group in groups):
            return None
        times.append(scope.lengths[step])
        after.append([number[earlier] for earlier in sorted(rules.after[step].union(*groups))])
        if times[-1] != scope.greatest_length(step) or job.workers_for(times[-1]) > 1:
            return None
    if not scope.changeovers:
        return Steps(times, after)
    if len(number) > MOST_STEPS:
        return None
    kinds, changeovers, returns = changeover_tables(scope, outline.steps, [TIME])
    setups = Setups(*(table[np.ix_(kinds, kinds)].tolist() for table in (changeovers[:, :, 0], returns)))
    fit_alone = job.cycle_time is None or max(times + returns.diagonal()[kinds]) <= job.cycle_time
    return Steps(times, after, setups) if fit_alone else None


def balance(standing: Standing, steps: Steps, options: Options, clock: Clock) -> None:
    scope, job = standing.scope, standing.scope.job
    names = [scope.rules.names[step] for step in scope.outline.steps]
    if job.cycle_time:
        found = fewest_stations(steps, job.cycle_time, options, clock)
    else:
        found = shortest_cycle(steps, scope.most_stations, options, clock)
    # No changeover costs or uses anything that counts.
    walk = scope.rules.walk(names)
    standing.least_time = found.bound * (job.cycle_time or scope.most_stations)
    standing.limit([] if any(walk.overdrafts()) else [(standing.least_time, walk.sums[LOSS])])
    standing.try_out(tuple(tuple(names[step] for step in station) for station in found.stations))
    standing.evaluations += found.evaluations
