"""The checks that span a whole product: ids, resources, matrix shapes, loops and the size of totals."""

from collections.abc import Collection, Iterable, Iterator
from itertools import pairwise

from takeapart.model.assemblies import Tree, nesting_problems
from takeapart.model.channels import LOSS, Channel, channels, openings, residuals
from takeapart.model.description import Description
from takeapart.model.errors import Path, Problem, listing, quote, suggest
from takeapart.model.matrix import Matrix
from takeapart.model.numbers import LARGEST, LARGEST_TOTAL, millionths
from takeapart.model.parts import best_value, step_name
from takeapart.model.precedence import loops
from takeapart.model.references import MOST_SUGGESTIONS as MOST_SUGGESTIONS
from takeapart.model.references import parts_and_ways, reference_problems
from takeapart.model.ways import Removal, removals


def find_problems(product: Description) -> Iterator[Problem]:
    structure = list(reference_problems(product)) or list(nesting_problems(product.parts))
    figures = [*_unknown_resources(product), *_matrix_shapes(product)]
    yield from structure or _loops(product)
    yield from _wrong_obstructions(product)
    yield from figures
    # Totals need the number of pieces, which is not known while the assemblies are in doubt.
    if not figures and not (structure and any(part.inside is not None for part in product.parts)):
        yield from _overflows(product)


def resource_named(name: str, known: Collection[str]) -> str:
    """The one known resource that `name` spells in any letter case; else `name` itself."""
    alike = [each for each in known if each.casefold() == name.casefold()]
    return alike[0] if len(alike) == 1 else name


def no_resource(name: str, known: Collection[str]) -> str:
    others = f" The product has {listing(map(quote, known))}." if known else " The product has none."
    return f"no resource {quote(name)}.{suggest(name, known) or others}"


def _wrong_obstructions(product: Description) -> Iterator[Problem]:
    by_id = {part.id: part for part in product.parts}
    named = {step_name(part.id, way): part for part in product.parts for way in part.ways} | by_id
    for index, obstruction in enumerate(product.obstructions):
        part, by = named.get(obstruction.part), by_id.get(obstruction.by)
        if part is None or by is None:
            continue
        if part.id == by.id:
            message = f"{quote(part.id)} cannot obstruct itself. Add the delay to its time."
            yield Problem("", message, ("obstructions", index, "by"))
        elif part.inside != by.inside:
            here, there = ("no assembly" if each.inside is None else quote(each.inside) for each in (part, by))
            message = f"{quote(part.id)} is inside {here}, and {quote(by.id)} inside {there}."
            rule = "The two parts of an obstruction must lie directly in the same assembly, or both in none."
            yield Problem("", f"{message} {rule}", ("obstructions", index, "by"))


def _loops(product: Description) -> Iterator[Problem]:
    for loop in loops(product.parts):
        chain = [quote(step.name) for step in [*loop[1:], loop[0]]]
        if len(chain) > 30:
            chain[15:-5] = [f"... ({len(chain) - 20} more parts)"]
        links = f"{quote(loop[0].name)} needs {', which needs '.join(chain)}"
        nested = any(step.figures.inside == needed.figures.id for step, needed in pairwise([*loop, loop[0]]))
        mend = "A part needs the assembly that it is inside. " if nested else ""
        path = _link_path(product, loop[0], loop[1 % len(loop)])
        yield Problem("", f"precedence loop: {links}. {mend}Break one of these links.", path)


def _link_path(product: Description, step: Removal, needed: Removal) -> Path:
    """Where it is written that one step needs another."""
    part, names = product.parts[step.part], {needed.name, needed.figures.id}
    if not names.isdisjoint(part.after):
        return "parts", step.part, "after"
    if part.inside in names:
        return "parts", step.part, "inside"
    if step.way is None or not all(map(names.isdisjoint, part.after_any)):
        return "parts", step.part, "after_any"
    return "parts", step.part, "ways", step.way, "after_any" if names.isdisjoint(step.figures.after) else "after"


def _unknown_resources(product: Description) -> Iterator[Problem]:
    users: list[tuple[Iterable[str], Path]] = [(each.uses or (), path) for each, path in parts_and_ways(product)]
    users += [(getattr(product, key).uses, (key,)) for key in ("changeover", "tool_change", "direction_change")]
    for names, path in users:
        for name in names:
            if name not in product.resources:
                mend = suggest(name, product.resources) or ' List it under "resources", with a budget or null.'
                yield Problem("", f"no resource {quote(name)}.{mend}", (*path, "uses", name))


def _matrix_shapes(product: Description) -> Iterator[Problem]:
    size, given = len(product.parts), product.changeover
    matrices: dict[Path, Matrix | None] = {("time",): given.time, ("cost",): given.cost}
    matrices[("return_time",)] = given.return_time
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


def _reach(channel: Channel, ways: list[int]) -> int:
    """No total in this channel is farther from zero, even one that takes every step. `ways` is for each part."""
    changes = (len(channel.own) - 1) * (abs(channel.tool_change) + abs(channel.direction_change))
    rows = (row[:index] + row[index + 1 :] for index, row in enumerate(channel.matrix.rows if channel.matrix else ()))
    matrix = sum(max(max(row), -min(row)) * count for row, count in zip(rows, ways, strict=False) if row)
    return sum(map(abs, channel.own)) + changes + matrix


def _overflows(product: Description) -> Iterator[Problem]:
    money = sum(map(abs, residuals(product))) + sum(map(abs, openings(product)))
    ways = [len(part.ways) or 1 for part in product.parts]
    count = {part.id: len(part.ways) or 1 for part in product.parts}
    delays = sum(millionths(o.time) * count.get(o.part, 1) * count.get(o.by, 1) for o in product.obstructions)
    returns = sum(map(max, product.changeover.return_time.rows)) if product.changeover.return_time else 0
    extras = [
        ("money", money),
        ("time", delays + returns),
        *((f"use of {quote(name)}", 0) for name in product.resources),
    ]
    for number, (channel, (noun, extra)) in enumerate(zip(channels(product), extras, strict=True)):
        if _reach(channel, ways) + extra > LARGEST_TOTAL:
            figures = _largest_money(product) if number == LOSS else channel.own
            yield _overflow(product, figures, f"the total {noun} would overflow: it could pass {LARGEST:,}.")


def _largest_money(product: Description) -> list[int]:
    """For all pieces of each step. Its loss will not do, since a revenue and a residual value can cancel there."""
    pieces, largest = Tree(product.parts).pieces(), []
    for _, index, _, part in removals(product.parts):
        amounts = [part.best_revenue, part.cost, part.residual]
        if part.whole is not None:
            amounts.append(best_value(part.whole))
        largest.append(max(abs(millionths(amount)) for amount in amounts) * pieces[index])
    return largest


def _overflow(product: Description, figures: list[int], message: str) -> Problem:
    """Quantities that multiply are easily overlooked, so the part is named if the largest figure comes of them."""
    largest, part = max(zip(figures, (step.part for step in removals(product.parts)), strict=True))
    pieces = Tree(product.parts).pieces()[part]
    if pieces > product.parts[part].quantity:
        cause = f"Multiplied by those of the assemblies around it, this quantity makes {pieces:,} pieces."
    elif pieces > 1 and largest > LARGEST_TOTAL:
        cause = f"The part's figures are multiplied by this quantity, {pieces:,}."
    else:
        return Problem("", f"{message} Use a larger unit.")
    return Problem("", f"{message} {cause} Correct it, or use a larger unit.", ("parts", part, "quantity"))
