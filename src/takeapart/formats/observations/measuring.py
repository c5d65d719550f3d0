"""What the observations of each step come to."""

import math
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from statistics import fmean, median, stdev
from typing import NamedTuple

from takeapart.formats.files import read_bytes
from takeapart.formats.observations.log import Log, Observation, read_log
from takeapart.formats.reading import FileInMemory, name_of
from takeapart.formats.tables.findings import Findings
from takeapart.model.assemblies import Tree
from takeapart.model.errors import InputError, Problem, inside, noted_in, quote
from takeapart.model.numbers import decimal, millionths, with_unit
from takeapart.model.product import Product
from takeapart.model.ways import removals

# Real times scatter by up to 80% of their mean, and three that happen to agree say little. So an observation is far
# only if it is both this many times the median, or as many times less, and this many median deviations from it.
_FAR_RATIO, _FAR_DEVIATIONS = 2.5, 8
# Of two observations, neither is the odd one.
_FEWEST_TO_COMPARE = 3
# More notices than this would hide the others.
_MOST_FAR = 10


class Measured(NamedTuple):
    observations: int
    mean: float  # for all pieces of the step, less the overhead
    deviation: float | None  # likewise; None for a single observation
    time: Decimal  # of one piece
    spread: Decimal | None


class Measurements(NamedTuple):
    steps: dict[str, Measured]  # those that were observed, in the product's order
    time_unit: str | None  # the product's; or where it has none, the log's
    notices: tuple[str, ...]


def measure(product: Product, file: Path | FileInMemory, encoding: str | None = None) -> Measurements:
    """The statistics of a log. Its problems and notices carry its name."""
    findings, pieces = Findings(), Tree(product.parts).pieces()
    try:
        log = read_log(read_bytes(file) if isinstance(file, Path) else file.content, product, encoding, findings)
        observed = (step for step in removals(product.parts) if step.name in log.observations)
        steps = {step.name: _measured(log.observations[step.name], pieces[step.part]) for step in observed}
    except InputError as error:
        raise inside(place_of(file), error) from None
    far = list(_far_observations(log))
    if len(far) > _MOST_FAR:
        far[_MOST_FAR - 1 :] = [f"{len(far) - _MOST_FAR + 1:,} more observations are far from the rest, and are kept."]
    notices = tuple(noted_in(place_of(file), notice) for notice in (*findings.notices, *far))
    return Measurements(steps, log.time_unit, notices)


def place_of(file: Path | FileInMemory) -> str:
    return f"the log {name_of(file)}"


def _measured(observations: list[Observation], pieces: int) -> Measured:
    """Pieces vary independently, so their variances add up, as their times do."""
    times = [each.time for each in observations]
    mean = max(fmean(times), 0.0)
    deviation = stdev(times) if len(times) > 1 else None
    try:
        spread = None if deviation is None else decimal(millionths(deviation / math.sqrt(pieces)))
        return Measured(len(times), mean, deviation, decimal(millionths(mean / pieces)), spread)
    except ValueError as error:
        raise InputError(Problem(max(observations).place, str(error))) from None


def _far_observations(log: Log) -> Iterator[str]:
    for step, observations in log.observations.items():
        middle = median(each.time for each in observations)
        if len(observations) < _FEWEST_TO_COMPARE or middle <= 0:
            continue
        reach = _FAR_DEVIATIONS * median(abs(each.time - middle) for each in observations)
        for time, place in observations:
            if abs(time - middle) > reach and not middle / _FAR_RATIO <= time <= middle * _FAR_RATIO:
                rest = f"the other times of {quote(step)}, whose median is {with_unit(middle, log.time_unit)}"
                mend = "It is kept; delete the row if it is a slip."
                yield f"{place}: {with_unit(time, log.time_unit)} is far from {rest}. {mend}"
