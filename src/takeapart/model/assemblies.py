"""Which parts lie inside which, and how many pieces of each that makes."""

from collections.abc import Iterator, Sequence

from takeapart.model.errors import Problem, quote
from takeapart.model.numbers import LARGEST
from takeapart.model.parts import Part
from takeapart.model.ways import removals

# Far deeper than any bill of materials, and shallow enough to draw and to follow by recursion.
MOST_LEVELS = 100


class Tree:
    """The assemblies of a product, by the index of a part."""

    def __init__(self, parts: Sequence[Part]) -> None:
        index = {part.id: number for number, part in enumerate(parts)}
        self.parts = parts
        self.holder = [None if part.inside is None else index[part.inside] for part in parts]
        self.contents: list[list[int]] = [[] for _ in parts]  # directly inside
        for part, holder in enumerate(self.holder):
            if holder is not None:
                self.contents[holder].append(part)
        # Each assembly stands before its contents. A part inside itself, and whatever it holds, is never reached.
        self.top_down = [part for part, holder in enumerate(self.holder) if holder is None]
        for part in self.top_down:
            self.top_down.extend(self.contents[part])

    def pieces(self) -> list[int]:
        """How many of each part the whole product holds."""
        counts = [part.quantity for part in self.parts]
        for assembly in self.top_down:
            for part in self.contents[assembly]:
                counts[part] *= counts[assembly]
        return counts

    def with_contents(self, values: Sequence[int]) -> list[int]:
        """For each part, its value plus those of all that is inside it, at any depth."""
        sums = list(values)
        for assembly in reversed(self.top_down):
            for part in self.contents[assembly]:
                sums[assembly] += sums[part]
        return sums

    def around(self, part: int) -> Iterator[int]:
        """The assemblies that hold a part, from the inside out."""
        holder = self.holder[part]
        while holder is not None:
            yield holder
            holder = self.holder[holder]


def nesting_problems(parts: Sequence[Part]) -> Iterator[Problem]:
    """The ids must be distinct, and every `inside` must name one."""
    tree = Tree(parts)
    yield from _inside_themselves(tree)
    # Nothing is said of the contents of a part that is at fault already.
    queue = [(part, 1, parts[part].quantity) for part, holder in enumerate(tree.holder) if holder is None]
    for part, level, pieces in queue:
        if level > MOST_LEVELS:
            message = f"the part is at level {level}, and the limit on nesting is {MOST_LEVELS} levels."
            yield Problem("", message, ("parts", part, "inside"))
        elif level > 1 and pieces > LARGEST:
            message = f"multiplied by those of the assemblies around it, the quantity would overflow: {LARGEST:,}"
            mend = "Give the pieces in one assembly."
            yield Problem("", f"{message} pieces is the most. {mend}", ("parts", part, "quantity"))
        else:
            queue += [(inner, level + 1, pieces * parts[inner].quantity) for inner in tree.contents[part]]
    yield from _wholes_of_nothing(tree)


def _inside_themselves(tree: Tree) -> Iterator[Problem]:
    seen = set(tree.top_down)
    for first in range(len(tree.parts)):
        trail: list[int] = []
        current: int | None = first
        while current is not None and current not in seen:
            seen.add(current)
            trail.append(current)
            current = tree.holder[current]
        if current is not None and current in trail:
            name, *others = (quote(tree.parts[part].id) for part in trail[trail.index(current) :])
            if len(others) > 8:
                others[4:-1] = [f"... ({len(others) - 5} more parts)"]
            chain = f": it is inside {', which is inside '.join([*others, name])}" if others else ""
            yield Problem("", f"{name} is inside itself{chain}. Correct its assembly.", ("parts", current, "inside"))


def _wholes_of_nothing(tree: Tree) -> Iterator[Problem]:
    paths = {}
    for _, part, way, figures in removals(tree.parts):
        if figures.whole is not None and not tree.contents[part]:
            own = way is None or tree.parts[part].whole is not None
            paths[part] = ("parts", part, "whole") if own else ("parts", part, "ways", str(way), "whole")
    for path in paths.values():
        yield Problem("", '"whole" is for an assembly, and no part is inside this one. Give it as "revenue".', path)
