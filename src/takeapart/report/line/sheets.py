"""What a CSV file and a workbook hold of lines: their stations, and for one line its figures, loads and sheets."""

from collections.abc import Iterator, Sequence
from typing import Any

from takeapart.formats.id_lists import joined
from takeapart.formats.spreadsheets import Page, Value
from takeapart.model.line import Line, Station, exact_loads
from takeapart.model.numbers import plain
from takeapart.model.product import Product
from takeapart.model.result import Result, lines_of
from takeapart.report.line.figures import overruns_of
from takeapart.report.line.words import figure_rows, remarks
from takeapart.report.summary import headed

# What the chart stacks, which are the first columns of the loads after the station.
_STACKED = ("steps", "changeovers", "delays", "margin", "idle")
# Excel's names for the patterns of changeovers, delays and the margin.
_PATTERNS: tuple[Any, ...] = ("wdUpDiag", "openDmnd", "dashHorz")


def station_columns(result: Result) -> dict[str, list[Value]]:
    """For each line of the front: its loads, its workers, and the steps of each station."""
    lines = lines_of(result)
    columns: dict[str, list[Value]] = {
        "loads": [", ".join(map(plain, exact_loads(line))) or None for line in lines],
        "workers": [", ".join(map(str, line.workers)) or None for line in lines],
    }
    for place in range(max((len(line.stations) for line in lines), default=0)):
        steps = (line.stations[place] if place < len(line.stations) else () for line in lines)
        columns[f"station {place + 1}"] = [joined(each) or None for each in steps]
    return columns


def line_pages(result: Result, row: int) -> Iterator[Page]:
    line, product = lines_of(result)[row], result.product
    overruns = overruns_of(line, product)
    yield Page("Figures", _figures(result, row, overruns), one_page=True)
    if line.sequence:
        yield Page("Loads", _loads(line, overruns), one_page=True, chart=_chart(line))


def station_pages(line: Line, product: Product) -> Iterator[Page]:
    first_step = 1
    for station in line.workstations if line.sequence else ():
        yield Page(f"Station {station.number}", _station(station, first_step, line, product), one_page=True)
        first_step += len(station.steps)


def _figures(result: Result, row: int, overruns: Sequence[float]) -> Iterator[Sequence[Value]]:
    yield "figure", "value", "unit"
    yield "profit a unit", result.plans[row].exact.profit, result.product.currency
    yield from figure_rows(result, row)
    yield from ([remark] for remark in remarks(result, row, overruns))


def _loads(line: Line, overruns: Sequence[float]) -> Iterator[Sequence[Value]]:
    """The stacked times are those of one worker in one cycle, so that they add up to the cycle time."""
    yield [
        "station",
        *_STACKED,
        "workers",
        "load of all workers",
        *(["share of units that overrun"] if overruns else []),
    ]
    for place, (station, load) in enumerate(zip(line.workstations, exact_loads(line), strict=True)):
        steps = station.steps
        changeovers = sum(step.changeover for step in steps) + station.return_time
        times = [sum(step.time for step in steps), changeovers, sum(step.delay for step in steps)]
        each = [round(time / station.workers, 6) for time in (*times, station.margin, station.idle_time)]
        yield [station.number, *each, station.workers, load, *overruns[place : place + 1]]


def _chart(line: Line) -> Any:
    """Its top is the cycle time."""
    from openpyxl.chart import BarChart, Reference
    from openpyxl.drawing.colors import ColorChoice
    from openpyxl.drawing.fill import PatternFillProperties

    stations, chart = len(line.stations), BarChart(grouping="stacked", overlap=100, gapWidth=20)
    chart.add_data(Reference(range_string=f"Loads!B1:F{stations + 1}"), titles_from_data=True)
    steps, *patterned, idle = (series.graphicalProperties for series in chart.series)
    steps.solidFill, idle.solidFill = "17617A", "F4F6F7"
    ink, ground = ColorChoice(prstClr="black"), ColorChoice(prstClr="white")
    for look, pattern in zip(patterned, _PATTERNS, strict=True):
        look.pattFill = PatternFillProperties(prst=pattern, fgClr=ink, bgClr=ground)
    chart.x_axis.delete = chart.y_axis.delete = False
    chart.y_axis.scaling.min, chart.y_axis.scaling.max = 0, line.cycle_time or None
    chart.anchor, chart.width, chart.height = f"A{stations + 4}", min(max(16, stations // 2), 60), 10
    return chart


def _station(station: Station, first_step: int, line: Line, product: Product) -> Iterator[Sequence[Value]]:
    """Columns that no step fills are left out. Beneath the steps stands what else makes up the load."""
    steps, unit = station.steps, product.time_unit
    optional: dict[str, list[Value]] = {
        "way": [step.way for step in steps],
        "tool": [step.tool for step in steps],
        "direction": [step.direction for step in steps],
        "assembly": [step.assembly for step in steps],
        "destination": [step.destination for step in steps],
        "note": [step.note for step in steps],
        headed("changeover", unit): [step.changeover or None for step in steps],
        headed("delay", unit): [step.delay or None for step in steps],
    }
    columns: dict[str, list[Value]] = {
        "step": list(range(first_step, first_step + len(steps))),
        "name": [step.name for step in steps],
        "part": [step.part for step in steps],
        "quantity": [step.quantity for step in steps],
        **{header: cells for header, cells in optional.items() if any(cells)},
        headed("time", unit): [step.time for step in steps],
        headed("done at", unit): [step.end for step in steps],
    }
    yield list(columns)
    yield from zip(*columns.values(), strict=True)
    yield []
    if product.name:
        yield None, product.name
    if station.workers > 1:
        yield None, f"{station.workers} workers side by side take units in turn"
    times = {"change back to the first step": station.return_time, "margin": station.margin}
    times |= {"load": station.load, "idle": station.idle_time, "cycle time": line.cycle_time}
    gap = [None] * (len(columns) - 3)
    yield from ([None, label, *gap, time] for label, time in times.items() if time)
