"""Fills one more station: from each state of a level to the next level, within an allowance of work."""

from typing import NamedTuple

import numpy as np

from takeapart.solvers.compiled.jit import Ints, kernel
from takeapart.solvers.line.balancing.kernels.candidates import COUNT, WORK, Candidates, End, Scales, list_candidates
from takeapart.solvers.line.balancing.kernels.loads import DEPTH, DROPPED, SPENT, Stack, begin, list_loads
from takeapart.solvers.line.balancing.kernels.states import NONE, Level

# The entries of `Task.progress`: the states that are done, and the work at which the next is given up.
DONE, GIVE_UP = range(2)
# Whatever its share, a state may take so many moves for each candidate, which is enough to reach a first load.
LEAST_MOVES = 4


class Task(NamedTuple):
    states: Ints  # those of the level before, the best first
    stations: int  # those left, the next included
    due: int  # the stations from the next one to the other end of the line, filled or not
    proof_work: int  # for all states together. Past it, or once the level is full, the proof is lost
    state_work: int  # for each state after that
    progress: Ints


def new_task(states: Ints, stations: int, due: int, proof_work: int, state_work: int) -> Task:
    return Task(states, stations, due, proof_work, state_work, np.zeros(2, np.int64))


@kernel
def expand(
    scales: Scales, end: End, found: Candidates, stack: Stack, before: Level, level: Level, task: Task, work: int
) -> None:
    """Pauses after about so much work, and goes on from there when it is called again."""
    tally, progress = stack.tally, task.progress
    pause = tally[SPENT] + work
    while progress[DONE] < len(task.states) and tally[SPENT] < pause:
        state, proving = task.states[progress[DONE]], not tally[DROPPED]
        if tally[DEPTH] == NONE:
            if list_candidates(scales, end, before.left[state], task.stations, task.due, found):
                begin(scales, found, stack, before.score[state])
            tally[SPENT] += found.tally[WORK]
            progress[GIVE_UP] = NONE
        if progress[GIVE_UP] == NONE:
            progress[GIVE_UP] = tally[SPENT] + task.state_work + LEAST_MOVES * found.tally[COUNT]
        list_loads(scales, end, found, stack, before, state, level, min(progress[GIVE_UP], pause))
        if level.held[0] == len(level.heap) or tally[SPENT] >= task.proof_work:
            tally[DROPPED] = 1
        if proving:
            progress[GIVE_UP] = NONE
        elif tally[SPENT] >= progress[GIVE_UP]:
            tally[DEPTH] = NONE
        if tally[DEPTH] == NONE:
            progress[DONE] += 1
