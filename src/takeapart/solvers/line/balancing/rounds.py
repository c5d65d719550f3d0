"""Runs the lanes in rounds of counted work. They share only between rounds, so neither timing nor the number of
threads bears on the line that is found: they only decide after which round the run ends."""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from takeapart.model.options import Options
from takeapart.solvers.clock import Clock
from takeapart.solvers.compiled.loading import load_kernels
from takeapart.solvers.line.balancing.arrays import Arrays
from takeapart.solvers.line.balancing.goals import Goal
from takeapart.solvers.line.balancing.lanes import LANES, Lane
from takeapart.solvers.machine import available_cores

# A lane's work in one round: about a sixtieth of a second, so that a stop is soon heard.
ROUND_WORK = 1_000_000


def search(
    goal: Goal, options: Options, clock: Clock, most_rounds: int | None, announce: Callable[[], object] = tuple
) -> int:
    """Improves the goal's line and its bound until they meet or the run ends. Gives the number of loads evaluated."""
    if goal.proven or clock.over():
        return 0
    arrays, memory = Arrays(goal.graph), options.memory_limit * 2**20 // len(LANES)
    lanes = [Lane(number, goal, arrays, memory, options.seed) for number in range(len(LANES))]
    if not load_kernels(lanes[0].calls(), clock):
        return 0
    own = 1 if (options.workers or available_cores()) > 1 else len(lanes)
    rounds, endless = 0, most_rounds is None and clock.limit == math.inf
    with ThreadPoolExecutor(len(lanes) - 1, "takeapart") as pool:
        while not goal.proven and rounds != most_rounds and not clock.over():
            others = [pool.submit(lane.advance, ROUND_WORK) for lane in lanes[own:]]
            for lane in lanes[:own]:
                lane.advance(ROUND_WORK)
            for other in others:
                other.result()
            if _share(goal, lanes):
                announce()
            rounds += 1
            clock.report("searching", 1, rounds / options.iterations if options.iterations else None)
            if endless and all(lane.at_widest for lane in lanes):
                break
    return sum(lane.beam.loads for lane in lanes)


def _share(goal: Goal, lanes: list[Lane]) -> bool:
    """Says whether there is a better line."""
    before = goal.value
    for lane in lanes:
        goal.bound = max(goal.bound, lane.goal.bound)
        if lane.goal.value < goal.value:
            goal.line, goal.value = lane.goal.line, lane.goal.value
    for lane in lanes:
        lane.goal.line, lane.goal.value, lane.goal.bound = goal.line, goal.value, goal.bound
    return goal.value < before
