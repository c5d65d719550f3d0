"""A station as the blocks that a chart of loads stacks. The page's script lays out the same."""

from collections.abc import Collection, Iterator
from typing import Literal, NamedTuple

from takeapart.model.line import Station
from takeapart.model.parts import step_name
from takeapart.model.product import Product
from takeapart.model.ways import removals

Kind = Literal["step", "fixed step", "changeover", "delay", "margin", "idle"]


class Block(NamedTuple):
    kind: Kind
    time: float
    name: str = ""  # of a step


def fixed_steps(product: Product) -> set[str]:
    return {step.name for step in removals(product.parts) if step.figures.fixed_station}


def blocks_of(station: Station, fixed: Collection[str]) -> list[Block]:
    """From the bottom up. They add up to workers x the cycle time."""
    return [block for block in _every_block(station, fixed) if block.time]


def _every_block(station: Station, fixed: Collection[str]) -> Iterator[Block]:
    for step in station.steps:
        yield Block("changeover", step.changeover)
        yield Block("delay", step.delay)
        yield Block("fixed step" if step_name(step.part, step.way) in fixed else "step", step.time, step.name)
    yield Block("changeover", station.return_time)
    yield Block("margin", station.margin)
    yield Block("idle", station.idle_time)
