"""The lines that there are before any annealing: those of a greedy order, and those that are given."""

from typing import NamedTuple

import numpy as np

from takeapart.model.channels import LOSS, TIME
from takeapart.model.line import Layout
from takeapart.solvers.compiled.jit import Ints
from takeapart.solvers.line.search.annealer import Annealer
from takeapart.solvers.line.search.kernels.laying import ANYWHERE
from takeapart.solvers.line.search.orders import greedy_order
from takeapart.solvers.line.search.packing import Packed
from takeapart.solvers.line.search.scales import Scales
from takeapart.solvers.line.search.starts import Start, completed, unplaced

# With no cycle time given, so many beginnings of the greedy order are packed, at even steps of time and of profit.
BEGINNINGS = 16
# Each is packed so often, for the cycle time that the last attempt suggests.
ATTEMPTS = 3


class Repair(NamedTuple):
    """A line that was given but breaks a limit, and the measure that it is near to."""

    start: Start
    measure: int


class Intake:
    """Offers lines to the archive of an annealer that makes no runs."""

    def __init__(self, packed: Packed, scales: Scales, annealer: Annealer) -> None:
        self._packed, self._scales, self._annealer = packed, scales, annealer

    def add_greedy_lines(self) -> None:
        packed, figures = self._packed, self._packed.figures
        order = greedy_order(packed, self._scales.usual_prices, np.ones(figures.size))
        if packed.cycle_time:
            self._lay(unplaced(order), figures.horizon, offering=True)
            return
        lengths, shares = {0}, np.linspace(0, 1, BEGINNINGS + 1)
        for amounts in (figures.own[order, TIME], -figures.own[order, LOSS]):
            reached = np.maximum.accumulate(np.append(0.0, amounts).cumsum())
            lengths.update(reached.searchsorted(shares * reached[-1]).tolist())
        shortest = np.flatnonzero(figures.steps["required"][order]).max(initial=-1) + 1
        for length in sorted({max(length, shortest) for length in lengths}):
            self._pack(order[:length])

    def add(self, layout: Layout) -> Repair | None:
        """Offers what can be done of a line. If that breaks a limit, its steps are packed afresh, and need repair."""
        packed, state, horizon = self._packed, self._annealer.state, self._packed.figures.horizon
        start = completed(packed, Start(*packed.read(layout)))
        self._lay(start, horizon)
        crammed = len(layout) == 1 < packed.stations and (state.overloaded or not packed.cycle_time)
        overdrawn = (self._annealer.draft.sums["total"] > packed.figures.channels["limit"]).any()
        moved = state.taken < sum(map(len, layout)) or not np.array_equal(self._stations(start.steps), start.stations)
        if not (crammed or state.overloaded or state.lacking or overdrawn or moved):
            return None
        if not crammed:
            measure = max(int(state.workers), len(layout)) if packed.cycle_time else self._even_measure()
            self._pack(start.steps)
            return Repair(start, min(max(measure, 1), horizon))
        self._pack(start.steps)
        steps = np.argsort(self._annealer.draft.nodes["key"][: packed.figures.size])[: state.taken]
        return Repair(Start(steps, self._stations(steps)), min(max(self._even_measure(), 1), horizon))

    def _lay(self, start: Start, measure: int, *, offering: bool = False) -> None:
        self._annealer.lay(start, measure, self._packed.stations, self._scales.usual_prices, offering=offering)

    def _stations(self, steps: Ints) -> Ints:
        """Of these steps, in the draft."""
        return np.asarray(self._annealer.draft.nodes["target"][steps])

    def _even_measure(self) -> int:
        """The measure that the draft would have if its work could be shared out evenly."""
        return -(-int(self._annealer.draft.stations["load"].sum()) // self._scales.span)

    def _pack(self, steps: Ints) -> None:
        """Each goes to the first station where it fits."""
        figures = self._packed.figures
        if figures.paced:
            self._lay(unplaced(steps), figures.horizon)
            return
        times = figures.own[steps, TIME]
        cycle = int(times.sum()) // self._packed.stations
        for attempt in range(ATTEMPTS):
            self._lay(unplaced(steps, ANYWHERE), max(cycle, int(times.max(initial=0))))
            cycle = self._even_measure() + int(attempt * self._scales.typical[TIME] / 4)
