"""One line on a terminal: the steps of its stations, its chart of loads, and its figures."""

from collections.abc import Iterable, Mapping
from itertools import cycle

from rich.console import Console

from takeapart.model.line import Line, Station, exact_loads
from takeapart.model.numbers import plain
from takeapart.model.product import Product
from takeapart.model.result import Result, lines_of
from takeapart.report.line.blocks import Block, Kind, blocks_of, fixed_steps
from takeapart.report.line.figures import overruns_of
from takeapart.report.line.words import figure_rows, remarks
from takeapart.report.step_table import print_steps, print_totals, step_columns
from takeapart.report.summary import headed
from takeapart.report.text import print_table, say

LONGEST_BAR, SHORTEST_BAR = 60, 10

# Steps take their two signs in turn, so that neighbours stand apart.
_ASCII: dict[Kind, str] = {"step": "#=", "fixed step": "F", "changeover": "/", "delay": "x", "margin": "~", "idle": "."}
_UNICODE: dict[Kind, str] = {**_ASCII, "step": "█▒", "idle": "·"}


def print_line(console: Console, result: Result, row: int) -> None:
    """The chart comes after the steps, which would push it off the screen."""
    line, product = lines_of(result)[row], result.product
    print_totals(console, f"Plan {row + 1}", line, product)
    if line.sequence:
        _print_stations(console, line)
        say(console)
        _print_loads(console, line, product)
        say(console)
        for figure in figure_rows(result, row):
            say(console, f"{figure.label:<32}{figure}")
    else:
        say(console, "Remove nothing.")
    for remark in remarks(result, row, overruns_of(line, product)):
        say(console, remark)


def _print_stations(console: Console, line: Line) -> None:
    posts = [(station, step) for station in line.workstations for step in station.steps]
    columns = {"station": [str(station.number) for station, _ in posts], **step_columns(line.steps)}
    returns = [station.return_time if step is station.steps[-1] else 0 for station, step in posts]
    columns["return"] = [plain(time) if time else "" for time in returns]
    print_steps(console, columns | {header: columns.pop(header) for header in ("profit", "note")})


def _print_loads(console: Console, line: Line, product: Product) -> None:
    signs, edge = (_UNICODE, "│") if console.encoding.startswith("utf") else (_ASCII, "|")
    columns = {
        "station": [str(station.number) for station in line.workstations],
        "workers": list(map(str, line.workers)) if max(line.workers) > 1 else [],
        headed("load", product.time_unit): list(map(plain, exact_loads(line))),
    }
    taken = sum(max(map(len, [header, *cells])) + 2 for header, cells in columns.items() if cells)
    width = min(LONGEST_BAR, max(console.width - taken - 1, SHORTEST_BAR)) if console.is_terminal else LONGEST_BAR
    fixed = fixed_steps(product)
    stacks = {station.number: blocks_of(station, fixed) for station in line.workstations}
    columns[f"cycle time {edge}".rjust(width + 1)] = [
        _bar(stacks[station.number], _time_of_sign(line, station, width), signs).ljust(width) + edge
        for station in line.workstations
    ]
    print_table(console, columns)
    kinds = {block.kind for blocks in stacks.values() for block in blocks}
    say(console, "   ".join(f"{sign} {kind}" for kind, sign in signs.items() if kind in kinds), "dim")
    if max(line.workers) > 1:
        say(console, "Workers side by side take units in turn, so their bar is the load divided among them.", "dim")


def _time_of_sign(line: Line, station: Station, width: int) -> float:
    return station.workers * line.cycle_time / width


def _bar(blocks: Iterable[Block], time_of_sign: float, signs: Mapping[Kind, str]) -> str:
    """Each block ends at the sign nearest to its true end, so one that is very short may not show."""
    bar, end, turns = "", 0.0, {kind: cycle(each) for kind, each in signs.items()}
    for block in blocks:
        end += block.time
        if length := round(end / time_of_sign) - len(bar):
            bar += next(turns[block.kind]) * length
    return bar
