"""The links of a move's chain: which step is asked to go to which station."""

import numpy as np

from takeapart.model.channels import LOSS, TIME
from takeapart.solvers.compiled.jit import inner, signed
from takeapart.solvers.compiled.random_numbers import below, uniform
from takeapart.solvers.line.search.kernels.draft import OUT, Draft, head, station_of
from takeapart.solvers.line.search.kernels.figures import (
    MATES,
    NONE,
    SERVES,
    Figures,
    entries,
)
from takeapart.solvers.line.search.kernels.requests import (
    AT,
    BY,
    FROM,
    any_of,
    chance,
    earliest,
    latest,
    request,
    rival_station,
    room,
)

# These shares did best in some thousand runs on products of every kind; none of them is sharp.
# Of first links: add a step, drop one, put one back at its own station, add or drop all that one frees. The rest move.
ADDING, DROPPING, REORDERING, FREEING = 0.12, 0.13, 0.07, 0.005
# A first link takes a step of an overloaded station; it takes a string of steps, at their station or to the next.
RELIEVING, STRING_STAYS, STRING_LEAVES = 0.4, 0.3, 0.03
# A step goes beyond what precedence allows as it is; it goes to the station of a mate.
STRAYING, TO_A_MATE = 0.06, 0.5
# Of next links: an overfilled station sends a step to the relieved one; a relieved station gets a new step.
EXCHANGING, REFILLING = 0.75, 0.7
# An overfilled station sends away the best of so many of its steps.
CANDIDATES = 3
# So many steps are drawn at most, for one that is in luck.
DRAWS = 24


@inner
def _step_at(figures: Figures, draft: Draft, number: int) -> int:
    """Some step of a station that is not empty."""
    nodes = draft.nodes
    station = draft.stations[number]
    node = station.cursor if station_of(nodes[station.cursor]) == number else head(figures.size, number)
    node = nodes[node].next
    node = nodes[node].next if node > figures.size else node
    station.cursor = node
    return signed(node)


@inner
def _lucky(figures: Figures, draft: Draft, first: int, count: int) -> int:
    """A step from a stretch of the pool, to be added or dropped. One for which that has often failed is passed over."""
    step = 0
    for _ in range(DRAWS):
        step = draft.pool[first + below(draft.stream, count)]
        draft.state[0].work += 8
        if chance(draft.stream, draft.nodes[step].luck):
            break
    return step


@inner
def somewhere(figures: Figures, draft: Draft, step: int) -> int:
    """A station for a step: mostly one that precedence allows as it is, and rather one with a mate or with room."""
    state, stream = draft.state[0], draft.stream
    last, origin = state.stations - 1, draft.nodes[step].target
    low, high = earliest(figures, draft, step), min(latest(figures, draft, step, origin), last)
    if low >= high or chance(stream, STRAYING):
        low, high = max(min(low, high) - 1 - below(stream, 2), 0), min(high + 1 + below(stream, 2), last)
    if len(entries(figures.first, MATES, step)) and chance(stream, TO_A_MATE):
        for _ in range(4):
            station = draft.nodes[any_of(figures, draft, MATES, step)].target
            state.work += 10
            if low <= station <= high and station != origin:
                return signed(station)
    first, second = low + below(stream, high - low + 1), low + below(stream, high - low + 1)
    roomier = room(draft.stations[second], state.cycle) > room(draft.stations[first], state.cycle)
    return second if first == origin or (roomier and second != origin) else first


@inner
def first_link(figures: Figures, draft: Draft, crowded: int) -> tuple[int, int]:
    """Chooses the first step of a move and its station, or `NONE` for any. It may request others to go with it."""
    nodes, stream = draft.nodes, draft.stream
    state, draw = draft.state[0], uniform(stream)
    left = figures.size - state.taken
    if not state.taken or (left and draw < ADDING):
        step = _lucky(figures, draft, state.taken, left)
        rival = rival_station(figures, draft, step)
        return step, rival if rival != OUT and chance(stream, 0.7) else NONE
    if draw < ADDING + DROPPING and state.taken > figures.required:
        return _lucky(figures, draft, 0, state.taken), signed(OUT)
    step = draft.pool[below(stream, state.taken)]
    if room(draft.stations[crowded], state.cycle) < 0 and chance(stream, RELIEVING):
        step = _step_at(figures, draft, crowded)
    origin = station_of(nodes[step])
    if draw > 1 - 2 * FREEING:
        # All that a step frees comes or goes at once, as when an assembly is opened or sold whole.
        for entry in entries(figures.first, SERVES, step):
            later = figures.detail[entry]
            if draw > 1 - FREEING:
                request(draft, later, signed(OUT), signed(FROM))
            elif nodes[later].target == OUT and figures.own[later, LOSS] < 0:
                request(draft, later, origin + below(stream, state.stations - origin), signed(BY))
        return step, origin
    ordered = figures.channels[TIME].changes or figures.channels[LOSS].changes or figures.steps[step].spares
    stays = draw > 1 - 2 * FREEING - (REORDERING if ordered else REORDERING / 8)
    if chance(stream, STRING_STAYS if stays else STRING_LEAVES):
        # A string of neighbours, which may be a whole station.
        station = origin if stays else min(max(origin + 2 * below(stream, 2) - 1, 0), state.stations - 1)
        node = step
        for _ in range(min(1 + below(stream, 3 if chance(stream, 0.8) else 16), draft.stations[origin].size - 1)):
            node = nodes[node].next
            node = nodes[node].next if node > figures.size else node
            request(draft, node, station, signed(AT))
        return step, station
    return step, origin if stays else NONE


@inner
def _misfit(figures: Figures, draft: Draft, step: int, fullest: int, station: int) -> float:
    """How badly sending a step from the overfilled station to another would do, as a time. `NONE` is any other."""
    state = draft.state[0]
    time, cycle = figures.steps[step].time, state.cycle
    left = time + room(draft.stations[fullest], state.cycle)
    misfit = max(-left, 0) + (np.inf if draft.nodes[step].moved else 0.0)
    state.work += 20
    if station in (NONE, OUT):
        return misfit + 0.5 * max(left, 0)
    if station > fullest:
        tied = latest(figures, draft, step, fullest) < station
    else:
        tied = earliest(figures, draft, step) > station
    return misfit + max(time - room(draft.stations[station], state.cycle), 0) + tied * cycle / 5


@inner
def next_link(figures: Figures, draft: Draft, fullest: int, emptiest: int) -> tuple[int, int]:
    """The next step of a chain and its station. `fullest` is `NONE` if the chain has overfilled no station."""
    stream = draft.stream
    state, draw = draft.state[0], uniform(stream)
    left, optional = figures.size - state.taken, state.taken > figures.required
    if fullest != NONE and draft.stations[fullest].size:
        station = OUT if optional and chance(stream, 0.5) else NONE
        station = emptiest if emptiest != NONE and draw < EXCHANGING else station
        step, least = 0, np.inf
        for _ in range(min(CANDIDATES, draft.stations[fullest].size)):
            each = _step_at(figures, draft, fullest)
            misfit = _misfit(figures, draft, each, fullest, station)
            if misfit <= least:
                step, least = each, misfit
        return step, station
    if emptiest != NONE and left and (draw < REFILLING or not state.taken):
        return _lucky(figures, draft, state.taken, left), emptiest if chance(stream, 0.7) else NONE
    if emptiest == NONE:
        return _lucky(figures, draft, 0, max(state.taken, 1)), signed(OUT)
    return draft.pool[below(stream, state.taken)], emptiest
