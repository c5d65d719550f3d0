"""Whole stations change places. That alters no load, but brings other steps within their reach."""

from takeapart.solvers.compiled.jit import inner
from takeapart.solvers.compiled.random_numbers import below
from takeapart.solvers.line.search.kernels.draft import LABEL_BITS, Draft, head, station_of
from takeapart.solvers.line.search.kernels.figures import BLOCKED_BY, BLOCKS, SERVES, Figures, entries


@inner
def _tied_to_next(figures: Figures, draft: Draft, number: int) -> bool:
    """Whether precedence, an obstruction or a fixed step may depend on the order of a station and the next."""
    nodes = draft.nodes
    tied = draft.stations[number].pinned + draft.stations[number + 1].pinned > 0
    step = nodes[head(figures.size, number)].next
    while step < figures.size and not tied:
        for entry in entries(figures.first, SERVES, step):
            tied |= station_of(nodes[figures.detail[entry]]) == number + 1
            draft.state[0].work += 3
        for entry in entries(figures.first, BLOCKS, step):
            tied |= station_of(nodes[figures.other[entry]]) == number + 1
        for entry in entries(figures.first, BLOCKED_BY, step):
            tied |= station_of(nodes[draft.parts[figures.other[entry]].taken]) == number + 1
        step = nodes[step].next
        draft.state[0].work += 10
    return bool(tied)


@inner
def _swap_with_next(figures: Figures, draft: Draft, number: int) -> None:
    size = figures.size
    nodes, stations = draft.nodes, draft.stations
    draft.saved[0] = stations[number]
    stations[number] = stations[number + 1]
    stations[number + 1] = draft.saved[0]
    first, second = nodes[head(size, number)], nodes[head(size, number + 1)]
    first.next, second.next, first.previous, second.previous = second.next, first.next, second.previous, first.previous
    for station in range(number, number + 2):
        own = head(size, station)
        node = nodes[own]
        if node.next > size:
            node.next = node.previous = own
        nodes[node.next].previous = nodes[node.previous].next = own
        step = node.next
        while step != own:
            nodes[step].key += (station - nodes[step].target) << LABEL_BITS
            nodes[step].target, step = station, nodes[step].next
        draft.state[0].work += 20 + 4 * stations[station].size


@inner
def slide_station(figures: Figures, draft: Draft) -> None:
    """Moves some station towards some other place, for as far as nothing ties it."""
    count = draft.state[0].stations
    number, aim = below(draft.stream, count), below(draft.stream, count)
    for _ in range(min(abs(aim - number), 32)):
        lower = number if aim > number else number - 1
        if _tied_to_next(figures, draft, lower):
            break
        _swap_with_next(figures, draft, lower)
        number += 1 if aim > number else -1
