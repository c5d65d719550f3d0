"""A lane asks for a line better than the best, and for a proof of a higher bound, with ever wider beams."""

import math
from copy import copy

from takeapart.solvers.compiled.loading import Call
from takeapart.solvers.line.balancing.arrays import Arrays
from takeapart.solvers.line.balancing.beam import BOTH, Answer, Beam, Pass, Style
from takeapart.solvers.line.balancing.goals import Goal, ShortestCycle
from takeapart.solvers.line.balancing.graph import BACK, FRONT
from takeapart.solvers.line.balancing.question import Question, pose, question_calls
from takeapart.solvers.line.balancing.work import CALL_WORK, Sliced

# The ends at which each lane fills stations, in turn. A graph is often far easier from one end than from the other.
LANES = ((BOTH,), (FRONT, BACK))
# The premiums of a `Style`. No one choice suits every product, so widths take turns.
PREMIUMS = ((0.1, 0.02, 1.0, 0.001), (0.02, 0.1, 0.0, 0.001))
# A stride is at least this share of the gap: in millionths, a beam could otherwise polish for ever and never widen.
LEAST_STRIDE = 1 / 32
# Below this width, a pass costs no less: its time goes to Python.
NARROWEST = 4
# At each width, so many bisections look for a value that can be refuted.
REFUTATIONS = 3
# Prices take about as long as a pass of this width. They take too long for more steps than this, and are all but
# time itself where a station holds more steps than this.
PRICED_WIDTH, MOST_PRICED, MOST_PRICED_PER_STATION = 256, 300, 5
# Enough for the cycle times that one width comes back to.
QUESTIONS_KEPT = 32


class Lane:
    """It works on its own copy of the goal, so that it learns of another's progress only between rounds."""

    def __init__(self, number: int, goal: Goal, arrays: Arrays, memory: int, seed: int) -> None:
        self.goal, self._ends = copy(goal), LANES[number]
        self.beam = Beam(goal.graph, arrays, goal.cycle_and_stations(goal.value)[0], memory, [seed, number])
        self.at_widest = False  # it has tried the widest beam that the memory allows
        self._questions: dict[tuple[int, bool], Question] = {}
        self._slices, self._credit = self._widen(), 0

    def calls(self) -> list[Call]:
        return [self.beam.call(), *question_calls(self.beam.arrays)]

    def advance(self, work: int) -> None:
        self._credit += work
        while self._credit > 0 and not self.goal.proven:
            self._credit -= next(self._slices, 0)

    def _widen(self) -> Sliced[None]:
        width, turn = min(NARROWEST, self.beam.widest), 0
        while not self.goal.proven:
            for end in self._ends:
                style = Style(end, *PREMIUMS[turn % len(PREMIUMS)])
                yield from self._descend(width, style)
                if end == BOTH:
                    yield from self._raise_bound(width, style)
            self.at_widest = width == self.beam.widest
            width, turn = min(2 * width, self.beam.widest), turn + 1

    def _descend(self, width: int, style: Style) -> Sliced[None]:
        """Asks for just less than the best, which alone can prove it, and goes on for as long as that is found.
        A pass takes as few stations as it can, but fills any cycle time that it is given, so that falls in strides."""
        goal, stride = self.goal, 1
        while not goal.proven:
            best = goal.value
            yield from self._ask(best - stride, width, style)
            gap = goal.value - goal.bound
            least = math.ceil(LEAST_STRIDE * gap)
            if goal.value == best and stride <= least:
                return
            if isinstance(goal, ShortestCycle):
                stride = stride // 4 if goal.value == best else 2 * max(stride, best - goal.value)
                stride = min(max(stride, least), (gap + 1) // 2)

    def _raise_bound(self, width: int, style: Style) -> Sliced[None]:
        """The further a value lies below the best, the fewer states it takes to refute."""
        goal, too_hard = self.goal, self.goal.value - 1
        for _ in range(REFUTATIONS):
            too_hard = min(too_hard, goal.value - 1)
            if too_hard <= goal.bound:
                return
            value = (goal.bound + too_hard - 1) // 2
            yield from self._ask(value, width, style, only_prove=True)
            if goal.bound <= value:
                too_hard = value

    def _question(self, cycle: int, with_prices: bool) -> Sliced[Question]:
        if (cycle, with_prices) not in self._questions:
            if len(self._questions) == QUESTIONS_KEPT:
                self._questions.clear()
            self._questions[cycle, with_prices] = yield from pose(self.beam.arrays, cycle, with_prices)
        return self._questions[cycle, with_prices]

    def _ask(self, value: int, width: int, style: Style, only_prove: bool = False) -> Sliced[None]:
        """Ends early if another lane settles the value."""
        cycle, stations = self.goal.cycle_and_stations(value)
        size = self.beam.arrays.size
        with_prices = width >= PRICED_WIDTH and size <= min(MOST_PRICED, MOST_PRICED_PER_STATION * stations)
        question = yield from self._question(cycle, with_prices)
        slices = Pass(self.beam, question, stations, width, style).run(only_prove)
        yield 3 * CALL_WORK
        while self.goal.bound <= value < self.goal.value:
            try:
                yield next(slices)
            except StopIteration as ended:
                answer: Answer = ended.value
                if answer.line:
                    self.goal.offer(answer.line)
                elif answer.refuted:
                    self.goal.refute(value)
                return
