"""What setups add before the search: a leaner form of them, the steps that are safe to move, and a greedy line."""

import math
from typing import cast

import numpy as np
from numpy.typing import NDArray

from takeapart.solvers.line.balancing.graph import BACK, FRONT, Graph, Matrix, Setups, Stations, Steps

# Trying every pair of neighbours for every step takes about a twentieth of a second at this size.
MOST_STEPS_FOR_TRIPLES = 200


def as_arrays(setups: Setups) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    return np.asarray(setups.forward, np.int64), np.asarray(setups.backward, np.int64)


def common_factor(setups: Setups) -> int:
    return math.gcd(*(int(np.gcd.reduce(matrix, axis=None)) for matrix in as_arrays(setups)))


def divided(setups: Setups, unit: int) -> Setups:
    return Setups(*(cast(Matrix, matrix // unit) for matrix in as_arrays(setups)))


def with_least_setups_in_times(steps: Steps, setups: Setups) -> Steps:
    """Each step of a load is entered once and left once, so the least that either takes can be counted as its own
    time. Every load stays as it was, and the bounds, which see only times, get stronger."""
    forward, backward = (matrix.copy() for matrix in as_arrays(setups))
    times = np.array(steps.times, np.int64)
    np.fill_diagonal(forward, backward.diagonal())  # no step follows itself
    for axis in (0, 1):
        least = np.minimum(forward.min(axis, keepdims=True), backward.min(axis, keepdims=True))
        forward -= least
        backward -= least
        times += least.ravel()
    lean = Setups(cast(Matrix, forward), cast(Matrix, backward)) if forward.any() or backward.any() else None
    return Steps(times.tolist(), steps.after, lean)


def removable_steps(times: NDArray[np.int64], setups: Setups) -> NDArray[np.uint8]:
    """Whether going by way of a step is never quicker than going straight: from the middle of a load, or either end."""
    forward, backward = as_arrays(setups)
    removable = times >= max(forward.max(), backward.max())
    if len(times) <= MOST_STEPS_FOR_TRIPLES:
        ways = (forward, forward, forward), (backward, forward, backward), (backward, backward, forward)
        for step in np.flatnonzero(~removable):
            removable[step] = all(
                (straight <= into[:, step, None] + times[step] + out_of[step]).all() for straight, into, out_of in ways
            )
    return np.asarray(removable, np.uint8)


def greedy_line(graph: Graph, setups: Setups, cycle: int) -> Stations:
    """Goes on with the free step that fits after the least setup. A step that fits nowhere overloads a new station."""
    view, (forward, backward) = graph.views[FRONT], as_arrays(setups)
    times, by_urgency = np.array(graph.times), np.argsort([-work for work in view.work_from], kind="stable")
    waiting = np.array([len(earlier) for earlier in graph.views[BACK].next_steps])
    stations: Stations = []
    load = 0  # without the return
    for _ in range(graph.size):
        free = fitting = by_urgency[waiting[by_urgency] == 0]
        if stations:
            first, last = stations[-1][0], stations[-1][-1]
            fitting = free[load + forward[last, free] + times[free] + backward[free, first] <= cycle]
        if stations and len(fitting):
            step = int(fitting[forward[last, fitting].argmin()])
            load += forward[last, step] + times[step]
            stations[-1].append(step)
        else:
            step = int(free[0])
            load = times[step]
            stations.append([step])
        waiting[[step, *view.next_steps[step]]] -= 1
    return stations
