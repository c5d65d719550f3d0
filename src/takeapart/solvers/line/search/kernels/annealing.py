"""One run of annealing: moves at a falling temperature, while the price of each limit follows how it is kept."""

import numpy as np

from takeapart.model.channels import FIRST_RESOURCE, LOSS
from takeapart.solvers.compiled.archive import Archive
from takeapart.solvers.compiled.jit import inner, kernel, signed
from takeapart.solvers.compiled.random_numbers import below, exponential
from takeapart.solvers.line.search.kernels.draft import Draft, overload, station_count
from takeapart.solvers.line.search.kernels.figures import NONE, Figures, Record, Records, record
from takeapart.solvers.line.search.kernels.offering import offer_draft, within_budgets
from takeapart.solvers.line.search.kernels.placing import carry_out, tidy
from takeapart.solvers.line.search.kernels.proposing import propose
from takeapart.solvers.line.search.kernels.sliding import slide_station

# A run lasts from one count of work to another, in stages of so much work. Its temperature falls from `hot` to `cold`,
# and its cycle time may drift. `rate` is what time is thought to be worth, and `least` is the goal's best loss.
SCHEDULE = record("begin end stage first_cycle last_cycle least", "hot cold rate")

# The values below did best in some thousand runs on products of every kind; none of them is sharp.
# After each stage, a broken limit's price rises by this factor. The swing of prices does more than heat to move a line.
PACE = 1.2
# Other prices fall by `PACE` to these powers: if the goal was met in the stage, and else at the start of a run.
RELIEF, LENIENCY = 0.5, 0.4
# At the start of a run, this share of a limit's price is paid within the limit too, so that room is not wasted.
THRIFT = 0.35
# A unit of overload costs at least this share of the worth of time, and no price strays further from it than the range.
LEAST_OVERLOAD_PRICE, PRICE_RANGE = 0.5, 1e9
# A station slides along the line once in so many moves.
SLIDE_EVERY = 32


@inner
def _lacking_step(figures: Figures, draft: Draft) -> int:
    """A way of some required part that is still in, or `NONE`."""
    size = figures.size
    start = below(draft.stream, size)
    for offset in range(size):
        step = (start + offset) % size
        draft.state[0].work += 4
        if figures.steps[step].required and draft.parts[figures.steps[step].part].taken == size:
            return step
    return NONE


@inner
def _repriced(price: float, broken: bool, rise: float, fall: float, rate: float) -> float:
    return min(price * rise, rate * PRICE_RANGE) if broken else max(price * fall, rate / PRICE_RANGE)


@inner
def _reprice(figures: Figures, draft: Draft, schedule: Record, done: float, met: bool) -> None:
    """A limit that is broken gets dearer. The others get cheaper: quickly if the goal was `met` in the last stage."""
    state = draft.state[0]
    rise = 1.0 if met else PACE
    fall = PACE ** -(RELIEF if met else LENIENCY * (1 - done) ** 2)
    state.thrift = THRIFT * (1 - done)
    if not figures.paced:
        state.cycle = schedule.first_cycle + signed(done * (schedule.last_cycle - schedule.first_cycle))
    state.overloaded = 0
    for number in range(state.stations):
        station = draft.stations[number]
        broken = overload(station, 0, state.cycle) > 0
        price = _repriced(station.price, broken, rise, fall, schedule.rate)
        station.price = max(price, LEAST_OVERLOAD_PRICE * schedule.rate)
        state.overloaded += broken
    for channel in range(FIRST_RESOURCE, len(draft.sums)):
        tally = draft.sums[channel]
        tally.price = _repriced(tally.price, tally.total > figures.channels[channel].limit, rise, fall, schedule.rate)
    broken = station_count(figures, draft) > state.allowed
    state.worker_price = _repriced(state.worker_price, broken, rise, fall, schedule.rate * state.cycle)
    state.work += 100 + 5 * state.stations


@kernel
def anneal(figures: Figures, draft: Draft, archive: Archive, schedules: Records, until: int) -> None:
    """Goes on with a run until the count of work reaches `until`."""
    stream = draft.stream
    state, schedule = draft.state[0], schedules[0]
    crowded = 0
    while state.work < until:
        done = min((state.work - schedule.begin) / (schedule.end - schedule.begin), 1.0)
        heat = schedule.hot * (schedule.cold / schedule.hot) ** done
        stop, met = state.work + schedule.stage, False
        while state.work < stop:
            tolerance, wanted, may_lack = heat * exponential(stream), signed(NONE), state.lacking
            if state.lacking and below(stream, 4) == 0:
                # Ways can shut each other out, so one required part may have to give way to another.
                tolerance, wanted = np.inf, _lacking_step(figures, draft)
                may_lack += below(stream, 16) == 0
            if not overload(draft.stations[crowded], 0, state.cycle) or below(stream, 16) == 0:
                crowded = below(stream, state.stations)
            if propose(figures, draft, tolerance, wanted, crowded) and carry_out(figures, draft, tolerance, may_lack):
                offer_draft(figures, draft, archive)
                if not state.overloaded and state.workers <= state.allowed and within_budgets(figures, draft):
                    met, schedule.least = True, min(schedule.least, draft.sums[LOSS].total)
            tidy(draft)
            state.moves += 1
            if state.moves % SLIDE_EVERY == 0:
                slide_station(figures, draft)
            state.work += 60
        _reprice(figures, draft, schedule, done, met and station_count(figures, draft) <= state.allowed)
