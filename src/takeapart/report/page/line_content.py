"""What a page's script needs of lines, beyond their sequences."""

from collections.abc import Iterator, Sequence
from typing import Any

from takeapart.model.channels import LOSS, TIME
from takeapart.model.evaluation import Evaluator
from takeapart.model.line import Line, exact_loads
from takeapart.model.numbers import millionths
from takeapart.model.result import Result, lines_of
from takeapart.report.line.figures import figures_of, growth_of, has_room_to_grow, has_spreads, overruns_of

# Overruns take about 0.1 s for a thousand steps. On a larger front, only the richest and the chosen line have theirs.
MOST_STEPS_WITH_OVERRUNS = 5000


def line_content(result: Result, rows: Sequence[int], chosen: int | None) -> dict[str, Any]:
    """The terms of the run, its bound as points [time, profit], and an entry of `lines` for each of `rows`."""
    options = result.options
    return {
        "cycleTime": options.cycle_time and float(options.cycle_time),
        "stations": options.stations,
        "confidence": options.confidence,
        "spreads": has_spreads(result.product),
        "bound": [] if result.status == "optimal" else [[time, profit] for profit, time in result.bound or ()],
        "lines": list(_lines(result, rows, chosen)),
    }


def _lines(result: Result, rows: Sequence[int], chosen: int | None) -> Iterator[dict[str, Any]]:
    lines = lines_of(result)
    is_small = sum(len(lines[row].sequence) for row in rows) <= MOST_STEPS_WITH_OVERRUNS
    for row, figures in zip(rows, figures_of(result, rows), strict=True):
        growth = growth_of(result, row)
        yield {
            "stationCount": figures.stations,
            "cycleTime": float(figures.cycle_time),
            "unitsPerHour": figures.units_per_hour,
            "profitPerLineHour": figures.profit_per_line_hour,
            "profitPerLabourHour": figures.profit_per_labour_hour,
            "efficiency": figures.efficiency,
            "bottleneck": figures.bottleneck,
            "growth": growth and [growth.stations, float(growth.profit), growth.profit_per_hour],
            "roomToGrow": has_room_to_grow(result, lines[row]),
            "overruns": overruns_of(lines[row], result.product) if is_small or row in (chosen, rows[-1]) else None,
            "layout": list(_layout(result._job.rules, lines[row])),
        }


def _layout(rules: Evaluator, line: Line) -> Iterator[list[int]]:
    """For each station: its number of steps, its workers, and in millionths its load and its return's time and cost."""
    for steps, workers, load in zip(line.stations, line.workers, exact_loads(line), strict=True):
        way_back = [0, 0]
        if steps:
            last, first = rules.index[steps[-1]], rules.index[steps[0]]
            way_back = [rules.changeover(channel, last, first, returning=True) for channel in (TIME, LOSS)]
        yield [len(steps), workers, millionths(load), *way_back]
