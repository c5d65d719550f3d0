"""The lines that runs start from: built afresh, or an earlier one made to suit a goal."""

from typing import NamedTuple

import numpy as np

from takeapart.model.channels import LOSS, TIME
from takeapart.solvers.compiled.jit import Ints
from takeapart.solvers.line.search.kernels.figures import NONE
from takeapart.solvers.line.search.packing import Packed


class Start(NamedTuple):
    """What `lay` is given."""

    steps: Ints
    stations: Ints


def unplaced(steps: Ints) -> Start:
    return Start(steps, np.full(len(steps), NONE, np.int64))


def greedy_order(packed: Packed, random: np.random.Generator, noise: float) -> Ints:
    """First what is required, and then what leads to the best rate of profit, each rate blurred by `noise`.

    A step is charged a share of what it takes to get at, by the cheapest member of each need.
    """
    figures = packed.figures
    size, required = figures.size, figures.steps["required"][:-1] > 0
    blur = np.exp(noise * random.standard_normal(size))
    times, losses = (figures.own[:, TIME] + 1.0).tolist(), figures.own[:, LOSS].astype(float).tolist()
    shares = (np.where(required, 0.0, blur) / np.sqrt(packed.fan_out.clip(1))).tolist()
    tastes, links = (figures.own[:, TIME] * blur).tolist(), []
    for step, members in packed.earlier_needs:
        member = min(members, key=lambda each: times[each] * shares[each] + tastes[each])
        times[step] += shares[member] * times[member]
        losses[step] += shares[member] * max(losses[member], 0.0)
        links.append((step, member))
    rates = (-np.array(losses) / times * blur).tolist()
    urgency = np.where(required, (figures.own[:, TIME] + 1.0) * blur, 0.0).tolist()
    for step, member in reversed(links):
        rates[member] = max(rates[member], rates[step])
        if urgency[step]:
            urgency[member] = max(urgency[member], urgency[step] + tastes[member])
    order = np.lexsort((np.where(urgency, 0, np.negative(rates)), np.negative(urgency)))
    return order[(np.array(urgency) + np.maximum(rates, 0))[order] > 0]


def completed(packed: Packed, start: Start) -> Start:
    """With the required steps that it lacks, and with each step no later than a fixed one that needs it."""
    figures, (steps, stations) = packed.figures, start
    lacking = figures.steps["required"][:-1] > 0
    lacking[steps] = False
    rest = unplaced(np.flatnonzero(lacking))
    steps, stations = np.concatenate([steps, rest.steps]), np.concatenate([stations, rest.stations])
    return Start(steps, np.where(stations == NONE, NONE, np.minimum(stations, packed.latest(steps))))


def resized(start: Start, listed: int, wanted: int, random: np.random.Generator, *, at_end: bool) -> Start:
    """A line of `listed` stations, with empty ones put in or with neighbours merged until it has `wanted`."""
    steps, stations = start
    if wanted >= listed:
        gaps = np.full(wanted - listed, listed) if at_end else np.sort(random.integers(0, listed + 1, wanted - listed))
        return Start(steps, stations + gaps.searchsorted(stations, "right"))
    if at_end:
        return Start(steps, np.where(stations < wanted, stations, NONE))
    merged = np.sort(1 + random.permutation(listed - 1)[: listed - wanted])
    return Start(steps, stations - merged.searchsorted(stations, "right"))
