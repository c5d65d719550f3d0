"""What a run aims at. A line's *measure* is its stations if the cycle time is given, and else its largest load."""

import math
from collections import Counter
from typing import NamedTuple

import numpy as np

from takeapart.model.channels import TIME
from takeapart.solvers.compiled.jit import Floats, Ints
from takeapart.solvers.line.search.scales import Scales

# (measure, loss) -> how many runs that did not start from that point of the front have come to it again.
Repeats = Counter[tuple[int, float]]
# Such a point is likely to be the best. Each repeat counts this much against its goal, up to a factor.
REPEAT_WEIGHT, MOST_DISCOUNT = 0.5, 4
# The slope of the front at a measure is taken over this share of it, to either side.
NEAR = 1 / 12
# Enough to reach from one station to more than any line may have.
DOUBLINGS = 15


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


def choose_goal(scales: Scales, front: Front, bound: Front, repeats: Repeats, random: np.random.Generator) -> int:
    """A measure at which the bound leaves room for a better line; 0 if there is none."""
    if not len(front.measures):
        return _first_goal(scales, bound, random)
    starts, widths = _open_stretches(scales, front, bound)
    if not len(starts):
        return 0
    weights = _weights(scales, front, bound, starts, widths)
    for (measure, loss), count in repeats.items():
        place = min(int(starts.searchsorted(measure)), len(starts) - 1)
        if starts[place] == measure and front.loss_at(measure) == loss:
            weights[place] /= min(1 + REPEAT_WEIGHT * count, MOST_DISCOUNT)
    place = random.choice(len(starts), p=weights / weights.sum())
    start, width = int(starts[place]), int(widths[place])
    # The far end of a stretch is the easiest place to beat its line.
    measure = start + (width - 1 if random.random() < 0.5 else int(random.integers(width)))
    return max(measure - measure % scales.unit, start, 1)


def rates_near(scales: Scales, front: Front, measures: Ints, lean: float = 0.0) -> Floats:
    """The profit that a unit of time brings near each of these measures; `lean` from -1, before, to 1, after."""
    if len(front.measures) < 2:
        return np.full(len(measures), scales.usual_prices[TIME])
    width = np.maximum(NEAR * measures, scales.stride * (1 if scales.paced else 3))
    low = (front.measures.searchsorted(measures - (1 - lean) * width, "right") - 1).clip(0, len(front.measures) - 2)
    high = front.measures.searchsorted(measures + (1 + lean) * width).clip(low + 1, len(front.measures) - 1)
    gained = (front.losses[low] - front.losses[high]).astype(float)
    return np.asarray(gained / (front.measures[high] - front.measures[low]) / scales.span)


def _first_goal(scales: Scales, bound: Front, random: np.random.Generator) -> int:
    """With no line yet, mostly a roomy goal."""
    roomy = min(scales.horizon, max(int(2 * scales.typical[TIME] * scales.parts), scales.unit))
    least, most = min(int(bound.measures[0]), roomy), scales.horizon if scales.paced else roomy
    return max(most if random.random() < 0.5 else least + int(random.random() ** 2 * (most - least)), 1)


def _open_stretches(scales: Scales, front: Front, bound: Front) -> tuple[Ints, Ints]:
    """Where they start, and how wide they are. Along each, the front and the bound are level, and apart.

    Beyond the ends of the front they double in width.
    """
    first, after = int(front.measures[0]), int(front.measures[-1]) + scales.unit
    reach = (scales.stride * 2.0 ** np.arange(DOUBLINGS)).clip(max=2**60).astype(np.int64)
    edges = np.concatenate([front.measures, bound.measures, first - reach, after + reach, [0, after]])
    edges = np.unique(edges.clip(int(scales.paced), min(scales.horizon + 1, after + reach[-1])))
    starts, widths = edges[:-1], np.diff(edges)
    is_open = bound.losses_at(starts) < front.losses_at(starts)
    return starts[is_open], widths[is_open]


def _weights(scales: Scales, front: Front, bound: Front, starts: Ints, widths: Ints) -> Floats:
    """A stretch counts for more where the front is steep, and for less the further it lies beyond the front's ends."""
    first, after = front.measures[0], front.measures[-1] + scales.unit
    gaps = front.losses_at(starts) - bound.losses_at(starts)
    promise = np.sqrt(np.minimum(gaps, rates_near(scales, front, starts) * scales.span * scales.stride))
    beyond = np.maximum(np.maximum(first - starts - widths, starts - after), 0) / scales.stride
    nearness = np.where(starts < first, 2 / (1 + beyond) ** 3, 1 / (1 + beyond) ** 1.5)
    return np.asarray((promise + promise.mean() / 3) * widths * nearness)
