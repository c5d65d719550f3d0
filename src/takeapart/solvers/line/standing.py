"""How a run stands: the lines that it has found, the bound that it has proven, and the gaps between the two."""

from bisect import bisect_right
from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from takeapart.model.errors import InputError, PlanError
from takeapart.model.line import Layout, Line
from takeapart.model.numbers import LARGEST_TOTAL, millionths
from takeapart.solvers.line.scope import Scope

# Greater than the loss of any line.
ANY_LOSS = LARGEST_TOTAL + 1


class Point(NamedTuple):
    """In millionths. Less is better in both."""

    time: int
    loss: int


def unbeaten(points: Iterable[tuple[int, int]]) -> list[Point]:
    kept: list[Point] = []
    for time, loss in sorted(points):
        if not kept or loss < kept[-1].loss:
            kept.append(Point(time, loss))
    return kept


def least_loss(front: list[Point], time: int) -> int:
    """Among the points of a front that take no more than this time."""
    count = bisect_right(front, (time, ANY_LOSS))
    return front[count - 1].loss if count else ANY_LOSS


class Standing:
    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self.lines: dict[Point, Line] = {}
        self.front: list[Point] = []  # those of the lines, and of any that a search still holds
        self.bound = [Point(0, -ANY_LOSS)]
        self.least_time = 0  # of any line, were there no limit on its stations or time
        self.evaluations = 0

    @property
    def proven(self) -> bool:
        return self.bound == self.front

    @property
    def steps_held(self) -> int:
        return sum(len(line.sequence) for line in self.lines.values())

    def point(self, line: Line) -> Point:
        return Point(millionths(line.exact.time), self.scope.rules.residual - millionths(line.exact.profit))

    def add(self, layout: Layout, *, replacing: bool = False) -> None:
        """Takes a line that a method has found, unless it is beaten. One that ties is kept only if `replacing`."""
        job = self.scope.job
        line = job.line(layout if job.cycle_time else layout + ((),) * (self.scope.most_stations - len(layout)))
        point = self.point(line)
        if point.loss < least_loss(self.front, point.time):
            self.note([point])
        is_on_front = least_loss(self.front, point.time) == point.loss < least_loss(self.front, point.time - 1)
        if is_on_front and (replacing or point not in self.lines):
            self.lines[point] = line

    def try_out(self, layout: Layout) -> None:
        """Takes what may or may not be a feasible line."""
        with suppress(PlanError, InputError):
            self.add(layout)

    def note(self, points: Iterable[tuple[int, int]]) -> None:
        """Of lines that exist, and will be added in the end if they are still unbeaten."""
        front = unbeaten([*self.front, *points])
        for beaten in set(self.front).difference(front):
            self.lines.pop(beaten, None)
        self.front = front

    def limit(self, points: Iterable[tuple[int, int]]) -> None:
        """Sets the bound. Every line must be matched or beaten by one of these points."""
        grain, most_time = self.scope.grain, self.scope.most_time
        rounded = ((-(-time // grain) * grain, loss) for time, loss in points)
        self.bound = unbeaten(point for point in rounded if point[0] <= most_time)

    def tighten(self, points: list[Point], time: int) -> None:
        """It is proven that these points match or beat every line within that time."""
        times = {point.time for point in (*self.bound, *points)} | {time + 1}
        losses = {
            each: max(least_loss(self.bound, each), least_loss(points, each) if each <= time else -ANY_LOSS)
            for each in times
        }
        self.limit(point for point in losses.items() if point[1] < ANY_LOSS)

    def rule_out(self, corner: Point) -> None:
        """It is proven that no line within the corner's time has less than its loss."""
        self.tighten([Point(0, corner.loss)], corner.time)

    def open_corners(self) -> list[Point]:
        """The bound leaves room for a line within the time of each, with less than its loss."""
        times = [*(point.time - self.scope.grain for point in self.front), self.scope.most_time]
        corners = map(Point, times, [ANY_LOSS, *(point.loss for point in self.front)])
        return [corner for corner in corners if least_loss(self.bound, corner.time) < corner.loss]
