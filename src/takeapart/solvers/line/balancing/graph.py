"""The steps and their precedence, as seen from either end of the line. A set of steps is the bits of a whole number."""

from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from graphlib import TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

Stations = list[list[int]]
Matrix = Sequence[Sequence[int]]

FRONT, BACK = 0, 1


class Setups(NamedTuple):
    """Times that depend on the order within a station. None is negative."""

    forward: Matrix  # [step][next step]
    backward: Matrix  # [last step][first step], for the next unit. A step that is alone pays the diagonal


class Steps(NamedTuple):
    times: Sequence[int]
    after: Sequence[Sequence[int]]  # [step]: the steps that must come before it
    setups: Setups | None = None


class View(NamedTuple):
    """Precedence as seen from one end. From the back, the steps that follow are those that must come earlier."""

    order: list[int]  # each step before those that follow it
    next_steps: list[list[int]]  # [step]: those that follow it with no other between
    followers: list[int]  # [step]: the set of all that follow it
    work_from: list[int]  # [step]: its time and that of its followers, known as its positional weight


class Graph:
    def __init__(self, steps: Steps) -> None:
        times, after, self.setups = steps
        self.times, self.size, self.total = list(times), len(times), sum(times)
        order = list(TopologicalSorter(dict(enumerate(after))).static_order())
        back = _view(self.times, order[::-1], after)
        before: list[list[int]] = [[] for _ in times]
        for step, earlier_steps in enumerate(back.next_steps):
            for earlier in earlier_steps:
                before[earlier].append(step)
        self.views = _view(self.times, order, before), back
        self._place = _places(order)

    def without_setups(self) -> "Graph":
        relaxed = copy(self)
        relaxed.setups = None
        return relaxed

    def in_order(self, steps: Iterable[int]) -> list[int]:
        return sorted(steps, key=self._place.__getitem__)

    def load(self, station: list[int]) -> int:
        load = sum(self.times[step] for step in station)
        if self.setups:
            forward, backward = self.setups
            load += sum(int(forward[step][later]) for step, later in pairwise(station))
            load += int(backward[station[-1]][station[0]])
        return load

    def cycle_time(self, stations: Stations) -> int:
        return max(map(self.load, stations), default=0)


def turned(stations: Stations) -> Stations:
    """The line as seen from its other end."""
    return [station[::-1] for station in reversed(stations)]


def members(steps: int) -> Iterator[int]:
    while steps:
        lowest = steps & -steps
        yield lowest.bit_length() - 1
        steps ^= lowest


def _places(order: list[int]) -> list[int]:
    return sorted(range(len(order)), key=order.__getitem__)


def _view(times: list[int], order: list[int], links: Sequence[Sequence[int]]) -> View:
    place = _places(order)
    next_steps: list[list[int]] = [[] for _ in times]
    followers = [0] * len(times)
    for step in reversed(order):
        for later in sorted(links[step], key=place.__getitem__):
            if not followers[step] >> later & 1:
                next_steps[step].append(later)
                followers[step] |= followers[later] | 1 << later
    return View(order, next_steps, followers, _work_from(times, followers))


def _work_from(times: list[int], followers: list[int]) -> list[int]:
    """Adds up one binary digit of the times at a time, since counting bits is far quicker than visiting them."""
    work = list(times)
    for digit in range(max(times, default=0).bit_length()):
        having = sum(1 << step for step, time in enumerate(times) if time >> digit & 1)
        for step, steps in enumerate(followers):
            work[step] += (steps & having).bit_count() << digit
    return work
