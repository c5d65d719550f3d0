"""For each step, some others that cost little changeover beside it. Moves try their stations first."""

from collections import defaultdict

import numpy as np

from takeapart.solvers.compiled.jit import Ints
from takeapart.solvers.line.search.kernels.figures import NONE, Records

# Of steps with one tool and direction, so many before a step and after it. By a matrix, the cheapest so many.
EACH_WAY, CHEAPEST = 12, 6


def find_mates(steps: Records, channels: Records, matrices: Ints) -> list[list[int]]:
    if (channels["plane"] != NONE).any() and len(steps) > 2 * CHEAPEST:
        return _by_matrices(steps, channels, matrices)
    mates: list[list[int]] = [[] for _ in steps]
    if changing := [key for key in ("tool", "direction") if channels[key].any()]:
        kinds = defaultdict(list)
        for step, kind in enumerate(steps[changing].tolist()):
            kinds[kind].append(step)
        for alike in kinds.values():
            for place, step in enumerate(alike):
                mates[step] = alike[max(place - EACH_WAY, 0) : place] + alike[place + 1 : place + 1 + EACH_WAY]
    return mates


def _by_matrices(steps: Records, channels: Records, matrices: Ints) -> list[list[int]]:
    """Each channel counts in proportion to its mean, for the way from the step."""
    mates, parts, tools, directions = [], steps["part"].copy(), steps["tool"].copy(), steps["direction"].copy()
    for part, tool, direction in zip(parts, tools, directions, strict=True):
        costs = np.where(parts == part, np.inf, 0.0)
        for channel in channels[channels["changes"] > 0]:
            added = channel.tool * (tools != tool) + channel.direction * (directions != direction)
            added += 0 if channel.plane == NONE else matrices[channel.plane, part][parts]
            costs += added / (np.abs(added).mean() or 1)
        dearest = np.partition(costs, CHEAPEST - 1)[CHEAPEST - 1]
        mates.append(np.flatnonzero(costs <= dearest)[: 2 * EACH_WAY].tolist())
    return mates
