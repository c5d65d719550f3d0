"""The course of the proof: which corner is tried next, and for how long."""

import math
from collections import Counter
from collections.abc import Callable

import numpy as np

from takeapart.model.channels import LOSS, TIME
from takeapart.model.line import Layout, Line
from takeapart.solvers.clock import Clock
from takeapart.solvers.compiled.loading import Call
from takeapart.solvers.line.ceiling import Ceiling, Least
from takeapart.solvers.line.changeovers import MOST_STEPS
from takeapart.solvers.line.proof.kernels import arrays, memory
from takeapart.solvers.line.proof.kernels.arrays import NONE, Path
from takeapart.solvers.line.proof.kernels.branching import ROUNDED_SQUARES, branch
from takeapart.solvers.line.proof.problem import make_problem, needless_steps, variance_unit
from takeapart.solvers.line.scope import Scope
from takeapart.solvers.line.standing import ANY_LOSS, Point, Standing, least_loss
from takeapart.solvers.proof.effort import SECOND

# The work of the first attempt at a corner, and the factor by which each further one grows.
FIRST_WORK, GROWTH = 0.004 * SECOND, 5
# A corner that is far up the front waits as if it had been tried once more for each time that this many lie before it.
CORNERS_PER_ATTEMPT = 3
# The work of setting up an attempt, and the work between two looks at the clock.
START_WORK, SLICE = 0.0005 * SECOND, 0.02 * SECOND
# An attempt has a slot to remember a line in for each so much of its work. It ends once it has filled all this often.
WORK_PER_SLOT, MOST_FILLINGS = 1000, 8
# A ban from no depth, which is never lifted.
FOR_GOOD = -1


def in_reach(scope: Scope) -> bool:
    return 0 < len(scope.outline.steps) <= MOST_STEPS and variance_unit(scope) is not None


class LineProof:
    """It lowers the bound of a standing, and adds the lines that it meets."""

    def __init__(self, standing: Standing, least: Least, ceiling: Ceiling, memory_limit: int, clock: Clock) -> None:
        self._standing, self._scope, self._memory, self._clock = standing, standing.scope, memory_limit * 2**20, clock
        self._problem, steps = make_problem(self._scope, least, ceiling)
        self._names = [self._scope.rules.names[step] for step in steps]
        self._needless = np.isin(steps, list(needless_steps(self._scope)))
        self._loss_unit = math.gcd(self._scope.unit(LOSS), *self._scope.rules.opening) or 1
        first, last = ceiling.points[0], ceiling.points[-1]
        self._price = (first.loss - last.loss + 1) / (last.time - first.time + 1)
        self._attempts: Counter[int] = Counter()  # by the time of the corner
        self._too_large: set[int] = set()
        self._path: Path | None = None
        self._time, self._work_left = 0, 0.0
        self._any_will_do = False  # whether the attempt asks only if there is a line at all, and so leaves steps out
        self.work = self.work_at_last_gain = 0.0
        self.found: list[Layout] = []

    @property
    def out_of_memory(self) -> bool:
        return all(corner.time in self._too_large for corner in self._standing.open_corners())

    def calls(self) -> list[Call]:
        return [(branch, (self._problem, self._new_path(Point(0, 0), 0), 0))]

    def advance(self, work: float) -> None:
        end = self.work + work
        while self.work < end and not self._clock.has_run_out and (path := self._path or self._next_attempt()):
            status = path.status
            loss = least_loss(self._standing.front, self._time)
            status[arrays.MOST_LOSS] = min(loss - self._loss_unit, int(status[arrays.MOST_LOSS]))
            given = int(min(SLICE, self._work_left, end - self.work)) + 1
            spent = given - branch(self._problem, path, given)
            self.work, self._work_left = self.work + spent, self._work_left - spent
            self._standing.evaluations += int(status[arrays.NODES])
            status[arrays.NODES] = 0
            if status[arrays.FOUND_MOVES]:
                self.found.append(self._layout(path.found[: status[arrays.FOUND_MOVES]].tolist()))
                self._standing.add(self.found[-1])
                status[arrays.FOUND_MOVES] = 0
            if self._any_will_do and least_loss(self._standing.front, self._time) < ANY_LOSS:
                self._path = None
            elif status[arrays.DEPTH] == NONE:
                self._standing.rule_out(Point(self._time, least_loss(self._standing.front, self._time)))
                self._path, self.work_at_last_gain = None, self.work
            elif status[arrays.STORED] > MOST_FILLINGS * len(path.table) and path.table.nbytes > self._memory // 2:
                self._too_large.add(self._time)
                self._path = None
            elif self._work_left <= 0:
                self._path = None

    def evened(self, line: Line, work: float, stop: Callable[[], bool]) -> Layout:
        """Of the lines that are as good, the one with the least sum of load² / workers, if the work is enough."""
        point, cycle_time = self._standing.point(line), line.cycle_time
        if not cycle_time or not line.sequence:
            return line.stations
        path, losses = self._new_path(point, work), self._problem.ceiling[LOSS]
        squares = sum((load / cycle_time) ** 2 / count for load, count in zip(line.loads, line.workers, strict=True))
        path.status[arrays.MOST_LOSS] = point.loss
        path.status[arrays.MOST_SQUARES] = max(int(squares * arrays.RESOLUTION**2) - ROUNDED_SQUARES, 0)
        path.status[arrays.WORK_NEEDED] = self._problem.ceiling[TIME, np.argmax(losses <= point.loss)]
        while work > 0 and path.status[arrays.DEPTH] != NONE and not stop():
            given = int(min(work, SLICE)) + 1
            work -= given - branch(self._problem, path, given)
        moves = path.found[: path.status[arrays.FOUND_MOVES]].tolist()
        return self._layout(moves) if moves else line.stations

    def _next_attempt(self) -> Path | None:
        corners = [corner for corner in self._standing.open_corners() if corner.time not in self._too_large]
        if not corners:
            return None
        waits = [
            self._attempts[each.time] + math.log(1 + place, CORNERS_PER_ATTEMPT) for place, each in enumerate(corners)
        ]
        corner = corners[waits.index(min(waits))]
        self._time, self._work_left = corner.time, FIRST_WORK * GROWTH ** self._attempts[corner.time]
        self._attempts[corner.time] += 1
        self.work += START_WORK
        self._path, self._any_will_do = self._new_path(corner, self._work_left), corner.loss == ANY_LOSS
        if self._any_will_do:
            self._path.banned[self._needless] = FOR_GOOD
        return self._path

    def _new_path(self, corner: Point, work: float) -> Path:
        problem, scope = self._problem, self._scope
        stations = corner.time // scope.grain if scope.job.cycle_time else scope.most_stations
        steps, parts, channels = len(problem.steps), len(problem.parts), len(problem.limits)
        depth, words = 2 * parts + problem.last_fixed + 2, steps // arrays.WORD + 1
        frames = np.zeros((depth, arrays.SUMS + channels), np.int64)
        frames[0, [arrays.FIRST, arrays.LAST]] = NONE
        frames[0, [arrays.NUMBER, arrays.WORKERS]] = 1
        frames[0, arrays.ROOM] = problem.steps[:, arrays.MOST_WORKERS].max()
        frames[0, arrays.MISSING] = problem.parts[:, arrays.REQUIRED].sum()
        status = np.zeros(arrays.WORK_NEEDED + 1, np.int64)
        status[arrays.DEPTH], status[arrays.STATIONS] = 0 if stations else NONE, stations
        status[arrays.CYCLE_TIME] = scope.job.cycle_time or corner.time // stations
        status[arrays.MOST_LOSS], status[arrays.LOSS_UNIT] = ANY_LOSS, self._loss_unit
        status[arrays.MOST_SQUARES] = NONE
        width = words + memory.KEY_COLUMNS + memory.LABEL_COLUMNS + 1 + channels
        slots = int(min(work / WORK_PER_SLOT, self._memory / (8 * width))) + 2 * memory.PROBES
        return Path(
            status=status,
            frames=frames,
            prices=np.full(depth, self._price),
            taken=np.zeros(words, np.int64),
            way=np.full(parts, NONE, np.int64),
            opened=np.zeros(parts, np.int64),
            banned=np.zeros(steps, np.int64),
            found=np.zeros(depth, np.int64),
            available=np.zeros(parts + steps, np.int64),
            values=np.zeros((parts, 2)),
            table=np.zeros((slots, width), np.int64),
        )

    def _layout(self, moves: list[int]) -> Layout:
        stations: list[tuple[str, ...]] = [()]
        for move in moves[:-1]:
            if move == len(self._names):
                stations.append(())
            else:
                stations[-1] += (self._names[move],)
        return tuple(stations)
