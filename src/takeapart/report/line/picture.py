"""The chart of loads where no script can run: as SVG for a notebook, or on Matplotlib axes.

Workers who stand side by side take units in turn, so their stack is as high as the load of each.
"""

import math
from collections.abc import Collection, Iterator, Sequence
from typing import Any, get_args

from rich.cells import cell_len, set_cell_size

from takeapart.model.line import Line, Station
from takeapart.model.numbers import plain, with_unit
from takeapart.model.product import Product
from takeapart.report.drawing import BLUE, Axis, picture, printable, rule, text
from takeapart.report.line.blocks import Block, Kind, blocks_of, fixed_steps
from takeapart.report.summary import counted, headed

_WIDTH, _LEFT, _TOP = 900, 50, 50
_ABOVE_STACK, _BELOW_STACK = 22, 38
# A longer line is folded into rows.
_MOST_IN_ROW = 12
_WIDEST_COLUMN, _LETTER_WIDTH, _LETTER_HEIGHT = 180, 6.4, 10
_ORANGE = "#b8500c"

# The colour of each kind of block, and Matplotlib's hatch for it.
_LOOKS: dict[Kind, tuple[str, str]] = {
    "step": (BLUE, ""),
    "fixed step": ("#1b2830", ""),
    "changeover": ("#dbe2e6", "////"),
    "delay": ("#fbe3cf", "xxxx"),
    "margin": ("#fff7e0", "..."),
    "idle": ("white", ""),
}
_STROKES = {"changeover": "M0 6L6 0", "delay": "M0 0l6 6m0-6l-6 6", "margin": "M2.3 3h1.4"}
_PATTERNS = "".join(
    f'<pattern id="takeapart-{kind}" width="6" height="6" patternUnits="userSpaceOnUse">'
    f'<rect width="6" height="6" fill="{colour}"/><path d="{_STROKES[kind]}" stroke="#55656f"/></pattern>'
    for kind, (colour, _) in _LOOKS.items()
    if kind in _STROKES
)


class LoadsPicture:
    def __init__(self, line: Line, product: Product) -> None:
        self._line, self._product = line, product

    def _repr_svg_(self) -> str:
        return str(self)

    def __str__(self) -> str:
        line, product, stations = self._line, self._product, self._line.workstations
        size = f"{counted(line.station_count, 'station')} at {with_unit(line.cycle_time, product.time_unit)}"
        title = f"{product.name or 'Product'}: {with_unit(line.exact.profit, product.currency)} with {size}"
        marks = [f"<defs>{_PATTERNS}</defs>", text(_WIDTH / 2, 16, title)]
        if not line.exact.time:
            return picture(_WIDTH, _TOP, marks)
        rows = math.ceil(len(stations) / _MOST_IN_ROW)
        length, height = math.ceil(len(stations) / rows), 300 if rows == 1 else 140
        column, pitch = min(_WIDEST_COLUMN, (_WIDTH - _LEFT - 2) // length), _ABOVE_STACK + height + _BELOW_STACK
        fixed = fixed_steps(product)
        marks += _legend({block.kind for station in stations for block in blocks_of(station, fixed)})
        for row in range(rows):
            part = _row(stations[row * length : (row + 1) * length], fixed, line.cycle_time, column, height)
            marks.append(f'<g transform="translate(0 {_TOP + _ABOVE_STACK + row * pitch})">{"".join(part)}</g>')
        return picture(_WIDTH, _TOP + rows * pitch, marks)


def _legend(kinds: Collection[Kind]) -> Iterator[str]:
    left = _LEFT
    for kind in get_args(Kind):
        if kind in kinds:
            yield _box(kind, left, 28, 22, 13) + text(left + 27, 39, f"* {kind}" if "fixed" in kind else kind, "start")
            left += 115
    yield f'<path d="M{left} 35h22" stroke="{_ORANGE}" stroke-width="2"/>' + text(left + 27, 39, "cycle time", "start")


def _row(stations: Sequence[Station], fixed: set[str], cycle_time: float, column: int, height: int) -> Iterator[str]:
    right = _LEFT + column * len(stations)
    for tick in Axis([0, cycle_time], 0, height).ticks:
        if (level := round(height * (1 - tick / cycle_time), 1)) >= 0:
            yield rule(f"M{_LEFT} {level}H{right}") + text(_LEFT - 6, level + 4, plain(tick), "end")
    for place, station in enumerate(stations):
        left, top = _LEFT + column * place, float(height)
        for block in blocks_of(station, fixed):
            tall = height * block.time / (station.workers * cycle_time)
            top -= tall
            yield _block(block, left + 3, top, column - 6, tall)
        yield text(left + column / 2, -7, plain(round(station.load, 2) if station.load >= 10 else station.load))
        yield text(left + column / 2, height + 15, f"Station {station.number}" if column > 75 else str(station.number))
        if station.workers > 1:
            yield text(left + column / 2, height + 29, f"{station.workers} workers")
    yield f'<path d="M{_LEFT} 0H{right}" stroke="{_ORANGE}" stroke-width="2"/>'


def _block(block: Block, x: float, y: float, width: float, height: float) -> str:
    title = f"<title>{printable(f'{block.name or block.kind}: {plain(block.time)}')}</title>"
    label = _fitted(_label(block), int(width / _LETTER_WIDTH)) if height >= _LETTER_HEIGHT else ""
    words = label and text(x + width / 2, round(y + height / 2 + 4, 1), label)
    return f'<g fill="white" font-size="10">{title}{_box(block.kind, x, y, width, height)}{words}</g>'


def _box(kind: Kind, x: float, y: float, width: float, height: float) -> str:
    fill = f"url(#takeapart-{kind})" if kind in _STROKES else _LOOKS[kind][0]
    edge = 'stroke="#8b99a2" stroke-dasharray="3 3"' if kind == "idle" else 'stroke="white"'
    return f'<rect x="{x}" y="{y:.1f}" width="{width}" height="{height:.1f}" fill="{fill}" {edge}/>'


def _label(block: Block) -> str:
    return f"* {block.name}" if block.kind == "fixed step" else block.name


def _fitted(words: str, letters: int) -> str:
    return words if cell_len(words) <= letters else set_cell_size(words, letters - 1).rstrip() + "…"


def draw_loads_on(axes: Any, line: Line, product: Product) -> Any:
    """Steps are named where the line is short enough for that."""
    fixed, stations = fixed_steps(product), line.workstations
    bars: dict[Kind, list[tuple[int, float, float]]] = {kind: [] for kind in _LOOKS}
    for station in stations:
        bottom = 0.0
        for block in blocks_of(station, fixed):
            height = block.time / station.workers
            bars[block.kind].append((station.number, height, bottom))
            if block.name and len(stations) <= _MOST_IN_ROW and height > line.cycle_time / 25:
                style = {"ha": "center", "va": "center", "color": "white", "fontsize": 7, "parse_math": False}
                axes.text(station.number, bottom + height / 2, _fitted(_label(block), 80 // len(stations)), **style)
            bottom += height
    for kind, (colour, hatch) in _LOOKS.items():
        if bars[kind]:
            places, heights, bottoms = zip(*bars[kind], strict=True)
            style = {"color": colour, "hatch": hatch, "edgecolor": "#8b99a2", "linewidth": 0.5}
            axes.bar(places, heights, 0.9, bottoms, label=kind, **style)
    axes.axhline(line.cycle_time, color=_ORANGE, label="cycle time")
    every = math.ceil(len(stations) / 20) or 1
    marked = [station for station in stations if station.workers > 1 or station.number % every == 0]
    labels = [f"{each.number}\n{each.workers} workers" if each.workers > 1 else each.number for each in marked]
    axes.set_xticks([station.number for station in marked], labels)
    axes.set_xlabel("station")
    axes.set_ylabel(headed("load of each worker", product.time_unit), parse_math=False)
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=4, frameon=False)
    return axes
