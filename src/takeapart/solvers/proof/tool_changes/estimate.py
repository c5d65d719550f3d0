"""Seeing early that there will be too many series. A wrong guess costs time or a proof, but never gives a false one."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence

from takeapart.solvers.proof.effort import SECOND, Effort
from takeapart.solvers.proof.knapsack import Node, useful

# All the work that one series leads to, in the listing and in the knapsack, at the least.
SERIES_WORK = 100_000
# Series multiply ever more slowly, and stop doing so at about this share of what it costs to reach everything.
PEAK = 0.55
# The growth of fewer series than this says little.
TELLING = 300
# Early growth is erratic, so no forecast counts before this much work has been done.
TRIAL_WORK = 0.15 * SECOND


def foresee_settings(nodes: Sequence[Node], setting_of: Mapping[int, int], effort: Effort) -> None:
    """Any choice of the settings that one level of the graph has is likely to be a series of its own."""
    levels: dict[int, int] = {}
    settings = defaultdict(set)
    for number in useful(nodes):
        if (step := nodes[number].step) is not None:
            needs = [member for need in nodes[number].needs for member in _members(nodes, need)]
            levels[number] = 1 + max((levels.get(need, 0) for need in needs), default=0)
            settings[levels[number]].add(setting_of[step])
    effort.foresee(SERIES_WORK * sum(2.0 ** min(len(each), 100) for each in settings.values()))


def _members(nodes: Sequence[Node], need: int) -> Sequence[int]:
    return nodes[need].needs if nodes[need].is_group else [need]


class Forecast:
    """Carries the growth of the series so far forward to its peak. `whole` is the cost of reaching everything."""

    def __init__(self, whole: int, effort: Effort) -> None:
        self._peak, self._effort = PEAK * whole, effort
        self._total, self._count = 0, 1

    def note(self, total: int, count: int) -> None:
        """There are `count` series that cost at most `total`."""
        if count < 2 * self._count:
            return
        if self._effort.spent > TRIAL_WORK and count > TELLING and self._total < total < self._peak:
            rate = math.log(count / self._count) / (total - self._total)
            self._effort.foresee(SERIES_WORK * count * math.exp(min(rate * (self._peak - total) / 2, 100)))
        self._total, self._count = total, count
