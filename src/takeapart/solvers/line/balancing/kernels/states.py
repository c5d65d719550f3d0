"""One level of the beam: the best sets of steps that are left after so many stations, each held once."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from takeapart.solvers.compiled.jit import Floats, Ints, Parts, inner, signed

NONE = -1


class Level(NamedTuple):
    left: Ints  # [state, word]: a bit for each step that has no station yet. The last row is the set on offer
    score: Floats  # [state]: more is better
    parent: NDArray[np.int32]  # [state]: in the level before
    order: Parts  # [state, position]: the steps of the station that led to it. It has no columns without setups
    heap: NDArray[np.int32]  # the states, with the worst on top
    bucket: NDArray[np.int32]  # [hash]: the first state of a chain, or NONE
    chain: NDArray[np.int32]  # [state]: the next one in its bucket
    held: Ints  # [0]: the number of states


def new_level(width: int, words: int, longest_order: int) -> Level:
    left, order = np.empty((width + 1, words), np.int64), np.empty((width, longest_order), np.uint16)
    parent, heap, chain = (np.empty(width, np.int32) for _ in range(3))
    bucket = np.full(1 << width.bit_length(), NONE, np.int32)
    return Level(left, np.empty(width), parent, order, heap, bucket, chain, np.zeros(1, np.int64))


@inner
def score_to_beat(level: Level) -> float:
    return level.score[level.heap[0]] if level.held[0] == len(level.heap) else -np.inf


@inner
def _hash(level: Level, state: int) -> int:
    key = np.uint64(0)
    for word in range(level.left.shape[1]):
        key = (key ^ np.uint64(level.left[state, word])) * np.uint64(0x9E3779B97F4A7C15)
        key ^= key >> np.uint64(32)
    return signed((key * np.uint64(0xBF58476D1CE4E5B9)) >> np.uint64(32))


@inner
def _holds(level: Level, offering: Level, key: int) -> bool:
    """Whether `level` holds the set that is on offer in `offering`. Whole sets are compared, never hashes alone."""
    state = level.bucket[key & (len(level.bucket) - 1)]
    while state != NONE:
        difference = 0
        for word in range(level.left.shape[1]):
            difference |= level.left[state, word] ^ offering.left[len(offering.heap), word]
        if difference == 0:
            return True
        state = level.chain[state]
    return False


@inner
def _forget(level: Level, state: int) -> None:
    bucket = _hash(level, state) & (len(level.bucket) - 1)
    other = level.bucket[bucket]
    if other == state:
        level.bucket[bucket] = level.chain[state]
        return
    while level.chain[other] != state:
        other = level.chain[other]
    level.chain[other] = level.chain[state]


@inner
def _place_for(level: Level, score: float) -> int:
    """Gives a new state its place in the heap, and its number: that of the worst one, if the level is full."""
    heap, place = level.heap, level.held[0]
    if place < len(heap):
        state = place
        level.held[0] += 1
        while place and level.score[heap[(place - 1) >> 1]] > score:
            heap[place] = heap[(place - 1) >> 1]
            place = (place - 1) >> 1
    else:
        state, place = signed(heap[0]), 0
        _forget(level, state)
        while 2 * place + 1 < len(heap):
            below = 2 * place + 1
            if below + 1 < len(heap) and level.score[heap[below + 1]] < level.score[heap[below]]:
                below += 1
            if level.score[heap[below]] >= score:
                break
            heap[place] = heap[below]
            place = below
    heap[place] = state
    return state


@inner
def offer(level: Level, before: Level, parent: int, score: float) -> int:
    """Keeps the set on offer and gives its number, or NONE if it is known with as many stations or with one fewer."""
    key = _hash(level, len(level.heap))
    if _holds(level, level, key) or _holds(before, level, key):
        return NONE
    state = _place_for(level, score)
    for word in range(level.left.shape[1]):
        level.left[state, word] = level.left[len(level.heap), word]
    level.score[state], level.parent[state] = score, parent
    bucket = key & (len(level.bucket) - 1)
    level.chain[state] = level.bucket[bucket]
    level.bucket[bucket] = state
    return state
