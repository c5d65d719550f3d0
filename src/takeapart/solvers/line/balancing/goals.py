"""The two problems in one shape: a value to bring down, the best line so far, and a proven bound."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field

from takeapart.solvers.line.balancing.graph import Graph, Stations


@dataclass
class Goal(ABC):
    graph: Graph
    given: int
    bound: int
    line: Stations
    value: int = field(init=False)

    def __post_init__(self) -> None:
        self.value = self.value_of(self.line)

    @abstractmethod
    def value_of(self, line: Stations) -> int: ...

    @abstractmethod
    def cycle_and_stations(self, value: int) -> tuple[int, int]:
        """What a line must keep to, to have this value or less."""

    @property
    def proven(self) -> bool:
        return self.bound >= self.value

    def offer(self, line: Stations) -> bool:
        """Keeps a line if it is better, and says whether it was."""
        value = self.value_of(line)
        if value >= self.value or len(line) > self.cycle_and_stations(value)[1]:
            return False
        self.line, self.value = line, value
        return True

    def refute(self, value: int) -> None:
        """Notes that no line has this value or less."""
        self.bound = max(self.bound, value + 1)


class FewestStations(Goal):
    def value_of(self, line: Stations) -> int:
        return len(line)

    def cycle_and_stations(self, value: int) -> tuple[int, int]:
        return self.given, value


class ShortestCycle(Goal):
    def value_of(self, line: Stations) -> int:
        return self.graph.cycle_time(line)

    def cycle_and_stations(self, value: int) -> tuple[int, int]:
        return value, self.given
