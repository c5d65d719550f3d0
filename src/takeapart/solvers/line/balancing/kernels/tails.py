"""Bounds on the end of the line that a step and its followers take up, after Johnson (1988)."""

from takeapart.solvers.compiled.jit import Ints, inner, kernel
from takeapart.solvers.line.balancing.kernels.candidates import Scales, has

# The rows of `tails`. By step: the stations that it and its followers need, and the time that lies behind it, if the
# stations are laid end to end with each load pushed to the back of its own. Then the steps done, most behind first.
STATIONS, BEHIND, RANKED = range(3)


@inner
def _stations_by_weight(scales: Scales, followers: Ints, step: int) -> int:
    most = 1
    for scale in range(len(scales.capacity)):
        weight = scales.weight[step, scale]
        for other in range(len(scales.weight)):
            weight += has(followers, other) * scales.weight[other, scale]
        most = max(most, -(-weight // scales.capacity[scale]))
    return most


@kernel
def find_tails(scales: Scales, followers: Ints, order: Ints, tails: Ints, start: int, stop: int) -> None:
    """`order` has each step after its followers. This does those from `start` to `stop`.

    The followers that each have at least some time behind them lie one after another before that time. A step has
    all later stations behind it. And a step that would lie across two stations must end with the earlier one.
    """
    cycle = scales.capacity[0]
    for done in range(start, stop):
        step, work = order[done], 0
        stations = _stations_by_weight(scales, followers[step], step)
        behind = (stations - 1) * cycle
        for place in range(done):
            other = tails[RANKED, place]
            if has(followers[step], other):
                work += scales.weight[other, 0]
                behind = max(behind, work + tails[BEHIND, other])
        if behind % cycle + scales.weight[step, 0] > cycle:
            behind += cycle - behind % cycle
        tails[STATIONS, step] = max(stations, -(-(behind + scales.weight[step, 0]) // cycle))
        tails[BEHIND, step], place = behind, done
        while place and tails[BEHIND, tails[RANKED, place - 1]] < behind:
            tails[RANKED, place] = tails[RANKED, place - 1]
            place -= 1
        tails[RANKED, place] = step
