"""Pieces of an SVG picture."""

import math
from collections.abc import Iterable
from html import escape

BLUE = "#1f6f8b"


class Axis:
    """Round ticks that span the values, and the place of a value between `start` and `end`."""

    def __init__(self, values: list[float], start: float, end: float, least_step: float = 1e-6) -> None:
        low, high = min(values, default=0), max(values, default=0)
        rough = max((high - low or abs(high) or 1) / 6, least_step, abs(high) * 1e-12)
        power = 10 ** math.floor(math.log10(rough))
        step = next((power * factor for factor in (1, 2, 5) if power * factor >= rough), 10 * power)
        first = math.floor(low / step)
        self.ticks = [step * each for each in range(first, max(math.ceil(high / step), first + 1) + 1)]
        self._start, self._scale = start, (end - start) / (self.ticks[-1] - self.ticks[0])

    def __call__(self, value: float) -> float:
        return round(float(self._start + (value - self.ticks[0]) * self._scale), 1)


def rule(path: str) -> str:
    return f'<path d="{path}" stroke="#e2e6e9"/>'


def printable(words: str) -> str:
    """As the text of an element."""
    return escape("".join(sign if sign.isprintable() else " " for sign in words))


def text(x: float, y: float, words: str, anchor: str = "middle") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}">{printable(words)}</text>'


def picture(width: int, height: int, marks: Iterable[str]) -> str:
    size = f'width="{width}" height="{height}" viewBox="0 0 {width} {height}"'
    font = 'font-family="sans-serif" font-size="12"'
    ground = f'<rect width="{width}" height="{height}" fill="white"/>'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size} {font}>{ground}{"".join(marks)}</svg>'
