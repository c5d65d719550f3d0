"""Scales on which no load weighs more than a capacity, so that the weight of some steps bounds their stations."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from takeapart.solvers.compiled.jit import Ints
from takeapart.solvers.line.balancing.kernels.knapsack import heaviest_load
from takeapart.solvers.line.balancing.work import CALL_WORK, Sliced

# Fekete and Schepers' scales cut the cycle into at most so many parts. Finer ones are all but time itself.
MOST_PARTS = 20
# The programme rounds times down to so many to the cycle, and prices down to so many to a station.
TIME_GRID, PRICE_GRID = 2048, 2**24
# It is cut off after so many pivots for each distinct time. That ends any cycling, too.
PIVOTS_PER_TIME = 12
# Well above the error of the prices' grid, and well below what would change a bound.
TOLERANCE = 1e-5


class Scale(NamedTuple):
    weights: Ints
    capacity: int

    @property
    def stations(self) -> Fraction:
        return Fraction(int(self.weights.sum()), self.capacity)


def scales_by_parts(times: Ints, cycle: int) -> list[Scale]:
    """Fekete and Schepers: cut the cycle into k + 1 parts, and count each whole part that a step exceeds as 1 / k of
    a station. The steps of a load exceed at most k parts together. A step of whole parts keeps its share."""
    scales = []
    for parts in range(2, min(MOST_PARTS, 2**62 // cycle) + 1):
        whole, rest = np.divmod(times * parts, cycle)
        scales.append(Scale(np.where(rest == 0, whole * (parts - 1), whole * parts), parts * (parts - 1)))
    return scales


def scale_by_prices(times: Ints, cycle: int) -> Sliced[Scale]:
    """The dual prices of Gilmore and Gomory's linear programme for bin packing, by the revised simplex method.

    The simplex only proposes weights. Their capacity is worked out in whole numbers, on times that are rounded down,
    so that every real load is among those weighed. No error of floating point can make the scale wrong.
    """
    unit = -(-cycle // TIME_GRID)
    steps = np.flatnonzero(times >= unit)
    coarse = times[steps] // unit
    _, kind, counts = np.unique(coarse, return_inverse=True, return_counts=True)
    inverse, amounts = np.eye(len(counts)), counts.astype(float)  # at first, each load is one step
    table, taken = np.zeros(cycle // unit + 1, np.int64), np.zeros(len(steps), np.uint8)
    improved = np.zeros((len(steps), len(table)), np.uint8)
    best = Scale(np.zeros_like(times), 1)
    for _ in range(PIVOTS_PER_TIME * len(counts)):
        weights = np.zeros_like(times)
        weights[steps] = (inverse.sum(axis=0).clip(0, 1) * PRICE_GRID)[kind]
        capacity = int(heaviest_load(coarse, weights[steps], table, improved, taken))
        best = max(best, Scale(weights, max(capacity, 1)), key=lambda scale: scale.stations)
        direction = inverse[:, kind[taken > 0]].sum(axis=1)
        limiting = np.flatnonzero(direction > TOLERANCE)
        if capacity <= PRICE_GRID * (1 + TOLERANCE) or not len(limiting):
            break
        leaving = limiting[(amounts[limiting] / direction[limiting]).argmin()]
        row, amount = inverse[leaving] / direction[leaving], amounts[leaving] / direction[leaving]
        inverse -= np.outer(direction, row)
        amounts -= direction * amount
        inverse[leaving], amounts[leaving] = row, amount
        yield CALL_WORK + (improved.size + inverse.size) // 16
    return best
