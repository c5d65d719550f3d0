"""The line that moves the fewest steps from an earlier one."""

import math
from collections.abc import Sequence
from contextlib import suppress
from random import Random

from takeapart.model.errors import InputError, PlanError
from takeapart.model.line import Layout, Line
from takeapart.model.line_job import LineJob
from takeapart.solvers.line.scope import Scope
from takeapart.solvers.line.ties.annealing import Annealing
from takeapart.solvers.line.ties.arrangement import Relations

# The moves of each run for the nearest line, and how many of those runs are short.
# A step at its earlier station counts -1 there, and any other so much.
NEAREST_MOVES, SHORT_RUNS, STRANGER = (1200, 1200, 1200, 4000, 8000), 3, 0.25


def nearest(job: LineJob, line: Line, earlier: Layout) -> Line:
    """Among the lines that tie with `line`, the one found to leave the most steps at their stations in `earlier`."""
    scope = Scope(job)
    rules, relations = scope.rules, Relations(scope)
    home = {rules.index[name]: number for number, names in enumerate(earlier) for name in names if name in rules.index}
    if not line.sequence:
        return line

    def strangers(number: int, steps: list[int], _: object) -> float:
        return sum([-1 if home.get(step) == number else STRANGER for step in steps])

    with suppress(PlanError, InputError):
        if (unchanged := job.line(earlier)).exact[:2] == line.exact[:2]:
            return unchanged
    annealing = Annealing(relations, line, strangers, Random(0), home)
    start = at_home(scope, line.sequence, home, len(line.stations))
    # Unless that start is feasible, one more step must move. Longer runs are made only while none has found a line.
    enough = sum(strangers(number, rules.indices(names), None) for number, names in enumerate(start)) + 1 + STRANGER
    best = annealing.run(start, 0)
    for number, moves in enumerate(NEAREST_MOVES):
        if best[0] == math.inf or (best[0] > enough and number < SHORT_RUNS):
            best = min(best, annealing.run(start, moves, enough))
    best = min(best, annealing.run(line.stations, NEAREST_MOVES[0] if best[0] == math.inf else 0))
    found = job.line(best[1])
    return found if found.exact[:2] == line.exact[:2] else line


def at_home(scope: Scope, sequence: Sequence[str], home: dict[int, int], count: int) -> Layout:
    """A feasible sequence on so many stations, each step as near to its earlier one as precedence and fixing allow."""
    rules, last = scope.rules, count - 1
    steps = rules.indices(sequence)
    place = {step: number for number, step in enumerate(steps)}
    needs = {
        step: [*rules.after[step], *(min(group & place.keys(), key=place.__getitem__) for group in rules.groups[step])]
        for step in steps
    }
    latest = {step: (scope.job.fixed[step] or last + 1) - 1 for step in steps}
    for step in reversed(steps):
        for earlier in needs[step]:
            latest[earlier] = min(latest[earlier], latest[step])
    stations: list[list[str]] = [[] for _ in range(count)]
    station_of: dict[int, int] = {}
    for step in steps:
        wanted = latest[step] if scope.job.fixed[step] else min(home.get(step, last), latest[step])
        station_of[step] = max([wanted, *(station_of[earlier] for earlier in needs[step])])
        stations[station_of[step]].append(rules.names[step])
    return tuple(map(tuple, stations))
