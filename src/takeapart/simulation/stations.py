"""A plan as the work at each of its stations."""

from collections.abc import Mapping, Sequence

import numpy as np

from takeapart.model.line import Line, size_of
from takeapart.model.numbers import SCALE, millionths
from takeapart.model.parts import step_name
from takeapart.model.plan import Plan, Step
from takeapart.model.product import Product
from takeapart.model.ways import removals
from takeapart.simulation.work import Work


def stations_of(plan: Plan, product: Product) -> list[Work]:
    """One worker's plan is a single station without the return, and its time is the cycle time."""
    spreads = {step.name: float(step.figures.spread or 0) for step in removals(product.parts)}
    if not isinstance(plan, Line):
        return [_work(plan.steps, spreads, 1, 0, millionths(plan.exact.time))]
    cycle_time = millionths(size_of(plan).cycle_time)
    return [_work(each.steps, spreads, each.workers, each.return_time, cycle_time) for each in plan.workstations]


def overruns(plan: Plan, product: Product) -> tuple[float, ...]:
    """For each station, the share of units whose work there takes longer than its workers x the cycle time.

    It is worked out from the distributions that a simulation draws from, so it takes no seed and hardly any time.
    """
    return tuple(station.share_over(station.allowed) for station in stations_of(plan, product))


def _work(steps: Sequence[Step], spreads: Mapping[str, float], workers: int, return_time: float, cycle: int) -> Work:
    """Fixed times are added up as millionths, so that a station that is exactly full does not overrun."""
    fixed, shapes, scales = millionths(return_time), [], []
    for step in steps:
        fixed += millionths(step.changeover) + millionths(step.delay)
        if step.time and (variance := step.quantity * spreads[step_name(step.part, step.way)] ** 2):
            shapes.append(step.time**2 / variance)
            scales.append(variance / step.time)
        else:
            fixed += millionths(step.time)
    return Work(workers, fixed / SCALE, np.array(shapes), np.array(scales), workers * cycle / SCALE)
