"""Whether a line so far can still be completed with little enough loss. `line/ceiling.py` says why the bounds hold."""

from takeapart.model.channels import LOSS, TIME
from takeapart.solvers.compiled.jit import inner
from takeapart.solvers.line.proof.kernels.arrays import (
    CYCLE_TIME,
    EARLIER,
    EXCESS,
    FIRST,
    FIXED,
    IDLE,
    LEAST_LOSS,
    LEAST_TIME,
    MOST_LOSS,
    MOST_SQUARES,
    MOST_WORKERS,
    NONE,
    NUMBER,
    OWN,
    REBATE,
    REQUIRED,
    ROOM,
    SQUARES,
    STATIONS,
    SUMS,
    USED,
    WAYS,
    WORK_NEEDED,
    Path,
    Problem,
    related,
    square,
)

# Of the terms' sizes: far more than the error of adding them up in 64-bit floating point.
ROUNDING = 1e-10
# At most so many prices are tried for one line, each this factor from the last. Its continuations go on from there.
TRIES, FACTOR = 3, 1.25
# Beyond these, a price would lose all precision.
LEAST_PRICE, MOST_PRICE = 1e-20, 1e20
SUM, DURATION = 0, 1


@inner
def is_under_ceiling(problem: Problem, path: Path, depth: int) -> bool:
    """What the closed stations have wasted is lost to the whole line."""
    frame, status = path.frames[depth], path.status
    time = status[STATIONS] * status[CYCLE_TIME] - frame[IDLE]
    low, high = 0, problem.ceiling.shape[1]
    while low < high:
        middle = (low + high) // 2
        if problem.ceiling[TIME, middle] <= time:
            low = middle + 1
        else:
            high = middle
    return bool(low > 0 and problem.ceiling[LOSS, low - 1] + frame[EXCESS] <= status[MOST_LOSS])


@inner
def _may_be_even(path: Path, depth: int, needed: int) -> bool:
    """At best, the work that is left is spread evenly over the stations that are left."""
    frame, status = path.frames[depth], path.status
    if status[MOST_SQUARES] == NONE:
        return True
    closed = frame[USED] * status[CYCLE_TIME] - frame[IDLE]
    work = max(frame[SUMS + TIME] + needed, status[WORK_NEEDED] - closed)
    return bool(frame[SQUARES] + square(path, work, status[STATIONS] - frame[USED]) <= status[MOST_SQUARES])


@inner
def _mark_available(problem: Problem, path: Path, depth: int, time_left: int) -> bool:
    """Marks what may still be taken, and sets the frame's ROOM. False if the required parts cannot all be."""
    frame, steps, parts = path.frames[depth], problem.steps, len(problem.parts)
    frame[ROOM], needed = 1, 0
    for part in range(parts):
        path.available[part] = 0
        if path.way[part] != NONE:
            continue
        reached = True
        for entry in related(problem, EARLIER, part):
            earlier = problem.entries[entry]
            reached = reached and (path.way[earlier] != NONE or path.available[earlier] != 0)
        quickest = time_left
        for entry in related(problem, WAYS, part):
            step = problem.entries[entry]
            passed = 0 < steps[step, FIXED] < frame[NUMBER]
            fits = steps[step, LEAST_TIME] <= time_left
            fits = fits and steps[step, OWN + TIME] <= steps[step, MOST_WORKERS] * path.status[CYCLE_TIME]
            path.available[parts + step] = reached and fits and not passed and not path.banned[step]
            if path.available[parts + step]:
                path.available[part] = 1
                quickest, frame[ROOM] = (
                    min(quickest, steps[step, LEAST_TIME]),
                    max(frame[ROOM], steps[step, MOST_WORKERS]),
                )
        if problem.parts[part, REQUIRED]:
            needed += quickest
            if not path.available[part] or needed > time_left:
                return False
    return _may_be_even(path, depth, needed)


@inner
def _is_open(problem: Problem, path: Path, part: int) -> bool:
    return bool(path.way[part] == NONE and not problem.parts[part, REQUIRED])


@inner
def _least_sum(problem: Problem, path: Path, price: float) -> tuple[float, float]:
    """No completion has a lower loss + price x time than the first. The second is the time behind that sum."""
    values, parts = path.values, len(problem.parts)
    total, duration, size = 0.0, 0.0, 0.0
    for part in range(parts):
        if path.available[part]:
            values[part, SUM] = 1e300
            for entry in related(problem, WAYS, part):
                step = problem.entries[entry]
                time = float(problem.steps[step, LEAST_TIME])
                value = problem.steps[step, LEAST_LOSS] + price * time
                if path.available[parts + step] and value < values[part, SUM]:
                    values[part, SUM], values[part, DURATION] = value, time
            size += abs(values[part, SUM]) + price * values[part, DURATION]
    for part in range(parts - 1, -1, -1):
        gain, time, needs = values[part, SUM], values[part, DURATION], 0
        if not path.available[part] or (gain >= 0 and not problem.parts[part, REQUIRED]):
            continue
        for entry in related(problem, EARLIER, part):
            needs += _is_open(problem, path, problem.entries[entry])
        if not needs:
            total, duration = total + gain, duration + time
        for entry in related(problem, EARLIER, part):
            earlier = problem.entries[entry]
            if _is_open(problem, path, earlier):
                # A part that loses by itself is paid for first. The last one gets what is left.
                share = 1.0 if needs == 1 or gain == 0 else min(max(-values[earlier, SUM] / gain, 0.0), 1.0)
                values[earlier, SUM] += share * gain
                values[earlier, DURATION] += share * time
                gain, time, needs = gain - share * gain, time - share * time, needs - 1
    return total - ROUNDING * size, duration


@inner
def may_gain(problem: Problem, path: Path, depth: int) -> bool:
    """Whether the parts that are left might bring the loss down far enough in the time that is left."""
    frame, status = path.frames[depth], path.status
    time_left = (status[STATIONS] - frame[USED]) * status[CYCLE_TIME] - frame[SUMS + TIME]
    if frame[USED] >= status[STATIONS] or time_left < 0 or not _mark_available(problem, path, depth, time_left):
        return False
    loss = frame[SUMS + LOSS]
    if frame[FIRST] != NONE:  # the return to it is still to come
        loss += problem.steps[frame[FIRST], LEAST_LOSS] - problem.steps[frame[FIRST], OWN + LOSS]
    for part in range(len(problem.parts)):
        loss += 0 if path.opened[part] else problem.parts[part, REBATE]
    allowed, rising = float(status[MOST_LOSS]) - float(loss), False
    for tried in range(TRIES):
        price = path.prices[depth]
        total, duration = _least_sum(problem, path, price)
        rounding = ROUNDING * (price * time_left + abs(float(loss)) + abs(allowed))
        if total - price * time_left - rounding > allowed:
            return False
        if tried and rising != (duration > time_left):
            break
        rising = duration > time_left
        path.prices[depth] = min(price * FACTOR, MOST_PRICE) if rising else max(price / FACTOR, LEAST_PRICE)
    return True
