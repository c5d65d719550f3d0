"""Lists the loads of the next station for one state, depth first: take each candidate, or leave it out.

A load is not listed if another one does at least as well. Both rules need plain precedence.

- Full loads: if a free step fits too, moving it here from a later station harms nothing. With setups that holds only
  for a step that is `removable`, since the later station could otherwise grow longer without it.
- Jackson's rule, only without setups: a free step that was passed over may oust one that was taken, if it is no
  shorter, has all its followers, and fits in its place. The ousted one fits where that was, ahead of its followers.

Each change makes the load longer, or else larger, or else more senior, so changes end at a load that is listed.
Without setups both rules just limit the idle time that the load may end with, which prunes long before it is whole.
"""

from typing import NamedTuple

import numpy as np

from takeapart.solvers.compiled.jit import Floats, Ints, inner, lowest_bit
from takeapart.solvers.line.balancing.kernels.candidates import (
    COUNT,
    FORCED,
    FORCED_COUNT,
    SHORTCUT,
    SHORTEST,
    STEP,
    TIME,
    Candidates,
    End,
    Scales,
)
from takeapart.solvers.line.balancing.kernels.orders import Orders, cheapest_place, insert, new_orders, reorder
from takeapart.solvers.line.balancing.kernels.states import NONE, Level, offer, score_to_beat

# The columns of `Stack.frames`, by the number of steps taken: the candidate taken next; the idle time, setups apart;
# the most that may stay idle; the time of the candidates still possible; the length of `passed`; and whether the
# steps taken have been put in order.
TAKEN, IDLE, MOST_IDLE, POSSIBLE_TIME, PASSED, ORDERED = range(6)
# The entries of `Stack.tally`: the number of steps taken, or NONE between states; the work so far; the loads listed;
# whether any may have been missed; and the work that ordering one load may take while none has been.
DEPTH, SPENT, LOADS, DROPPED, ORDER_WORK = range(5)

# Looking a set up and keeping it, in moves of the search.
OFFER_WORK = 8
# Once a proof is lost, ordering a load may take so many moves for each step: enough to try all orders of four steps.
ORDER_WORK_PER_STEP = 24


class Stack(NamedTuple):
    frames: Ints
    possible: Ints  # [depth, word]: a bit for each candidate that is undecided, and follows none that was left out
    score: Floats  # [depth]
    passed: Ints  # the candidates that were free, and short enough, and were passed over
    orders: Orders
    tally: Ints


def new_stack(size: int, words: int, longest_order: int) -> Stack:
    frames, possible, passed, tally = (
        np.zeros(shape, np.int64) for shape in ((size + 1, 6), (size + 1, words), size, 5)
    )
    return Stack(frames, possible, np.zeros(size + 1), passed, new_orders(longest_order), tally)


@inner
def begin(scales: Scales, found: Candidates, stack: Stack, score: float) -> None:
    frames, cycle = stack.frames, scales.capacity[0]
    frames[0, IDLE], frames[0, MOST_IDLE], frames[0, ORDERED] = cycle, cycle - max(found.needed[0], 0), 1
    frames[0, POSSIBLE_TIME] = frames[0, PASSED] = stack.tally[DEPTH] = 0
    stack.score[0] = score
    for word in range(stack.possible.shape[1]):
        stack.possible[0, word] = 0
    for place in range(found.tally[COUNT]):
        stack.possible[0, place >> 6] |= 1 << (place & 63)
        frames[0, POSSIBLE_TIME] += found.facts[TIME, place]


@inner
def _idle_before_ousted(end: End, found: Candidates, stack: Stack, depth: int, place: int) -> int:
    """Jackson's rule: the most that may stay idle if this candidate is taken."""
    step, most_idle = found.facts[STEP, place], stack.frames[depth, MOST_IDLE]
    for entry in range(stack.frames[depth, PASSED]):
        other = found.facts[STEP, stack.passed[entry]]
        longer = found.facts[TIME, stack.passed[entry]] - found.facts[TIME, place]
        ousts = 0 <= longer <= most_idle and end.covered_by[step, other >> 6] >> (other & 63) & 1
        if ousts and (longer or end.seniority[other] > end.seniority[step]):
            most_idle = longer - 1
    return most_idle


@inner
def _take(end: End, found: Candidates, stack: Stack, depth: int, place: int, words: int) -> None:
    frames, time, with_setups = stack.frames, found.facts[TIME, place], len(end.forward) > 0
    most_idle = frames[depth, MOST_IDLE] if with_setups else _idle_before_ousted(end, found, stack, depth, place)
    frames[depth, TAKEN] = place
    frames[depth + 1, IDLE], frames[depth + 1, MOST_IDLE] = frames[depth, IDLE] - time, most_idle
    frames[depth + 1, POSSIBLE_TIME] = frames[depth, POSSIBLE_TIME] - time
    frames[depth + 1, PASSED], frames[depth + 1, ORDERED] = frames[depth, PASSED], 0
    stack.score[depth + 1] = stack.score[depth] + time * end.worth[found.facts[STEP, place]]
    for word in range(words):
        stack.possible[depth + 1, word] = stack.possible[depth, word]
    stack.possible[depth + 1, place >> 6] ^= 1 << (place & 63)


@inner
def _leave_out(end: End, found: Candidates, stack: Stack, depth: int, place: int, words: int) -> None:
    frames, time = stack.frames, found.facts[TIME, place]
    if found.facts[FORCED, place]:
        frames[depth, MOST_IDLE] = -1
    elif time <= frames[depth, IDLE]:
        stack.passed[frames[depth, PASSED]] = place
        frames[depth, PASSED] += 1
        if len(end.forward) == 0:
            frames[depth, MOST_IDLE] = min(frames[depth, MOST_IDLE], time - 1)
    for word in range(place >> 6, words):
        lost = stack.possible[depth, word] & found.blocks[place, word]
        stack.possible[depth, word] ^= lost
        while lost:
            frames[depth, POSSIBLE_TIME] -= found.facts[TIME, 64 * word + lowest_bit(lost)]
            lost &= lost - 1


@inner
def _is_enough(scales: Scales, found: Candidates, stack: Stack, depth: int) -> bool:
    """Whether the load holds every step that is due, and is heavy enough on every scale."""
    forced = 0
    for entry in range(depth):
        forced += found.facts[FORCED, stack.frames[entry, TAKEN]]
    for scale in range(1, len(scales.capacity)):
        weight = 0
        for entry in range(depth):
            weight += scales.weight[found.facts[STEP, stack.frames[entry, TAKEN]], scale]
        if weight < found.needed[scale]:
            return False
    return depth > 0 and forced == found.tally[FORCED_COUNT]


@inner
def _put_in_order(end: End, found: Candidates, stack: Stack, depth: int) -> int:
    """Inserts the step just taken, and tries other orders if the setups do not fit. Gives the work done."""
    frames, tally = stack.frames, stack.tally
    frames[depth, ORDERED] = 1
    insert(end, found, stack.orders, depth - 1, frames[depth - 1, TAKEN])
    if stack.orders.setups[depth] <= frames[depth, IDLE]:
        return depth
    most_work = ORDER_WORK_PER_STEP * depth if tally[DROPPED] else tally[ORDER_WORK]
    work = reorder(end, found, stack.orders, depth, frames[depth, IDLE], most_work)
    if work >= most_work:
        tally[DROPPED] = 1
    return depth + work


@inner
def _is_full(end: End, found: Candidates, stack: Stack, depth: int) -> bool:
    """With setups: whether none of the removable steps that were passed over can be inserted."""
    for entry in range(stack.frames[depth, PASSED]):
        place = stack.passed[entry]
        idle = stack.frames[depth, IDLE] - found.facts[TIME, place]
        could_move = idle >= 0 and end.removable[found.facts[STEP, place]]
        if could_move and cheapest_place(end, found, stack.orders, depth, place)[1] <= idle:
            return False
    return True


@inner
def _offer_rest(found: Candidates, stack: Stack, depth: int, before: Level, state: int, level: Level) -> None:
    spare = len(level.heap)
    for word in range(level.left.shape[1]):
        level.left[spare, word] = before.left[state, word]
    for entry in range(depth):
        step = found.facts[STEP, stack.frames[entry, TAKEN]]
        level.left[spare, step >> 6] ^= 1 << (step & 63)
    kept = offer(level, before, state, stack.score[depth])
    if kept != NONE:
        for position in range(min(depth, level.order.shape[1])):
            level.order[kept, position] = found.facts[STEP, stack.orders.order[depth, position]]


@inner
def _next_possible(stack: Stack, depth: int, words: int) -> int:
    """All that it follows have been taken, since they are listed before it, and leaving one out would block it."""
    for word in range(words):
        if stack.possible[depth, word]:
            return 64 * word + lowest_bit(stack.possible[depth, word])
    return NONE


@inner
def list_loads(
    scales: Scales, end: End, found: Candidates, stack: Stack, before: Level, state: int, level: Level, stop: int
) -> None:
    """Offers `level` what each load leaves of the state. Goes on until all are listed, or the work reaches `stop`."""
    frames, tally, words = stack.frames, stack.tally, (found.tally[COUNT] + 63) >> 6
    depth, spent, to_beat, with_setups = tally[DEPTH], tally[SPENT], score_to_beat(level), len(end.forward) > 0
    while depth != NONE and spent < stop:
        spent += 1 + (words >> 2)
        idle, place = frames[depth, IDLE], _next_possible(stack, depth, words)
        whole = place == NONE or found.facts[SHORTEST, place] > idle
        fill = 0 if whole else min(idle, frames[depth, POSSIBLE_TIME])
        best_score = stack.score[depth] + fill * found.best_worth[max(place, 0)]
        hopeful = idle - fill <= frames[depth, MOST_IDLE] and best_score > to_beat
        if hopeful and whole:
            hopeful = _is_enough(scales, found, stack, depth)
        if hopeful and with_setups:
            if not frames[depth, ORDERED]:
                spent += _put_in_order(end, found, stack, depth)
            fits = stack.orders.setups[depth] <= idle
            if whole:
                hopeful = fits and _is_full(end, found, stack, depth)
            else:  # A proof has to go on from a load that does not fit, if one more step could shorten it.
                hopeful = fits or (found.facts[SHORTCUT, place] > 0 and not tally[DROPPED])
        if hopeful and whole:
            _offer_rest(found, stack, depth, before, state, level)
            tally[LOADS] += 1
            spent, to_beat = spent + OFFER_WORK + depth, score_to_beat(level)
        if whole or not hopeful:
            depth -= 1
            place = frames[max(depth, 0), TAKEN]
        elif found.facts[TIME, place] <= idle:
            _take(end, found, stack, depth, place, words)
            spent += frames[depth, PASSED] >> 3
            depth += 1
            continue
        if depth != NONE:
            _leave_out(end, found, stack, depth, place, words)
    tally[DEPTH], tally[SPENT] = depth, spent
