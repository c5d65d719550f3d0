"""The stopwatch. It runs on the server, so a reload does not disturb it."""

from dataclasses import dataclass, replace
from time import monotonic
from typing import Literal, Self


@dataclass(frozen=True)
class Stopwatch:
    """It gives a time only for a step whose beginning it has seen: Start, or the end of the step before."""

    mode: Literal["idle", "running", "paused"] = "idle"
    step: str | None = None  # None while it waits for the next step to be shown
    banked: float = 0.0  # seconds before the last pause
    since: float | None = None  # while it runs

    @property
    def seconds(self) -> float:
        return self.banked + (0.0 if self.since is None else monotonic() - self.since)

    @property
    def has_run(self) -> bool:
        return self.since is not None or self.banked > 0

    def started(self) -> Self:
        return replace(self, mode="running", banked=self.seconds, since=monotonic() if self.step else None)

    def paused(self) -> Self:
        return replace(self, mode="paused", banked=self.seconds, since=None)

    def lapped(self) -> "Stopwatch":
        """The next step is timed from when it is shown, so planning again does not count."""
        return Stopwatch("paused" if self.mode == "paused" else "running")

    def put_back(self, step: str, seconds: float) -> "Stopwatch":
        """After Undo: the step had not ended after all, so the time since then is its own too."""
        watch = Stopwatch("paused", step, seconds + self.seconds)
        return watch if self.mode == "paused" else watch.started()

    def at(self, step: str | None) -> "Stopwatch":
        """The watch once the bench shows this step, or has none left. A step that comes unannounced is not timed."""
        if step is not None and step == self.step:
            return self
        if step is not None and self.step is None and self.mode == "running":
            return Stopwatch(step=step).started()
        return Stopwatch("paused" if self.mode == "paused" else "idle", step)
