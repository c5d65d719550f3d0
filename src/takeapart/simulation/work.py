"""The work that one unit needs at a station, as a distribution."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

# The inversion is off by about exp(-_DAMPING), and multiplies rounding errors by exp(_DAMPING / 2).
_DAMPING = 16
# Enough terms to tell apart times that differ by a tenth of a deviation. The weights fade them out smoothly.
_TERMS = np.arange(256)
_WEIGHTS = (-1.0) ** _TERMS * np.exp(-36 * (_TERMS / len(_TERMS)) ** 8) * np.where(_TERMS, 1, 0.5)
# The lower tail of a sum of gammas is no heavier than the normal one, so nothing falls this many deviations short.
_NEVER_BELOW = 8
# The places to which a share can be trusted.
_PLACES = 5


@dataclass(frozen=True)
class Work:
    """A fixed time plus independent gamma times, of which each has a shape and a scale."""

    workers: int
    fixed: float
    shapes: Floats
    scales: Floats
    allowed: float  # workers x the cycle time

    @property
    def varies(self) -> bool:
        return len(self.shapes) > 0

    @property
    def mean(self) -> float:
        return self.fixed + float(self.shapes @ self.scales)

    @property
    def deviation(self) -> float:
        return math.sqrt(self.shapes @ self.scales**2)

    def draw(self, random: np.random.Generator, units: int) -> Floats:
        times = np.full(units, self.fixed)
        for shape, scale in zip(self.shapes, self.scales, strict=True):
            times += scale * random.standard_gamma(shape, units)
        return times

    def share_over(self, time: float) -> float:
        """The share of units that take longer than `time`.

        A sum of gammas has no closed form, but its Laplace transform has. That is inverted by the Fourier series of
        Abate and Whitt (1995), from an origin just below the shortest times, so that a narrow peak is resolved too.
        """
        if not self.varies:
            return float(self.fixed > time)
        if time <= max(self.fixed, self.mean - _NEVER_BELOW * self.deviation):
            return 1.0
        origin = max(self.fixed, self.mean - (_NEVER_BELOW + 2) * self.deviation)
        span = time - origin
        points = (_DAMPING / 2 + 1j * math.pi * _TERMS) / span
        logarithms = points * (origin - self.fixed) - _log1p(np.outer(points, self.scales)) @ self.shapes
        within = math.exp(_DAMPING / 2) / span * float(_WEIGHTS @ (np.exp(logarithms) / points).real)
        return round(min(max(1 - within, 0.0), 1.0), _PLACES)

    def time_within(self, share: float) -> float:
        """The time within which this share of units is done."""
        if not self.varies:
            return self.fixed
        # By Cantelli's inequality it lies between these two.
        low = max(self.fixed, self.mean - self.deviation * math.sqrt((1 - share) / share))
        high = self.mean + self.deviation * math.sqrt(share / (1 - share))
        for _ in range(20):
            middle = (low + high) / 2
            low, high = (middle, high) if self.share_over(middle) > 1 - share else (low, middle)
        return high


def _log1p(numbers: np.ndarray) -> np.ndarray:
    """NumPy's own loses the digits of a small complex number."""
    real, imaginary = numbers.real, numbers.imag
    return np.asarray(np.log1p(2 * real + real**2 + imaginary**2) / 2 + 1j * np.arctan2(imaginary, 1 + real))
