"""A line: a plan whose sequence is cut into stations."""

from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from takeapart.model.numbers import plain
from takeapart.model.plan import Plan, Step

# The steps of each station, in order.
Layout = tuple[tuple[str, ...], ...]


class Size(NamedTuple):
    """The two factors of a line's time."""

    stations: int  # one with several workers counts once for each
    cycle_time: Decimal


@dataclass(frozen=True)
class Station:
    """One station's work on a unit. Its steps `start` and `end` as counted from the unit's arrival."""

    number: int  # from 1
    steps: tuple[Step, ...]
    workers: int
    return_time: float  # the changeover from the last step back to the first, for the next unit
    margin: float
    load: float  # the steps with their changeovers and delays, the return, and the margin
    idle_time: float  # what the load leaves of workers x cycle time


@dataclass(frozen=True, repr=False)
class Line(Plan):
    """A feasible line. Its `time` is the labour that one unit costs: stations x cycle time."""

    stations: Layout
    workers: tuple[int, ...]
    _loads: tuple[Decimal, ...]
    _size: Size
    _workstations_of: Callable[["Line"], tuple[Station, ...]] = field(compare=False)

    @property
    def loads(self) -> tuple[float, ...]:
        return tuple(map(float, self._loads))

    @property
    def cycle_time(self) -> float:
        return float(self._size.cycle_time)

    @property
    def station_count(self) -> int:
        """A station with several workers counts once for each."""
        return self._size.stations

    @cached_property
    def workstations(self) -> tuple[Station, ...]:
        """Each station in full."""
        return self._workstations_of(self)

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        return tuple(step for station in self.workstations for step in station.steps)

    def __repr__(self) -> str:
        shown = " | ".join(", ".join(steps) for steps in self.stations) if self.sequence else "remove nothing"
        if max(len(self.sequence), len(self.stations)) > 8:
            shown = f"{len(self.sequence)} parts"
        return f"<Line profit {self.exact.profit}, {self._size.stations} x {plain(self._size.cycle_time)}: {shown}>"


def size_of(line: Line) -> Size:
    return line._size


def exact_loads(line: Line) -> tuple[Decimal, ...]:
    return line._loads
