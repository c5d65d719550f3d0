"""What a method is given to keep time, and what it gives back."""

import math
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

Stage = Literal["compiling", "searching", "proving"]
Sequences = Sequence[tuple[str, ...]]

# Often enough for a progress bar to look alive.
REPORT_EVERY = 0.1
STOPPED = "The run was stopped early."
COMPILING = "Compiling the solver for this machine. This happens once; later runs start at once."


@dataclass(frozen=True)
class Progress:
    """How a run is going. `fraction` runs from 0 to 1, or is None where the run has no set end."""

    stage: Stage
    seconds: float
    fraction: float | None
    plans: int
    # Gives the sequences found so far. It may be called only from within the progress callback.
    _found: Callable[[], Sequences] = field(default=tuple, compare=False, repr=False)


class Outcome(NamedTuple):
    """What a method found. `proven` says that the sequences hold the whole front; with none, that no plan exists."""

    sequences: Sequences
    proven: bool = False
    evaluations: int = 0
    message: str = ""


class Clock:
    """The clock of one run, its way to report progress, and the caller's way to stop it."""

    def __init__(
        self,
        limit: float | None,
        progress: Callable[[Progress], object] | None = None,
        stop: Callable[[], bool] | None = None,
    ) -> None:
        self.limit = math.inf if limit is None else limit
        self._progress, self._stop = progress, stop
        self._started = time.perf_counter()
        self._reported = -math.inf
        self._stage: Stage | None = None
        self._interrupted = False
        self.step_seconds = 0.0  # what the plain evaluation takes for one step of a plan
        self.found: Callable[[], Sequences] = tuple  # a method that keeps its plans so far sets this

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._started

    def interrupted(self) -> bool:
        self._interrupted = self._interrupted or bool(self._stop and self._stop())
        return self._interrupted

    @property
    def has_run_out(self) -> bool:
        """For other threads, which must not call the caller's `stop`: they hear of it once this one has asked."""
        return self._interrupted or self.seconds >= self.limit

    def left_after(self, steps: int) -> float:
        """The time left, less that of checking plans with this many steps in all."""
        return self.limit - self.seconds - steps * self.step_seconds

    def over(self, steps: int = 0) -> bool:
        """Whether to stop now, with that many steps of plans still to be checked."""
        return self.interrupted() or self.left_after(steps) <= 0

    def report(self, stage: Stage, plans: int = 0, fraction: float | None = None) -> None:
        """`fraction` is that of the method's own work; the share of the time limit spent counts too."""
        seconds = self.seconds
        if self._progress is None or (stage == self._stage and seconds < self._reported + REPORT_EVERY):
            return
        self._stage, self._reported = stage, seconds
        if stage != "compiling" and 0 < self.limit < math.inf:
            fraction = max(fraction or 0.0, seconds / self.limit)
        self._progress(Progress(stage, seconds, fraction and min(fraction, 1.0), plans, self.found))

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Loading and compiling code is not solving, so it does not count against the limit."""
        began = time.perf_counter()
        try:
            yield
        finally:
            self._started += time.perf_counter() - began
            self._reported = -math.inf
