"""What a chart of the front shows, in whichever way it is drawn."""

from decimal import Decimal
from typing import NamedTuple

from takeapart.model.result import Result, exact_bound

Point = tuple[Decimal, Decimal]  # across, and the profit


class FrontChart(NamedTuple):
    against: str
    unit: str | None
    points: list[Point]
    bound: list[Point]  # empty where it is the front itself


def front_chart(result: Result) -> FrontChart:
    """One worker's plans are drawn against time, and lines against the factor of time in which they differ."""
    options, unit = result.options, result.product.time_unit
    if options.cycle_time is not None:
        against, unit, factor = "stations", None, options.cycle_time
    elif options.stations is not None:
        against, factor = "cycle time", Decimal(options.stations)
    else:
        against, factor = "time", Decimal(1)
    points = [(plan.exact.time / factor, plan.exact.profit) for plan in result.plans]
    bound = [(time / factor, profit) for profit, time in exact_bound(result)]
    return FrontChart(against, unit, points, [] if bound == points else bound)
