"""A warm-up, and then batches of units, whose means give the confidence interval."""

import math
from collections.abc import Sequence
from statistics import stdev
from typing import NamedTuple

import numpy as np

from takeapart.simulation.flow import Flow
from takeapart.simulation.work import Work

# Few batches are long ones, and so nearly independent. More than this would hardly narrow the interval.
BATCHES = 20
# The 97.5% point of Student's t with BATCHES - 1 degrees of freedom.
_STUDENT = 2.093
# A line forgets its state only after it has been filled and emptied several times.
_FILLINGS = 10
# How many times of work are drawn at once: enough to repay NumPy's calls, and a few megabytes.
_DRAWN_AT_ONCE = 100_000


class Outcome(NamedTuple):
    interval: float
    error: float  # half the width of its 95% confidence interval
    working: tuple[float, ...]
    blocked: tuple[float, ...]
    starved: tuple[float, ...]
    overrun: tuple[float, ...]


class _Run:
    def __init__(self, stations: Sequence[Work], buffer: int, seed: int) -> None:
        self._stations, self._random = stations, np.random.default_rng(seed)
        self._flow = Flow([station.workers for station in stations], buffer)
        self._allowed = np.array([station.allowed for station in stations])
        self._worked, self._overruns = np.zeros((2, len(stations)))

    def finish(self, units: int) -> float:
        """Runs until so many more units have left the line, and gives the time that this took."""
        began, most = self._flow.now, math.ceil(_DRAWN_AT_ONCE / len(self._stations))
        for first in range(0, units, most):
            count = min(most, units - first)
            works = np.column_stack([station.draw(self._random, count) for station in self._stations])
            self._worked += works.sum(axis=0)
            self._overruns += (works > self._allowed).sum(axis=0)
            self._flow.run(works.tolist())
        return self._flow.now - began

    def totals(self) -> np.ndarray:
        """The rows are the times worked, blocked and starved, and the overruns. Each station has a column."""
        return np.array([self._worked, self._flow.blocked, self._flow.starved, self._overruns])


def units_to_trust(stations: Sequence[Work], buffer: int) -> int:
    """With fewer, one batch still bears on the next, and the confidence interval may be too narrow."""
    places = sum(station.workers for station in stations) + buffer * (len(stations) - 1)
    return BATCHES * _FILLINGS * places


def run_experiment(stations: Sequence[Work], buffer: int, units: int, seed: int) -> Outcome:
    run = _Run(stations, buffer, seed)
    settling = units_to_trust(stations, buffer) // BATCHES
    run.finish(max(units // 10, min(settling, max(units, 10_000))))
    before = run.totals()
    sizes = [(units + batch) // BATCHES for batch in range(BATCHES)]
    lengths = [run.finish(size) for size in sizes]
    *times, overruns = run.totals() - before
    if any(station.varies for station in stations):
        interval = sum(lengths) / units
        means = [length / size for length, size in zip(lengths, sizes, strict=True)]
        error = _STUDENT * stdev(means) / math.sqrt(BATCHES)
    else:
        # The slowest station sets the pace exactly. Measuring it would only add the error of where the count stops.
        interval, error = max(station.mean / station.workers for station in stations), 0.0
    # Where nothing takes any time, there is none to share.
    whole = np.maximum(np.sum(times, axis=0), math.ulp(0))
    shares = [*(each / whole for each in times), overruns / units]
    return Outcome(interval, error, *(tuple(each.round(6).tolist()) for each in shares))
