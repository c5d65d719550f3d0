"""What a proof may spend before it gives up. Work is counted, not timed, so that the same run makes the same choice."""

import math
from collections.abc import Callable

from takeapart.solvers.clock import Clock, Sequences

# Work is counted in nanoseconds of an ordinary core, roughly.
SECOND = 1e9
# So little work goes on whatever the clock says, so that even a limit of 0 gets the answer for a small list.
GLANCE = 0.1 * SECOND
# A proven front is not given up for the sake of so small an overrun of the time limit, in seconds.
GRACE = 1.0

TOO_MUCH_WORK = "A proof is out of reach in the time allowed."
UNSETTLED = "No plan beats these, but another run may give other steps with the same profit and time."


class OutOfReach(Exception):
    """The proof cannot be finished. The text says why, as a result's message."""

    def __init__(self, message: str, found: Sequences = ()) -> None:
        super().__init__(message)
        self.found = found  # the best plans that it met


class OutOfTime(OutOfReach):
    """A longer run, or a faster machine, might have finished it."""


class Effort:
    """`work` and `memory`, in bytes, are the most that the run allows. Past `deadline` on the clock, it ends too.

    Once the front is close to the true one, the proof has `extra_time` more. `is_worth` says whether the job is worth
    some amount of work in all, however long the run.
    """

    def __init__(
        self,
        clock: Clock,
        memory: int,
        work: float = math.inf,
        deadline: float = math.inf,
        *,
        extra_time: float = 0.0,
        is_worth: Callable[[float], bool] = lambda work: True,
    ) -> None:
        self.clock, self.memory, self.work, self.deadline = clock, memory, work, deadline
        self._extra_time, self._is_worth = extra_time, is_worth
        self.spent = 0.0
        self.plans = 0  # found so far, for the progress report
        self.front_is_close = False

    def spend(self, work: float) -> None:
        self.spent += work
        self.foresee(0)
        self.clock.report("proving", self.plans)
        deadline = self.deadline + self._extra_time if self.front_is_close else self.deadline
        if self.spent > GLANCE and (self.clock.interrupted() or self.clock.seconds > deadline):
            raise OutOfTime("The time limit came before the proof was complete.")

    def foresee(self, work: float) -> None:
        """Gives up at once if that much more work is not allowed."""
        if not self._is_worth(self.spent + work):
            raise OutOfReach(TOO_MUCH_WORK)
        if self.spent + work > self.work:
            raise OutOfTime(TOO_MUCH_WORK)

    def foresee_no_front(self, work: float) -> None:
        """Gives up at once if there can be no front before that much more work, and so none by the deadline."""
        if self.spent + work > GLANCE and self.clock.seconds + work / SECOND > self.deadline:
            raise OutOfTime(TOO_MUCH_WORK)

    def hold(self, size: float) -> None:
        """Gives up if that many bytes may not be held at once."""
        if size > self.memory:
            raise OutOfReach(f"The proof does not fit the memory limit of {self.memory // 2**20} MB.")
