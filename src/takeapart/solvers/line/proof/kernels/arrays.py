"""What the proof knows of a job, and where it stands. Figures are in millionths."""

import math
from typing import NamedTuple

from takeapart.solvers.compiled.jit import Floats, Ints, inner, signed

NONE = -1

# The columns of `Problem.steps`. Changeovers are alike for steps of one kind.
PART, KIND, FIXED, VARIANCE, OPENING, LEAST_LOSS, LEAST_TIME, MOST_WORKERS, OWN = range(9)  # OWN + channel
# The columns of `Problem.parts`. REBATE is the least that opening it can add, if that is negative.
HOLDER, REQUIRED, REBATE = range(3)
# The relations: step -> its needs; need -> the steps that meet it; step -> the parts that delay it, each followed by
# that delay; part -> its steps; part -> the parts that it needs by every way.
NEEDS, MEMBERS, DELAYS, WAYS, EARLIER = range(5)


class Problem(NamedTuple):
    """The open steps, and their parts. A part comes after those that it needs."""

    steps: Ints
    parts: Ints
    first: Ints  # [relation, node]: where its entries start
    entries: Ints
    changeovers: Ints  # [kind, kind, channel]
    returns: Ints  # [kind, kind]: the time from a station's last step to its first
    limits: Ints  # [channel]
    ceiling: Ints  # [LOSS or TIME, point]
    last_fixed: int  # the last station that a step is fixed at, or 0
    in_any_order: bool  # whether a station's figures depend only on which steps it has, and needs have lower numbers
    roomy: int  # with less time left at a station, trying the rest of its load is quicker than bounding it
    quantile: float
    variance_unit: float


# The columns of a frame, which is the line so far. A move is a step, or the number of steps to close the station.
# NUMBER is that of the open station and USED counts the closed ones; its load is in SUMS + TIME, without the margin.
# IDLE and EXCESS are what all stations have added beyond the least times and losses of their steps, of which
# OPEN_TIME and OPEN_LOSS are the open station's part so far. ROOM is the most workers that it may yet come to have.
MOVE, NEXT_MOVE, NUMBER, USED, FIRST, LAST, WORKERS, ROOM, SPREAD, MISSING = range(10)
IDLE, EXCESS, OPEN_TIME, OPEN_LOSS, SQUARES, SUMS = range(10, 16)  # SUMS + channel
# The entries of `Path.status`. Unless MOST_SQUARES is NONE, a line of that much loss is known, and a more even one is
# sought: SQUARES is then the sum of load² / workers, with loads in 1 / RESOLUTION of the cycle time. WORK_NEEDED is the
# time that steps take at least, if they are to have no more loss.
RESOLUTION = 2**18
DEPTH, STATIONS, CYCLE_TIME, MOST_LOSS, LOSS_UNIT, FOUND_MOVES, NODES, STORED, MOST_SQUARES, WORK_NEEDED = range(10)


class Path(NamedTuple):
    status: Ints
    frames: Ints  # [depth, column]
    prices: Floats  # [depth]: the price of time that bounded best
    taken: Ints  # the steps, as bits
    way: Ints  # [part]: the step that removed it, or NONE
    opened: Ints  # [part]: how many of its contents are out
    banned: Ints  # [step]: the depth from which it may not be taken, or 0
    found: Ints  # the moves of the best line
    available: Ints  # [part], [step]: for bounding
    values: Floats  # [part, sum or time]: for bounding
    table: Ints  # [slot, column]: see memory.py


# A word holds fewer than 64 bits, so that none is a sign.
WORD = 62


@inner
def related(problem: Problem, relation: int, node: int) -> range:
    return range(problem.first[relation, node], problem.first[relation, node + 1])


@inner
def is_taken(path: Path, problem: Problem, step: int) -> bool:
    return bool(path.way[problem.steps[step, PART]] == step)


@inner
def margin(problem: Problem, variance: int) -> int:
    """The same floating-point operations as in the plain evaluation."""
    return signed(math.ceil(problem.quantile * math.sqrt(float(variance) * problem.variance_unit))) if variance else 0


@inner
def square(path: Path, load: int, workers: int) -> int:
    return signed((load / path.status[CYCLE_TIME] * RESOLUTION) ** 2 / workers)
