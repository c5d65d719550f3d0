"""The question of a line, and the plain evaluation that every line passes before anybody sees it."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from statistics import NormalDist
from typing import NamedTuple

from takeapart.model.channels import TIME
from takeapart.model.errors import PlanError, quote
from takeapart.model.evaluation import Evaluator
from takeapart.model.job import Job
from takeapart.model.line import Layout, Line, Size, Station
from takeapart.model.numbers import SCALE, decimal, millionths
from takeapart.model.options import Options
from takeapart.model.plan import unbeaten
from takeapart.model.walk import Walk


class Work(NamedTuple):
    """What a station does to one unit. Times are in millionths."""

    load: int
    workers: int
    return_time: int
    margin: int


@dataclass(frozen=True)
class LineJob:
    """A job, and the terms of its line. At least one of `cycle_time` and `stations` is given. Times are millionths."""

    job: Job
    cycle_time: int | None
    stations: int | None  # with a cycle time, the most; without one, how many each line lists
    quantile: float = 0.0  # how many standard deviations the margin is
    parallel: bool = True

    @property
    def rules(self) -> Evaluator:
        return self.job.rules

    @cached_property
    def variances(self) -> list[int]:
        """For each step, of the time of all its pieces, in millionths squared. All are 0 where there is no margin."""
        rules = self.rules
        return [
            rules.pieces[step.part] * millionths(step.figures.spread or 0) ** 2 if time and self.quantile else 0
            for step, time in zip(rules.removals, rules.channels[TIME].own, strict=True)
        ]

    @cached_property
    def fixed(self) -> list[int | None]:
        """For each step, the only station that may take it, from 1."""
        return [step.figures.fixed_station for step in self.rules.removals]

    def margin(self, variance: int) -> int:
        return math.ceil(self.quantile * math.sqrt(variance))

    def workers_for(self, length: int) -> int:
        """How many workers a step needs that takes this long, with its own delay and margin."""
        return max(-(-length // self.cycle_time), 1) if self.cycle_time else 1

    def work(self, walk: Walk, steps: Sequence[int]) -> Work:
        """Takes a walk through the steps of one station, and back to the first for the next unit."""
        start, times, variances = walk.sums[TIME], self.rules.channels[TIME].own, self.variances
        lengths = [
            times[step] + delay + (self.margin(variances[step]) if variances[step] else 0)
            for step, delay in zip(steps, walk.delays_of(steps), strict=True)
        ]
        walk.extend(list(steps))
        return_time = walk.return_to(steps[0]) if steps else 0
        margin = self.margin(sum(map(variances.__getitem__, steps)))
        return Work(walk.sums[TIME] - start + margin, self.workers_for(max(lengths, default=0)), return_time, margin)

    def line(self, layout: Layout) -> Line:
        """Raises `PlanError`, naming every broken rule, if the line is not feasible."""
        walk, stations = Walk(self.rules), list(map(self.rules.indices, layout))
        works = [self.work(walk, steps) for steps in stations]
        if problems := [*walk.problems(), *self._misplaced(stations), *self._overloads(works)]:
            raise PlanError(*problems)
        loads, workers = [work.load for work in works], tuple(work.workers for work in works)
        cycle_time = self.cycle_time or max(loads)
        totals = walk.totals()._replace(time=decimal(sum(workers) * cycle_time))
        size = Size(sum(workers), decimal(cycle_time))
        sequence, exact_loads = tuple(chain.from_iterable(layout)), tuple(map(decimal, loads))
        line = Line(sequence, totals, self.rules.steps, layout, workers, exact_loads, size, self._workstations)
        self.job.admit(line)
        return line

    def front(self, layouts: Iterable[Layout]) -> tuple[Line, ...]:
        """The lines that none of the others beats, by rising time."""
        return unbeaten(map(self.line, layouts))

    def _misplaced(self, stations: list[list[int]]) -> Iterator[str]:
        for number, steps in enumerate(stations, 1):
            for step in steps:
                if self.fixed[step] not in (None, number):
                    yield f"{quote(self.rules.names[step])} is fixed at station {self.fixed[step]}, not at {number}."

    def _overloads(self, works: list[Work]) -> Iterator[str]:
        count = sum(work.workers for work in works)
        if self.cycle_time is None:
            if count != self.stations:
                yield f"the line has {count} stations, not the {self.stations} asked for."
            return
        if self.stations is not None and count > self.stations:
            yield f"the line has {count} stations, more than the {self.stations} allowed."
        for number, work in enumerate(works, 1):
            room = self.cycle_time * (work.workers if self.parallel else 1)
            if work.load > room:
                yield f"station {number} has a load of {decimal(work.load)}, and room for {decimal(room)}."

    def _workstations(self, line: Line) -> tuple[Station, ...]:
        rules, cycle_time = self.rules, millionths(line._size.cycle_time)
        walk, shown, finished, stations = Walk(rules), Walk(rules), rules.walk(line.sequence), []
        for number, names in enumerate(line.stations, 1):
            indices = rules.indices(names)
            work = self.work(walk, indices)
            shown.sums[TIME] = 0
            steps = [rules.take(index, shown, finished) for index in indices]
            if steps:
                shown.return_to(indices[0])
                steps[-1] = replace(steps[-1], profit=float(shown.totals().profit))
            times = (work.return_time, work.margin, work.load, work.workers * cycle_time - work.load)
            stations.append(Station(number, tuple(steps), work.workers, *(time / SCALE for time in times)))
        return tuple(stations)


def make_line_job(job: Job, options: Options) -> LineJob:
    """`options` must ask for a line."""
    cycle_time = None if options.cycle_time is None else millionths(options.cycle_time)
    quantile = 0.0 if options.confidence is None else NormalDist().inv_cdf(options.confidence)
    return LineJob(job, cycle_time, options.stations, quantile, options.parallel)
