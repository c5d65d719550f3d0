"""What a line can hold at all: the steps that may fit, the least that each adds, and the sizes worth trying."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from heapq import heappop, heappush

from takeapart.model.channels import LOSS, TIME
from takeapart.model.errors import InputError, Problem, listing
from takeapart.model.fields import MOST_STATIONS
from takeapart.model.line_job import LineJob
from takeapart.model.numbers import LARGEST, LARGEST_TOTAL, decimal, millionths, with_unit
from takeapart.model.rules import Rules


class Outline:
    """The open steps of a job by part, with the precedence that holds whichever ways are taken."""

    def __init__(self, job: LineJob) -> None:
        rules = job.rules
        self.steps = rules.indices(job.job.removable)
        self.ways: dict[int, list[int]] = {}  # each part follows those that it needs
        for step in self.steps:
            self.ways.setdefault(rules.part_of[step], []).append(step)
        self.needs = {part: set.intersection(*map(rules.parts_needed, ways)) for part, ways in self.ways.items()}
        self.required = self.with_needs(rules.required & self.ways.keys())

    def with_needs(self, parts: Iterable[int]) -> set[int]:
        found = set(parts)
        queue = list(found)
        for part in queue:
            queue += self.needs[part] - found
            found |= self.needs[part]
        return found

    @cached_property
    def ancestors(self) -> dict[int, int]:
        """For each part, as bits, all that are out before it."""
        found: dict[int, int] = {}
        for part, needs in self.needs.items():
            found[part] = 0
            for earlier in needs:
                found[part] |= found[earlier] | 1 << earlier
        return found


class Scope:
    """`job` is the `asked` one with the steps barred that no line can hold. Times are in millionths."""

    def __init__(self, asked: LineJob) -> None:
        self.asked, self.rules = asked, asked.rules
        self._units: dict[int, int] = {}
        within = asked.job.within
        self.time_allowed = LARGEST_TOTAL if within is None else millionths(within)
        everything = Outline(asked)
        self.lengths = {step: _least_length(asked, everything, step) for step in everything.steps}
        # For each step, the longest on the best way to it; and the latest fixed station on the best way to it.
        self.longest = _bottlenecks(self.rules, self.lengths)
        stations = {step: asked.fixed[step] or 1 for step in everything.steps}
        self.earliest = _bottlenecks(self.rules, stations, exact={step for step in stations if asked.fixed[step]})
        placed = {step for step, (station, _) in self.earliest.items() if station <= self.stations_allowed}
        self.unfit = [step for step, length in self.lengths.items() if length > self.room or step not in placed]
        unfit = {self.rules.names[step] for step in self.unfit}
        self.job = replace(asked, job=replace(asked.job, stuck=asked.job.stuck | unfit)) if unfit else asked
        self.outline = Outline(self.job) if unfit else everything
        self._check_size()

    @cached_property
    def stations_allowed(self) -> int:
        job = self.asked
        by_time = self.time_allowed // job.cycle_time if job.cycle_time else LARGEST_TOTAL
        return min(job.stations or LARGEST_TOTAL, LARGEST_TOTAL if job.job.within is None else by_time)

    @cached_property
    def room(self) -> int:
        """The longest that a step may be."""
        job = self.asked
        if job.cycle_time is None:
            return self.time_allowed // self.stations_allowed
        return job.cycle_time * (self.stations_allowed if job.parallel else 1)

    def step_called(self, step: int) -> str:
        return self.asked.job.called(self.rules.names[step])

    def parts_called(self, parts: Iterable[int]) -> str:
        return listing(self.asked.job.called(self.rules.parts[part].id) for part in sorted(parts))

    def greatest_length(self, step: int) -> int:
        own = self.rules.channels[TIME].own[step]
        return own + sum(self.rules.delays[step].values()) + self.job.margin(self.job.variances[step])

    @cached_property
    def most_stations(self) -> int:
        """A line with more has an empty station that no fixed step calls for, or is not allowed."""
        job, ways = self.job, self.outline.ways.values()
        if job.cycle_time is None:
            return self.stations_allowed
        workers = sum(job.workers_for(max(map(self.greatest_length, steps))) for steps in ways)
        last_fixed = max((job.fixed[step] or 1 for step in self.outline.steps), default=1)
        return min((workers if job.parallel else len(ways)) + last_fixed - 1, self.stations_allowed)

    @cached_property
    def grain(self) -> int:
        """Every line's time is a multiple of this."""
        job, rules = self.job, self.rules
        if job.cycle_time:
            return job.cycle_time
        delays = (delay for step in self.outline.steps for delay in rules.delays[step].values())
        return self.most_stations * (1 if any(job.variances) else math.gcd(self.unit(TIME), *delays) or 1)

    @cached_property
    def most_time(self) -> int:
        if self.job.cycle_time:
            return self.most_stations * self.grain
        return min(self.most_stations * self._greatest_load(), self.time_allowed) // self.grain * self.grain

    def unit(self, channel: int) -> int:
        """The common factor of a channel's own figures and changeovers; 0 if they are all 0."""
        if channel not in self._units:
            own, _, tool_change, direction_change = self.rules.channels[channel]
            rows = (math.gcd(*set(row)) for row in self._matrix_rows(channel))
            self._units[channel] = math.gcd(*own, tool_change, direction_change, *rows)
        return self._units[channel]

    def has_changeovers(self, channel: int) -> bool:
        rules = self.rules
        _, matrix, tool_change, direction_change = rules.channels[channel]
        for change, settings in ((tool_change, rules.tools), (direction_change, rules.directions)):
            if change and len({settings[step] for step in self.outline.steps}) > 1:
                return True
        if channel == TIME and rules.return_times and any(map(any, rules.return_times.rows)):
            return True
        return matrix is not None and any(any(row[:n]) or any(row[n + 1 :]) for n, row in enumerate(matrix.rows))

    @cached_property
    def changeovers(self) -> list[int]:
        """The channels in which a changeover can add something that counts."""
        budgets = enumerate(self.rules.budgets.values(), TIME + 1)
        counted = [LOSS, TIME, *(channel for channel, budget in budgets if budget is not None)]
        return list(filter(self.has_changeovers, counted))

    @cached_property
    def order_counts(self) -> bool:
        """Whether the figures of a line depend on more than which steps each station has."""
        return bool(self.changeovers) or any(any(self.rules.delays[step].values()) for step in self.outline.steps)

    def _matrix_rows(self, channel: int) -> Iterator[Sequence[int]]:
        for matrix in (self.rules.channels[channel].matrix, self.rules.return_times if channel == TIME else None):
            yield from matrix.rows if matrix else ()

    def _greatest_load(self) -> int:
        _, _, tool_change, direction_change = self.rules.channels[TIME]
        change = tool_change + direction_change + max(map(max, self._matrix_rows(TIME)), default=0)
        return sum(max(map(self.greatest_length, steps)) + change for steps in self.outline.ways.values())

    def _check_size(self) -> None:
        job, unit = self.job, self.job.job.product.time_unit
        if job.cycle_time:
            work = sum(max(map(self.greatest_length, steps)) for steps in self.outline.ways.values())
            if min(needed := -(-work // job.cycle_time), self.stations_allowed) > MOST_STATIONS:
                least = with_unit(decimal(-(-work // MOST_STATIONS)), unit)
                cause = f"the parts would fill {needed:,} stations, and the limit is {MOST_STATIONS:,}."
                raise InputError(
                    Problem("cycle_time", f"{cause} Give at least {least}, in the unit of the parts' times.")
                )
        if self.most_stations * (job.cycle_time or self._greatest_load()) > LARGEST_TOTAL:
            cause = f"stations x cycle time would overflow: it could pass {LARGEST:,}. Use a larger unit of time."
            raise InputError(Problem("cycle_time" if job.cycle_time else "stations", cause))


def _least_length(job: LineJob, outline: Outline, step: int) -> int:
    """With its own margin, and the delays by parts that cannot be out before it."""
    rules, part = job.rules, job.rules.part_of[step]
    delays = rules.delays[step].items()
    certain = sum(delay for by, delay in delays if by not in outline.ways or outline.ancestors[by] >> part & 1)
    return rules.channels[TIME].own[step] + certain + job.margin(job.variances[step])


def _bottlenecks(rules: Rules, values: dict[int, int], exact: Iterable[int] = ()) -> dict[int, tuple[int, int]]:
    """For each step, the least over all ways to reach it of the greatest value on the way, and the step that has that.

    A step in `exact` is not reached, and is left out, if a greater value than its own lies before it.
    """
    exact = set(exact)
    waiting, serves = {}, defaultdict(list)
    for step in values:
        needs = rules.needs(step)
        waiting[step] = set(range(len(needs)))
        for number, need in enumerate(needs):
            for member in need:
                serves[member].append((step, number))
    heap = sorted((value, step, step) for step, value in values.items() if not waiting[step])
    found = {}
    while heap:
        value, culprit, step = heappop(heap)
        found[step] = value, culprit
        for later, number in serves[step]:
            if number in waiting[later]:
                waiting[later].remove(number)
                if waiting[later] or (later in exact and value > values[later]):
                    continue
                heappush(heap, (value, culprit, later) if value > values[later] else (values[later], later, later))
    return found
