"""The figures by which a line is judged. Every view takes them from here."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from takeapart.model.line import Line, exact_loads, size_of
from takeapart.model.line_job import LineJob, make_line_job
from takeapart.model.numbers import decimal
from takeapart.model.product import Product
from takeapart.model.result import Result, lines_of
from takeapart.model.units import seconds_in


class Figures(NamedTuple):
    """Hourly figures are None where the length of the time unit is unknown, and rates where the line takes no time."""

    stations: int
    cycle_time: Decimal
    units_per_hour: float | None
    profit_per_line_hour: float | None
    profit_per_labour_hour: float | None
    efficiency: float | None  # the share of the labour that is spent working: the loads, less their margins
    bottleneck: int | None  # the first station with the largest load for each of its workers


class Growth(NamedTuple):
    """What the next richer line takes and earns beyond this one. Both have the same cycle time."""

    stations: int
    profit: Decimal
    profit_per_hour: float | None


def figures_of(result: Result, rows: Sequence[int]) -> Iterator[Figures]:
    job, lines = make_line_job(result._job, result.options), lines_of(result)
    return (_figures(job, lines[row]) for row in rows)


def _figures(job: LineJob, line: Line) -> Figures:
    (stations, cycle_time), (profit, labour, _) = size_of(line), line.exact
    if not labour:
        return Figures(stations, cycle_time, None, None, None, None, None)
    loads = exact_loads(line)
    paces = [load / workers for load, workers in zip(loads, line.workers, strict=True)]
    units = _units_per_hour(line, job.job.product.time_unit)
    return Figures(
        stations=stations,
        cycle_time=cycle_time,
        units_per_hour=units,
        profit_per_line_hour=units and units * float(profit),
        profit_per_labour_hour=units and units * float(profit) / stations,
        efficiency=float((sum(loads) - _margins(job, line)) / labour),
        bottleneck=paces.index(max(paces)) + 1 if any(paces) else None,
    )


def _units_per_hour(line: Line, time_unit: str | None) -> float | None:
    seconds = seconds_in(time_unit)
    return seconds and 3600 / (seconds * line.cycle_time)


def _margins(job: LineJob, line: Line) -> Decimal:
    if not job.quantile:
        return Decimal(0)
    variances = (sum(job.variances[step] for step in job.rules.indices(steps)) for steps in line.stations)
    return decimal(sum(map(job.margin, variances)))


def growth_of(result: Result, row: int) -> Growth | None:
    """None for the richest line, and where the lines of the front differ in cycle time and not in stations."""
    if result.options.cycle_time is None or row + 1 == len(result.plans):
        return None
    line, richer = (plan for plan in result.plans[row : row + 2] if isinstance(plan, Line))
    profit, units = richer.exact.profit - line.exact.profit, _units_per_hour(richer, result.product.time_unit)
    return Growth(richer.station_count - line.station_count, profit, units and units * float(profit))


def has_room_to_grow(result: Result, line: Line) -> bool:
    """Whether the run looked at lines with one more station, at the same cycle time."""
    options, stations = result.options, line.station_count + 1
    if options.cycle_time is None or stations > (options.stations or stations):
        return False
    return options.within is None or stations * options.cycle_time <= options.within


def overruns_of(line: Line, product: Product) -> tuple[float, ...]:
    """For each station, the share of units that take it too long. Nothing where no step of the product has a spread."""
    if not line.sequence or not has_spreads(product):
        return ()
    from takeapart.simulation import overruns  # it needs NumPy

    return overruns(line, product)


def has_spreads(product: Product) -> bool:
    return any(part.spread or any(way.spread for way in part.ways.values()) for part in product.parts)
