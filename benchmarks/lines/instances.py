"""Line balancing problems with every task required, as the literature has them, and disguises of them."""

import csv
import warnings
from dataclasses import dataclass, replace
from decimal import Decimal
from graphlib import TopologicalSorter
from itertools import pairwise
from pathlib import Path
from random import Random
from typing import NamedTuple

import takeapart
from takeapart.model.numbers import SCALE, decimal

Matrix = list[list[int]]


class Case(NamedTuple):
    """A row of a table. With a cycle time its answer is a number of stations, and with stations a cycle time."""

    file: Path
    cycle_time: int | None
    stations: int | None
    best_known: int
    lower_bound: int

    @property
    def name(self) -> str:
        return f"{self.file.stem}, " + (f"c = {self.cycle_time}" if self.cycle_time else f"m = {self.stations}")


class Answer(NamedTuple):
    value: int | None  # None if no line was found
    bound: int
    proven: bool
    seconds: float


def read_cases(table: Path) -> list[Case]:
    rows = csv.DictReader(table.read_text(encoding="utf-8").splitlines())
    figures = Case._fields[1:]
    return [
        Case(table.parent / row["file"], *(int(row[key]) if key in row else None for key in figures)) for row in rows
    ]


@dataclass(frozen=True)
class Graph:
    """Tasks by their index. Setups are from the row's task to the column's, and are None where there are none."""

    times: list[int]
    after: list[list[int]]
    forward: Matrix | None
    backward: Matrix | None

    @classmethod
    def read(cls, file: Path) -> "Graph":
        with warnings.catch_warnings(action="ignore", category=takeapart.InputWarning):
            product = takeapart.read(file)
        index = {part.id: number for number, part in enumerate(product.parts)}
        after = [[index[name] for name in part.after] for part in product.parts]
        matrices = [product.changeover.time, product.changeover.return_time]
        forward = backward = None
        if matrices != [None, None]:
            zeros = [[0] * len(index)] * len(index)
            forward, backward = (zeros if each is None else [list(map(int, row)) for row in each] for each in matrices)
        return cls([int(part.time) for part in product.parts], after, forward, backward)

    @property
    def tasks(self) -> range:
        return range(len(self.times))

    def in_order(self) -> list[int]:
        return list(TopologicalSorter(dict(enumerate(self.after))).static_order())

    def shuffled(self, seed: int) -> "Graph":
        order = Random(seed).sample(self.tasks, len(self.times))
        place = {task: number for number, task in enumerate(order)}
        after = [[place[earlier] for earlier in self.after[task]] for task in order]
        setups = (each and [[each[i][j] for j in order] for i in order] for each in (self.forward, self.backward))
        return Graph([self.times[task] for task in order], after, *setups)

    def reversed(self) -> "Graph":
        """Its lines are those of the original, back to front."""
        after: list[list[int]] = [[] for _ in self.tasks]
        for task in self.tasks:
            for earlier in self.after[task]:
                after[earlier].append(task)
        forward, backward = (
            each and list(map(list, zip(*each, strict=True))) for each in (self.forward, self.backward)
        )
        return replace(self, after=after, forward=forward, backward=backward)

    def product(self, unit: Decimal = Decimal(1), *, ragged: bool = False) -> takeapart.Product:
        """With every time multiplied by `unit`.

        `ragged` shortens the tasks by less than one unit in all, so that they have no common divisor. Every load,
        rounded up to whole units, is then what it was, and so is every answer.
        """
        random, most = Random(0), int(unit * SCALE) // (len(self.times) + 1)
        times = [time * unit - decimal(random.randrange(most) if ragged and time else 0) for time in self.times]
        parts = [{"id": task, "time": times[task], "after": self.after[task], "required": True} for task in self.tasks]
        matrices = {"time": self.forward, "return_time": self.backward}
        setups = {key: [[time * unit for time in row] for row in rows] for key, rows in matrices.items() if rows}
        return takeapart.Product(parts=parts, changeover=setups)

    def loads(self, stations: list[list[int]]) -> list[int]:
        """Worked out here, with no help from takeapart. Raises `ValueError` unless the stations are a line."""
        sequence = [task for station in stations for task in station]
        place = {task: number for number, task in enumerate(sequence)}
        if sorted(sequence) != list(self.tasks):
            raise ValueError("a task is missing, or is done twice")
        if any(place[earlier] > place[task] for task in self.tasks for earlier in self.after[task]):
            raise ValueError("a task comes before its predecessor")
        return list(map(self.load, stations))

    def load(self, station: list[int]) -> int:
        load = sum(self.times[task] for task in station)
        if station and self.forward and self.backward:
            load += sum(self.forward[i][j] for i, j in pairwise(station)) + self.backward[station[-1]][station[0]]
        return load

    def with_least_setups(self) -> list[int]:
        """What each task adds to a load at least. One setup leads to it: from the one before, or from the last."""
        if not (self.forward and self.backward):
            return self.times
        times = []
        for task, time in enumerate(self.times):
            setups = [self.forward[other][task] for other in self.tasks if other != task]
            times.append(time + min(setups + [row[task] for row in self.backward]))
        return times
