"""An annealer: a draft, an archive and a stream of random numbers, and the kernels that work on them."""

import numpy as np

from takeapart.model.channels import TIME
from takeapart.solvers.compiled.archive import absorb, new_archive
from takeapart.solvers.compiled.jit import Floats
from takeapart.solvers.compiled.loading import Call
from takeapart.solvers.compiled.random_numbers import new_stream
from takeapart.solvers.line.search.goals import Front
from takeapart.solvers.line.search.kernels.annealing import SCHEDULE, anneal
from takeapart.solvers.line.search.kernels.draft import new_draft
from takeapart.solvers.line.search.kernels.laying import lay
from takeapart.solvers.line.search.packing import Packed
from takeapart.solvers.line.search.starts import Start, unplaced

# A unit of overload first costs this many times what time is worth.
OVERLOAD_PRICE = 1.5
# Every step of every line passes the plain evaluation at the end, so long fronts are thinned to about this many cells.
MOST_CELLS, FEWEST_LINES, MOST_LINES = 1_000_000, 300, 5000


class Annealer:
    def __init__(self, packed: Packed, *seed: int) -> None:
        self._packed, width = packed, packed.parts + packed.stations
        self.draft = new_draft(packed.figures, packed.parts, packed.stations, new_stream(*seed))
        self.archive = new_archive(width, min(max(MOST_CELLS // width, FEWEST_LINES), MOST_LINES))
        self._schedules = np.zeros(1, SCHEDULE)
        self.state, self.schedule = self.draft.state[0], self._schedules[0]

    def calls(self) -> list[Call]:
        shared = (self._packed.figures, self.draft, self.archive)
        return [
            (anneal, (*shared, self._schedules, 0)),
            (lay, (*shared, *unplaced(np.zeros(0, np.int64)), False)),
            (absorb, (self.archive, self.archive)),
        ]

    @property
    def front(self) -> Front:
        """A view, which changes with the archive."""
        return Front(self.archive.time[: self.archive.held[0]], self.archive.loss[: self.archive.held[0]])

    def lay(self, start: Start, measure: int, stations: int, prices: Floats, *, offering: bool = False) -> None:
        """Sets the goal and the first prices, and makes a draft of a start. `prices` are those of the channels."""
        state, draft, rate = self.state, self.draft, prices[TIME]
        state.stations, state.cycle = stations, self._packed.cycle_time or measure
        state.allowed = measure if self._packed.cycle_time else stations
        state.worker_price = rate * state.cycle
        draft.stations[:stations] = np.zeros(1, draft.stations.dtype)
        draft.stations["price"][:stations] = OVERLOAD_PRICE * rate
        draft.sums["price"] = prices
        lay(self._packed.figures, draft, self.archive, *start, offering)

    def anneal(self, until: int) -> None:
        anneal(self._packed.figures, self.draft, self.archive, self._schedules, until)
