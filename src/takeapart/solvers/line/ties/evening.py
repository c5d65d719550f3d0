"""Even loads: the least sum of load² / workers that a fixed effort finds."""

from collections.abc import Callable, Sequence
from functools import partial
from random import Random
from typing import Protocol

from takeapart.model.channels import TIME
from takeapart.model.line import Layout, Line, exact_loads
from takeapart.model.numbers import millionths
from takeapart.solvers.clock import Clock
from takeapart.solvers.line.scope import Scope
from takeapart.solvers.line.standing import Standing
from takeapart.solvers.line.ties.annealing import Annealing, Cost, usual_time
from takeapart.solvers.line.ties.arrangement import Relations
from takeapart.solvers.proof.effort import SECOND

# The moves for each pair of a line's steps, and the most for one line and for a whole front. Where the order within
# a station counts, there is more to choose from, and all three are so many times as high.
MOVES_PER_PAIR, MOST_MOVES, MOST_MOVES_IN_ALL, FOR_ORDER = 10, 3000, 12_000, 2
# A front of many lines may have so many moves for each step of each, up to this many in all.
LEAST_MOVES_PER_STEP, MOST_MOVES_FOR_MANY = 3, 60_000
# With a time limit of fewer seconds than this, less effort goes into evening.
FULL_EVENING = 1.0
# The proof goes on evening lines of at most so many steps, with this much work for all of them.
FEW_STEPS, EVENING_WORK = 32, 0.4 * SECOND
# Annealing finds the most even line of so few steps by itself.
TINY = 12


class Exact(Protocol):
    """The proof, which also evens a short line, once it is compiled."""

    def evened(self, line: Line, work: float, stop: Callable[[], bool]) -> Layout: ...


def even_loads(standing: Standing, proof: Exact | None, seed: int, clock: Clock) -> None:
    """A proven front must be the same on every run, so the clock has no say in it. Only a very short limit does."""
    share = min(clock.limit / FULL_EVENING, 1) ** 2
    stop = clock.interrupted if standing.proven else partial(clock.over, standing.steps_held // 2)
    for layout in _annealed(standing.scope, [standing.lines[point] for point in standing.front], share, seed, stop):
        standing.add(layout, replacing=True)
    short = [line for _, line in sorted(standing.lines.items()) if 1 < len(line.sequence) <= FEW_STEPS]
    for line in short:
        if proof and not stop():
            standing.add(proof.evened(line, share * EVENING_WORK / len(short), stop), replacing=True)


def is_hard_to_even(standing: Standing) -> bool:
    """With delays or changeovers, annealing often misses the most even line, and the proof is worth compiling."""
    scope, longest = standing.scope, max((len(line.sequence) for line in standing.lines.values()), default=0)
    return scope.order_counts and TINY < longest <= FEW_STEPS


def _annealed(scope: Scope, lines: Sequence[Line], share: float, seed: int, stop: Callable[[], bool]) -> list[Layout]:
    """For each line, one as good with the least sum of load² / workers that a share of the usual effort finds."""
    relations = Relations(scope)
    steps, factor = sum(len(line.sequence) for line in lines), FOR_ORDER if scope.order_counts else 1
    in_all = max(factor * MOST_MOVES_IN_ALL, min(LEAST_MOVES_PER_STEP * steps, MOST_MOVES_FOR_MANY))
    has_choice, layouts = len(scope.outline.steps) > len(scope.outline.required), []
    for line in reversed(lines):
        count = len(line.sequence)
        if count and not stop() and (scope.order_counts or has_choice or not _is_even(scope, line)):
            moves = min(factor * MOVES_PER_PAIR * count**2, factor * MOST_MOVES, int(share * in_all * count / steps))
            annealing = Annealing(relations, line, _squares(usual_time(scope, line)), Random(seed))
            layouts.append(annealing.run(line.stations, moves)[1])
    return layouts


def _is_even(scope: Scope, line: Line) -> bool:
    """Whether the loads differ by no more than the least step of time."""
    loads, unit = exact_loads(line), 0 if any(scope.job.variances) else scope.unit(TIME)
    return max(line.workers) == 1 and millionths(max(loads) - min(loads)) <= unit


def _squares(usual: float) -> Cost:
    return lambda _, __, figures: (figures.load / usual) ** 2 / figures.workers
