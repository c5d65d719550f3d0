"""Depth first through the lines of one corner.

Where the order within a station does not matter, steps are added by rising number, and closing comes last. Then a step
that is free and fits when a station is closed is banned from all later ones. A line that takes it later is no better
than the one with the step moved here, which was met before. That needs a step for one worker, so that its own station
keeps its workers, and no changeovers or delays, so that neither load changes by more than the step.
"""

from takeapart.model.channels import FIRST_RESOURCE, LOSS, TIME
from takeapart.solvers.compiled.jit import inner, kernel
from takeapart.solvers.line.proof.kernels.arrays import (
    CYCLE_TIME,
    DELAYS,
    DEPTH,
    EXCESS,
    FIRST,
    FIXED,
    FOUND_MOVES,
    HOLDER,
    IDLE,
    KIND,
    LAST,
    LEAST_LOSS,
    LEAST_TIME,
    LOSS_UNIT,
    MEMBERS,
    MISSING,
    MOST_LOSS,
    MOST_SQUARES,
    MOST_WORKERS,
    MOVE,
    NEEDS,
    NEXT_MOVE,
    NODES,
    NONE,
    NUMBER,
    OPEN_LOSS,
    OPEN_TIME,
    OPENING,
    OWN,
    PART,
    REQUIRED,
    ROOM,
    SPREAD,
    SQUARES,
    STATIONS,
    SUMS,
    USED,
    VARIANCE,
    WORD,
    WORKERS,
    Path,
    Problem,
    is_taken,
    margin,
    related,
    square,
)
from takeapart.solvers.line.proof.kernels.bounding import is_under_ceiling, may_gain
from takeapart.solvers.line.proof.kernels.memory import is_remembered

# In nanoseconds of an ordinary core, roughly: trying a move, making one, and bounding for each step of the job.
TRY_WORK, MOVE_WORK, BOUND_WORK = 4, 120, 14
# A sum of squares must be less by so much, which is more than rounding can make it.
ROUNDED_SQUARES = 1000


@inner
def _is_free(problem: Problem, path: Path, step: int, number: int) -> bool:
    if path.way[problem.steps[step, PART]] != NONE or path.banned[step]:
        return False
    if problem.steps[step, FIXED] and problem.steps[step, FIXED] != number:
        return False
    for need in related(problem, NEEDS, step):
        met = False
        for entry in related(problem, MEMBERS, problem.entries[need]):
            met = met or is_taken(path, problem, problem.entries[entry])
        if not met:
            return False
    return True


@inner
def _within_budgets(problem: Problem, path: Path, depth: int) -> bool:
    within = True
    for channel in range(FIRST_RESOURCE, len(problem.limits)):
        within = within and path.frames[depth, SUMS + channel] <= problem.limits[channel]
    return within


@inner
def _take(problem: Problem, path: Path, depth: int, step: int) -> bool:
    """Adds a free step to the frame, which is a copy of the one before; and to the path, if it fits."""
    frame, figures, cycle_time = path.frames[depth], problem.steps[step], path.status[CYCLE_TIME]
    delay = 0
    for entry in range(problem.first[DELAYS, step], problem.first[DELAYS, step + 1], 2):
        if problem.entries[entry] == NONE or path.way[problem.entries[entry]] == NONE:
            delay += problem.entries[entry + 1]
    for channel in range(len(problem.limits)):
        frame[SUMS + channel] += figures[OWN + channel]
    frame[SUMS + TIME] += delay
    frame[OPEN_TIME] += figures[LEAST_TIME] + delay
    frame[OPEN_LOSS] += figures[OWN + LOSS] - figures[LEAST_LOSS]
    if frame[FIRST] == NONE:
        frame[FIRST] = step
    else:
        changeover = problem.changeovers[problem.steps[frame[LAST], KIND], figures[KIND]]
        for channel in range(len(problem.limits)):
            frame[SUMS + channel] += changeover[channel]
        frame[OPEN_LOSS] += changeover[LOSS]
    frame[LAST] = step
    frame[SPREAD] += figures[VARIANCE]
    if figures[MOST_WORKERS] > 1:
        length = figures[OWN + TIME] + delay + margin(problem, figures[VARIANCE])
        frame[WORKERS] = max(frame[WORKERS], (length + cycle_time - 1) // cycle_time)
    left = path.status[STATIONS] - frame[USED]
    room = min(max(frame[WORKERS], frame[ROOM]), left) * cycle_time
    if frame[WORKERS] > left or frame[SUMS + TIME] + margin(problem, frame[SPREAD]) > room:
        return False
    if not _within_budgets(problem, path, depth):
        return False
    part = figures[PART]
    holder = problem.parts[part, HOLDER]
    if holder != NONE:
        frame[SUMS + LOSS] += 0 if path.opened[holder] else problem.steps[path.way[holder], OPENING]
        path.opened[holder] += 1
    frame[MISSING] -= problem.parts[part, REQUIRED]
    path.way[part] = step
    path.taken[step // WORD] += 1 << step % WORD
    return True


@inner
def _close(problem: Problem, path: Path, depth: int) -> bool:
    """Closes the station in the frame, which is a copy of the one before, if its load fits."""
    frame, cycle_time = path.frames[depth], path.status[CYCLE_TIME]
    if frame[FIRST] != NONE:
        last, first = problem.steps[frame[LAST], KIND], problem.steps[frame[FIRST], KIND]
        for channel in range(len(problem.limits)):
            frame[SUMS + channel] += (
                problem.returns[last, first] if channel == TIME else problem.changeovers[last, first, channel]
            )
        frame[OPEN_LOSS] += problem.changeovers[last, first, LOSS]
    elif frame[NUMBER] >= problem.last_fixed:
        return False
    room = frame[WORKERS] * cycle_time
    if frame[SUMS + TIME] + margin(problem, frame[SPREAD]) > room or not _within_budgets(problem, path, depth):
        return False
    if path.status[MOST_SQUARES] != NONE:
        frame[SQUARES] += square(path, frame[SUMS + TIME] + margin(problem, frame[SPREAD]), frame[WORKERS])
        if frame[SQUARES] > path.status[MOST_SQUARES]:
            return False
    frame[IDLE] += room - frame[OPEN_TIME]
    frame[EXCESS] += frame[OPEN_LOSS]
    if not is_under_ceiling(problem, path, depth):
        return False
    for step in range(len(problem.steps) if problem.in_any_order and path.status[MOST_SQUARES] == NONE else 0):
        load = frame[SUMS + TIME] + problem.steps[step, OWN + TIME]
        if load <= room and problem.steps[step, MOST_WORKERS] == 1 and _is_free(problem, path, step, frame[NUMBER]):
            fits = load + margin(problem, frame[SPREAD] + problem.steps[step, VARIANCE]) <= room
            path.banned[step] = depth if fits else 0
    frame[USED] += frame[WORKERS]
    frame[NUMBER] += 1
    frame[FIRST] = frame[LAST] = NONE
    frame[WORKERS] = 1
    frame[SPREAD] = frame[OPEN_TIME] = frame[OPEN_LOSS] = frame[SUMS + TIME] = 0
    return True


@inner
def _take_back(problem: Problem, path: Path, depth: int) -> None:
    move = path.frames[depth, MOVE]
    if move == len(problem.steps):
        for step in range(len(problem.steps)):
            if path.banned[step] == depth:
                path.banned[step] = 0
        return
    part = problem.steps[move, PART]
    path.way[part] = NONE
    path.taken[move // WORD] -= 1 << move % WORD
    if problem.parts[part, HOLDER] != NONE:
        path.opened[problem.parts[part, HOLDER]] -= 1


@kernel
def branch(problem: Problem, path: Path, work: int) -> int:
    """Goes on until the work is spent or DEPTH is NONE, which says that no branch is left. Gives the work left."""
    frames, status, closing = path.frames, path.status, len(problem.steps)
    depth = status[DEPTH]
    while depth != NONE and work > 0:
        move = frames[depth, NEXT_MOVE]
        while move < closing and not _is_free(problem, path, move, frames[depth, NUMBER]):
            move += 1
        work -= MOVE_WORK + TRY_WORK * (move - frames[depth, NEXT_MOVE])
        if move > closing:
            if depth:
                _take_back(problem, path, depth)
            depth -= 1
            continue
        frames[depth, NEXT_MOVE] = move + 1
        frame = frames[depth + 1]
        for column in range(len(frame)):
            frame[column] = frames[depth, column]
        if not (_close(problem, path, depth + 1) if move == closing else _take(problem, path, depth + 1, move)):
            continue
        depth += 1
        frame[MOVE], path.prices[depth] = move, path.prices[depth - 1]
        status[NODES] += 1
        if move == closing and not frame[MISSING] and frame[SUMS + LOSS] <= status[MOST_LOSS]:
            if status[MOST_SQUARES] == NONE:
                status[MOST_LOSS] = frame[SUMS + LOSS] - status[LOSS_UNIT]
            else:
                status[MOST_SQUARES] = max(frame[SQUARES] - ROUNDED_SQUARES, 0)
            status[FOUND_MOVES] = depth
            for earlier in range(depth):
                path.found[earlier] = frames[earlier + 1, MOVE]
        by_number = problem.in_any_order and move != closing
        frame[NEXT_MOVE] = closing + 1
        if by_number and frame[WORKERS] * status[CYCLE_TIME] - frame[SUMS + TIME] < problem.roomy and frame[ROOM] == 1:
            frame[NEXT_MOVE] = move + 1
        elif by_number or not is_remembered(problem, path, depth):
            work -= BOUND_WORK * closing
            if may_gain(problem, path, depth):
                frame[NEXT_MOVE] = move + 1 if by_number else 0
    status[DEPTH] = depth
    return work
