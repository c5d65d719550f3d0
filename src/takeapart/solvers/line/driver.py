"""The course of planning a line."""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from takeapart.model.bound import ExactBoundPoint
from takeapart.model.channels import LOSS, TIME
from takeapart.model.errors import PlanError
from takeapart.model.line import Layout, Line
from takeapart.model.line_job import LineJob
from takeapart.model.numbers import decimal
from takeapart.model.options import Options
from takeapart.model.plan import unbeaten
from takeapart.solvers.clock import Clock
from takeapart.solvers.greedy import greedy_plans


class LineOutcome(NamedTuple):
    lines: tuple[Line, ...]
    bound: tuple[ExactBoundPoint, ...]
    evaluations: int = 0
    message: str = ""


def plan_lines(job: LineJob, options: Options, clock: Clock, warm_start: Sequence[Layout]) -> LineOutcome:
    rules, lines = job.rules, []
    for sequence in greedy_plans(job.job):
        times = [rules.channels[TIME].own[step] for step in rules.indices(sequence)]
        room, load = 0.85 * job.cycle_time if job.cycle_time else 1.3 * sum(times) / (job.stations or 1), 0
        stations: list[tuple[str, ...]] = []
        for name, time in zip(sequence, times, strict=True):
            if not stations or load + time > room:
                stations, load = [*stations, ()], 0
            while (job.fixed[rules.index[name]] or 0) > len(stations):
                stations, load = [*stations, ()], 0
            stations[-1], load = (*stations[-1], name), load + time
        stations += [()] * (0 if job.cycle_time else (job.stations or 0) - len(stations))
        with suppress(PlanError):
            lines.append(job.line(tuple(stations)))
    most = rules.residual - sum(min(loss, 0) for loss in (*rules.channels[LOSS].own, *rules.opening))
    return LineOutcome(unbeaten(lines), (ExactBoundPoint(decimal(most), decimal(0)),))
