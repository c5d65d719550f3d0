"""Units passing through stations, with no list of events.

In each round one unit leaves every station, first to last. Between rounds, a station with w workers holds w - 1 units.
Its next unit starts once it has arrived and a worker is free, which is when the last one left. Of the w units that it
then holds, the first to be finished is the next to leave, and no unit that starts later can leave before it. It leaves
when there is room: when the next station has let go the unit of `buffer` + 1 rounds before. These are exactly the
times that a simulation of events would give.
"""

from collections import deque
from collections.abc import Iterable, Sequence
from heapq import heappushpop


class _Station:
    __slots__ = ("blocked", "departures", "finishes", "next_departures", "starved")

    def __init__(self, workers: int, buffer: int) -> None:
        self.finishes = [0.0] * (workers - 1)  # a heap, of the units that it holds between rounds
        self.departures = deque([0.0], maxlen=buffer + 1)  # of the latest rounds
        self.next_departures = deque([0.0])  # the same, of the next station
        self.blocked = self.starved = 0.0


class Flow:
    def __init__(self, workers: Sequence[int], buffer: int) -> None:
        self._stations = [_Station(count, buffer) for count in workers]
        for station, following in zip(self._stations, self._stations[1:], strict=False):
            station.next_departures = following.departures

    @property
    def now(self) -> float:
        """When the latest unit left the line."""
        return self._stations[-1].departures[-1]

    @property
    def blocked(self) -> list[float]:
        """For each station, how long its workers have held finished units so far."""
        return [station.blocked for station in self._stations]

    @property
    def starved(self) -> list[float]:
        """For each station, how long its workers have waited for units so far."""
        return [station.starved for station in self._stations]

    def run(self, rounds: Iterable[Sequence[float]]) -> None:
        """Each round gives, for each station, the work of the next unit to start there."""
        for works in rounds:
            time = 0.0  # at first, that of the unit's arrival
            for station, work in zip(self._stations, works, strict=True):
                free = station.departures[-1]
                if time > free:
                    station.starved += time - free
                else:
                    time = free
                time += work
                if station.finishes:
                    time = heappushpop(station.finishes, time)
                room = station.next_departures[0]
                if room > time:
                    station.blocked += room - time
                    time = room
                station.departures.append(time)
