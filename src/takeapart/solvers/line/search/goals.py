"""What a run aims at. A line's *measure* is its stations if the cycle time is given, and else its largest load."""

import math
from collections import Counter
from typing import NamedTuple

import numpy as np

from takeapart.model.channels import FIRST_RESOURCE, LOSS, TIME
from takeapart.solvers.compiled.jit import Floats, Ints
from takeapart.solvers.line.search.kernels.figures import BLOCKED_BY
from takeapart.solvers.line.search.packing import Packed

# (measure, loss) -> how many runs that did not start from that point of the front have come to it again.
Repeats = Counter[tuple[int, int]]
# Such a point is likely to be the best. Each repeat counts this much against its goal.
DOUBT = 0.5


class Front(NamedTuple):
    measures: Ints  # rising
    losses: Ints  # falling

    def rank_at(self, measure: int) -> int:
        """Of the richest point within a measure; -1 if there is none."""
        return int(self.measures.searchsorted(measure, "right")) - 1

    def loss_at(self, measure: int) -> float:
        rank = self.rank_at(measure)
        return math.inf if rank < 0 else int(self.losses[rank])

    def losses_at(self, measures: Ints) -> Floats:
        """The least loss within each of these measures; infinite where there is none."""
        return np.append(np.inf, self.losses)[self.measures.searchsorted(measures, "right")]


class Goals:
    """A product's own scales, of which all prices and temperatures are multiples, and the choice of goals."""

    def __init__(self, packed: Packed) -> None:
        figures, channels = packed.figures, packed.figures.channels
        self._packed, self.size = packed, packed.parts
        delays = figures.detail[figures.first[0, BLOCKED_BY] : figures.first[-1, BLOCKED_BY]]
        # [channel]: what a changeover adds, roughly.
        self.changes = np.abs(channels["tool"]) + np.abs(channels["direction"]).astype(float)
        sample = figures.matrices[:, :: packed.parts // 50 + 1]
        means = [np.abs(plane).sum(dtype=float) / max(plane.size, 1) for plane in sample]
        for number, planes in enumerate(zip(channels["plane"], channels["return_plane"], strict=True)):
            self.changes[number] += max(means[plane] if plane >= 0 else 0 for plane in planes)
        # [channel]: what a step adds, roughly.
        self.typical = np.abs(figures.own).sum(axis=0, dtype=float) / max(figures.size, 1) + self.changes / 2
        self.typical[LOSS] += np.abs(figures.steps["opening"]).mean()
        self.typical[TIME] += delays.sum(dtype=float) / (figures.size + 1) + figures.steps["margin"].mean()
        self.typical[self.typical == 0] = 1
        # [channel]: a first guess at what it is worth. A budget may well not bind.
        self.usual_prices = self.typical[LOSS] / self.typical
        self.usual_prices[FIRST_RESOURCE:] /= 4
        # The least by which two measures can differ.
        times = [figures.own[:, TIME], delays, channels[["tool", "direction"]][TIME].tolist()]
        times += [sample[plane].ravel() for plane in channels[["plane", "return_plane"]][TIME].tolist() if plane >= 0]
        exact = figures.paced or figures.steps["margin"].any()
        self.unit = 1 if exact else math.gcd(*(int(np.gcd.reduce(each, initial=0)) for each in times)) or 1
        # The time that one more unit of measure gives the line, and the measure that one more step takes.
        self.span = packed.cycle_time or packed.stations
        self.stride = max(self.typical[TIME] / self.span, self.unit)

    def choose(self, front: Front, bound: Front, repeats: Repeats, random: np.random.Generator) -> int:
        """A measure at which the bound leaves room for a better line. 0 if there is none."""
        horizon = self._packed.figures.horizon
        if not len(front.measures):
            return self._without_front(bound, random)
        first, last = int(front.measures[0]), int(front.measures[-1])
        reach = (self.stride * 2.0 ** np.arange(12)).clip(max=2**60).astype(np.int64)
        ends = np.array([0, last + self.unit, horizon + 1])
        edges = np.concatenate([front.measures, bound.measures, first - reach, last + self.unit + reach, ends])
        edges = np.unique(edges.clip(self._packed.figures.paced, min(horizon + 1, last + self.unit + reach[-1])))
        starts, widths = edges[:-1], np.diff(edges)
        found, possible = front.losses_at(starts), bound.losses_at(starts)
        if not (places := np.flatnonzero(possible < found)).size:
            return 0
        starts, widths, gaps = starts[places], widths[places], found[places] - possible[places]
        # A goal counts for more where the front is steep, and for less the further it lies beyond the front's ends.
        rises = self.rates(front, starts) * self.span * self.stride
        beyond = np.maximum(np.maximum(first - starts - widths, starts - last - self.unit), 0) / self.stride
        weights = np.sqrt(np.minimum(gaps, rises))
        weights = (weights + weights.mean() / 3) * widths / (1 + beyond) ** np.where(starts < first, 3, 1.5)
        weights[starts < first] *= 2
        for (measure, loss), count in repeats.items():
            place = min(int(starts.searchsorted(measure)), len(starts) - 1)
            if starts[place] == measure and front.loss_at(measure) == loss:
                weights[place] /= (1 + DOUBT * count) ** 2
        cumulative = weights.cumsum()
        place = min(int(cumulative.searchsorted(random.random() * cumulative[-1])), len(starts) - 1)
        start, width = int(starts[place]), int(widths[place])
        measure = start + (width - 1 if random.random() < 0.5 else int(random.integers(width)))
        return max(measure - measure % self.unit, start, 1)

    def _without_front(self, bound: Front, random: np.random.Generator) -> int:
        """With no line yet, mostly a roomy goal."""
        figures = self._packed.figures
        roomy = min(figures.horizon, max(int(2 * self.typical[TIME] * figures.size), self.unit))
        least = min(int(bound.measures[0]), roomy)
        most = figures.horizon if figures.paced else roomy
        return max(most if random.random() < 0.5 else least + int(random.random() ** 2 * (most - least)), 1)

    def rates(self, front: Front, measures: Ints, lean: float = 0.0) -> Floats:
        """The profit that a unit of time brings near each of these measures; `lean` from -1, before, to 1, after."""
        if len(front.measures) < 2:
            return np.full(len(measures), self.usual_prices[TIME])
        width = np.maximum(measures / 12, self.stride * (1 if self._packed.figures.paced else 3))
        low = (front.measures.searchsorted(measures - (1 - lean) * width, "right") - 1).clip(0, len(front.measures) - 2)
        high = front.measures.searchsorted(measures + (1 + lean) * width).clip(low + 1, len(front.measures) - 1)
        gained = (front.losses[low] - front.losses[high]).astype(float)
        return np.asarray(gained / (front.measures[high] - front.measures[low]) / self.span)
