"""One pass of the beam search: station by station, the most promising sets of steps that can be left.

Whichever end a station is filled at, what is left is the same problem on fewer steps. If it has a line, so has one of
the sets that its loads leave. So a pass that drops no set, and still runs out of them, proves that there is no line.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from takeapart.solvers.compiled.jit import Ints, Parts
from takeapart.solvers.compiled.loading import Call
from takeapart.solvers.line.balancing.arrays import Arrays
from takeapart.solvers.line.balancing.graph import BACK, FRONT, Graph, Stations, members, turned
from takeapart.solvers.line.balancing.kernels.candidates import End, Scales, new_candidates
from takeapart.solvers.line.balancing.kernels.expanding import DONE, expand, new_task
from takeapart.solvers.line.balancing.kernels.loads import DEPTH, DROPPED, LOADS, ORDER_WORK, SPENT, new_stack
from takeapart.solvers.line.balancing.kernels.states import NONE, Level, new_level
from takeapart.solvers.line.balancing.question import Question
from takeapart.solvers.line.balancing.work import CALL_WORK, SLICE, Sliced

BOTH = 2  # beside FRONT and BACK

# The work of listing loads, for each state that a level may hold: in a beam, and while a proof is still possible.
STATE_WORK, PROOF_STATE_WORK = 500, 2000
# Ordering a load cannot be paused, so it may take a hundredth of a second at most.
MOST_ORDER_WORK = 1_000_000
# The narrower end is judged by one state in so many, which keeps the cost to a quarter of a level's. Each gets
# several times its usual room, and all together at least so much, or the two ends would both just use up their share.
SAMPLE, PROBE_ROOM, NARROWEST_PROBE = 32, 4, 32
# A proof's levels are uneven, so one may take as much as this share of the memory left. A beam shares it out evenly.
PROOF_SHARES = 4
# Sorting more states than this would keep a stop waiting.
MOST_SORTED = 250_000
# What a level holds for each state, beside what is kept of it to trace a line back.
WORKING_BYTES = 40


class Style(NamedTuple):
    """How a pass chooses. That bears on how soon it finds a line, and never on what it proves."""

    end: int  # FRONT, BACK, or BOTH for whichever has fewer loads at each station
    long_first: float  # the premium on the time of a long step, which is hard to place later
    urgent_first: float  # the premium on that of a step with much work behind it
    heavy_first: float  # that on its weight, where the tightest scale asks for more stations than time does
    noise: float


class Answer(NamedTuple):
    line: Stations | None = None
    refuted: bool = False


class _Filled(NamedTuple):
    """What is kept of a level to trace a line back."""

    end: int
    left: Ints
    parent: NDArray[np.int32]
    order: Parts


class Beam:
    """What a lane's passes share. None has a longer cycle time than `longest_cycle`."""

    def __init__(self, graph: Graph, arrays: Arrays, longest_cycle: int, memory: int, seed: list[int]) -> None:
        self.graph, self.arrays, self.random = graph, arrays, np.random.default_rng(seed)
        self.longest_order = arrays.longest_order(longest_cycle)
        self.found = new_candidates(arrays.size, arrays.words)
        self.stack = new_stack(arrays.size, arrays.words, self.longest_order)
        # Half the memory is for tracing back, and a quarter for each of the two levels in use.
        kept_bytes = 8 * arrays.words + 2 * self.longest_order + 4
        self.most_kept = memory // (2 * kept_bytes)
        self.widest = min(max(memory // (4 * (kept_bytes + WORKING_BYTES)), 1), 2**30)
        self.loads = 0

    def call(self) -> Call:
        ints, table, root = self.arrays.times, self.arrays.links[FRONT].followers, self.root()
        end = End(ints, ints, table, ints, ints, ints, ints, root.score, table, table, self.arrays.removable)
        return expand, (Scales(table, ints), end, self.found, self.stack, root, root, new_task(ints, 0, 0, 0, 0), 0)

    def level(self, width: int) -> Level:
        return new_level(width, self.arrays.words, self.longest_order)

    def root(self) -> Level:
        root = self.level(1)
        root.left[0], root.score[0], root.held[0] = self.arrays.everything, 0, 1
        return root


class Pass:
    """Looks for a line of at most so many stations."""

    def __init__(self, beam: Beam, question: Question, stations: int, width: int, style: Style) -> None:
        self._beam, self._question, self._stations, self._width, self._style = beam, question, stations, width, style
        self._ends = [self._end(end) for end in (FRONT, BACK)]
        self._level, self._dropped = beam.root(), False
        self._history: list[_Filled] = []
        self._filled, self._kept = [0, 0], 0  # the stations at each end, and the states of the history

    def run(self, only_prove: bool = False) -> Sliced[Answer]:
        """With `only_prove`, it gives up as soon as a state is dropped."""
        if self._question.least_stations > self._stations:
            return Answer(refuted=True)
        while self._level.held[0] and len(self._history) < self._stations:
            yield from self._fill_station()
            if len(finished := np.flatnonzero(~self._history[-1].left.any(axis=1))):
                return Answer(self._trace(int(finished[0])))
            if self._dropped and only_prove:
                break
        return Answer(refuted=not self._dropped)

    def _end(self, end: int) -> End:
        question, style, arrays = self._question, self._style, self._beam.arrays
        links = arrays.links[end]
        shares = question.scales.weight / np.maximum(question.scales.capacity, 1)
        length, urgency = shares[:, 0], links.work_from / max(links.work_from.max(), 1)
        premium = style.long_first * length + style.urgent_first * urgency
        premium += style.noise * self._beam.random.random(arrays.size)
        if shares.shape[1] > 1 and shares[:, 1].sum() > length.sum():
            premium += style.heavy_first * shares[:, 1] / np.maximum(length, 1e-9)
        order = np.lexsort((-links.seniority, -premium)).astype(np.int64)
        return End(
            *(links.first, links.next_steps, links.covered_by, links.seniority, question.tails[end]),
            *(order, np.argsort(order).astype(np.int64), 1 + premium),
            *(links.forward, links.backward, arrays.removable),
        )

    def _fill_station(self) -> Sliced[None]:
        states = _best_first(self._level)
        end = (yield from self._narrower_end(states)) if self._style.end == BOTH else self._style.end
        to_come = self._stations - len(self._history)
        room = (self._beam.most_kept - self._kept) // (to_come if self._dropped else min(to_come, PROOF_SHARES))
        level = yield from self._expand(end, states, max(min(self._width, room), 1), self._dropped)
        held = int(level.held[0])
        self._level, self._dropped = level, bool(self._beam.stack.tally[DROPPED])
        self._history.append(
            _Filled(end, level.left[:held].copy(), level.parent[:held].copy(), level.order[:held].copy())
        )
        self._filled[end] += 1
        self._kept += held

    def _narrower_end(self, states: Ints) -> Sliced[int]:
        """The end at which the loads of a sample of the states take less work to list."""
        sample, work = states[::SAMPLE].copy(), []
        width = min(max(PROBE_ROOM * self._width // SAMPLE, NARROWEST_PROBE), self._beam.widest)
        for end in (FRONT, BACK):
            yield from self._expand(end, sample, width, dropped=True)
            work.append(self._beam.stack.tally[SPENT])
        return FRONT if work[FRONT] <= work[BACK] else BACK

    def _expand(self, end: int, states: Ints, width: int, dropped: bool) -> Sliced[Level]:
        beam, tally, proof_work = self._beam, self._beam.stack.tally, width * PROOF_STATE_WORK
        stations, due = self._stations - len(self._history), self._stations - self._filled[end]
        level, task = beam.level(width), new_task(states, stations, due, proof_work, width * STATE_WORK // len(states))
        tally[SPENT] = tally[LOADS] = 0
        tally[DEPTH], tally[DROPPED], tally[ORDER_WORK] = NONE, dropped, min(proof_work, MOST_ORDER_WORK)
        yield len(level.bucket) // 32
        while task.progress[DONE] < len(states):
            spent = int(tally[SPENT])
            expand(self._question.scales, self._ends[end], beam.found, beam.stack, self._level, level, task, SLICE)
            yield int(tally[SPENT]) - spent + CALL_WORK
        beam.loads += int(tally[LOADS])
        return level

    def _trace(self, state: int) -> Stations:
        path = []
        for level in reversed(self._history):
            path.append((level.end, _as_set(level.left[state]), level.order[state].tolist()))
            state = int(level.parent[state])
        left, graph = _as_set(self._beam.arrays.everything), self._beam.graph
        front: Stations = []
        back: Stations = []
        for end, rest, order in reversed(path):
            load, left = left ^ rest, rest
            if graph.setups:
                station = order[: load.bit_count()]
            else:
                station = graph.in_order(members(load))[:: 1 if end == FRONT else -1]
            (front if end == FRONT else back).append(station)
        return front + turned(back)


def _best_first(level: Level) -> Ints:
    """The sooner the next level holds good states, the more loads its worst one rules out."""
    held = int(level.held[0])
    order = np.argsort(-level.score[:held], kind="stable") if held <= MOST_SORTED else level.heap[:held][::-1]
    return order.astype(np.int64)


def _as_set(row: Ints) -> int:
    return int.from_bytes(row.astype("<i8").tobytes(), "little")
