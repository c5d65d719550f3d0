"""From a line's job to the arrays of the kernels, and between their lines and layouts."""

from collections import Counter
from dataclasses import replace
from itertools import accumulate, chain

import numpy as np

from takeapart.model.channels import FIRST_RESOURCE, LOSS, TIME
from takeapart.model.job import limits
from takeapart.model.line import Layout
from takeapart.model.line_job import LineJob
from takeapart.model.matrix import Matrix
from takeapart.model.rules import Rules
from takeapart.solvers.compiled.instance import NO_LIMIT
from takeapart.solvers.compiled.jit import Ints, Parts
from takeapart.solvers.line.search.kernels.figures import CHANNEL, NONE, STEP, Figures, Records
from takeapart.solvers.line.search.mates import find_mates
from takeapart.solvers.open_steps import OpenSteps

# For each node, what it is related to and the detail of that entry.
Relation = list[list[tuple[int, int]]]


class Packed:
    """The steps that some line may take, and their figures."""

    def __init__(self, job: LineJob, most_stations: int) -> None:
        rules, limit_of = job.rules, limits(job.job)
        self.stations = max(most_stations, 1) if job.cycle_time else job.stations or 1
        self.cycle_time, self.parts = job.cycle_time, len(rules.parts)
        steps = OpenSteps(replace(job.job, stuck=job.job.barred | _unfit(job, self.stations)))
        self.names = [rules.names[index] for index in steps.indices]
        self.numbers = {name: step for step, name in enumerate(self.names)}
        # [need]: a step, and the steps of which one must come first.
        needs = sorted([(step, need) for step, own in enumerate(steps.after) for need in own] + steps.groups)
        # The same, with only the members that are numbered before the step, if it has any.
        earlier = ((step, [member for member in members if member < step]) for step, members in needs)
        self.earlier_needs = [need for need in earlier if need[1]]
        self.fan_out = Counter(member for _, members in needs for member in members)

        kept = [LOSS, TIME, *sorted(channel for channel in limit_of if channel >= FIRST_RESOURCE)]
        own = np.array([[rules.channels[channel].own[index] for channel in kept] for index in steps.indices], np.int64)
        records = _steps(job, steps)
        required = {*rules.required, *records["part"][records["required"] > 0].tolist()}
        horizon = most_stations if job.cycle_time else min(limit_of.get(TIME, NO_LIMIT) // self.stations, NO_LIMIT)
        channels, matrices = _channels(rules, kept, limit_of)
        mates = find_mates(records[:-1], channels, matrices)
        self.figures = Figures(
            len(self.names),
            records,
            own.reshape(-1, len(kept)),
            channels,
            matrices,
            *_compressed(_relations(rules, steps, needs, mates)),
            float(job.quantile),
            len(required),
            int(records["fixed"].max()) + 1 if job.cycle_time else 0,
            job.cycle_time is not None,
            horizon,
        )

    def latest(self, steps: Ints) -> Ints:
        """For each of these steps, the last station that leaves room for the fixed ones among them that need it."""
        fixed = self.figures.steps["fixed"]
        latest = np.full(len(fixed), self.stations)
        latest[steps] = np.where(fixed[steps] == NONE, self.stations, fixed[steps])
        if latest.min() < self.stations:
            taken = set(steps.tolist())
            for step, members in reversed(self.earlier_needs):
                if step in taken and (member := next(filter(taken.__contains__, members), None)) is not None:
                    latest[member] = min(latest[member], latest[step])
        return np.asarray(latest[steps])

    def read(self, layout: Layout) -> tuple[Ints, Ints]:
        """The steps of a layout that may be taken, and the station of each."""
        numbers = self.numbers
        known = [[numbers[name] for name in names if name in numbers] for names in layout]
        return np.fromiter(chain.from_iterable(known), np.int64), np.repeat(np.arange(len(known)), [*map(len, known)])

    def split(self, line: Parts) -> tuple[Ints, Ints]:
        """The steps of a line of the archive, and the station of each."""
        ends = line == self.figures.size
        return line[~ends].astype(np.int64), np.cumsum(ends, dtype=np.int64)[~ends]

    def layout(self, line: Parts) -> Layout:
        ends, steps = np.flatnonzero(line == self.figures.size).tolist(), line.tolist()
        starts = [0, *(end + 1 for end in ends)]
        return tuple(tuple(map(self.names.__getitem__, steps[s:e])) for s, e in zip(starts, ends, strict=False))


def _unfit(job: LineJob, stations: int) -> set[str]:
    """The steps that no line of so many stations can hold."""
    rules, most_workers = job.rules, stations if job.parallel else 1
    figures = zip(rules.names, rules.channels[TIME].own, job.variances, job.fixed, strict=True)
    return {
        name
        for name, time, variance, fixed in figures
        if job.workers_for(time + job.margin(variance)) > most_workers or (fixed or 1) > stations
    }


def _steps(job: LineJob, steps: OpenSteps) -> Records:
    rules, records = job.rules, np.zeros(len(steps.indices) + 1, STEP)
    spares = [0] * len(rules.parts)
    for index in steps.indices:
        for part, delay in rules.delays[index].items():
            spares[part] += delay
    low_bits = max(sum(job.variances).bit_length() - 52, 0)
    for step, (index, required) in enumerate(zip(steps.indices, steps.required(), strict=True)):
        part, time, variance = rules.part_of[index], rules.channels[TIME].own[index], job.variances[index]
        holder, margin, low = rules.holder[part], job.margin(variance), variance % 2**low_bits
        long = job.parallel and job.workers_for(time + margin + sum(rules.delays[index].values())) > 1
        records[step] = (
            *(part, len(rules.parts) if holder is None else holder, rules.tools[index], rules.directions[index]),
            *(time, rules.opening[index], (job.fixed[index] or 0) - 1, required, long, margin, spares[part]),
            *(float(variance - low), float(low)),
        )
    records["fixed"][-1] = NONE
    return records


def _channels(rules: Rules, kept: list[int], limit_of: dict[int, int]) -> tuple[Records, Ints]:
    """The records of the channels, and their matrices. Only that of the return has a diagonal."""
    records, planes = np.zeros(len(kept), CHANNEL), list[tuple[Matrix, bool]]()

    def plane_of(matrix: Matrix | None, *, diagonal: bool) -> int:
        if matrix is None:
            return NONE
        planes.append((matrix, diagonal))
        return len(planes) - 1

    for number, channel in enumerate(kept):
        _, matrix, tool, direction = rules.channels[channel]
        plane = back = plane_of(matrix, diagonal=False)
        if channel == TIME and rules.return_times is not None:
            back = plane_of(rules.return_times, diagonal=True)
        limit = min(limit_of[channel], NO_LIMIT) if channel >= FIRST_RESOURCE else NO_LIMIT
        records[number] = (limit, bool(tool or direction or back != NONE), tool, direction, plane, back)
    matrices = np.zeros((len(planes), len(rules.parts), len(rules.parts)), np.int64)
    for table, (source, diagonal) in zip(matrices, planes, strict=True):
        for part, row in enumerate(source.rows):
            table[part] = np.frombuffer(row, np.int64)
        if not diagonal:
            np.fill_diagonal(table, 0)
    return records, matrices


def _relations(
    rules: Rules, steps: OpenSteps, needs: list[tuple[int, list[int]]], mates: list[list[int]]
) -> list[Relation]:
    """In the order of their numbers."""
    nodes = max(len(steps.indices), len(needs)) + 1
    relations: list[Relation] = [[[] for _ in range(nodes)] for _ in range(7)]
    needs_of, members_of, serves, blocked_by, blocks, rivals, mates_of = relations
    for need, (step, members) in enumerate(needs):
        needs_of[step].append((need, 0))
        for member in members:
            members_of[need].append((member, 0))
            serves[member].append((need, step))
    for step, index in enumerate(steps.indices):
        mates_of[step] = [(mate, 0) for mate in mates[step]]
        rivals[step] = [(way, 0) for way in steps.ways[rules.part_of[index]] if way != step]
        for part, delay in rules.delays[index].items():
            blocked_by[step].append((part, delay))
            for way in steps.ways[part]:
                blocks[way].append((step, delay))
    return relations


def _compressed(relations: list[Relation]) -> tuple[np.ndarray, Ints, Ints]:
    first, listed = [], list[tuple[int, int]]()
    for relation in relations:
        first.append(list(accumulate(map(len, relation), initial=len(listed))))
        listed += chain.from_iterable(relation)
    table = np.array(listed, np.int64).reshape(-1, 2)
    return np.array(first, np.uint32).T.copy(), table[:, 0].copy(), table[:, 1].copy()
