"""The first half of a move: which steps go to which stations. Only their `target` changes, so giving up costs little.

A move is a chain of requests. Each draws in the steps that precedence ties to it. While a guess at the cost says that
the move would be refused, the chain goes on: a step leaves the station that was overfilled, or comes where there is room.
"""

import numpy as np

from takeapart.model.channels import FIRST_RESOURCE, LOSS, TIME
from takeapart.solvers.compiled.jit import inner, signed
from takeapart.solvers.compiled.random_numbers import below, bits, uniform
from takeapart.solvers.line.search.kernels.draft import OUT, Draft, delay_at, detour, head, overload, station_of, touch
from takeapart.solvers.line.search.kernels.figures import (
    MEMBERS,
    NEEDS,
    NONE,
    RIVALS,
    SERVES,
    Figures,
    dependant,
    entries,
    other,
)

# What a request asks: exactly that station, that or an earlier one, that or a later one.
AT, BY, FROM = 0, 1, 2


@inner
def _chance(draft: Draft, share: float) -> bool:
    return bits(draft.stream) < share * 2.0**32


@inner
def _request(draft: Draft, step: int, station: int, kind: int) -> None:
    state = draft.state[0]
    request = draft.requests[min(state.requests, len(draft.requests) - 1)]
    request.step, request.station, request.kind = step, station, kind
    state.requests += 1


@inner
def _met_by(figures: Figures, draft: Draft, need: int) -> int:
    """The first station that is to meet a need."""
    station = signed(OUT)
    for entry in entries(figures, MEMBERS, need):
        station = min(station, draft.nodes[other(figures, entry)].target)
        draft.state[0].work += 4
    return station


@inner
def _any(figures: Figures, draft: Draft, relation: int, node: int) -> int:
    span = entries(figures, relation, node)
    return other(figures, span.start + below(draft.stream, len(span)))


@inner
def _rival_station(figures: Figures, draft: Draft, step: int) -> int:
    station = signed(OUT)
    for entry in entries(figures, RIVALS, step):
        station = min(station, draft.nodes[other(figures, entry)].target)
    return station


@inner
def _earliest(figures: Figures, draft: Draft, step: int) -> int:
    """The first station by which those needs of a step are met that are met at all."""
    earliest = 0
    for entry in entries(figures, NEEDS, step):
        station = _met_by(figures, draft, other(figures, entry))
        earliest = max(earliest, 0 if station == OUT else station)
    return earliest


@inner
def _latest(figures: Figures, draft: Draft, step: int) -> int:
    """The station of its first dependant; `OUT` if it has none."""
    latest = signed(OUT)
    for entry in entries(figures, SERVES, step):
        latest = min(latest, draft.nodes[dependant(figures, entry)].target)
        draft.state[0].work += 3
    return latest


@inner
def _step_at(figures: Figures, draft: Draft, number: int) -> int:
    """Some step of a station that is not empty."""
    station = draft.stations[number]
    node = station.cursor if station_of(draft, station.cursor) == number else head(figures, number)
    for _ in range(1 + below(draft.stream, 3)):
        node = draft.nodes[node].next
        node = draft.nodes[node].next if node > figures.size else node
    station.cursor = node
    return signed(node)


@inner
def _room(draft: Draft, number: int) -> int:
    station = draft.stations[number]
    return signed(max(station.workers, 1) * draft.state[0].cycle - station.load - station.shift)


@inner
def _somewhere(figures: Figures, draft: Draft, step: int) -> int:
    """A station for a step: mostly one that precedence allows as it is, and rather one with room."""
    last = draft.state[0].stations - 1
    low, high = _earliest(figures, draft, step), min(_latest(figures, draft, step), last)
    if low >= high or _chance(draft, 0.15):
        low, high = max(min(low, high) - 1 - below(draft.stream, 2), 0), min(high + 1 + below(draft.stream, 2), last)
    first, second = low + below(draft.stream, high - low + 1), low + below(draft.stream, high - low + 1)
    return second if second != draft.nodes[step].target and _room(draft, second) > _room(draft, first) else first


@inner
def _retarget(figures: Figures, draft: Draft, step: int, station: int, hope: float) -> float:
    """Shifts the guessed loads and sums. `hope` is the share of its old changeovers that a step is guessed to save.

    Gives the price of what else it may save.
    """
    state, node, fixed = draft.state[0], draft.nodes[step], figures.steps[step]
    origin, freed, saved = node.target, fixed.time, 0.0
    if not node.moved:
        node.moved = 1
        moved = draft.moved[state.moved]
        moved.step, moved.station = step, origin
        state.moved += 1
        if origin != OUT:
            freed += signed(hope * (fixed.margin + delay_at(figures, draft, step, node.key)))
            for channel in range(len(draft.sums)):
                if figures.channels[channel].changes:
                    spared = signed(hope * detour(figures, draft, channel, step, node.previous, node.next))
                    draft.sums[channel].shift -= spared
                    freed += spared if channel == TIME else 0
                    state.work += 10
    if origin != OUT:
        touch(draft, origin)
        draft.stations[origin].shift -= freed
    if station != OUT:
        touch(draft, station)
        draft.stations[station].shift += fixed.time
        saved += hope * fixed.spares * draft.stations[station].price * (station <= origin)
    if origin == OUT or station == OUT:
        for channel in range(len(draft.sums)):
            draft.sums[channel].shift += figures.own[step, channel] * (1 if origin == OUT else -1)
        saved += hope * (abs(fixed.opening) + abs(figures.steps[draft.parts[fixed.holder].taken].opening))
    node.target = station
    state.work += 40
    return np.inf if fixed.long else saved


@inner
def _pays(figures: Figures, draft: Draft, step: int, station: int) -> bool:
    """Whether a step that is left in could come out at a station as things stand, and would earn something."""
    if draft.nodes[step].target != OUT or draft.nodes[step].moved or figures.own[step, LOSS] >= 0:
        return False
    latest = 0
    for entry in entries(figures, NEEDS, step):
        latest = max(latest, _met_by(figures, draft, other(figures, entry)))
    return latest <= station and _rival_station(figures, draft, step) == OUT


@inner
def _draw_in(figures: Figures, draft: Draft, step: int, origin: int, thorough: bool) -> None:
    """Requests what precedence asks of other steps, now that one has left `origin` for its target.

    If `thorough`, an addition also brings the paying steps that it frees, and a drop takes those that only served it.
    """
    station = draft.nodes[step].target
    if station < origin:
        for entry in entries(figures, RIVALS, step):
            if draft.nodes[other(figures, entry)].target != OUT:
                _request(draft, other(figures, entry), signed(OUT), signed(AT))
        for entry in entries(figures, NEEDS, step):
            if _met_by(figures, draft, other(figures, entry)) > station:
                _request(draft, _any(figures, draft, MEMBERS, other(figures, entry)), station, signed(BY))
    if station > origin or (thorough and origin == OUT):
        for entry in entries(figures, SERVES, step):
            need, later = other(figures, entry), dependant(figures, entry)
            place = draft.nodes[later].target
            if origin == OUT:
                if _pays(figures, draft, later, station) and _chance(draft, 0.8):
                    _request(draft, later, station, signed(BY))
            elif place < station and _met_by(figures, draft, need) > place:
                member = _any(figures, draft, MEMBERS, need)
                if draft.nodes[member].moved or _chance(draft, 0.5):
                    _request(draft, later, station, signed(FROM))
                else:
                    _request(draft, member, place, signed(BY))
            draft.state[0].work += 5
    if station == OUT and thorough:
        for entry in entries(figures, NEEDS, step):
            for member in entries(figures, MEMBERS, other(figures, entry)):
                earlier = other(figures, member)
                idle = figures.own[earlier, LOSS] >= 0 and not figures.steps[earlier].required
                if idle and _latest(figures, draft, earlier) == OUT:
                    _request(draft, earlier, station, signed(FROM))


@inner
def _grant(figures: Figures, draft: Draft, index: int) -> int:
    """The station that a request leads to: the step's own if it is met already, and `NONE` if it cannot be."""
    request = draft.requests[index]
    step, station, fixed = request.step, request.station, figures.steps[request.step]
    origin = draft.nodes[step].target
    if (request.kind == BY and origin <= station) or (request.kind == FROM and origin >= station):
        return signed(origin)
    if station == OUT:
        if fixed.required and not draft.state[0].lacking and _rival_station(figures, draft, step) == OUT:
            if not len(entries(figures, RIVALS, step)):
                return NONE
            _request(draft, _any(figures, draft, RIVALS, step), origin, signed(AT))
    elif fixed.fixed != NONE:
        wrong = fixed.fixed > station if request.kind == BY else request.kind == FROM
        return NONE if wrong or fixed.fixed >= draft.state[0].stations else signed(fixed.fixed)
    elif request.kind == BY and origin == OUT and _room(draft, station) < fixed.time and _chance(draft, 0.7):
        station -= below(draft.stream, max(station - _earliest(figures, draft, step), 0) + 1)
    return signed(station)


@inner
def _begin(figures: Figures, draft: Draft, crowded: int) -> tuple[int, int]:
    """Chooses the first step of a move and its station, or `NONE` for any. It may request others to go with it."""
    state, draw = draft.state[0], uniform(draft.stream)
    left = figures.size - state.taken
    if not state.taken or (left and draw < 0.25):
        step = draft.pool[state.taken + below(draft.stream, left)]
        rival = _rival_station(figures, draft, step)
        return step, rival if rival != OUT and _chance(draft, 0.7) else NONE
    step = draft.pool[below(draft.stream, state.taken)]
    if _room(draft, crowded) < 0 and _chance(draft, 0.3):
        step = _step_at(figures, draft, crowded)
    origin = station_of(draft, step)
    if draw < 0.35 and not figures.steps[step].required:
        return step, signed(OUT)
    if draw > 0.97:
        # All that a step frees comes or goes at once, as when an assembly is opened or sold whole.
        for entry in entries(figures, SERVES, step):
            later = dependant(figures, entry)
            if draw > 0.985:
                _request(draft, later, signed(OUT), signed(FROM))
            elif draft.nodes[later].target == OUT and figures.own[later, LOSS] < 0:
                _request(draft, later, origin + below(draft.stream, state.stations - origin), signed(BY))
        return step, origin
    ordered = figures.channels[TIME].changes or figures.channels[LOSS].changes or figures.steps[step].spares
    stays = draw > (0.8 if ordered else 0.95)
    if _chance(draft, 0.6 if stays else 0.1):
        # A string of neighbours, which may be a whole station.
        station = origin if stays else min(max(origin + 2 * below(draft.stream, 2) - 1, 0), state.stations - 1)
        node = step
        for _ in range(min(1 + below(draft.stream, 3 if _chance(draft, 0.7) else 16), draft.stations[origin].size - 1)):
            node = draft.nodes[node].next
            node = draft.nodes[node].next if node > figures.size else node
            _request(draft, node, station, signed(AT))
        return step, station
    return step, origin if stays else NONE


@inner
def _follow_up(figures: Figures, draft: Draft, fullest: int, emptiest: int) -> tuple[int, int]:
    """The next step of a chain and its station. `fullest` is `NONE` if the chain has overfilled no station."""
    state, draw = draft.state[0], uniform(draft.stream)
    left = figures.size - state.taken
    if fullest != NONE and draft.stations[fullest].size:
        step = _step_at(figures, draft, fullest)
        if emptiest != NONE and draw < 0.6:
            return step, emptiest
        return step, OUT if draw > (0.8 if emptiest != NONE else 0.5) and not figures.steps[step].required else NONE
    if emptiest != NONE and left and (draw < 0.7 or not state.taken):
        return draft.pool[state.taken + below(draft.stream, left)], emptiest if draw < 0.5 else NONE
    step = draft.pool[below(draft.stream, max(state.taken, 1))]
    return step, emptiest if emptiest != NONE else OUT


@inner
def _guess(figures: Figures, draft: Draft) -> tuple[float, int, int]:
    """The guessed cost of the move, the station that it overfills most, and the one that it relieves most."""
    sums, state = draft.sums, draft.state[0]
    cost = sums[LOSS].shift + sums[TIME].price * sums[TIME].shift
    for channel in range(FIRST_RESOURCE, len(sums)):
        over = sums[channel].total - figures.channels[channel].limit
        cost += sums[channel].price * (max(over + sums[channel].shift, 0) - max(over, 0))
    fullest, emptiest, worst, best = signed(NONE), signed(NONE), 0.0, 0
    for index in range(state.touched):
        number = draft.touched[index]
        station = draft.stations[number]
        gained = station.price * (overload(draft, station, station.shift) - overload(draft, station, 0))
        cost += gained
        if gained > worst:
            fullest, worst = number, gained
        if station.shift < best:
            emptiest, best = number, station.shift
    state.work += 20 + 6 * state.touched
    return cost, fullest, emptiest


@inner
def propose(figures: Figures, draft: Draft, tolerance: float, wanted: int, crowded: int) -> bool:
    """Whether there is a move that may cost less than `tolerance`. It adds the step `wanted`, unless that is `NONE`.

    `crowded` is a station that may be overloaded.
    """
    state, draw = draft.state[0], uniform(draft.stream)
    step, station = _begin(figures, draft, crowded) if wanted == NONE else (wanted, signed(NONE))
    most = len(draft.requests) if wanted != NONE or draw < 0.01 else 48 if draw < 0.15 else 12
    hope, thorough = uniform(draft.stream), _chance(draft, 0.6)
    # The guess is blind to some gains, so now and then it is not asked.
    saved = np.inf if state.workers > state.allowed or _chance(draft, 0.02) else 0.0
    done, shortest = 0, below(draft.stream, 5) >> 2
    for length in range(4):
        _request(draft, step, _somewhere(figures, draft, step) if station == NONE else station, signed(AT))
        while done < state.requests:
            station = _grant(figures, draft, done) if state.requests < most else NONE
            if station == NONE:
                return False
            step = draft.requests[done].step
            origin = draft.nodes[step].target
            if station != origin or (draft.requests[done].kind == AT and station != OUT):
                saved += _retarget(figures, draft, step, station, hope)
                _draw_in(figures, draft, step, origin, thorough)
            done += 1
        cost, fullest, emptiest = _guess(figures, draft)
        if cost - saved <= tolerance and (length >= shortest or wanted != NONE or fullest == emptiest):
            return bool(state.moved)
        step, station = _follow_up(figures, draft, fullest, emptiest)
        if draft.nodes[step].moved:
            return False
    return False
