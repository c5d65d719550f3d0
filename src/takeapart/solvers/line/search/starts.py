"""The lines that runs start from: built afresh, or an earlier one made to suit a goal."""

from typing import NamedTuple

import numpy as np

from takeapart.solvers.compiled.jit import Ints
from takeapart.solvers.line.search.kernels.laying import IF_IT_FITS
from takeapart.solvers.line.search.packing import Packed


class Start(NamedTuple):
    """What `lay` is given."""

    steps: Ints
    stations: Ints


def unplaced(steps: Ints, where: int = IF_IT_FITS) -> Start:
    return Start(steps, np.full(len(steps), where, np.int64))


def completed(packed: Packed, start: Start) -> Start:
    """With the required steps that it lacks, and with each step no later than a fixed one that needs it."""
    figures, (steps, stations) = packed.figures, start
    lacking = figures.steps["required"][:-1] > 0
    lacking[steps] = False
    rest = unplaced(np.flatnonzero(lacking))
    steps, stations = np.concatenate([steps, rest.steps]), np.concatenate([stations, rest.stations])
    return Start(steps, np.minimum(stations, packed.latest(steps)))


def resized(start: Start, listed: int, wanted: int, random: np.random.Generator, *, at_end: bool) -> Start:
    """A line of `listed` stations, with empty ones put in or with neighbours merged until it has `wanted`."""
    steps, stations = start
    if wanted >= listed:
        gaps = np.full(wanted - listed, listed) if at_end else np.sort(random.integers(0, listed + 1, wanted - listed))
        return Start(steps, stations + gaps.searchsorted(stations, "right"))
    if at_end:
        return Start(steps, np.where(stations < wanted, stations, IF_IT_FITS))
    merged = np.sort(1 + random.permutation(listed - 1)[: listed - wanted])
    return Start(steps, stations - merged.searchsorted(stations, "right"))
