"""What is worked out about the steps for one cycle time, before any pass."""

import math
from typing import NamedTuple

import numpy as np

from takeapart.solvers.compiled.jit import Ints
from takeapart.solvers.compiled.loading import Call
from takeapart.solvers.line.balancing.arrays import Arrays, Links
from takeapart.solvers.line.balancing.graph import BACK, FRONT
from takeapart.solvers.line.balancing.kernels.candidates import SCALES, Scales
from takeapart.solvers.line.balancing.kernels.knapsack import heaviest_load
from takeapart.solvers.line.balancing.kernels.tails import STATIONS, find_tails
from takeapart.solvers.line.balancing.scales import Scale, scale_by_prices, scales_by_parts
from takeapart.solvers.line.balancing.work import CALL_WORK, SLICE, Sliced

# Tails take the square of the steps, for each cycle time. Beyond this many, the time is better spent on passes.
MOST_STEPS_FOR_TAILS = 1500


class Question(NamedTuple):
    scales: Scales  # time first, and then the tightest
    tails: tuple[Ints, Ints]  # [end][step]: the stations that it and its followers need
    least_stations: int


def question_calls(arrays: Arrays) -> list[Call]:
    ints, table = arrays.times, arrays.links[FRONT].followers
    return [
        (find_tails, (Scales(table, ints), table, ints, table, 0, 0)),
        (heaviest_load, (ints, ints, ints, np.zeros((1, 1), np.uint8), np.zeros(1, np.uint8))),
    ]


def pose(arrays: Arrays, cycle: int, with_prices: bool) -> Sliced[Question]:
    times = arrays.times if arrays.with_setups else _lengthened(arrays.times, cycle)
    room = max(cycle, 1)  # a bound for a longer cycle holds too
    others = scales_by_parts(times, room)
    if with_prices:
        others.append((yield from scale_by_prices(times, room)))
    others.sort(key=lambda scale: -scale.stations)
    chosen = [Scale(times, room), *others[: SCALES - 1]]
    weights, capacities = zip(*chosen, strict=True)
    scales = Scales(np.stack(weights, axis=1), np.array(capacities, np.int64))
    yield 10 * CALL_WORK + 20 * arrays.size
    front = yield from _tails(arrays.links[FRONT], scales)
    back = yield from _tails(arrays.links[BACK], scales)
    scales.capacity[0] = cycle
    least = max(int((front + back - 1).max()), *(math.ceil(scale.stations) for scale in chosen))
    return Question(scales, (front, back), least)


def _lengthened(times: Ints, cycle: int) -> Ints:
    """Without setups, a step beside which no other fits may as well take the whole cycle: the same loads fit."""
    return np.where(times + times.min() > cycle, cycle, times)


def _tails(links: Links, scales: Scales) -> Sliced[Ints]:
    size = len(links.inwards)
    if size > MOST_STEPS_FOR_TAILS:
        return np.ones(size, np.int64)
    found, steps = np.zeros((3, size), np.int64), 1 + 2 * SLICE // size
    for start in range(0, size, steps):
        stop = min(start + steps, size)
        find_tails(scales, links.followers, links.inwards, found, start, stop)
        yield CALL_WORK + (stop - start) * stop // 2
    return np.array(found[STATIONS])
