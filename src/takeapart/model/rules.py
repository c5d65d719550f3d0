"""A product's rules and figures, in the form that a walk looks them up in."""

from collections.abc import Iterable

from takeapart.model.assemblies import Tree
from takeapart.model.channels import TIME, channels, openings, residuals, setting
from takeapart.model.errors import InputError, listing, quote, suggest
from takeapart.model.numbers import millionths
from takeapart.model.parts import Part
from takeapart.model.precedence import predecessors
from takeapart.model.product import Product
from takeapart.model.references import no_way
from takeapart.model.ways import removals


class Rules:
    """A product's rules and figures, looked up by the index of a step or of a part.

    A part without ways is one step, and a part with ways has one for each.
    """

    def __init__(self, product: Product) -> None:
        self.budgets = product.resources
        self.channels = list(channels(product))
        self.return_times = product.changeover.return_time

        # By part.
        self.parts = parts = product.parts
        self.part_index = {part.id: number for number, part in enumerate(parts)}
        self.tree = Tree(parts)
        self.holder = self.tree.holder
        self.pieces = self.tree.pieces()
        self.residuals = residuals(product)
        self.residual = sum(self.residuals)
        self.required = frozenset(number for number, part in enumerate(parts) if part.required)
        self.steps_of: list[list[int]] = [[] for _ in parts]

        # By step.
        self.removals = steps = removals(parts)
        self.names = [step.name for step in steps]
        self.index = {name: number for number, name in enumerate(self.names)}
        self.part_of = [step.part for step in steps]
        for number, part in enumerate(self.part_of):
            self.steps_of[part].append(number)
        self.has_rivals = len(steps) > len(parts)
        self.opening = openings(product)
        self.tools = _numbered(setting(step.figures.tool) for step in steps)
        self.directions = _numbered(setting(step.figures.direction) for step in steps)
        needs = [self._needs(step.figures) for step in steps]
        self.after = [after for after, _ in needs]
        self.groups = [groups for _, groups in needs]
        self.delays: list[dict[int, int]] = [{} for _ in steps]  # the obstructing part -> the time that it adds
        for obstruction in product.obstructions:
            for number in self.steps_named(obstruction.part):
                delays, by = self.delays[number], self.part_index[obstruction.by]
                delays[by] = delays.get(by, 0) + millionths(obstruction.time)

    def _needs(self, part: Part) -> tuple[frozenset[int], list[frozenset[int]]]:
        """The steps that must all be taken first, and the groups of which one step must."""
        earlier = [self.steps_named(name) for name in dict.fromkeys(predecessors(part))]
        groups = [frozenset(steps) for steps in earlier if len(steps) > 1]
        groups += [frozenset(step for name in group for step in self.steps_named(name)) for group in part.after_any]
        return frozenset(steps[0] for steps in earlier if len(steps) == 1), groups

    def needs(self, step: int) -> list[frozenset[int]]:
        """All of a step's precedence as groups, each of which must lose a member first."""
        return [*(frozenset([earlier]) for earlier in sorted(self.after[step])), *self.groups[step]]

    def parts_needed(self, step: int) -> set[int]:
        """The parts that must be out before a step, by whichever way."""
        groups = ({self.part_of[member] for member in group} for group in self.groups[step])
        return {self.part_of[each] for each in self.after[step]}.union(*(parts for parts in groups if len(parts) == 1))

    def changeover(self, channel: int, first: int, second: int, *, returning: bool = False) -> int:
        """What going from one step to another adds; `returning` from a station's last step to its first."""
        _, matrix, tool_change, direction_change = self.channels[channel]
        added = tool_change * (self.tools[first] != self.tools[second])
        added += direction_change * (self.directions[first] != self.directions[second])
        row, column = self.part_of[first], self.part_of[second]
        if returning and channel == TIME and self.return_times is not None:
            return added + self.return_times.rows[row][column]
        return added if matrix is None or row == column else added + matrix.rows[row][column]

    def knows(self, name: str) -> bool:
        return name in self.index or name in self.part_index

    def steps_named(self, name: str) -> list[int]:
        """`ID` means by any way, and `ID/WAY` by that one."""
        return [self.index[name]] if name in self.index else self.steps_of[self.part_index[name]]

    def shortest_names(self, steps: Iterable[int]) -> list[str]:
        """The names of steps, with a part's id in place of all of its ways."""
        given = set(steps)
        names = []
        for part in sorted({self.part_of[step] for step in given}):
            named = [self.names[step] for step in self.steps_of[part] if step in given]
            names += [self.parts[part].id] if len(named) == len(self.steps_of[part]) else named
        return names

    def indices(self, names: Iterable[str]) -> list[int]:
        try:
            return list(map(self.index.__getitem__, names))
        except KeyError as error:
            raise InputError(self.no_part(error.args[0])) from None

    def no_part(self, word: str) -> str:
        """What to say about a word that names no step."""
        if word in self.part_index:
            steps = (quote(self.names[step]) for step in self.steps_named(word))
            return f"{quote(word)} has ways. Name the one that is taken: {listing(steps, 'or')}."
        if "," in word and all(self.knows(piece.strip()) for piece in word.split(",")):
            return f"no part {quote(word)}. Name each part on its own: repeat the flag, or give a list."
        if named := [part.id for part in self.parts if setting(part.name) == setting(word) != ""]:
            return f"no part {quote(word)}. Use its id, {quote(named[0])}."
        unknown_way = no_way(word, {part.id: part for part in self.parts})
        return unknown_way or f"no part {quote(word)}.{suggest(word, [*self.part_index, *self.index])}"


def _numbered(values: Iterable[str]) -> list[int]:
    numbers: dict[str, int] = {}
    return [numbers.setdefault(value, len(numbers)) for value in values]
