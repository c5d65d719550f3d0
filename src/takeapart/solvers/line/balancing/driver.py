"""The front door: a greedy line and a simple bound, and then the compiled search if they do not meet."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

from takeapart.model.options import Options
from takeapart.solvers.clock import Clock
from takeapart.solvers.line.balancing.bounds import PackingBounds, divide_up
from takeapart.solvers.line.balancing.goals import FewestStations, Goal, ShortestCycle
from takeapart.solvers.line.balancing.graph import BACK, FRONT, Graph, Stations, Steps
from takeapart.solvers.line.balancing.greedy import Greedy

OnBetter = Callable[[Stations], object]

# The loads that one greedy line may try, over all its stations: about a hundredth of a second.
GREEDY_TRIES = 6_000
# Greedy lines bisect the cycle time this often. The search does the rest far quicker.
GREEDY_BISECTIONS = 6
# The kernels' sums reach a few times the total time, and must fit 63 bits.
LARGEST_TOTAL = 2**59


class Balance(NamedTuple):
    stations: Stations  # none is empty, and each is in an order that precedence allows
    bound: int  # the proven least number of stations, or cycle time
    evaluations: int


def fewest_stations(
    steps: Steps, cycle_time: int, options: Options, clock: Clock, on_better: OnBetter | None = None
) -> Balance:
    """The line with the fewest stations that could be found. No step may be longer than the cycle time."""
    if max(steps.times, default=0) > cycle_time:
        raise ValueError(f"a step takes {max(steps.times)}, which is longer than the cycle time of {cycle_time}")
    graph, unit = _in_largest_unit(steps)
    cycle = max(min(cycle_time // unit, graph.total), 1)
    forwards = Greedy(graph, FRONT)
    bound = PackingBounds(graph.times).stations(cycle) if graph.size else 0
    goal = FewestStations(graph, cycle, bound, forwards.line(cycle, 1))
    evaluations = _solve(goal, _fuller_lines(goal, forwards), options, clock, on_better)
    return Balance(graph.in_order(goal.line), goal.bound, evaluations)


def shortest_cycle(
    steps: Steps, stations: int, options: Options, clock: Clock, on_better: OnBetter | None = None
) -> Balance:
    """The line of at most so many stations with the shortest cycle time that could be found."""
    if stations < 1:
        raise ValueError(f"a line needs at least one station, not {stations}")
    graph, unit = _in_largest_unit(steps)
    forwards = Greedy(graph, FRONT)
    bound = PackingBounds(graph.times).cycle_time(stations) if graph.total else 0
    # With this much room, every station but the last takes more than its even share.
    roomy = divide_up(graph.total, stations) + max(graph.times, default=0)
    goal = ShortestCycle(graph, stations, bound, forwards.line(roomy, 1))
    evaluations = _solve(goal, _quicker_lines(goal, forwards), options, clock, on_better)
    return Balance(graph.in_order(goal.line), goal.bound * unit, evaluations)


def _in_largest_unit(steps: Steps) -> tuple[Graph, int]:
    times = [int(time) for time in steps.times]
    unit = math.gcd(*times) or 1
    return Graph([time // unit for time in times], [list(map(int, each)) for each in steps.after]), unit


def _fuller_lines(goal: Goal, forwards: Greedy) -> Iterator[Stations]:
    cycle, stations = goal.cycle_and_stations(goal.bound)
    tries = divide_up(GREEDY_TRIES, stations)
    yield forwards.line(cycle, tries)
    yield Greedy(goal.graph, BACK).line(cycle, tries)


def _quicker_lines(goal: Goal, forwards: Greedy) -> Iterator[Stations]:
    yield from _fuller_lines(goal, forwards)
    too_short = goal.bound - 1
    for _ in range(GREEDY_BISECTIONS):
        cycle = (too_short + goal.value + 1) // 2
        yield forwards.line(cycle, 1)
        if goal.value > cycle:
            too_short = cycle


def _solve(
    goal: Goal, greedy_lines: Iterator[Stations], options: Options, clock: Clock, on_better: OnBetter | None
) -> int:
    """Improves the goal's line and its bound in place. Gives the number of lines and loads that were evaluated."""

    def announce() -> None:
        if on_better:
            on_better(goal.graph.in_order(goal.line))

    announce()
    evaluations = 1
    while not goal.proven and not clock.over() and (line := next(greedy_lines, None)):
        evaluations += 1
        if goal.offer(line):
            announce()
    if goal.proven or clock.over() or options.iterations == 0 or goal.graph.total > LARGEST_TOTAL:
        return evaluations
    with clock.paused():
        from takeapart.solvers.line.balancing.rounds import search
    return evaluations + search(goal, options, clock, announce)
