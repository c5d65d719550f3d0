"""The figures of a study, as PNG. Methods differ in marker as well as in colour."""

import io
import warnings
from collections.abc import Sequence
from itertools import cycle

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from takeapart.report.summary import headed
from takeapart.study.analysis import Record
from takeapart.study.experiment import Entry, Trial


def styles(trials: Sequence[Trial]) -> dict[str, str]:
    """The same look for a method in every figure."""
    methods = dict.fromkeys(trial.method for trial in trials)
    return {method: f"{marker}C{number % 10}" for number, (method, marker) in enumerate(zip(methods, cycle("os^Dv+x")))}


def front_figure(entry: Entry, trials: Sequence[Trial], style: dict[str, str]) -> bytes:
    """Each method's front at its first seed."""
    axes = _axes()
    firsts = {trial.method: trial for trial in reversed(trials) if trial.product == entry.name}
    for method in filter(firsts.__contains__, style):
        points = firsts[method].run.points
        times, profits = [float(point.time) for point in points], [float(point.profit) for point in points]
        label = f"{method}: {len(points)} plans"
        axes.plot(
            times, profits, style[method], markersize=4 if len(points) < 150 else 2, fillstyle="none", label=label
        )
    labels = headed("time", entry.product.time_unit), headed("profit", entry.product.currency)
    return _png(axes, f"Fronts of {entry.name}", *labels)


def time_figure(summary: Sequence[Record], style: dict[str, str]) -> bytes:
    axes = _axes()
    for method, look in style.items():
        timed = (r for r in summary if r["method"] == method and r["seconds_mean"] is not None)
        if rows := sorted((r["parts"], r["seconds_mean"], r["seconds_sd"] or 0) for r in timed):
            parts, means, deviations = zip(*rows, strict=True)
            axes.errorbar(parts, means, deviations, fmt=f"-{look}", capsize=3, label=method)
    axes.set_ylim(bottom=0)
    return _png(axes, "Run time against size", "parts", "seconds (mean and deviation)")


def _axes() -> Axes:
    axes = Figure(figsize=(7, 4.5), layout="constrained").add_subplot()
    axes.grid(alpha=0.3)
    return axes


def _png(axes: Axes, title: str, across: str, up: str) -> bytes:
    axes.set_title(title, parse_math=False)
    axes.set_xlabel(across, parse_math=False)
    axes.set_ylabel(up, parse_math=False)
    out = io.BytesIO()
    # A name in a script that the font lacks, or a figure with nothing in it, is no reason for noise.
    with warnings.catch_warnings(action="ignore"):
        for text in axes.legend().get_texts():
            text.set_parse_math(False)
        if figure := axes.get_figure(root=True):
            figure.savefig(out, format="png", dpi=150)
    return out.getvalue()
