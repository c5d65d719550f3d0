"""A line whose steps can be moved, and that knows its loads after each move."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache, partial
from typing import NamedTuple

from takeapart.model.channels import LOSS, TIME
from takeapart.model.job import limits
from takeapart.model.line import Layout
from takeapart.solvers.line.scope import Scope


class Figures(NamedTuple):
    """Of one station."""

    load: int
    workers: int
    others: tuple[int, ...]  # what its changeovers add in each channel but time

    def idle_time(self, cycle_time: int) -> int:
        return self.workers * cycle_time - self.load


class Relations:
    """What all arrangements of one job share."""

    def __init__(self, scope: Scope) -> None:
        self.scope, rules = scope, scope.rules
        self.followers: dict[int, list[int]] = defaultdict(list)  # the steps that need a step
        self.served: dict[int, list[int]] = defaultdict(list)  # the steps that have it in a group
        self.delayed: dict[int, list[int]] = defaultdict(list)  # the steps that a part obstructs
        for step in scope.outline.steps:
            for earlier in rules.after[step]:
                self.followers[earlier].append(step)
            for member in frozenset().union(*rules.groups[step]):
                self.served[member].append(step)
            for part in rules.delays[step]:
                self.delayed[part].append(step)
        self.limits = {channel: most for channel, most in limits(scope.job.job).items() if channel != TIME}
        self.others = [channel for channel in scope.changeovers if channel != TIME]
        self.changes_take_time = TIME in scope.changeovers
        self.changeovers = {channel: cache(partial(rules.changeover, channel)) for channel in scope.changeovers}
        self.varies = any(scope.job.variances)
        self.has_long_steps = any(
            scope.job.workers_for(scope.greatest_length(step)) > 1 for step in scope.outline.steps
        )


class Arrangement:
    """`move` and `undo` keep the stations in step. Whether the line is still feasible is for the caller to ask."""

    def __init__(self, relations: Relations, layout: Layout) -> None:
        self.relations, self.job, self.rules = relations, relations.scope.job, relations.scope.rules
        self.stations = list(map(self.rules.indices, layout))
        self.station_of = {step: number for number, steps in enumerate(self.stations) for step in steps}
        self.step_of = {self.rules.part_of[step]: step for step in self.station_of}
        self._moves: list[tuple[int, int | None, int]] = []  # each step that was moved, and where it stood

    def layout(self) -> Layout:
        return tuple(tuple(map(self.rules.names.__getitem__, steps)) for steps in self.stations)

    def precedes(self, first: int, second: int) -> bool:
        """Whether a step is on the line before another, which is on it."""
        here, there = self.station_of.get(first), self.station_of[second]
        if here == there:
            return self.stations[there].index(first) < self.stations[there].index(second)
        return here is not None and here < there

    def figures(self, number: int) -> Figures:
        relations, rules, job, steps = self.relations, self.rules, self.job, self.stations[number]
        times = list(map(rules.channels[TIME].own.__getitem__, steps))
        if relations.delayed:
            for place, step in enumerate(steps):
                for part, delay in rules.delays[step].items():
                    times[place] += 0 if self.precedes(self.step_of.get(part, -1), step) else delay
        load, workers = sum(times), 1
        if relations.varies:
            load += job.margin(sum(map(job.variances.__getitem__, steps)))
        if relations.has_long_steps and job.parallel and steps:
            workers = job.workers_for(
                max(time + job.margin(job.variances[step]) for time, step in zip(times, steps, strict=True))
            )
        if relations.changes_take_time:
            load += self._changeovers(TIME, steps)
        return Figures(
            load,
            workers,
            tuple(self._changeovers(channel, steps) for channel in relations.others) if relations.others else (),
        )

    def _changeovers(self, channel: int, steps: list[int]) -> int:
        if not steps:
            return 0
        changeover = self.relations.changeovers[channel]
        return sum(map(changeover, steps, steps[1:])) + changeover(steps[-1], steps[0], returning=True)

    def own_sums(self) -> dict[int, int]:
        """Loss, and each resource that has a budget, without changeovers."""
        rules = self.rules
        sums = {
            channel: sum(map(rules.channels[channel].own.__getitem__, self.station_of))
            for channel in (LOSS, *self.relations.limits)
        }
        opened = {rules.holder[part] for part in self.step_of}
        sums[LOSS] += sum(rules.opening[step] for part, step in self.step_of.items() if part in opened)
        return sums

    def window(self, step: int) -> tuple[int, int]:
        """The first and the last station that its plain predecessors and followers leave to a step."""
        station_of, last = self.station_of, len(self.stations) - 1
        if fixed := self.job.fixed[step]:
            return fixed - 1, min(fixed - 1, last)
        earliest = max([station_of.get(each, last + 1) for each in self.rules.after[step]], default=0)
        return earliest, min(
            [station_of.get(each, last) for each in self.relations.followers.get(step, ())], default=last
        )

    def move(self, step: int, number: int | None, share: float = 0.0) -> None:
        """Onto a station, at this share of the places that precedence leaves there; or off the line."""
        self._take_off(step)
        if number is not None:
            steps, station_of = self.stations[number], self.station_of
            first = max(
                [steps.index(each) + 1 for each in self.rules.after[step] if station_of.get(each) == number], default=0
            )
            followers = self.relations.followers.get(step, ())
            last = min([steps.index(each) for each in followers if station_of.get(each) == number], default=len(steps))
            self._put(step, number, first + int(share * max(last - first + 1, 0)))

    def exchange(self, number: int, other: int) -> None:
        """Gives each of two stations the steps of the other."""
        for steps, target in ((list(self.stations[number]), other), (list(self.stations[other]), number)):
            for step in steps:
                self._take_off(step)
                self._put(step, target, len(self.stations[target]))

    def is_in_order(self) -> bool:
        """Whether the moves since the last `keep` have left precedence whole."""
        relations = self.relations
        for step, _, _ in self._moves:
            if step in self.station_of and not self._is_free(step):
                return False
            for later in relations.followers.get(step, ()):
                if later in self.station_of and not self.precedes(step, later):
                    return False
            if not all(self._is_free(later) for later in relations.served.get(step, ()) if later in self.station_of):
                return False
        return True

    def touched(self) -> set[int]:
        """The stations whose figures those moves can have changed."""
        numbers: set[int | None] = set()
        for step, number, _ in self._moves:
            numbers.update((number, self.station_of.get(step)))
            if self.relations.delayed:
                numbers.update(map(self.station_of.get, self.relations.delayed.get(self.rules.part_of[step], ())))
        return {number for number in numbers if number is not None}

    def keep(self) -> None:
        self._moves.clear()

    def undo(self) -> None:
        while self._moves:
            step, number, place = self._moves.pop()
            self._lift(step)
            if number is not None:
                self._put(step, number, place)

    def _is_free(self, step: int) -> bool:
        for earlier in self.rules.after[step]:
            if not self.precedes(earlier, step):
                return False
        return all(self._any_precedes(group, step) for group in self.rules.groups[step])

    def _any_precedes(self, group: Iterable[int], step: int) -> bool:
        return any(self.precedes(member, step) for member in group)

    def _take_off(self, step: int) -> None:
        here = self.station_of.get(step)
        self._moves.append((step, here, 0 if here is None else self.stations[here].index(step)))
        self._lift(step)

    def _lift(self, step: int) -> None:
        if step in self.station_of:
            self.stations[self.station_of.pop(step)].remove(step)
            del self.step_of[self.rules.part_of[step]]

    def _put(self, step: int, number: int, place: int) -> None:
        self.stations[number].insert(place, step)
        self.station_of[step], self.step_of[self.rules.part_of[step]] = number, step
