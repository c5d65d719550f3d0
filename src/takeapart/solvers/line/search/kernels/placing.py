"""The second half of a move: each moved step takes its best place at its target, and the whole is kept or undone.

Proposing and placing only try to respect precedence. What holds the line to it is the check before a move is kept.
"""

import numpy as np

from takeapart.model.channels import FIRST_RESOURCE, LOSS, TIME
from takeapart.solvers.compiled.jit import inner
from takeapart.solvers.compiled.random_numbers import below, uniform
from takeapart.solvers.line.search.kernels.draft import (
    ABSENT,
    OUT,
    Draft,
    account,
    delay_at,
    detour,
    head,
    link,
    met_at,
    settle,
    station_count,
    station_of,
    unlink,
)
from takeapart.solvers.line.search.kernels.figures import (
    BLOCKED_BY,
    BLOCKS,
    MEMBERS,
    NEEDS,
    SERVES,
    Figures,
    entries,
)

# In a long station, only so many places in a row are tried.
MOST_PLACES = 48
# In this share of moves, each place is overlooked with this chance, so that the best one is not always taken.
BLINKING, BLINK = 0.2, 0.4
# A station is tight if the step would fill it to this share. Changeovers may then overload it.
TIGHT = 0.9


@inner
def _first_place(figures: Figures, draft: Draft, step: int, station: int) -> int:
    """The first node of a station that a step may follow."""
    other = figures.other
    nodes, place = draft.nodes, head(figures.size, station)
    for entry in entries(figures.first, NEEDS, step):
        first = figures.size
        for member in entries(figures.first, MEMBERS, other[entry]):
            first = other[member] if nodes[other[member]].key < nodes[first].key else first
        if station_of(nodes[first]) == station and nodes[first].key > nodes[place].key:
            place = first
        draft.state[0].work += 5
    return place


@inner
def _deadline(figures: Figures, draft: Draft, step: int) -> int:
    """The first step at its target that relies on a step, directly or through others that wait for a place."""
    nodes, deadline = draft.nodes, figures.size
    for entry in entries(figures.first, SERVES, step):
        later = figures.detail[entry]
        if nodes[later].target == nodes[step].target:
            later = nodes[later].deadline if nodes[later].moved else later
            if nodes[later].key < min(nodes[deadline].key, met_at(figures, draft, figures.other[entry])):
                deadline = later
        draft.state[0].work += 4
    return deadline


@inner
def _cost_after(figures: Figures, draft: Draft, step: int, previous: int, time_price: float) -> float:
    """The price of the changeovers and delays that a step adds straight after a node."""
    node = draft.nodes[previous]
    delay = delay_at(figures, draft, step, node.key + 1)
    for entry in entries(figures.first, BLOCKS, step):
        if node.key < draft.nodes[figures.other[entry]].key < ABSENT:
            delay -= figures.detail[entry]
    cost = time_price * delay
    for channel in range(len(draft.sums)):
        costs, tally = figures.channels[channel], draft.sums[channel]
        if costs.changes:
            price = time_price if channel == TIME else tally.price
            if channel >= FIRST_RESOURCE:
                price *= draft.state[0].thrift + (tally.total + figures.own[step, channel] > costs.limit)
            cost += price * detour(figures, draft, channel, step, previous, node.next)
            draft.state[0].work += 20
    return cost


@inner
def best_place(figures: Figures, draft: Draft, step: int, number: int, deadline: int, blink: float) -> int:
    """The node that a step had best follow at a station. Each place is overlooked with the chance `blink`."""
    nodes, state, station = draft.nodes, draft.state[0], draft.stations[number]
    place = _first_place(figures, draft, step, number)
    obstructions = len(entries(figures.first, BLOCKED_BY, step)) + len(entries(figures.first, BLOCKS, step))
    if station.size > MOST_PLACES and station_of(nodes[station.cursor]) == number:
        station.cursor = nodes[station.cursor].next
        if nodes[place].key < nodes[station.cursor].key < nodes[deadline].key:
            place = station.cursor
    tight = station.work + figures.steps[step].time > TIGHT * state.cycle
    time_price = station.price * (state.thrift + (1.0 if tight else 0.1))
    best, least, ties = place, np.inf, 0
    for _ in range(MOST_PLACES):
        if not blink or uniform(draft.stream) > blink:
            cost = _cost_after(figures, draft, step, place, time_price)
            ties = ties + 1 if cost == least else 1 if cost < least else ties
            if cost < least or (cost == least and not below(draft.stream, ties)):
                best, least = place, cost
        state.work += 8 + 3 * obstructions
        place = nodes[place].next
        if place > figures.size or nodes[place].key >= nodes[deadline].key:
            break
    return best


@inner
def _in_order(figures: Figures, draft: Draft, step: int) -> bool:
    """Whether a moved step, and each that depends on it, comes after all that it needs."""
    nodes = draft.nodes
    for entry in entries(figures.first, NEEDS, step):
        if nodes[step].key <= met_at(figures, draft, figures.other[entry]) and nodes[step].key != ABSENT:
            return False
    for entry in entries(figures.first, SERVES, step):
        key = nodes[figures.detail[entry]].key
        if key != ABSENT and key <= met_at(figures, draft, figures.other[entry]):
            return False
        draft.state[0].work += 4
    return True


@inner
def _sort_moved(draft: Draft) -> None:
    """By number, which respects precedence. An insertion sort with shrinking strides."""
    moved, stride = draft.moved, draft.state[0].moved
    while stride > 1:
        stride = (stride + 2) // 4
        for index in range(stride, draft.state[0].moved):
            step, station, place = moved[index].step, moved[index].station, index
            while place >= stride and moved[place - stride].step > step:
                moved[place].step, moved[place].station = moved[place - stride].step, moved[place - stride].station
                place -= stride
            moved[place].step, moved[place].station = step, station


@inner
def _cost_of_sums(figures: Figures, draft: Draft) -> float:
    sums = draft.sums
    cost = sums[LOSS].total - sums[LOSS].before
    for channel in range(FIRST_RESOURCE, len(sums)):
        limit = figures.channels[channel].limit
        total, before = sums[channel].total, sums[channel].before
        cost += sums[channel].price * (
            max(total, limit) - max(before, limit) + draft.state[0].thrift * (total - before)
        )
    return float(cost)


@inner
def _undo(figures: Figures, draft: Draft) -> None:
    sums = draft.sums
    state = draft.state[0]
    for index in range(state.moved):
        if draft.nodes[draft.moved[index].step].key != ABSENT:
            unlink(figures, draft, draft.moved[index].step)
    for index in range(state.moved - 1, -1, -1):
        if draft.moved[index].station != OUT:
            link(figures, draft, draft.moved[index].step, draft.moved[index].previous)
    for index in range(state.touched):
        draft.stations[draft.saved[index].number] = draft.saved[index]
    for channel in range(len(sums)):
        sums[channel].total = sums[channel].before
    state.work += 25 * state.moved


@inner
def carry_out(figures: Figures, draft: Draft, tolerance: float, may_lack: int) -> bool:
    """Makes the proposed move, and keeps it if it costs no more than `tolerance`. Says whether it did."""
    state, nodes = draft.state[0], draft.nodes
    workers, overloaded, count = state.workers, state.overloaded, station_count(figures, draft)
    _sort_moved(draft)
    for index in range(state.moved):
        moved = draft.moved[index]
        nodes[moved.step].deadline = figures.size
        if moved.station != OUT:
            moved.previous = nodes[moved.step].previous
            account(figures, draft, moved.step, -1)
            unlink(figures, draft, moved.step)
    for index in range(state.moved - 1, -1, -1):
        nodes[draft.moved[index].step].deadline = _deadline(figures, draft, draft.moved[index].step)
    blink = BLINK if uniform(draft.stream) < BLINKING else 0.0
    for index in range(state.moved):
        step = draft.moved[index].step
        if nodes[step].target != OUT and draft.parts[figures.steps[step].part].taken == figures.size:
            link(
                figures, draft, step, best_place(figures, draft, step, nodes[step].target, nodes[step].deadline, blink)
            )
            account(figures, draft, step, 1)
    cost = settle(figures, draft) + _cost_of_sums(figures, draft)
    cost += state.worker_price * (max(station_count(figures, draft), state.allowed) - max(count, state.allowed))
    kept = cost <= tolerance and state.lacking <= may_lack
    for index in range(state.moved):
        kept = kept and _in_order(figures, draft, draft.moved[index].step)
    if not kept:
        _undo(figures, draft)
        state.workers, state.overloaded = workers, overloaded
    return kept


@inner
def tidy(draft: Draft) -> None:
    """Ends a move, whatever became of it."""
    nodes, sums = draft.nodes, draft.sums
    state = draft.state[0]
    for index in range(state.moved):
        step = draft.moved[index].step
        if (draft.moved[index].station == OUT) != (nodes[step].key == ABSENT):
            nodes[step].luck = 1.0
        nodes[step].target, nodes[step].moved = station_of(nodes[step]), 0
    for index in range(state.touched):
        station = draft.stations[draft.saved[index].number]
        station.touched = station.shift = 0
    for channel in range(len(sums)):
        sums[channel].before, sums[channel].shift = sums[channel].total, 0
    state.requests = state.moved = state.touched = 0
