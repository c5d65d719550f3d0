"""A product's figures as whole millionths, one channel for each thing that a plan adds up."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from takeapart.model.matrix import Matrix
from takeapart.model.numbers import millionths

if TYPE_CHECKING:
    from takeapart.model.product import Product

# Every channel is better when it is lower, so money is counted as loss: the profit given up against leaving all in.
LOSS, TIME, FIRST_RESOURCE = 0, 1, 2


class Channel(NamedTuple):
    own: list[int]  # for each part, what removing it adds
    matrix: Matrix | None
    tool_change: int
    direction_change: int


def channels(product: Product) -> Iterator[Channel]:
    """Loss, time, and then each resource. Obstructions add to time and are not included."""
    parts, matrices, tool, direction = product.parts, product.changeover, product.tool_change, product.direction_change
    loss = [(millionths(p.cost) + millionths(p.residual) - millionths(p.best_revenue)) * p.quantity for p in parts]
    yield Channel(loss, matrices.cost, millionths(tool.cost), millionths(direction.cost))
    time = [millionths(part.time) * part.quantity for part in parts]
    yield Channel(time, matrices.time, millionths(tool.time), millionths(direction.time))
    for name in product.resources:
        use = [millionths(part.uses[name]) * part.quantity if name in part.uses else 0 for part in parts]
        changes = (millionths(change.uses.get(name, 0)) for change in (tool, direction))
        yield Channel(use, matrices.uses.get(name), *changes)


def setting(text: str | None) -> str:
    """A tool or a direction as it is compared: letter case and outer spaces do not count."""
    return (text or "").strip().casefold()
