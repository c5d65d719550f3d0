"""A lane asks for a line better than the best, with ever wider beams."""

from copy import copy

import numpy as np

from takeapart.solvers.line.balancing.beam import BOTH, Answer, Beam, Style
from takeapart.solvers.line.balancing.goals import Goal
from takeapart.solvers.line.balancing.graph import BACK, FRONT
from takeapart.solvers.line.balancing.question import Arrays, Question, Sliced, pose

# The ends that each lane fills stations at, in turn.
LANES = ((BOTH,), (FRONT, BACK))
# Premiums on long steps and on urgent ones, and noise. No one choice suits every product, so passes take turns.
PREMIUMS = ((0.1, 0.02, 0.001), (0.02, 0.1, 0.001))
NARROWEST, GROWTH = 4, 2


class Lane:
    """It works on its own copy of the goal, so that it learns of another's progress only between rounds."""

    def __init__(self, number: int, goal: Goal, arrays: Arrays, memory: int, seed: int) -> None:
        self.goal, self._arrays, self._ends = copy(goal), arrays, LANES[number]
        self.beam = Beam(arrays, memory, np.random.default_rng([seed, number]))
        self._question: Question | None = None
        self._slices, self._credit = self._widen(), 0

    def advance(self, work: int) -> None:
        self._credit += work
        while self._credit > 0 and not self.goal.proven:
            self._credit -= next(self._slices, 0)

    def _widen(self) -> Sliced[None]:
        width, turn = NARROWEST, 0
        while not self.goal.proven:
            for end in self._ends:
                yield from self._descend(width, Style(end, *PREMIUMS[turn % len(PREMIUMS)]))
            width, turn = min(width * GROWTH, self.beam.widest), turn + 1

    def _descend(self, width: int, style: Style) -> Sliced[None]:
        """Asks for a little less than the best, and for ever more while that is found."""
        goal, stride = self.goal, 1
        while not goal.proven:
            stride = min(stride, (goal.value - goal.bound + 1) // 2)
            best = goal.value
            yield from self._ask(best - stride, width, style)
            if goal.value < best:
                stride = 2 * max(stride, best - goal.value) if goal.cycle_and_stations(0)[0] == 0 else 1
            elif stride == 1:
                return
            else:
                stride = max(stride // 4, 1)

    def _ask(self, value: int, width: int, style: Style) -> Sliced[None]:
        cycle, stations = self.goal.cycle_and_stations(value)
        if self._question is None or self._question.cycle != cycle:
            self._question = yield from pose(self._arrays, cycle)
        run = self.beam.run(self._question, stations, width, style)
        while self.goal.bound <= value < self.goal.value:
            try:
                yield next(run)
            except StopIteration as ended:
                answer: Answer = ended.value
                if answer.line:
                    self.goal.offer(answer.line)
                elif answer.refuted:
                    self.goal.refute(value)
                return
