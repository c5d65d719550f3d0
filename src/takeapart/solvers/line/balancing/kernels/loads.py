"""Lists the loads of the next station for each state of a level, depth first: take a candidate, or pass it over.

A load is left out only if another one does at least as well. Both rules need plain precedence and times that add up.

- Full loads: if a free step fits the idle time, moving it here from a later station harms nothing.
- Jackson's rule: a free step that was passed over may oust one that was taken, if it is no shorter, has all its
  followers, and fits in its place. The ousted step then fits where the other was, ahead of all its followers.

Each change makes the load longer, or else larger, or else more senior, so changes end at a load that is listed.
Both rules only limit the idle time that the load may end with, which is how the search applies them.
"""

from typing import NamedTuple

import numpy as np

from takeapart.solvers.compiled.jit import Floats, Ints, inner, kernel, lowest_bit
from takeapart.solvers.line.balancing.kernels.candidates import (
    COUNT,
    FINISHED,
    FORCED,
    FORCED_COUNT,
    OPEN,
    SHORTEST,
    STEP,
    TIME,
    WORK,
    Candidates,
    End,
    Scales,
    list_candidates,
)
from takeapart.solvers.line.balancing.kernels.states import NONE, Level, offer, score_to_beat

# The columns of `Stack.frames`, by the number of steps taken: the candidate taken next; the idle time; the most that
# may stay idle; the time of the candidates still possible; and the length of `passed`.
TAKEN, IDLE, MOST_IDLE, POSSIBLE_TIME, PASSED = range(5)
# The entries of `Stack.tally`. Python sets the first four for a level: the stations left; those up to the other end of
# the line; and the work that all states may take, while nothing is dropped and after that.
STATIONS, DUE, PROOF_WORK, BEAM_WORK = range(4)
# How many states are done; the depth reached in the next, or NONE; the work so far, and when that state was begun;
# the loads listed; whether any was missed; and a state that one more station finishes, or NONE.
DONE, DEPTH, SPENT, BEGUN, LOADS, DROPPED, LAST = range(4, 11)

# Looking a set up and keeping it, in moves of the search.
OFFER_WORK = 8


class Stack(NamedTuple):
    frames: Ints
    possible: Ints  # [depth, word]: a bit for each candidate that is undecided, and follows none that was left out
    score: Floats  # [depth]
    passed: Ints  # the steps that were free, and fitted, and were passed over
    tally: Ints


def new_stack(size: int, words: int) -> Stack:
    frames, possible = np.zeros((size + 1, 5), np.int64), np.zeros((size + 1, words), np.int64)
    return Stack(frames, possible, np.zeros(size + 1), np.zeros(size, np.int64), np.zeros(LAST + 1, np.int64))


@inner
def _begin(scales: Scales, found: Candidates, stack: Stack, score: float) -> None:
    frames, cycle = stack.frames, scales.capacity[0]
    frames[0, IDLE], frames[0, MOST_IDLE] = cycle, cycle - max(found.needed[0], 0)
    frames[0, POSSIBLE_TIME] = frames[0, PASSED] = 0
    stack.score[0] = score
    for word in range(stack.possible.shape[1]):
        stack.possible[0, word] = 0
    for place in range(found.tally[COUNT]):
        stack.possible[0, place >> 6] |= 1 << (place & 63)
        frames[0, POSSIBLE_TIME] += found.facts[TIME, place]


@inner
def _take(scales: Scales, end: End, found: Candidates, stack: Stack, depth: int, place: int, words: int) -> None:
    frames, step, time = stack.frames, found.facts[STEP, place], found.facts[TIME, place]
    most_idle = frames[depth, MOST_IDLE]
    for entry in range(frames[depth, PASSED]):
        other = stack.passed[entry]
        longer = scales.weight[other, 0] - time
        ousts = 0 <= longer <= most_idle and end.covered_by[step, other >> 6] >> (other & 63) & 1
        if ousts and (longer or end.seniority[other] > end.seniority[step]):
            most_idle = longer - 1
    frames[depth, TAKEN] = place
    frames[depth + 1, IDLE], frames[depth + 1, MOST_IDLE] = frames[depth, IDLE] - time, most_idle
    frames[depth + 1, POSSIBLE_TIME] = frames[depth, POSSIBLE_TIME] - time
    frames[depth + 1, PASSED] = frames[depth, PASSED]
    stack.score[depth + 1] = stack.score[depth] + time * end.worth[step]
    for word in range(words):
        stack.possible[depth + 1, word] = stack.possible[depth, word]
    stack.possible[depth + 1, place >> 6] ^= 1 << (place & 63)


@inner
def _leave_out(found: Candidates, stack: Stack, depth: int, place: int, words: int) -> None:
    frames, time = stack.frames, found.facts[TIME, place]
    if found.facts[FORCED, place]:
        frames[depth, MOST_IDLE] = -1
    elif time <= frames[depth, IDLE]:
        frames[depth, MOST_IDLE] = min(frames[depth, MOST_IDLE], time - 1)
        stack.passed[frames[depth, PASSED]] = found.facts[STEP, place]
        frames[depth, PASSED] += 1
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
    return forced == found.tally[FORCED_COUNT]


@inner
def _offer_rest(found: Candidates, stack: Stack, depth: int, before: Level, state: int, level: Level) -> None:
    spare = len(level.heap)
    for word in range(level.left.shape[1]):
        level.left[spare, word] = before.left[state, word]
    for entry in range(depth):
        step = found.facts[STEP, stack.frames[entry, TAKEN]]
        level.left[spare, step >> 6] ^= 1 << (step & 63)
    offer(level, before, state, stack.score[depth])


@inner
def _search(
    scales: Scales, end: End, found: Candidates, stack: Stack, before: Level, state: int, level: Level, stop: int
) -> None:
    """Goes on until all loads are listed, or the work reaches `stop`."""
    frames, tally, words = stack.frames, stack.tally, (found.tally[COUNT] + 63) >> 6
    depth, spent, to_beat = tally[DEPTH], tally[SPENT], score_to_beat(level)
    while depth != NONE and spent < stop:
        spent += 1 + (words >> 2)
        idle, most_idle = frames[depth, IDLE], frames[depth, MOST_IDLE]
        fill, place = min(idle, frames[depth, POSSIBLE_TIME]), NONE
        for word in range(words):
            if stack.possible[depth, word]:
                place = 64 * word + lowest_bit(stack.possible[depth, word])
                break
        back = True
        if place == NONE or found.facts[SHORTEST, place] > idle:
            if idle <= most_idle and stack.score[depth] > to_beat and _is_enough(scales, found, stack, depth):
                _offer_rest(found, stack, depth, before, state, level)
                tally[LOADS] += 1
                spent, to_beat = spent + OFFER_WORK + depth, score_to_beat(level)
        elif idle - fill <= most_idle and stack.score[depth] + fill * found.best_worth[place] > to_beat:
            if found.facts[TIME, place] <= idle:
                _take(scales, end, found, stack, depth, place, words)
                spent += frames[depth, PASSED] >> 3
                depth += 1
                continue
            back = False
        if back:
            depth -= 1
            place = frames[max(depth, 0), TAKEN]
        if depth != NONE:
            _leave_out(found, stack, depth, place, words)
    tally[DEPTH], tally[SPENT] = depth, spent


@kernel
def expand(
    scales: Scales, end: End, found: Candidates, stack: Stack, before: Level, states: Ints, level: Level, work: int
) -> None:
    """Fills `level` from these `states` of the one before. It pauses after about so much work, and can be resumed."""
    tally = stack.tally
    pause = tally[SPENT] + work
    while tally[DONE] < len(states) and tally[SPENT] < pause:
        state = states[tally[DONE]]
        if tally[DEPTH] == NONE:
            outlook = list_candidates(scales, end, before.left[state], tally[STATIONS], tally[DUE], found)
            tally[SPENT] += found.tally[WORK]
            if outlook == FINISHED:
                tally[LAST], tally[DONE] = state, len(states)
                return
            if outlook != OPEN:
                tally[DONE] += 1
                continue
            _begin(scales, found, stack, before.score[state])
            tally[DEPTH], tally[BEGUN] = 0, tally[SPENT]
        share = tally[BEGUN] + tally[BEAM_WORK] // len(states) + 4 * found.tally[COUNT]
        stop = share if tally[DROPPED] else min(tally[SPENT] + share - tally[BEGUN], tally[PROOF_WORK])
        _search(scales, end, found, stack, before, state, level, min(stop, pause))
        if level.held[0] == len(level.heap) or tally[SPENT] >= tally[PROOF_WORK]:
            tally[DROPPED] = 1
        if tally[DROPPED] and tally[SPENT] >= share:
            tally[DEPTH] = NONE
        if tally[DEPTH] == NONE:
            tally[DONE] += 1
