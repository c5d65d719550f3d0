"""The front door: a greedy line and a simple bound, and then the compiled search if they do not meet."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from takeapart.model.options import Options
from takeapart.solvers.clock import Clock
from takeapart.solvers.line.balancing.bounds import PackingBounds, divide_up
from takeapart.solvers.line.balancing.goals import FewestStations, Goal, ShortestCycle
from takeapart.solvers.line.balancing.graph import BACK, FRONT, Graph, Stations, Steps
from takeapart.solvers.line.balancing.greedy import Greedy
from takeapart.solvers.line.balancing.setups import common_factor, divided, greedy_line, with_least_setups_in_times

OnBetter = Callable[[Stations], object]

# The loads that one greedy line may try, over all its stations: about a hundredth of a second.
GREEDY_TRIES = 6_000
# Greedy lines bisect the cycle time this often. The search does the rest far quicker.
GREEDY_BISECTIONS = 8
# Up to this many steps, all greedy lines together take so little that they are made whatever the clock says.
FEW_STEPS = 500
# The rounds spent on the bound that leaves setups out: half a second, and most problems take a fraction of that.
RELAXED_ROUNDS = 25
# The kernels' sums reach a few times the work of a line, and must fit 63 bits.
MOST_WORK = 2**60


class Balance(NamedTuple):
    stations: Stations  # none is empty, and each is in the order of work
    bound: int  # the proven least number of stations, or cycle time
    evaluations: int


def fewest_stations(
    steps: Steps, cycle_time: int, options: Options, clock: Clock, on_better: OnBetter | None = None
) -> Balance:
    """The line with the fewest stations that could be found. Each step must fit a station by itself."""
    if not steps.times:
        return Balance([], 0, 0)
    graph, unit = _simplified(steps)
    if (longest := unit * graph.cycle_time([[step] for step in range(graph.size)])) > cycle_time:
        raise ValueError(f"a step takes {longest}, which is longer than the cycle time of {cycle_time}")
    if graph.load(order := graph.views[FRONT].order) <= cycle_time // unit:
        return Balance([order], 1, 1)
    cycle = cycle_time // unit
    goal = FewestStations(graph, cycle, PackingBounds(graph.times).stations(max(cycle, 1)), _greedy(graph)(cycle))
    evaluations = _solve(goal, _fuller_lines(goal), options, clock, on_better)
    return Balance(goal.line, goal.bound, evaluations)


def shortest_cycle(
    steps: Steps, stations: int, options: Options, clock: Clock, on_better: OnBetter | None = None
) -> Balance:
    """The line of at most so many stations with the shortest cycle time that could be found."""
    if stations < 1:
        raise ValueError(f"a line needs at least one station, not {stations}")
    if not steps.times:
        return Balance([], 0, 0)
    graph, unit = _simplified(steps)
    stations, order = min(stations, graph.size), graph.views[FRONT].order
    bound = PackingBounds(graph.times).cycle_time(stations) if graph.total else 0
    goal, greedy = ShortestCycle(graph, stations, bound, [list(order)]), _greedy(graph)
    # With this much room and no setups, every station but the last takes more than its even share.
    goal.offer(greedy(divide_up(goal.value, stations) + max(graph.times)))
    evaluations = _solve(goal, _quicker_lines(goal, greedy), options, clock, on_better)
    return Balance(goal.line, goal.bound * unit, evaluations)


def _simplified(steps: Steps) -> tuple[Graph, int]:
    """The same problem in the largest unit of time that serves, and that unit."""
    if steps.setups:
        steps = with_least_setups_in_times(steps, steps.setups)
    unit = math.gcd(*steps.times, common_factor(steps.setups) if steps.setups else 0) or 1
    setups = steps.setups and divided(steps.setups, unit)
    return Graph(Steps([time // unit for time in steps.times], steps.after, setups)), unit


def _greedy(graph: Graph) -> Callable[[int], Stations]:
    return partial(greedy_line, graph, graph.setups) if graph.setups else Greedy(graph, FRONT).line


def _fuller_lines(goal: Goal) -> Iterator[Stations]:
    if not goal.graph.setups:
        cycle, stations = goal.cycle_and_stations(goal.bound)
        for end in (FRONT, BACK):
            yield Greedy(goal.graph, end).line(cycle, divide_up(GREEDY_TRIES, stations))


def _quicker_lines(goal: Goal, greedy: Callable[[int], Stations]) -> Iterator[Stations]:
    yield from _fuller_lines(goal)
    too_short = goal.bound - 1
    for _ in range(GREEDY_BISECTIONS):
        cycle = (too_short + goal.value + 1) // 2
        yield greedy(cycle)
        if goal.value > cycle:
            too_short = cycle


def _solve(
    goal: Goal, greedy_lines: Iterator[Stations], options: Options, clock: Clock, on_better: OnBetter | None
) -> int:
    """Improves the goal's line and its bound in place. Gives the number of lines and loads that were evaluated."""

    def announce() -> None:
        if on_better:
            on_better([list(station) for station in goal.line])

    announce()
    evaluations = 1
    while not goal.proven and (goal.graph.size <= FEW_STEPS or not clock.over()) and (line := next(greedy_lines, None)):
        evaluations += 1
        if goal.offer(line):
            announce()
    too_large = math.prod(goal.cycle_and_stations(goal.value)) > MOST_WORK
    if goal.proven or clock.over() or options.iterations == 0 or too_large:
        return evaluations
    with clock.paused():
        from takeapart.solvers.line.balancing.rounds import search
    if goal.graph.setups:
        relaxed = replace(goal, graph=goal.graph.without_setups())
        evaluations += search(relaxed, options, clock, RELAXED_ROUNDS)
        goal.bound = relaxed.bound
    return evaluations + search(goal, options, clock, options.iterations, announce)
