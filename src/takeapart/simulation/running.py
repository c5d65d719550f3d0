"""The front door: from a result and a few settings to the figures."""

from collections.abc import Iterator, Sequence
from numbers import Integral

from takeapart.model.errors import InputError, PlanError, Problem
from takeapart.model.line import Line
from takeapart.model.numbers import describe
from takeapart.model.plan import Plan
from takeapart.model.product import Product
from takeapart.model.result import Result
from takeapart.simulation.experiment import BATCHES, run_experiment, units_to_trust
from takeapart.simulation.figures import Simulation
from takeapart.simulation.stations import stations_of
from takeapart.simulation.work import Work

# They give the interval to about a quarter of a percent, in under a second.
DEFAULT_UNITS = 100_000

# The least and the most of each setting. A billion units take an hour, and a full buffer takes memory.
_RANGES = {"buffer": (0, 1_000_000), "units": (BATCHES, 1_000_000_000), "seed": (0, 2**64 - 1)}
_PERCENTS_DONE = (50, 90, 95)


def simulate(
    result: Result, pick: str | int | None = None, *, buffer: int = 0, units: int = DEFAULT_UNITS, seed: int = 0
) -> Simulation:
    """Runs units through one plan of a result, drawing each step's time from a gamma distribution.

    Args:
        pick: A rule of `Result.pick`; by default the richest plan.
        buffer: The places between two stations.
        units: How many are counted, after a warm-up.
        seed: The same seed gives the same figures.

    Raises `PlanError` if no plan meets the rule, or if the plan removes nothing.
    """
    if not isinstance(result, Result):
        hint = "Use takeapart.solve for a product, or takeapart.read_result for a file."
        raise InputError(f"simulate takes a Result, got {type(result).__name__}. {hint}")
    return simulate_plan(result.pick(pick), result.product, buffer=buffer, units=units, seed=seed)


def simulate_plan(
    plan: Plan, product: Product, *, buffer: int = 0, units: int = DEFAULT_UNITS, seed: int = 0
) -> Simulation:
    if problems := list(_out_of_range(buffer=buffer, units=units, seed=seed)):
        raise InputError(*problems)
    if not plan.sequence:
        raise PlanError("the picked plan removes nothing, so there is nothing to simulate.")
    buffer, units, seed = int(buffer), int(units), int(seed)
    stations, is_line = stations_of(plan, product), isinstance(plan, Line)
    interval, error, working, blocked, starved, overrun = run_experiment(stations, buffer, units, seed)
    return Simulation(
        units=units,
        buffer=buffer,
        seed=seed,
        time_unit=product.time_unit,
        cycle_time=plan.cycle_time if isinstance(plan, Line) else plan.time,
        interval=interval,
        interval_range=(max(interval - error, 0.0), interval + error),
        workers=tuple(station.workers for station in stations),
        working=working,
        blocked=blocked,
        starved=starved,
        overrun=overrun,
        done_within={} if is_line else {each: stations[0].time_within(each / 100) for each in _PERCENTS_DONE},
        notices=tuple(_notices(stations, buffer, units)),
    )


def _out_of_range(**settings: object) -> Iterator[Problem]:
    for name, value in settings.items():
        least, most = _RANGES[name]
        if isinstance(value, bool) or not isinstance(value, Integral) or not least <= int(value) <= most:
            yield Problem(name, f"expected a whole number from {least} to {most:,}, got {describe(value)}.")


def _notices(stations: Sequence[Work], buffer: int, units: int) -> Iterator[str]:
    if not any(station.varies for station in stations):
        yield "no step of this plan has a spread, so every unit takes the same time."
    elif units < (enough := units_to_trust(stations, buffer)):
        yield f"{units:,} units are few for this plan, so the confidence interval may be too narrow. Run {enough:,}."
    if buffer and len(stations) == 1:
        yield "there is only one station, so a buffer changes nothing."
