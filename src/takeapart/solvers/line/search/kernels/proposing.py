"""The first half of a move: which steps go to which stations. Only their `target` changes, so giving up costs little.

A move is a chain of requests. Each draws in the steps that precedence ties to it. While a guess at the cost says that
the move would be refused, the chain goes on: a step leaves the station that was overfilled, or comes where there
is room.
"""

import numpy as np

from takeapart.model.channels import FIRST_RESOURCE, LOSS
from takeapart.solvers.compiled.jit import inner, signed
from takeapart.solvers.compiled.random_numbers import uniform
from takeapart.solvers.line.search.kernels.draft import OUT, Draft, overload
from takeapart.solvers.line.search.kernels.figures import NONE, Figures
from takeapart.solvers.line.search.kernels.links import first_link, next_link, somewhere
from takeapart.solvers.line.search.kernels.requests import AT, chance, draw_in, grant, request, retarget

# Longer chains gain no more than they cost.
LONGEST_CHAIN = 6
# A move may have at least so many requests, about twenty on average, and now and then hundreds.
FEW_REQUESTS = 6
# The share of moves that are thorough, and of those for which the guess, which is blind to some gains, is not asked.
THOROUGH, UNASKED = 0.6, 0.02


@inner
def _guess(figures: Figures, draft: Draft) -> tuple[float, int, int]:
    """The guessed cost of the move, the station that it overfills most, and the one that it relieves most."""
    sums, state = draft.sums, draft.state[0]
    cost = float(sums[LOSS].shift)
    for channel in range(FIRST_RESOURCE, len(sums)):
        over, shift = sums[channel].total - figures.channels[channel].limit, sums[channel].shift
        cost += sums[channel].price * (max(over + shift, 0) - max(over, 0) + state.thrift * shift)
    fullest, emptiest, worst, best = signed(NONE), signed(NONE), 0.0, 0
    for index in range(state.touched):
        number = draft.saved[index].number
        station = draft.stations[number]
        gained = station.price * (overload(station, station.shift, state.cycle) - overload(station, 0, state.cycle))
        cost += gained + station.price * state.thrift * station.shift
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
    stream = draft.stream
    state, draw = draft.state[0], uniform(stream)
    step, station = first_link(figures, draft, crowded) if wanted == NONE else (wanted, signed(NONE))
    most = len(draft.requests) if wanted != NONE else min(signed(FEW_REQUESTS * draw**-0.6), len(draft.requests))
    state.most = most
    hope, thorough = min(2 * uniform(stream), 1.0), chance(stream, THOROUGH)
    saved = np.inf if state.workers > state.allowed or chance(stream, UNASKED) else 0.0
    done = 0
    for _ in range(LONGEST_CHAIN):
        request(draft, step, somewhere(figures, draft, step) if station == NONE else station, signed(AT))
        while done < state.requests:
            station = grant(figures, draft, done) if state.requests < most else NONE
            if station == NONE:
                return False
            step = draft.requests[done].step
            origin = draft.nodes[step].target
            if station != origin or (draft.requests[done].kind == AT and station != OUT):
                saved += retarget(figures, draft, step, station, hope)
                draw_in(figures, draft, step, origin, thorough)
            done += 1
        cost, fullest, emptiest = _guess(figures, draft)
        if cost - saved <= tolerance:
            return bool(state.moved)
        step, station = next_link(figures, draft, fullest, emptiest)
        if draft.nodes[step].moved:
            return False
    return False
