"""The proof on lines too long to enumerate, where its bans and its memory come into play, against a plain recursion."""

import math
from random import Random

from takeapart.model.channels import LOSS, TIME
from takeapart.solvers.clock import Clock
from takeapart.solvers.line.causes import plain_cause
from takeapart.solvers.line.ceiling import find_ceiling, least_figures
from takeapart.solvers.line.proof import LineProof
from takeapart.solvers.line.scope import Scope
from takeapart.solvers.line.standing import Standing, unbeaten
from takeapart.solvers.proof.effort import Effort
from tests.support.lines import line_job


def question(seed):
    """Nine parts whose order within a station does not count."""
    random = Random(seed)
    cycle_time = random.choice([10, 12, 15])
    fixing, spreading, long, grouping = (random.random() < 0.3 for _ in range(4))
    parts = []
    for number in range(9):
        part = {
            "id": number,
            "time": random.choice([*range(9), cycle_time, *[cycle_time + 3, 2 * cycle_time] * long]),
            "revenue": random.choice([0, 0, -2, 1, 2, 3, 5, 8]),
            "after": [earlier for earlier in range(number) if random.random() < 0.22],
            "required": random.random() < 0.1,
            "spread": random.choice([0, 0.5, 1]),
        }
        if fixing and random.random() < 0.2:
            part["fixed_station"] = random.randint(1, 5)
        if grouping and number > 2 and random.random() < 0.3:
            part["after_any"] = [random.sample(range(number), 2)]
        parts.append(part)
    terms = random.choice([{"cycle_time": cycle_time}, {"cycle_time": cycle_time, "stations": 4}, {"stations": 3}])
    return line_job({"parts": parts}, terms | {"parallel": random.random() < 0.7, "confidence": 0.5 + 0.4 * spreading})


def by_recursion(job):
    """Station by station, the fewest workers or the shortest cycle with which each set of steps can be out."""
    rules, cycle_time = job.rules, job.cycle_time

    def load(steps):
        return sum(rules.channels[TIME].own[step] for step in steps) + job.margin(sum(job.variances[s] for s in steps))

    closed = [frozenset()]
    for step in range(len(rules.names)):
        closed += [steps | {step} for steps in closed if all(steps & need for need in rules.needs(step))]
    best, points = {frozenset(): 0}, [] if rules.required else [(0, 0)]
    for number in range(1, (job.stations or len(rules.names) + 5) + 1):
        earlier, best = best, {}
        for before, size in earlier.items():
            for after in closed:
                if before <= after and all(job.fixed[step] in (None, number) for step in after - before):
                    work = load(after - before)
                    workers = max([job.workers_for(load([step])) for step in after - before if job.parallel], default=1)
                    if not cycle_time:
                        best[after] = min(max(size, work), best.get(after, math.inf))
                    elif work <= workers * cycle_time and size + workers <= (job.stations or math.inf):
                        best[after] = min(size + workers, best.get(after, math.inf))
        for steps, size in best.items():
            if rules.required <= steps:
                points.append((size * (cycle_time or job.stations), sum(rules.channels[LOSS].own[s] for s in steps)))
    return unbeaten(points)


def test_the_proof_finds_the_same_front():
    for seed in range(40):
        scope, clock = Scope(job := question(seed)), Clock(None)
        standing = Standing(scope)
        if not plain_cause(scope):
            least = least_figures(scope)
            ceiling = find_ceiling(scope, least, Effort(clock, 2**30, 1e12 * (seed % 2)))
            standing.limit(ceiling.points)
            standing.try_out(())
            if not standing.proven:
                LineProof(standing, least, ceiling, 64, clock).advance(1e12)
            assert standing.proven
        assert standing.front == by_recursion(job), seed
