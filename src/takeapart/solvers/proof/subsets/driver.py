"""The course of the proof, on one core while the search goes on with the others."""

import math
from contextlib import suppress

from takeapart.model.options import Options
from takeapart.solvers.compiled.jit import Parts
from takeapart.solvers.compiled.loading import Call
from takeapart.solvers.proof.subsets.estimate import estimate_states
from takeapart.solvers.proof.subsets.passes import OutOfRoom, Passes, kernel_calls
from takeapart.solvers.proof.subsets.weights import PRICED_SUMS, fit_sums
from takeapart.solvers.search import Search

# `auto` gives up a proof with more states than it could list and bound in the time, or in the rounds, that it has.
STATES_PER_SECOND, STATES_PER_ROUND = 3_500_000, 60_000
# The search before the labels, as a multiple and a power of the states, and at most. A better front prunes more.
OPENING_WORK, OPENING_POWER, MOST_OPENING_WORK = 25_000, 0.75, 1_500_000_000
# Bounding many states is dear, and a few sums often do. They are tried first, with this much work for each state.
# Where they do, labels take under 200 for each state reached; where they do not, thousands.
FEW_STATES, TRIAL_SUMS, TRIAL_PACE = 100_000, 8, 250


class SubsetProof:
    def __init__(self, search: Search, options: Options) -> None:
        self._search, self._options = search, options
        self._passes = Passes(search.instance, options.memory_limit * 2**20)
        self._most_states = most = float(self._passes.most_states())
        if options.method == "auto":
            in_time = search.clock.limit * STATES_PER_SECOND
            in_reach = in_time if options.iterations is None else options.iterations * STATES_PER_ROUND
            self._most_states = max(min(most, in_reach), STATES_PER_ROUND)
        self.proven = False
        self.why_unproven = ""
        search.other_steps = self._passes.steps_found

    def in_reach(self) -> bool:
        """Whether its states might fit the time and the memory allowed."""
        return estimate_states(self._search.instance, self._most_states) <= self._most_states

    def calls(self) -> list[Call]:
        return kernel_calls(self._search.instance)

    @property
    def evaluations(self) -> int:
        return self._passes.tried

    def plans(self) -> list[Parts]:
        """A complete proof gives its own plans alone, since those of the search differ from run to run."""
        return self._passes.plans() if self.proven else [*self._search.plans(), *self._passes.plans()]

    def run(self) -> None:
        """Ends with `proven` or with `why_unproven`. The search may end it at any round, by raising `RunEnded`."""
        try:
            self._prove()
        except (OutOfRoom, MemoryError):
            self._passes.release()
            if self._options.method == "exact" or self._passes.states <= self._most_states:
                self.why_unproven = f"The proof does not fit the memory limit of {self._options.memory_limit} MB."
            else:
                self.why_unproven = "A proof is out of reach in the time allowed."
        else:
            self.proven = True

    def _prove(self) -> None:
        search, passes = self._search, self._passes
        if self._options.method == "exact" and self._options.time_limit is None:
            search.most_rounds = math.inf
        limit = "time limit" if search.most_rounds == math.inf else "limit of time or iterations"
        self.why_unproven = f"The {limit} came before the proof was complete."
        search.advance(1)
        search.alongside(passes.list_states(self._most_states))
        opening = min(OPENING_WORK * passes.states**OPENING_POWER, MOST_OPENING_WORK)
        if passes.states > FEW_STATES and passes.sums_that_fit() >= 2 * TRIAL_SUMS:
            search.advance(opening / 4)
            with suppress(OutOfRoom):
                self._label(TRIAL_SUMS, TRIAL_PACE)
                return
            search.adopt(passes.plans())
        search.advance(opening)
        self._label(PRICED_SUMS, math.inf)

    def _label(self, sums: int, pace: float) -> None:
        search, passes = self._search, self._passes
        passes.restart()
        search.alongside(passes.bound_states(fit_sums(search, min(sums, passes.sums_that_fit()))))
        search.alongside(passes.label_states(*search.front(), pace))
