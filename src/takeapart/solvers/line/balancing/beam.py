"""One pass of the beam search: station by station, the most promising sets of steps that can be left.

Whichever end a station is filled at, what is left is the same problem on fewer steps. If it has a line, so has one of
the sets that its loads leave. So a pass that drops no set, and still runs out of them, proves that there is no line.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from takeapart.solvers.compiled.jit import Ints
from takeapart.solvers.compiled.loading import Call
from takeapart.solvers.line.balancing.graph import BACK, FRONT, Stations, members
from takeapart.solvers.line.balancing.kernels import loads
from takeapart.solvers.line.balancing.kernels.candidates import End, Scales, new_candidates
from takeapart.solvers.line.balancing.kernels.states import NONE, Level, bytes_per_state, new_level
from takeapart.solvers.line.balancing.kernels.tails import find_tails
from takeapart.solvers.line.balancing.question import SCALES, SLICE, Arrays, Question, Sliced

BOTH = 2

# The work of listing loads, for each state that a level may hold: in a beam, and while a proof is still possible.
STATE_WORK, PROOF_STATE_WORK = 500, 2000
# What Python takes to call a kernel, with what goes before and after.
CALL_WORK = 3_000
# The end with fewer loads is judged by one state in so many.
SAMPLE = 32


class Style(NamedTuple):
    """How a pass chooses. That bears on how soon it finds a line, and never on what it proves."""

    end: int  # FRONT, BACK, or BOTH for whichever has fewer loads at each station
    long_first: float  # the premium on the time of a long step, which is hard to place later
    urgent_first: float  # the premium on that of a step with much work behind it
    noise: float


class Answer(NamedTuple):
    line: Stations | None = None
    refuted: bool = False


class _Filled(NamedTuple):
    """What is kept of a level to trace a line back."""

    end: int
    left: Ints
    parent: NDArray[np.int32]


class Beam:
    def __init__(self, arrays: Arrays, memory: int, random: np.random.Generator) -> None:
        self._arrays, self._memory, self._random = arrays, memory, random
        self._found = new_candidates(arrays.size, arrays.words, SCALES)
        self._stack = loads.new_stack(arrays.size, arrays.words)
        self.widest = max(memory // (4 * bytes_per_state(arrays.words)), 1)
        self.loads = 0

    def calls(self) -> list[Call]:
        ints, table, root = self._arrays.times, self._arrays.links[FRONT].followers, self._root()
        end = End(ints, ints, table, ints, ints, ints, ints, root.score)
        return [
            (loads.expand, (Scales(table, ints), end, self._found, self._stack, root, ints, root, 0)),
            (find_tails, (ints, 0, table, ints, ints, ints, 0, 0)),
        ]

    def run(
        self, question: Question, stations: int, width: int, style: Style, only_prove: bool = False
    ) -> Sliced[Answer]:
        """Looks for a line of at most so many stations."""
        if question.least_stations > stations:
            return Answer(refuted=True)
        ends = [self._end(question, end, style) for end in (FRONT, BACK)]
        level, dropped, memory = self._root(), False, self._memory // 2
        history: list[_Filled] = []
        filled, tally = [0, 0], self._stack.tally
        while held := int(level.held[0]):
            states = np.argsort(-level.score[:held], kind="stable")
            left, side = stations - len(history), style.end
            if side == BOTH:
                sample, counts = states[::SAMPLE].copy(), []
                for each in (FRONT, BACK):
                    probe = max(width // SAMPLE, 8) * 4
                    yield from self._expand(
                        question, ends[each], level, sample, probe, left, stations - filled[each], True
                    )
                    counts.append(
                        tally[loads.LOADS] / max(tally[loads.DONE], 1) * (1 + tally[loads.SPENT] / (probe * STATE_WORK))
                    )
                side = FRONT if counts[FRONT] <= counts[BACK] else BACK
            room = memory // (8 * self._arrays.words + 4) // (left if dropped else min(left, 4))
            due = stations - filled[side]
            level_width = max(min(width, room), 1)
            following = yield from self._expand(question, ends[side], level, states, level_width, left, due, dropped)
            if tally[loads.LAST] != NONE:
                return Answer(self._trace(history, int(tally[loads.LAST])))
            dropped = bool(tally[loads.DROPPED])
            if dropped and only_prove:
                return Answer()
            level, held = following, int(following.held[0])
            history.append(_Filled(side, level.left[:held].copy(), level.parent[:held].copy()))
            memory -= history[-1].left.nbytes + history[-1].parent.nbytes
            filled[side] += 1
        return Answer(refuted=not dropped)

    def _root(self) -> Level:
        root = new_level(1, self._arrays.words)
        root.left[0], root.score[0], root.held[0] = self._arrays.everything, 0, 1
        return root

    def _end(self, question: Question, end: int, style: Style) -> End:
        links = self._arrays.links[end]
        length, urgency = question.times / question.cycle, links.work_from / links.work_from.max()
        premium = style.long_first * length + style.urgent_first * urgency
        premium += style.noise * self._random.random(len(length))
        order = np.lexsort((-links.seniority, -premium)).astype(np.int64)
        rank, worth = np.argsort(order).astype(np.int64), (1 + premium) / question.cycle
        return End(
            links.first, links.next_steps, links.covered_by, links.seniority, question.tails[end], order, rank, worth
        )

    def _expand(
        self, question: Question, end: End, before: Level, states: Ints, width: int, left: int, due: int, dropped: bool
    ) -> Sliced[Level]:
        level, tally = new_level(width, self._arrays.words), self._stack.tally
        tally[:] = 0
        tally[loads.STATIONS], tally[loads.DUE], tally[loads.DROPPED] = left, due, dropped
        tally[loads.PROOF_WORK], tally[loads.BEAM_WORK] = width * PROOF_STATE_WORK, width * STATE_WORK
        tally[loads.DEPTH] = tally[loads.LAST] = NONE
        while tally[loads.DONE] < len(states):
            spent = int(tally[loads.SPENT])
            loads.expand(question.scales, end, self._found, self._stack, before, states, level, SLICE)
            yield int(tally[loads.SPENT]) - spent + CALL_WORK
        self.loads += int(tally[loads.LOADS])
        return level

    def _trace(self, history: list[_Filled], state: int) -> Stations:
        """The line that leads to a state, with all that it leaves at one more station."""
        sets = []
        for level in reversed(history):
            sets.append(_as_set(level.left[state]))
            state = int(level.parent[state])
        left = _as_set(self._arrays.everything)
        ends: tuple[Stations, Stations] = [], []
        for level, rest in zip(history, reversed(sets), strict=True):
            ends[level.end].append(list(members(left ^ rest)))
            left = rest
        return [station for station in (*ends[FRONT], list(members(left)), *ends[BACK][::-1]) if station]


def _as_set(row: Ints) -> int:
    return int.from_bytes(row.astype("<i8").tobytes(), "little")
