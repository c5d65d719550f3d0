"""With setups, a load needs an order in which they fit its idle time."""

from typing import NamedTuple

import numpy as np

from takeapart.solvers.compiled.jit import Ints, inner, lowest_bit
from takeapart.solvers.line.balancing.kernels.candidates import STEP, Candidates, End

# The rows of `Orders.scratch`, by position in the old order: the positions that must come earlier; the least setup
# into its step. And by position in the new order: the old position; those not yet tried; the setups so far.
EARLIER, LEAST, CHOSEN, UNTRIED, SETUPS = range(5)
# `reorder` keeps a set of positions in one word.
LONGEST_REORDERED = 62


class Orders(NamedTuple):
    order: Ints  # [length, position]: the candidates of the load so far, for each length that it has had
    setups: Ints  # [length]: their sum in that order, the return included
    scratch: Ints


def new_orders(longest: int) -> Orders:
    order, scratch = np.zeros((longest + 1, longest), np.int64), np.zeros((5, longest + 1), np.int64)
    return Orders(order, np.zeros(longest + 1, np.int64), scratch)


@inner
def _precedes(found: Candidates, place: int, later: int) -> int:
    return found.blocks[place, later >> 6] >> (later & 63) & 1


@inner
def cheapest_place(end: End, found: Candidates, orders: Orders, length: int, place: int) -> tuple[int, int]:
    """Where a candidate that no step of the load follows adds least, and the sum of the setups with it there."""
    order, steps, new = orders.order, found.facts, found.facts[STEP, place]
    if length == 0:
        return 0, end.backward[new, new]
    first, last = steps[STEP, order[length, 0]], steps[STEP, order[length, length - 1]]
    best, least = length, end.forward[last, new] + end.backward[new, first] - end.backward[last, first]
    for position in range(length - 1, -1, -1):
        if _precedes(found, order[length, position], place):
            break
        later = steps[STEP, order[length, position]]
        if position:
            earlier = steps[STEP, order[length, position - 1]]
            added = end.forward[earlier, new] + end.forward[new, later] - end.forward[earlier, later]
        else:
            added = end.backward[last, new] + end.forward[new, first] - end.backward[last, first]
        if added < least:
            best, least = position, added
    return best, orders.setups[length] + least


@inner
def insert(end: End, found: Candidates, orders: Orders, length: int, place: int) -> None:
    position, orders.setups[length + 1] = cheapest_place(end, found, orders, length, place)
    for old in range(length):
        orders.order[length + 1, old + (old >= position)] = orders.order[length, old]
    orders.order[length + 1, position] = place


@inner
def _prepare(end: End, found: Candidates, orders: Orders, length: int) -> int:
    """Gives the least that the setups can add up to: every step is entered once, the first by the return."""
    order, scratch, total = orders.order, orders.scratch, 0
    for position in range(length):
        step, earlier = found.facts[STEP, order[length, position]], 0
        least = orders.setups[length]
        for other in range(length):
            if other != position:
                source = found.facts[STEP, order[length, other]]
                least = min(least, end.forward[source, step], end.backward[source, step])
                earlier |= _precedes(found, order[length, other], order[length, position]) << other
        scratch[EARLIER, position], scratch[LEAST, position] = earlier, least
        total += least
    return total


@inner
def reorder(end: End, found: Candidates, orders: Orders, length: int, idle: int, most_work: int) -> int:
    """Looks depth first for an order whose setups fit the idle time, and takes it in place of the old one.
    Gives the work done. That is `most_work` or more if such an order may have been missed."""
    if length == 1:
        return 0
    if length > LONGEST_REORDERED:
        return most_work
    order, scratch, depth, work = orders.order, orders.scratch, 0, length * length // 4
    left = scratch[UNTRIED, 0] = (1 << length) - 1
    scratch[SETUPS, 0] = _prepare(end, found, orders, length)
    while work < most_work:
        work += 1
        if scratch[UNTRIED, depth] == 0:
            if depth == 0:
                break
            depth -= 1
            left |= 1 << scratch[CHOSEN, depth]
            continue
        position = scratch[CHOSEN, depth] = lowest_bit(scratch[UNTRIED, depth])
        scratch[UNTRIED, depth] ^= 1 << position
        step, setups = found.facts[STEP, order[length, position]], scratch[SETUPS, depth]
        if depth:
            previous = found.facts[STEP, order[length, scratch[CHOSEN, depth - 1]]]
            setups += end.forward[previous, step] - scratch[LEAST, position]
        if depth == length - 1:
            first = scratch[CHOSEN, 0]
            setups += end.backward[step, found.facts[STEP, order[length, first]]] - scratch[LEAST, first]
        if setups > idle or scratch[EARLIER, position] & left:
            continue
        if depth == length - 1:
            for new in range(length):
                scratch[CHOSEN, new] = order[length, scratch[CHOSEN, new]]
            for new in range(length):
                order[length, new] = scratch[CHOSEN, new]
            orders.setups[length] = setups
            break
        left ^= 1 << position
        depth += 1
        scratch[UNTRIED, depth], scratch[SETUPS, depth] = left, setups
    return work
