"""The checks on names: that each part and step has its own, and that every mention is of one that exists."""

from collections.abc import Iterator, Mapping

from takeapart.model.description import Description
from takeapart.model.errors import Path, Problem, listing, quote, suggest
from takeapart.model.parts import Part, Way, step_name

# A suggestion compares a word with every id, which is too slow to do for thousands of faults.
MOST_SUGGESTIONS = 20


def reference_problems(product: Description) -> Iterator[Problem]:
    yield from _repeated_names(product)
    yield from _unknown_names(product)
    for each, path in parts_and_ways(product):
        if () in each.after_any:
            yield Problem("", "a group is empty, so nothing can meet it.", (*path, "after_any"))


def parts_and_ways(product: Description) -> Iterator[tuple[Part | Way, Path]]:
    for index, part in enumerate(product.parts):
        yield part, ("parts", index)
        yield from ((way, ("parts", index, "ways", name)) for name, way in part.ways.items())


def no_way(name: str, parts: Mapping[str, Part]) -> str | None:
    """What to say about an unknown name, if it begins with a part's id and a slash."""
    for slash in reversed([place for place, character in enumerate(name[:1000]) if character == "/"]):
        if part := parts.get(name[:slash]):
            way = quote(name[slash + 1 :])
            if not part.ways:
                return f"no part {quote(name)}, and {quote(part.id)} has no ways."
            return f"{quote(part.id)} has no way {way}. It comes out by {listing(map(quote, part.ways), 'or')}."
    return None


def parts_only(name: str, part: Part) -> str:
    return f"{quote(name)} is a way, and only a part can be named here. Use {quote(part.id)}."


def _repeated_names(product: Description) -> Iterator[Problem]:
    ids: dict[str, int] = {}
    for index, part in enumerate(product.parts):
        if ids.setdefault(part.id, index) != index:
            message = f"the id {quote(part.id)} is repeated. Give each part its own."
            yield Problem("", message, ("parts", index, "id"))
    owners: dict[str, str] = {}
    for index, part in enumerate(product.parts):
        for way in part.ways:
            name = step_name(part.id, way)
            clash = f"{quote(name)} clashes with the name of the way {quote(way)} of {quote(part.id)}. Rename one."
            if name in ids:
                yield Problem("", f"the id {clash}", ("parts", ids[name], "id"))
            elif owners.setdefault(name, part.id) != part.id:
                yield Problem("", f"another part's step {clash}", ("parts", index, "ways", way))


def _mentions(product: Description) -> Iterator[tuple[str, Path]]:
    for each, path in parts_and_ways(product):
        yield from ((earlier, (*path, "after")) for earlier in each.after)
        yield from ((member, (*path, "after_any")) for group in each.after_any for member in group)
    for index, part in enumerate(product.parts):
        if part.inside is not None:
            yield part.inside, ("parts", index, "inside")
    for index, obstruction in enumerate(product.obstructions):
        yield obstruction.part, ("obstructions", index, "part")
        yield obstruction.by, ("obstructions", index, "by")


def _unknown_names(product: Description) -> Iterator[Problem]:
    parts = {part.id: part for part in product.parts}
    ways = {step_name(part.id, way): part for part in product.parts for way in part.ways}
    count = 0
    for name, path in _mentions(product):
        if name in parts:
            continue
        if name not in ways:
            hint = suggest(name, parts) if count < MOST_SUGGESTIONS else ""
            yield Problem("", no_way(name, parts) or f"no part {quote(name)}.{hint}", path)
            count += 1
        elif path[-1] in ("inside", "by"):
            yield Problem("", parts_only(name, ways[name]), path)
