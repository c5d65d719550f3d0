"""The figures of a line as rows and sentences, for the terminal, the notebook and the workbook."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from takeapart.model.numbers import with_unit
from takeapart.model.result import Result, lines_of
from takeapart.report.line.figures import figures_of, growth_of, has_room_to_grow


class Figure(NamedTuple):
    label: str
    value: Decimal | float
    unit: str | None = None

    def __str__(self) -> str:
        """A figure that was worked out by division is rounded."""
        value = _rounded(self.value) if isinstance(self.value, float) else self.value
        return with_unit(value, self.unit).replace(" %", "%")


def _rounded(value: float) -> float:
    return round(value, 2) if abs(value) >= 1 else float(f"{value:.3g}")


def figure_rows(result: Result, row: int) -> list[Figure]:
    """Those that the line has."""
    product, (figures,) = result.product, figures_of(result, [row])
    rows: list[tuple[str, Decimal | float | None, str | None]] = [
        ("stations", figures.stations, None),
        ("cycle time", figures.cycle_time, product.time_unit),
        ("units an hour", figures.units_per_hour, None),
        ("profit for an hour of the line", figures.profit_per_line_hour, product.currency),
        ("profit for an hour of labour", figures.profit_per_labour_hour, product.currency),
        ("efficiency", figures.efficiency and 100 * figures.efficiency, "%"),
        ("bottleneck, station", figures.bottleneck, None),
    ]
    return [Figure(label, value, unit) for label, value, unit in rows if value is not None]


def remarks(result: Result, row: int, overruns: Sequence[float]) -> Iterator[str]:
    if has_room_to_grow(result, lines_of(result)[row]):
        yield _one_more_station(result, row)
    if overruns:
        worst = max(overruns)
        station = f"Station {overruns.index(worst) + 1} overruns most often: on {as_share(worst)} of units"
        yield f"{station if worst else 'No station overruns'}, if steps vary independently by their spreads."


def as_share(share: float) -> str:
    percent = round(100 * share)
    if percent == 0 and share:
        return "under 1%"
    return "over 99%" if percent == 100 and share < 1 else f"{percent}%"


def _one_more_station(result: Result, row: int) -> str:
    growth, proven, currency = growth_of(result, row), result.status == "optimal", result.product.currency
    nothing = "One more station would earn nothing more." if proven else "No gain from one more station was found."
    if growth is None:
        return nothing
    gain = f"{with_unit(growth.profit, currency)} more a unit"
    if growth.profit_per_hour is not None:
        gain += f", or {with_unit(_rounded(growth.profit_per_hour), currency)} an hour"
    if growth.stations > 1:
        return f"{nothing} {growth.stations} more would earn {gain}."
    return f"One more station would earn {gain}{'' if proven else ', by the lines found'}."
