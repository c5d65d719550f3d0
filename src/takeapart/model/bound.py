"""The bound on a front of lines: points such that every feasible line is matched or beaten by one of them."""

from bisect import bisect_right
from collections.abc import Sequence
from decimal import ROUND_CEILING, Decimal
from typing import NamedTuple

from takeapart.model.line import Line
from takeapart.model.numbers import decimal, millionths, with_unit
from takeapart.model.options import Options
from takeapart.model.product import Product

_CENT = Decimal("0.01")


class BoundPoint(NamedTuple):
    profit: float
    time: float


class ExactBoundPoint(NamedTuple):
    profit: Decimal
    time: Decimal


def bound_in_words(bound: Sequence[ExactBoundPoint], lines: Sequence[Line], product: Product, options: Options) -> str:
    """How far the lines may be from the best, as one sentence; nothing where no line exists."""
    if not bound:
        return ""
    gain, time = _largest_gain(bound, lines)
    sentences = []
    if bound[0].time and (not gain or not lines or bound[0].time < lines[0].exact.time):
        sentences.append(_needed(bound[0].time, product, options))
    if time is not None:
        amount = f"{gain.quantize(_CENT, ROUND_CEILING)} {product.currency or ''}".strip()
        sentences.append(f"at most {amount} more is possible with {_size(time, product, options)}")
    words = ", and ".join(sentences) or "no line earns more with as little labour"
    return f"{words[0].upper()}{words[1:]}."


def _largest_gain(bound: Sequence[ExactBoundPoint], lines: Sequence[Line]) -> tuple[Decimal, Decimal | None]:
    """The most that the bound lies above the lines, and the time at which it does."""
    largest, where = Decimal(0), None
    line_times, bound_times = [line.exact.time for line in lines], [point.time for point in bound]
    for time in sorted({*line_times[:1], *bound_times}):
        if count := bisect_right(line_times, time):
            most = bound[bisect_right(bound_times, time) - 1].profit
            if (gain := most - lines[count - 1].exact.profit) > largest:
                largest, where = gain, time
    return largest, where


def _needed(time: Decimal, product: Product, options: Options) -> str:
    if options.cycle_time is None:
        return f"a cycle time of at least {with_unit(_cycle_time(time, options), product.time_unit)} is needed"
    return f"at least {_size(time, product, options)} {'is' if time == options.cycle_time else 'are'} needed"


def _size(time: Decimal, product: Product, options: Options) -> str:
    if options.cycle_time is None:
        return f"a cycle time of {with_unit(_cycle_time(time, options), product.time_unit)}"
    count = millionths(time) // millionths(options.cycle_time)
    return f"{count:,} station{'s' * (count != 1)}"


def _cycle_time(time: Decimal, options: Options) -> Decimal:
    return decimal(millionths(time) // (options.stations or 1))
