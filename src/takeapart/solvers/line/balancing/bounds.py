"""Bounds from bin packing, which hold whatever the precedence."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from itertools import accumulate


def divide_up(amount: int, size: int) -> int:
    return -(-amount // size)


class PackingBounds:
    def __init__(self, times: Sequence[int]) -> None:
        self._times = sorted(times)
        self._sums = [0, *accumulate(self._times)]

    def stations(self, cycle: int) -> int:
        """At least this many stations are needed. The cycle time is positive, and no step is longer."""
        return max(1, self._by_long_steps(cycle), self._by_thirds(cycle), self._by_count(cycle))

    def cycle_time(self, stations: int) -> int:
        """The cycle time is at least this long. Some step takes time."""
        least = max(self._times[-1], divide_up(self._sums[-1], stations))
        return first_not_refuted(least, least + self._times[-1], lambda cycle: self.stations(cycle) > stations)

    def _by_long_steps(self, cycle: int) -> int:
        """Martello and Toth's bound. A step that leaves less than `short` of its station idle shares it only with
        steps shorter than that: so count it as a whole station, and those as nothing."""
        times, sums, count = self._times, self._sums, len(self._times)
        half = bisect_right(times, cycle // 2)
        most = count - half
        for short in {0, *times[:half]}:
            first, last = bisect_left(times, short), bisect_right(times, cycle - short)
            most = max(most, count - last + divide_up(sums[last] - sums[first], cycle))
        return most

    def _by_thirds(self, cycle: int) -> int:
        """A step of over two thirds counts as a station, one of over a third as half, and exact thirds as such."""
        sixths = 0
        for thirds, at, beyond in ((1, 2, 1), (2, 1, 2)):
            sixths += at * (len(self._times) - bisect_left(self._times, divide_up(thirds * cycle, 3)))
            sixths += beyond * (len(self._times) - bisect_right(self._times, thirds * cycle // 3))
        return divide_up(sixths, 6)

    def _by_count(self, cycle: int) -> int:
        """No station holds more of the longest steps than it can hold of the shortest among them."""
        sums, count = self._sums, len(self._times)
        fitting = (bisect_right(sums, sums[first] + cycle) - 1 - first for first in range(count))
        return max(divide_up(count - first, most) for first, most in enumerate(fitting))


def first_not_refuted(low: int, high: int, refuted: Callable[[int], bool]) -> int:
    """Bisects. Where a value is refuted so is every lower one, whether or not `refuted` can show that."""
    if not refuted(low):
        return low
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if refuted(middle) else (low, middle)
    return high
