"""A product's figures as whole millionths, one channel for each thing that a plan adds up."""

from collections.abc import Iterator
from operator import sub
from typing import NamedTuple

from takeapart.model.assemblies import Tree
from takeapart.model.description import Description
from takeapart.model.matrix import Matrix
from takeapart.model.numbers import millionths
from takeapart.model.parts import best_value
from takeapart.model.ways import removals

# Every channel is better when it is lower, so money is counted as loss: the profit given up against leaving all in.
LOSS, TIME, FIRST_RESOURCE = 0, 1, 2


class Channel(NamedTuple):
    own: list[int]  # for each step, what taking it adds; an assembly that has a `whole` is taken to be sold whole
    matrix: Matrix | None  # by part
    tool_change: int
    direction_change: int


def channels(product: Description) -> Iterator[Channel]:
    """Loss, time, and then each resource. Obstructions and `openings` are not included."""
    matrices, tool, direction = product.changeover, product.tool_change, product.direction_change
    pieces = Tree(product.parts).pieces()
    steps = [(step.figures, pieces[step.part]) for step in removals(product.parts)]
    opened = [(millionths(p.cost) + millionths(p.residual) - millionths(p.best_revenue)) * n for p, n in steps]
    loss = list(map(sub, opened, openings(product)))
    yield Channel(loss, matrices.cost, millionths(tool.cost), millionths(direction.cost))
    time = [millionths(part.time) * count for part, count in steps]
    yield Channel(time, matrices.time, millionths(tool.time), millionths(direction.time))
    for name in product.resources:
        use = [millionths(part.uses[name]) * count if name in part.uses else 0 for part, count in steps]
        changes = (millionths(change.uses.get(name, 0)) for change in (tool, direction))
        yield Channel(use, matrices.uses.get(name), *changes)


def openings(product: Description) -> list[int]:
    """For each step, the loss of opening what it removed: its `whole`, less all that the `whole` replaces."""
    steps = removals(product.parts)
    losses = [0] * len(steps)
    if all(step.figures.whole is None for step in steps):
        return losses
    tree = Tree(product.parts)
    pieces = tree.pieces()
    own = residuals(product)
    with_contents = tree.with_contents(own)
    for number, (_, part, _, figures) in enumerate(steps):
        if figures.whole is not None:
            replaced = millionths(figures.best_revenue) * pieces[part] + with_contents[part] - own[part]
            losses[number] = millionths(best_value(figures.whole)) * pieces[part] - replaced
    return losses


def residuals(product: Description) -> list[int]:
    """For each part, what all its pieces are worth if they stay in."""
    pieces = Tree(product.parts).pieces()
    return [millionths(part.residual) * count for part, count in zip(product.parts, pieces, strict=True)]


def setting(text: str | None) -> str:
    """A tool or a direction as it is compared: letter case and outer spaces do not count."""
    return (text or "").strip().casefold()
