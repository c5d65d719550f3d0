"""The checks that span a whole product: ids, resources, matrix shapes, loops and the size of totals."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from typing import TYPE_CHECKING

from takeapart.model.channels import Channel, channels
from takeapart.model.errors import Path, Problem, listing, quote, suggest
from takeapart.model.matrix import Matrix
from takeapart.model.numbers import LARGEST, LARGEST_TOTAL, millionths
from takeapart.model.precedence import loops

if TYPE_CHECKING:
    from takeapart.model.product import Product

# A suggestion compares a word with every id, which is too slow to do for thousands of faults.
MOST_SUGGESTIONS = 20


def find_problems(product: Product) -> Iterator[Problem]:
    references = [*_repeated_ids(product), *_unknown_ids(product), *_empty_groups(product)]
    figures = [*_unknown_resources(product), *_matrix_shapes(product)]
    yield from references or _loops(product)
    yield from _self_obstructions(product)
    yield from figures or _overflows(product)


def resource_named(name: str, known: Collection[str]) -> str:
    """The one known resource that `name` spells in any letter case; else `name` itself."""
    alike = [each for each in known if each.casefold() == name.casefold()]
    return alike[0] if len(alike) == 1 else name


def no_resource(name: str, known: Collection[str]) -> str:
    others = f" The product has {listing(map(quote, known))}." if known else " The product has none."
    return f"no resource {quote(name)}.{suggest(name, known) or others}"


def _repeated_ids(product: Product) -> Iterator[Problem]:
    seen = set()
    for index, part in enumerate(product.parts):
        if part.id in seen:
            message = f"the id {quote(part.id)} is repeated. Give each part its own."
            yield Problem("", message, ("parts", index, "id"))
        seen.add(part.id)


def _mentions(product: Product) -> Iterator[tuple[str, Path]]:
    for index, part in enumerate(product.parts):
        yield from ((earlier, ("parts", index, "after")) for earlier in part.after)
        yield from ((member, ("parts", index, "after_any")) for group in part.after_any for member in group)
    for index, obstruction in enumerate(product.obstructions):
        yield obstruction.part, ("obstructions", index, "part")
        yield obstruction.by, ("obstructions", index, "by")


def _unknown_ids(product: Product) -> Iterator[Problem]:
    ids = dict.fromkeys(part.id for part in product.parts)
    unknown = ((name, path) for name, path in _mentions(product) if name not in ids)
    for count, (name, path) in enumerate(unknown):
        yield Problem("", f"no part {quote(name)}.{suggest(name, ids) if count < MOST_SUGGESTIONS else ''}", path)


def _empty_groups(product: Product) -> Iterator[Problem]:
    for index, part in enumerate(product.parts):
        if () in part.after_any:
            yield Problem("", "a group is empty, so nothing can meet it.", ("parts", index, "after_any"))


def _self_obstructions(product: Product) -> Iterator[Problem]:
    for index, obstruction in enumerate(product.obstructions):
        if obstruction.part == obstruction.by:
            message = f"{quote(obstruction.part)} cannot obstruct itself. Add the delay to its time."
            yield Problem("", message, ("obstructions", index, "by"))


def _loops(product: Product) -> Iterator[Problem]:
    index_of = {part.id: index for index, part in enumerate(product.parts)}
    for loop in loops(product.parts):
        chain = [quote(name) for name in [*loop[1:], loop[0]]]
        if len(chain) > 30:
            chain[15:-5] = [f"... ({len(chain) - 20} more parts)"]
        message = f"precedence loop: {quote(loop[0])} needs {', which needs '.join(chain)}. Break one of these links."
        index = index_of[loop[0]]
        field = "after" if loop[1 % len(loop)] in product.parts[index].after else "after_any"
        yield Problem("", message, ("parts", index, field))


def _unknown_resources(product: Product) -> Iterator[Problem]:
    users: list[tuple[Iterable[str], Path]] = [(p.uses, ("parts", index)) for index, p in enumerate(product.parts)]
    users += [(getattr(product, key).uses, (key,)) for key in ("changeover", "tool_change", "direction_change")]
    for names, path in users:
        for name in names:
            if name not in product.resources:
                mend = suggest(name, product.resources) or ' List it under "resources", with a budget or null.'
                yield Problem("", f"no resource {quote(name)}.{mend}", (*path, "uses", name))


def _matrix_shapes(product: Product) -> Iterator[Problem]:
    size, given = len(product.parts), product.changeover
    matrices: dict[Path, Matrix | None] = {("time",): given.time, ("cost",): given.cost}
    matrices |= {("uses", name): matrix for name, matrix in given.uses.items()}
    for path, matrix in matrices.items():
        if matrix is None:
            continue
        if len(matrix) != size:
            yield Problem("", f"expected {size} rows, one for each part, got {len(matrix)}.", ("changeover", *path))
            continue
        for index, row in enumerate(matrix.rows):
            if len(row) != size:
                message = f"expected {size} columns, one for each part, got {len(row)}."
                yield Problem("", message, ("changeover", *path, index))
                break


def _reach(channel: Channel) -> int:
    """No plan's total in this channel is farther from zero."""
    changes = (len(channel.own) - 1) * (abs(channel.tool_change) + abs(channel.direction_change))
    rows = (row[:index] + row[index + 1 :] for index, row in enumerate(channel.matrix.rows if channel.matrix else ()))
    return sum(map(abs, channel.own)) + changes + sum(max(max(row), -min(row)) for row in rows if row)


def _overflows(product: Product) -> Iterator[Problem]:
    residuals = sum(abs(millionths(part.residual)) * part.quantity for part in product.parts)
    delays = sum(millionths(obstruction.time) for obstruction in product.obstructions)
    extras = [("money", residuals), ("time", delays), *((f"use of {quote(name)}", 0) for name in product.resources)]
    for channel, (noun, extra) in zip(channels(product), extras, strict=True):
        if _reach(channel) + extra > LARGEST_TOTAL:
            yield Problem("", f"the total {noun} would overflow: it could pass {LARGEST:,}. Use a larger unit.")
