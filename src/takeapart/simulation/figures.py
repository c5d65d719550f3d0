"""What a simulation shows."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar

from takeapart.model.units import seconds_in


@dataclass(frozen=True, repr=False)
class Simulation:
    """How a plan runs when its times vary. The tuples of shares, from 0 to 1, have one entry for each station."""

    assumption: ClassVar[str] = (
        "Steps are taken to vary independently. Where some units are slow throughout, as with rust, "
        "stations overrun more often and the flow is less even."
    )

    units: int  # those that were counted, after the warm-up
    buffer: int
    seed: int
    time_unit: str | None
    cycle_time: float
    interval: float  # the mean time between finished units
    interval_range: tuple[float, float]  # its 95% confidence interval
    workers: tuple[int, ...]
    working: tuple[float, ...]
    blocked: tuple[float, ...]  # holding a finished unit, for which there is no room
    starved: tuple[float, ...]  # waiting for a unit
    overrun: tuple[float, ...]  # the share of units whose work takes longer than workers x the cycle time
    # For one worker: the time within which 50, 90 and 95% of units are done. Empty for a line.
    done_within: Mapping[int, float] = field(hash=False)
    notices: tuple[str, ...]

    @property
    def units_per_hour(self) -> float | None:
        """None unless the time unit is seconds, minutes or hours, and a unit takes any time."""
        return self._per_hour(self.interval)

    @property
    def units_per_hour_range(self) -> tuple[float, float] | None:
        """Its 95% confidence interval."""
        most, least = map(self._per_hour, self.interval_range)
        return None if least is None or most is None else (least, most)

    def _per_hour(self, interval: float) -> float | None:
        seconds = seconds_in(self.time_unit)
        return 3600 / (interval * seconds) if seconds and interval else None

    def as_dict(self) -> dict[str, Any]:
        """What `takeapart simulate --json` prints."""
        derived = {name: getattr(self, name) for name in ("units_per_hour", "units_per_hour_range", "assumption")}
        values = vars(self) | derived | {"done_within": {str(key): time for key, time in self.done_within.items()}}
        return {name: list(value) if isinstance(value, tuple) else value for name, value in values.items()}

    def __repr__(self) -> str:
        return f"<Simulation of {self.units:,} units: one every {self.interval:.6g}>"
