"""A result on a terminal, or as plain text where output is piped."""

from rich.console import Console

from takeapart.model.numbers import plain, with_unit
from takeapart.model.plan import Plan
from takeapart.model.product import Product
from takeapart.model.result import MEANING, Result
from takeapart.report.front_chart import front_chart
from takeapart.report.line.terminal import print_line
from takeapart.report.step_table import print_steps, print_totals, step_columns
from takeapart.report.summary import front_columns, headline, message_of, thinned
from takeapart.report.text import print_table, say

# With these, the chart and the table of a long front share one screen.
CHART_ROWS, CHART_COLUMNS, TABLE_ROWS = 10, 60, 15

_COLOURS = {"optimal": "bold green", "feasible": "bold yellow", "infeasible": "bold red", "unknown": "bold red"}


def print_result(console: Console, result: Result, chosen: int | None) -> None:
    product, count = result.product, len(result.plans)
    say(console, f"{product.name or 'Product'}: {headline(result)}", "bold")
    say(console, f"Status: {result.status} ({MEANING[result.status]})", _COLOURS[result.status])
    if message := message_of(result):
        say(console, message)
    if not count:
        return
    if console.is_terminal and count > 1:
        say(console)
        for line in _chart(result, chosen, min(CHART_COLUMNS, console.width - 16), console.encoding):
            say(console, line, "cyan")
    say(console)
    _print_front(console, result, chosen)
    if chosen is None:
        return
    say(console)
    if result.options.asks_for_line:
        print_line(console, result, chosen)
    else:
        print_plan(console, f"Plan {chosen + 1}", result.plans[chosen], product)


def print_plan(console: Console, title: str, plan: Plan, product: Product) -> None:
    print_totals(console, title, plan, product)
    if plan.sequence:
        print_steps(console, step_columns(plan.steps))
    else:
        say(console, "Remove nothing.")


def _print_front(console: Console, result: Result, chosen: int | None) -> None:
    count = len(result.plans)
    rows = thinned(count, TABLE_ROWS if console.is_terminal else count, chosen)
    columns = {header: list(map(plain, cells)) for header, cells in front_columns(result, rows).items()}
    print_table(console, {**columns, "": ["<- picked" if row == chosen else "" for row in rows]}, left=("",))
    if len(rows) < count:
        say(console, f"{len(rows)} of {count} plans shown. --out plans.csv saves them all.", "dim")


def _chart(result: Result, chosen: int | None, width: int, encoding: str) -> list[str]:
    dot, mark, limit, side, corner, base = "•◆○│└─" if encoding.startswith("utf") else "*@o|+-"
    width, chart = max(width, 20), front_chart(result)
    signs = dict.fromkeys(chart.bound, limit) | dict.fromkeys(chart.points, dot)
    if chosen is not None:
        del signs[chart.points[chosen]]  # so that it is drawn last
        signs[chart.points[chosen]] = mark
    (left, *_, right), (low, *_, high) = map(sorted, zip(*signs, strict=True))
    grid = [[" "] * width for _ in range(CHART_ROWS)]
    for (across, profit), sign in signs.items():
        row = round((high - profit) / (high - low) * (CHART_ROWS - 1))
        grid[row][round((across - left) / (right - left) * (width - 1))] = sign
    labels = {0: plain(high), CHART_ROWS // 2: "profit", CHART_ROWS - 1: plain(low)}
    margin = max(map(len, labels.values()))
    lines = [f"{labels.get(row, ''):>{margin}} {side}{''.join(cells)}" for row, cells in enumerate(grid)]
    start, end = plain(left), with_unit(right, chart.unit)
    axis = start + chart.against.center(width - len(start) - len(end)) + end
    key = [f"{'':{margin}}  {limit} bound: no line earns more"] if limit in signs.values() else []
    return [*lines, f"{'':{margin}} {corner}{base * width}", f"{'':{margin}}  {axis}", *key]
