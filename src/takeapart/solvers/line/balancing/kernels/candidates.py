"""What a state's next station may hold and must hold."""

from typing import NamedTuple

import numpy as np

from takeapart.solvers.compiled.jit import Flags, Floats, Ints, inner, lowest_bit

# The most scales that states are weighed on, time included. More of them cost more than they prune.
SCALES = 4

# The rows of `Candidates.facts`, by candidate: its step; its time; whether it must be taken; and among those from it
# on, the least time, and whether any could shorten a load with setups.
STEP, TIME, FORCED, SHORTEST, SHORTCUT = range(5)
# The rows of `Candidates.by_step`: earlier steps that are left and not yet listed; the longest chain of those listed;
# and the step's place among the candidates.
WAITING, CHAIN, PLACE = range(3)
# The entries of `Candidates.tally`.
COUNT, FORCED_COUNT, WORK = range(3)


class Scales(NamedTuple):
    """Ways to weigh steps such that no station's load weighs more than the capacity. The first is time."""

    weight: Ints  # [step, scale]
    capacity: Ints  # [scale]


class End(NamedTuple):
    """The steps as seen from the end of the line at which a station is filled."""

    first: Ints  # [step]: where its entries in `next_steps` begin
    next_steps: Ints
    covered_by: Ints  # [step, word]: a bit for each step that has all its followers
    seniority: Ints  # [step]: all differ. Of two steps that are equally long, only the senior may oust the other
    tail: Ints  # [step]: the stations that it and its followers need
    order: Ints  # [rank]: the step. Steps of low rank are tried first
    rank: Ints  # [step]
    worth: Floats  # [step]: what a unit of its time adds to a state's score
    forward: Ints  # [step, next step]: the setup between them. This and the next two are empty without setups
    backward: Ints  # [last step, first step]: the setup for the next unit
    removable: Flags  # [step]: whether every load is at least as short without it


class Candidates(NamedTuple):
    """The steps that could be at the next station, each listed before its followers."""

    facts: Ints
    blocks: Ints  # [candidate, word]: a bit for itself and for each candidate that follows it
    best_worth: Floats  # [candidate]: the greatest from it on
    needed: Ints  # [scale]: the least that the load must weigh for the stations after it to hold the rest
    by_step: Ints
    ready: Ints  # [word]: a bit for each rank that can be listed next
    tally: Ints


def new_candidates(size: int, words: int) -> Candidates:
    facts, blocks, by_step = (np.zeros(shape, np.int64) for shape in ((5, size), (size, words), (3, size)))
    needed, ready, tally = (np.zeros(length, np.int64) for length in (SCALES, words, 3))
    return Candidates(facts, blocks, np.zeros(size), needed, by_step, ready, tally)


@inner
def has(steps: Ints, step: int) -> int:
    return steps[step >> 6] >> (step & 63) & 1


@inner
def _survey(scales: Scales, end: End, left: Ints, due: int, found: Candidates) -> int:
    """Weighs what is left, and counts what each step waits for. Gives the number of steps that must be taken now."""
    by_step, forced = found.by_step, 0
    for step in range(len(end.rank)):
        by_step[WAITING, step] = by_step[CHAIN, step] = 0
        by_step[PLACE, step] = -1
    for scale in range(len(scales.capacity)):
        found.needed[scale] = 0
    for word in range(len(left)):
        bits = left[word]
        while bits:
            step = 64 * word + lowest_bit(bits)
            bits &= bits - 1
            forced += end.tail[step] >= due
            for scale in range(len(scales.capacity)):
                found.needed[scale] += scales.weight[step, scale]
            for entry in range(end.first[step], end.first[step + 1]):
                by_step[WAITING, end.next_steps[entry]] += 1
    return forced


@inner
def _list(scales: Scales, end: End, left: Ints, found: Candidates) -> int:
    """Lists steps by rank as they come free, but none that ends a chain longer than the cycle time."""
    by_step, ready, count, word = found.by_step, found.ready, 0, 0
    for step in range(len(end.rank)):
        ready[end.rank[step] >> 6] |= (has(left, step) & (by_step[WAITING, step] == 0)) << (end.rank[step] & 63)
    while word < len(ready):
        if ready[word] == 0:
            word += 1
            continue
        step = end.order[64 * word + lowest_bit(ready[word])]
        ready[word] &= ready[word] - 1
        chain = by_step[CHAIN, step] + scales.weight[step, 0]
        if chain > scales.capacity[0]:
            continue
        found.facts[STEP, count], by_step[PLACE, step] = step, count
        count += 1
        for entry in range(end.first[step], end.first[step + 1]):
            later = end.next_steps[entry]
            by_step[CHAIN, later] = max(by_step[CHAIN, later], chain)
            by_step[WAITING, later] -= 1
            if by_step[WAITING, later] == 0 and has(left, later):
                ready[end.rank[later] >> 6] |= 1 << (end.rank[later] & 63)
                word = min(word, end.rank[later] >> 6)
    return count


@inner
def _describe(scales: Scales, end: End, due: int, found: Candidates) -> None:
    facts, count = found.facts, found.tally[COUNT]
    words, shortest, best_worth, shortcut = (count + 63) >> 6, scales.capacity[0], 0.0, False
    for place in range(count - 1, -1, -1):
        step = facts[STEP, place]
        shortest, best_worth = min(shortest, scales.weight[step, 0]), max(best_worth, end.worth[step])
        facts[TIME, place], facts[FORCED, place] = scales.weight[step, 0], end.tail[step] >= due
        shortcut = shortcut or (len(end.removable) > 0 and not end.removable[step])
        facts[SHORTEST, place], facts[SHORTCUT, place], found.best_worth[place] = shortest, shortcut, best_worth
        for word in range(words):
            found.blocks[place, word] = 0
        found.blocks[place, place >> 6] = 1 << (place & 63)
        for entry in range(end.first[step], end.first[step + 1]):
            later = found.by_step[PLACE, end.next_steps[entry]]
            if later >= 0:
                found.tally[WORK] += words
                for word in range(words):
                    found.blocks[place, word] |= found.blocks[later, word]


@inner
def list_candidates(scales: Scales, end: End, left: Ints, stations: int, due: int, found: Candidates) -> bool:
    """False if the steps `left` are too heavy for so many `stations`. A step whose tail is `due` must be taken."""
    found.tally[FORCED_COUNT] = _survey(scales, end, left, due, found)
    found.tally[WORK] = (2 * len(end.rank) + len(end.next_steps)) // 8
    for scale in range(len(scales.capacity)):
        found.needed[scale] -= (stations - 1) * scales.capacity[scale]
        if found.needed[scale] > scales.capacity[scale]:
            return False
    found.tally[COUNT] = _list(scales, end, left, found)
    found.tally[WORK] += 2 * found.tally[COUNT]
    _describe(scales, end, due, found)
    return True
