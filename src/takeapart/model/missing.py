"""A product without the parts that are missing from it."""

from collections.abc import Collection
from typing import TypeVar

from takeapart.model.assemblies import Tree
from takeapart.model.description import Changeover
from takeapart.model.fields import FrozenDict
from takeapart.model.parts import Part, Way, best_value, step_name
from takeapart.model.product import Product
from takeapart.model.ways import by_way

PartOrWay = TypeVar("PartOrWay", Part, Way)


def without(product: Product, missing: Collection[str]) -> Product:
    """A missing part takes its contents with it. The copy is not checked again, and may have no parts."""
    tree, ids = Tree(product.parts), set(missing)
    gone = {index for index, part in enumerate(product.parts) if part.id in ids}
    incomplete = {assembly for index in gone for assembly in tree.around(index)}
    gone.update([index for index in range(len(product.parts)) if not gone.isdisjoint(tree.around(index))])
    lost = [product.parts[index] for index in gone]
    names = {step_name(part.id, way) for part in lost for way in (None, *part.ways)}

    kept = [index for index in range(len(product.parts)) if index not in gone]
    parts = []
    for index in kept:
        part = _freed(product.parts[index], names)
        if part.ways:
            ways = FrozenDict({name: _freed(way, names) for name, way in part.ways.items()})
            part = part.model_copy(update={"ways": ways})
        parts.append(_incomplete(part) if index in incomplete else part)
    obstructions = tuple(each for each in product.obstructions if names.isdisjoint((each.part, each.by)))
    time, cost, uses = product.changeover.time, product.changeover.cost, product.changeover.uses
    changeover = Changeover.model_construct(
        time=time and time.keep(kept),
        cost=cost and cost.keep(kept),
        uses=FrozenDict({name: matrix.keep(kept) for name, matrix in uses.items()}),
        return_time=product.changeover.return_time and product.changeover.return_time.keep(kept),
    )
    return product.model_copy(update={"parts": tuple(parts), "obstructions": obstructions, "changeover": changeover})


def _freed(each: PartOrWay, missing: set[str]) -> PartOrWay:
    after = tuple(name for name in each.after if name not in missing)
    return each.model_copy(update={"after": after, "after_any": tuple(filter(missing.isdisjoint, each.after_any))})


def _incomplete(assembly: Part) -> Part:
    """An assembly that has lost a part keeps its `whole` only where that is a fee. Each way is judged by itself."""

    def fee(part: Part) -> dict[str, object]:
        return {"whole": part.whole if part.whole is not None and best_value(part.whole) < 0 else None}

    if not assembly.ways:
        return assembly.model_copy(update=fee(assembly))
    ways = {name: way.model_copy(update=fee(by_way(assembly, name))) for name, way in assembly.ways.items()}
    return assembly.model_copy(update={"whole": None, "ways": FrozenDict(ways)})
