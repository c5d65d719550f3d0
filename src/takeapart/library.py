"""`solve` and its result as a Python program gets them: with keywords, Ctrl-C, and pictures for a notebook."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import fields
from decimal import Decimal
from os import PathLike
from typing import Any

from takeapart.model import result as model
from takeapart.model.options import DEFAULT_MEMORY_LIMIT, Options
from takeapart.model.plan import Plan
from takeapart.model.product import Product
from takeapart.solvers.clock import Progress
from takeapart.solvers.interrupts import HeldInterrupt
from takeapart.solvers.solve import WarmStart, solve_with

Number = float | Decimal


class Result(model.Result):
    """A front and how it was found. `plans` is sorted by rising time, and profit rises strictly with it."""

    def plot(self, axes: Any = None) -> Any:
        """The front as a picture that a notebook shows, and whose `str` is SVG; or drawn on Matplotlib `axes`."""
        from takeapart.report.notebook import Picture, draw_on

        return Picture(self) if axes is None else draw_on(axes, self)

    def plot_loads(self, line: Plan | str | int = "profit", axes: Any = None) -> Any:
        """The chart of loads of one line, or of the one that a rule of `pick` chooses; as `plot` gives the front."""
        from takeapart.report.notebook import plot_loads

        return plot_loads(self, line, axes)

    def _repr_html_(self) -> str:
        from takeapart.report.notebook import html_table

        return html_table(self)


def _with_pictures(result: model.Result) -> Result:
    return Result(**{field.name: getattr(result, field.name) for field in fields(result)})


def read_result(path: str | PathLike[str]) -> Result:
    """The result in a JSON file that `write` or `--out` saved."""
    from takeapart.formats import sources

    return _with_pictures(sources.read_result(path))


def solve(
    product: Product,
    *,
    method: str = "auto",
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    memory_limit: int = DEFAULT_MEMORY_LIMIT,
    population: int | None = None,
    b1: int | None = None,
    b2: int | None = None,
    b3: int | None = None,
    require: Iterable[str] = (),
    complete: bool = False,
    stuck: Iterable[str] = (),
    missing: Iterable[str] = (),
    done: Iterable[str] = (),
    within: Number | None = None,
    budget: Mapping[str, Number | None] | None = None,
    tool_change: Number | None = None,
    direction_change: Number | None = None,
    cycle_time: Number | None = None,
    stations: int | None = None,
    at: Mapping[str, int] | None = None,
    confidence: Number | str | None = None,
    parallel: bool = True,
    warm_start: WarmStart = None,
    progress: Callable[[Progress], object] | None = None,
    stop: Callable[[], bool] | None = None,
) -> Result:
    """The front of a product: one plan for each (profit, time) pair that no plan found beats.

    Args:
        method: "auto", "exact", "search", "scatter", "weighted", "nsga2" or "cpsat".
        time_limit: Seconds of solving; 10 by default for "auto" and "search". A proof ends the run sooner.
        iterations: Generations, or rounds of search. It cancels the default time limit, and then the same
            `seed` and `workers` give the same plans on every run.
        workers: Threads; all cores by default.
        memory_limit: The most memory that a proof may take, in MB.
        population, b1, b2, b3: The published methods' population and the three parts of their reference set.
        require, complete: Parts that must come out; or all that can.
        stuck, missing, done: Parts that stay in; that are not there; that every plan starts with, in order.
        within: Keeps plans of at most this time.
        budget, tool_change, direction_change: Replace the product's budgets and the times of its changes.
        cycle_time, stations: Either or both ask for lines in place of plans for one worker.
        at: Fixes steps at stations of the line, which count from 1.
        confidence: Adds a margin to each load, so that a station keeps to the cycle time with this probability.
        parallel: Whether several workers may share a station where a step outlasts the cycle time.
        warm_start: An earlier result, or plans or sequences, for "auto", "exact" and "search" to start from.
        progress: Called a few times a second.
        stop: Asked a few times a second. Once it returns True, the run ends with the plans found so far.

    Ctrl-C ends the run in the same way, and then raises KeyboardInterrupt, whose `result` holds those plans.
    """
    given = {
        "method": method,
        "time_limit": time_limit,
        "iterations": iterations,
        "seed": seed,
        "workers": workers,
        "memory_limit": memory_limit,
        "population": population,
        "b1": b1,
        "b2": b2,
        "b3": b3,
        "require": require,
        "complete": complete,
        "stuck": stuck,
        "missing": missing,
        "done": done,
        "within": within,
        "budget": budget,
        "tool_change": tool_change,
        "direction_change": direction_change,
        "cycle_time": cycle_time,
        "stations": stations,
        "at": at,
        "confidence": confidence,
        "parallel": parallel,
    }
    options = Options(**{key: value for key, value in given.items() if value is not None})
    with HeldInterrupt(progress, stop) as held:
        found = solve_with(product, options, warm_start=warm_start, progress=held.progress, stop=held.stop)
        held.result = result = _with_pictures(found)
    return result
