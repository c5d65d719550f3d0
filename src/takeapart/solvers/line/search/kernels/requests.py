"""Requests that steps go to stations, and what precedence then asks of others. Only their `target` changes."""

import numpy as np

from takeapart.model.channels import LOSS, TIME
from takeapart.solvers.compiled.jit import inner, signed
from takeapart.solvers.compiled.random_numbers import Stream, below, bits
from takeapart.solvers.line.search.kernels.draft import OUT, Draft, delay_at, detour, touch
from takeapart.solvers.line.search.kernels.figures import MEMBERS, NEEDS, NONE, RIVALS, SERVES, Figures, Record, entries

# What a request asks: exactly that station, that or an earlier one, that or a later one.
AT, BY, FROM = 0, 1, 2
# Each attempt to add or drop a step multiplies its luck by this, down to the least. A success restores it.
BAD_LUCK, LEAST_LUCK = 0.97, 0.03


@inner
def chance(stream: Stream, share: float) -> bool:
    return bits(stream) < share * 2.0**32


@inner
def request(draft: Draft, step: int, station: int, kind: int) -> None:
    state = draft.state[0]
    asked = draft.requests[min(state.requests, len(draft.requests) - 1)]
    asked.step, asked.station, asked.kind = step, station, kind
    state.requests += 1


@inner
def _met_by(figures: Figures, draft: Draft, need: int) -> int:
    """The first station that is to meet a need."""
    station = signed(OUT)
    for entry in entries(figures.first, MEMBERS, need):
        station = min(station, draft.nodes[figures.other[entry]].target)
        draft.state[0].work += 4
    return station


@inner
def any_of(figures: Figures, draft: Draft, relation: int, node: int) -> int:
    span = entries(figures.first, relation, node)
    return figures.other[span.start + below(draft.stream, len(span))]


@inner
def rival_station(figures: Figures, draft: Draft, step: int) -> int:
    station = signed(OUT)
    for entry in entries(figures.first, RIVALS, step):
        station = min(station, draft.nodes[figures.other[entry]].target)
    return station


@inner
def earliest(figures: Figures, draft: Draft, step: int) -> int:
    """The first station by which those needs of a step are met that are met at all."""
    first = 0
    for entry in entries(figures.first, NEEDS, step):
        station = _met_by(figures, draft, figures.other[entry])
        first = max(first, 0 if station == OUT else station)
    return first


@inner
def latest(figures: Figures, draft: Draft, step: int, enough: int) -> int:
    """The station of its first dependant, or of any that is no later than `enough`; `OUT` if it has none."""
    last = signed(OUT)
    for entry in entries(figures.first, SERVES, step):
        last = min(last, draft.nodes[figures.detail[entry]].target)
        draft.state[0].work += 3
        if last <= min(enough, OUT - 1):
            break
    return last


@inner
def room(station: Record, cycle: int) -> int:
    return signed(max(station.workers, 1) * cycle - station.load - station.shift)


@inner
def retarget(figures: Figures, draft: Draft, step: int, station: int, hope: float) -> float:
    """Shifts the guessed loads and sums. `hope` is the share of its old changeovers that a step is guessed to save.

    Gives the price of what else it may save.
    """
    stations, sums = draft.stations, draft.sums
    state, node, facts = draft.state[0], draft.nodes[step], figures.steps[step]
    origin, freed, saved = node.target, facts.time, 0.0
    if not node.moved:
        node.moved = 1
        moved = draft.moved[state.moved]
        moved.step, moved.station = step, origin
        state.moved += 1
        if origin != OUT:
            freed += signed(hope * (facts.margin + delay_at(figures, draft, step, node.key)))
            for channel in range(len(sums)):
                if figures.channels[channel].changes:
                    spared = signed(hope * detour(figures, draft, channel, step, node.previous, node.next))
                    sums[channel].shift -= spared
                    freed += spared if channel == TIME else 0
                    state.work += 20
    if origin != OUT:
        touch(draft, origin)
        stations[origin].shift -= freed
    if station != OUT:
        touch(draft, station)
        stations[station].shift += facts.time
        saved += hope * facts.spares * stations[station].price * (station <= origin)
    if origin == OUT or station == OUT:
        for channel in range(len(sums)):
            sums[channel].shift += figures.own[step, channel] * (1 if origin == OUT else -1)
        node.luck = max(node.luck * BAD_LUCK, LEAST_LUCK)
        saved += hope * (abs(facts.opening) + abs(figures.steps[draft.parts[facts.holder].taken].opening))
    node.target = station
    state.work += 40
    return np.inf if facts.long else saved


@inner
def _pays(figures: Figures, draft: Draft, step: int, station: int) -> bool:
    """Whether a step that is left in could come out at a station as things stand, and would earn something."""
    if draft.nodes[step].target != OUT or draft.nodes[step].moved or figures.own[step, LOSS] >= 0:
        return False
    for entry in entries(figures.first, NEEDS, step):
        if _met_by(figures, draft, figures.other[entry]) > station:
            return False
    return rival_station(figures, draft, step) == OUT


@inner
def draw_in(figures: Figures, draft: Draft, step: int, origin: int, thorough: bool) -> None:
    """Requests what precedence asks of other steps, now that one has left `origin` for its target.

    If `thorough`, an addition also brings the paying steps that it frees, and a drop takes those that only served it.
    """
    state, nodes, other = draft.state[0], draft.nodes, figures.other
    station = nodes[step].target
    if station < origin:
        for entry in entries(figures.first, RIVALS, step):
            if nodes[other[entry]].target != OUT:
                request(draft, other[entry], signed(OUT), signed(AT))
        for entry in entries(figures.first, NEEDS, step):
            if _met_by(figures, draft, other[entry]) > station:
                request(draft, any_of(figures, draft, MEMBERS, other[entry]), station, signed(BY))
                if state.requests >= state.most:
                    return
    if station > origin or (thorough and origin == OUT):
        for entry in entries(figures.first, SERVES, step):
            need, later = other[entry], figures.detail[entry]
            place = nodes[later].target
            if origin == OUT:
                if _pays(figures, draft, later, station) and chance(draft.stream, 0.8):
                    request(draft, later, station, signed(BY))
            elif place < station and _met_by(figures, draft, need) > place:
                member = any_of(figures, draft, MEMBERS, need)
                if nodes[member].moved or chance(draft.stream, 0.5):
                    request(draft, later, station, signed(FROM))
                else:
                    request(draft, member, place, signed(BY))
            state.work += 5
            if state.requests >= state.most:
                return
    if station == OUT and thorough:
        for entry in entries(figures.first, NEEDS, step):
            for member in entries(figures.first, MEMBERS, other[entry]):
                earlier = other[member]
                idle = figures.own[earlier, LOSS] >= 0 and not figures.steps[earlier].required
                if idle and latest(figures, draft, earlier, station) == OUT:
                    request(draft, earlier, station, signed(FROM))


@inner
def grant(figures: Figures, draft: Draft, index: int) -> int:
    """The station that a request leads to: the step's own if it is met already, and `NONE` if it cannot be."""
    state, asked = draft.state[0], draft.requests[index]
    step, station, facts = asked.step, asked.station, figures.steps[asked.step]
    origin = draft.nodes[step].target
    if (asked.kind == BY and origin <= station) or (asked.kind == FROM and origin >= station):
        return signed(origin)
    if station == OUT:
        if facts.required and not state.lacking and rival_station(figures, draft, step) == OUT:
            if not len(entries(figures.first, RIVALS, step)):
                return NONE
            request(draft, any_of(figures, draft, RIVALS, step), origin, signed(AT))
    elif facts.fixed != NONE:
        wrong = facts.fixed > station if asked.kind == BY else asked.kind == FROM
        return NONE if wrong or facts.fixed >= state.stations else signed(facts.fixed)
    elif asked.kind == BY and origin == OUT and room(draft.stations[station], state.cycle) < facts.time:
        # A step that another needs, and that does not fit beside it, may come earlier.
        station -= below(draft.stream, max(station - earliest(figures, draft, step), 0) + 1)
    return signed(station)
