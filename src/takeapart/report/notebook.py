"""A result in a notebook: a table, and pictures that need no plotting library."""

from collections.abc import Sequence
from html import escape
from textwrap import shorten
from typing import Any

from takeapart.model.errors import InputError, PlanError, listing
from takeapart.model.line import Line
from takeapart.model.numbers import plain
from takeapart.model.plan import Plan
from takeapart.model.result import MEANING, Result, lines_of
from takeapart.report.drawing import BLUE, Axis, picture, rule, text
from takeapart.report.front_chart import FrontChart, Point, front_chart
from takeapart.report.line.figures import overruns_of
from takeapart.report.line.picture import LoadsPicture, draw_loads_on
from takeapart.report.line.words import figure_rows, remarks
from takeapart.report.summary import assembly_columns, front_columns, headed, headline, message_of, thinned

TABLE_ROWS = 20
_WIDTH, _HEIGHT = 640, 360
_LEFT, _RIGHT, _TOP, _BOTTOM = 80, 620, 40, 310
# As many characters as fit across the picture.
_MESSAGE_LENGTH = 105


def _title(result: Result) -> str:
    return f"{result.product.name or 'Product'}: {result.status} ({MEANING[result.status]})"


def html_table(result: Result) -> str:
    rows = thinned(len(result.plans), TABLE_ROWS)
    columns = {header: list(map(plain, cells)) for header, cells in front_columns(result, rows).items()}
    columns["sequence"] = [listing(result.plans[row].sequence, "then") or "remove nothing" for row in rows]
    columns |= {header: list(map(listing, cells)) for header, cells in assembly_columns(result, rows).items()}
    head = "".join(f"<th>{escape(header)}</th>" for header in columns)
    lines = ("".join(f"<td>{escape(cell)}</td>" for cell in row) for row in zip(*columns.values(), strict=True))
    shown = f" {len(rows)} are shown." if len(rows) < len(result.plans) else ""
    about = f"{headline(result)}.{shown} {message_of(result)}"
    return (
        f"<p><strong>{escape(_title(result))}</strong><br>{escape(about)}</p>"
        f"<table><thead><tr>{head}</tr></thead><tbody>{''.join(f'<tr>{line}</tr>' for line in lines)}</tbody></table>"
        f"{_richest_line(result) if lines_of(result) else ''}"
    )


def _richest_line(result: Result) -> str:
    row, line = len(result.plans) - 1, lines_of(result)[-1]
    figures = "; ".join(f"{figure.label} {figure}" for figure in figure_rows(result, row))
    sentences = [f"The richest line: {figures}.", *remarks(result, row, overruns_of(line, result.product))]
    return f"<p>{'<br>'.join(map(escape, sentences))}</p>{LoadsPicture(line, result.product)}"


def plot_loads(result: Result, line: Plan | str | int, axes: Any) -> Any:
    """`line` is one of the result's, or a rule that picks one."""
    if not result.options.asks_for_line:
        raise PlanError("only a line has loads, and these plans are for one worker.")
    chosen = line if isinstance(line, Plan) else result.pick(line)
    if not isinstance(chosen, Line) or chosen not in result.plans:
        raise InputError("plot_loads: this plan is not one of the result's lines.")
    return LoadsPicture(chosen, result.product) if axes is None else draw_loads_on(axes, chosen, result.product)


def _coordinates(points: Sequence[Point]) -> tuple[list[float], list[float]]:
    return [float(across) for across, _ in points], [float(profit) for _, profit in points]


def draw_on(axes: Any, result: Result) -> Any:
    chart = front_chart(result)
    axes.step(*_coordinates(chart.points), "o-", where="post", markersize=3, linewidth=1, label=result.method)
    if chart.bound:
        axes.step(*_coordinates(_bound_to_the_end(chart)), "k:", where="post", linewidth=1, label="bound")
    axes.set_xlabel(headed(chart.against, chart.unit), parse_math=False)
    axes.set_ylabel(headed("profit", result.product.currency), parse_math=False)
    return axes


def _bound_to_the_end(chart: FrontChart) -> list[Point]:
    """Its last point holds for every slower line too."""
    if not chart.bound:
        return []
    return [*chart.bound, (max(across for across, _ in (*chart.points, *chart.bound)), chart.bound[-1][1])]


class Picture:
    def __init__(self, result: Result) -> None:
        self._result = result

    def _repr_svg_(self) -> str:
        return str(self)

    def __str__(self) -> str:
        result, chart = self._result, front_chart(self._result)
        sizes, profits = _coordinates([*chart.points, *chart.bound])
        across = Axis(sizes, _LEFT, _RIGHT, 1) if chart.against == "stations" else Axis(sizes, _LEFT, _RIGHT)
        up = Axis(profits, _BOTTOM, _TOP)
        marks = [text(_WIDTH / 2, 16, _title(result))]
        if message := message_of(result):
            marks.append(text(_WIDTH / 2, 32, shorten(message, _MESSAGE_LENGTH)))
        for tick in across.ticks:
            marks += [rule(f"M{across(tick)} {_TOP}V{_BOTTOM}"), text(across(tick), _BOTTOM + 16, plain(tick))]
        for tick in up.ticks:
            marks += [rule(f"M{_LEFT} {up(tick)}H{_RIGHT}"), text(_LEFT - 6, up(tick) + 4, plain(tick), "end")]
        marks.append(text((_LEFT + _RIGHT) / 2, _HEIGHT - 12, headed(chart.against, chart.unit)))
        label = text(-(_TOP + _BOTTOM) / 2, 16, headed("profit", result.product.currency))
        marks.append(f'<g transform="rotate(-90)">{label}</g>')
        if bound := _placed(_bound_to_the_end(chart), across, up):
            key = f"M{_RIGHT - 24} {_HEIGHT - 16}H{_RIGHT}"
            marks.append(f'<path d="{_stairs(bound)}{key}" fill="none" stroke="black" stroke-dasharray="2 3"/>')
            marks.append(text(_RIGHT - 30, _HEIGHT - 12, "bound", "end"))
        if points := _placed(chart.points, across, up):
            marks.append(f'<path d="{_stairs(points)}" fill="none" stroke="{BLUE}"/>')
            radius = 3 if len(points) < 100 else 1
            marks += [f'<circle cx="{x}" cy="{y}" r="{radius}" fill="{BLUE}"/>' for x, y in points]
        return picture(_WIDTH, _HEIGHT, marks)


def _placed(points: Sequence[Point], across: Axis, up: Axis) -> list[tuple[float, float]]:
    return [(across(float(size)), up(float(profit))) for size, profit in points]


def _stairs(points: Sequence[tuple[float, float]]) -> str:
    return f"M{points[0][0]} {points[0][1]}" + "".join(f"H{x}V{y}" for x, y in points[1:])
