"""What the stopwatch has measured: as a log to plan with, and beside the planned times."""

from pathlib import Path
from typing import Any

from takeapart.formats.files import read_bytes
from takeapart.formats.observations import BENCH_HEADER, bench_line, measure
from takeapart.formats.observations.log import read_log
from takeapart.formats.reading import FileInMemory
from takeapart.formats.tables.findings import Findings
from takeapart.model.channels import TIME
from takeapart.model.evaluation import evaluator
from takeapart.model.numbers import SCALE
from takeapart.model.product import Product
from takeapart.model.units import seconds_in
from takeapart.workbench.state import State


def whole_log(state: State) -> bytes:
    """The observations of the log that the list was opened with, if any, and then those of the bench.

    Steps that have since gone from the list are left out, since a log that names one is refused.
    """
    if not state.basis or not state.product:
        return state.timings
    known = {_step_cell(bench_line(name, 0, 0, "done", 1)) for name in evaluator(state.product).names}
    own = [line for line in state.timings.splitlines(keepends=True)[1:] if _step_cell(line) in known]
    given = state.basis.source.options.times
    return b"".join([BENCH_HEADER, *(_as_bench_lines(given, state.product) if given else ()), *own])


def _step_cell(line: bytes) -> bytes:
    return line.rsplit(b",", BENCH_HEADER.count(b","))[0]


def _as_bench_lines(file: Path | FileInMemory, product: Product) -> list[bytes]:
    log = read_log(read_bytes(file) if isinstance(file, Path) else file.content, product, None, Findings())
    length = seconds_in(log.time_unit) or 1
    observed = ((step, each.time * length) for step, observations in log.observations.items() for each in observations)
    return [bench_line(step, max(seconds, 0), max(-seconds, 0) / length, "done", "") for step, seconds in observed]


def comparison(state: State) -> dict[str, Any]:
    """For all pieces of each step that was observed. Where the product has no unit of time, these are seconds."""
    if not state.basis or not state.product:
        return {"rows": [], "notices": [], "timeUnit": None, "inUse": False}
    log, rules = whole_log(state), evaluator(state.product)
    product = state.product if seconds_in(state.product.time_unit) else state.product.replace(time_unit="s")
    measured = measure(product, FileInMemory("of the bench", log))
    rows = [
        {
            "step": step,
            "planned": None if step in state.untimed else rules.channels[TIME].own[rules.index[step]] / SCALE,
            "mean": each.mean,
            "deviation": each.deviation,
            "observations": each.observations,
        }
        for step, each in measured.steps.items()
    ]
    planned_with = state.basis.source.measured
    in_use = state.timings == BENCH_HEADER if planned_with is None else log == planned_with
    return {"rows": rows, "notices": measured.notices if rows else (), "timeUnit": product.time_unit, "inUse": in_use}
