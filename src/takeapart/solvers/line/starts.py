"""The first lines of a run: rough ones at next to no cost, and the plans of the ceiling, packed."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from random import Random

from takeapart.model.channels import TIME
from takeapart.model.line import Layout
from takeapart.solvers.clock import Clock
from takeapart.solvers.greedy import greedy_order
from takeapart.solvers.line.ceiling import Ceiling
from takeapart.solvers.line.packing import Packer, next_fit
from takeapart.solvers.line.standing import ANY_LOSS, Standing, least_loss
from takeapart.solvers.line.ties import at_home

# So many rough lines are tried, and so many of a warm start are mended at once.
ROUGH_LINES, MOST_MENDED = 12, 50
# A plan of the ceiling is packed so often before it is given up.
ATTEMPTS = 24
# Sequences are traced for so many plans at once.
BATCH = 64
# Once this many looks, about a second's worth, have gone into plans that did not fit, the search does better.
MOST_VAIN_LOOKS = 1_500_000


def add_earlier_lines(standing: Standing, layouts: Sequence[Layout]) -> None:
    """Those of a warm start. Where steps have been fixed since, they are moved there, and the line is cut again."""
    scope, job = standing.scope, standing.scope.job
    open_names = set(job.job.removable)
    for layout in layouts:
        standing.try_out(layout)
    for layout in layouts[:: -(len(layouts) // MOST_MENDED + 1)] if any(job.fixed) else ():
        sequence = [name for names in layout for name in names]
        if sequence and open_names.issuperset(sequence) and not job.rules.walk(sequence).broken:
            home = {step: number for number, names in enumerate(layout) for step in job.rules.indices(names)}
            count = max(len(layout), *(job.fixed[step] or 0 for step in home))
            standing.try_out(moved := at_home(scope, sequence, home, count))
            if job.cycle_time:
                standing.try_out(tuple(next_fit(job, [name for names in moved for name in names], job.cycle_time)))


def add_rough_lines(standing: Standing) -> None:
    """Beginnings of one order, cut into stations, so that a run which is stopped at its very start still has lines."""
    scope, job = standing.scope, standing.scope.job
    standing.try_out(())
    order = greedy_order(job.job)
    required = [place for place, step in enumerate(order, 1) if job.rules.part_of[step] in job.rules.required]
    shortest = max(required, default=0)
    for length in sorted(
        {shortest + (len(order) - shortest) * share // ROUGH_LINES for share in range(ROUGH_LINES + 1)}
    ):
        sequence = [job.rules.names[step] for step in order[:length]]
        work = sum(job.rules.channels[TIME].own[step] for step in order[:length])
        cycle_time = job.cycle_time or work // scope.most_stations + 1
        layout = tuple(next_fit(job, sequence, cycle_time))
        while not job.cycle_time and len(layout) > scope.most_stations and cycle_time <= scope.most_time:
            cycle_time += cycle_time // 8 + 1
            layout = tuple(next_fit(job, sequence, cycle_time))
        standing.try_out(layout)


def plans_for_bound(standing: Standing, ceiling: Ceiling, most: int | None = None) -> Iterator[tuple[int, int, Layout]]:
    """For points of the bound, ever more finely spread: its time, and the loss and steps of the richest plan within."""
    times = [point.time for point in standing.bound if point.time <= ceiling.most_time]
    order = sorted(range(len(times)), key=lambda place: -((place + 1) & -(place + 1)))[:most]
    for first in range(0, len(order), BATCH):
        goals = {
            times[place]: bisect_right(ceiling.plans, (times[place], ANY_LOSS)) - 1
            for place in order[first : first + BATCH]
        }
        goals = {time: place for time, place in goals.items() if place >= 0}
        for (time, place), sequence in zip(goals.items(), ceiling.sequences([*goals.values()]), strict=True):
            yield time, ceiling.plans[place].loss, (sequence,)


def add_packed_lines(standing: Standing, ceiling: Ceiling, seed: int, clock: Clock, deadline: float) -> None:
    """A plan of the ceiling that fits is the best of its time."""
    job, random, vain = standing.scope.job, Random(seed), 0
    for time, loss, (sequence,) in plans_for_bound(standing, ceiling):
        if loss < least_loss(standing.front, time):
            cycle_time = job.cycle_time or time // standing.scope.most_stations
            stations = time // cycle_time if job.cycle_time else standing.scope.most_stations
            packer = Packer(job, sequence)
            layout = packer.pack(stations, cycle_time, ATTEMPTS, random)
            standing.evaluations += packer.looks
            if layout is None:
                vain += packer.looks
            else:
                standing.try_out(layout)
        clock.report("searching", len(standing.front))
        if vain > MOST_VAIN_LOOKS or clock.interrupted() or clock.seconds > deadline:
            return
