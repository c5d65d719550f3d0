"""The plain evaluation: the reference that every plan passes before anybody sees it."""

import weakref
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from operator import ne

from takeapart.model.channels import FIRST_RESOURCE, LOSS, TIME, channels, setting
from takeapart.model.errors import InputError, PlanError, listing, quote, suggest
from takeapart.model.numbers import SCALE, decimal, describe, millionths
from takeapart.model.plan import Plan, Step, Totals
from takeapart.model.product import Product, require_product


class Evaluator:
    """A product's rules and figures, looked up by the index of a part."""

    def __init__(self, product: Product) -> None:
        self.parts = parts = product.parts
        self.budgets = product.resources
        self.index = index = {part.id: number for number, part in enumerate(parts)}
        self.channels = list(channels(product))
        self.residual = sum(millionths(part.residual) * part.quantity for part in parts)
        self.required = frozenset(index[part.id] for part in parts if part.required)
        self.after = [frozenset(index[name] for name in part.after) for part in parts]
        self.groups = [[frozenset(index[name] for name in group) for group in part.after_any] for part in parts]
        self.tools = _numbered(setting(part.tool) for part in parts)
        self.directions = _numbered(setting(part.direction) for part in parts)
        self.delays: list[dict[int, int]] = [{} for _ in parts]
        for obstruction in product.obstructions:
            delays, by = self.delays[index[obstruction.part]], index[obstruction.by]
            delays[by] = delays.get(by, 0) + millionths(obstruction.time)

    def indices(self, ids: Iterable[str]) -> list[int]:
        try:
            return list(map(self.index.__getitem__, ids))
        except KeyError as error:
            raise InputError(self.no_part(error.args[0])) from None

    def no_part(self, word: str) -> str:
        """What to say about an id that the product does not have."""
        if "," in word and all(piece.strip() in self.index for piece in word.split(",")):
            return f"no part {quote(word)}. Name each part on its own: repeat the flag, or give a list."
        named = [part.id for part in self.parts if setting(part.name) == setting(word) != ""]
        return f"no part {quote(word)}." + (f" Use its id, {quote(named[0])}." if named else suggest(word, self.index))

    def walk(self, sequence: Iterable[str]) -> "Walk":
        walk = Walk(self)
        walk.extend(self.indices(sequence))
        return walk

    def plans(self, sequences: Iterable[tuple[str, ...]]) -> Iterator[Plan]:
        """The plan of each sequence, in no set order. Raises `PlanError` at the first that is not feasible."""
        walk = Walk(self)
        previous: tuple[str, ...] = ()
        # In sorted order a sequence follows its own beginning, whose steps need not be taken again.
        for sequence in sorted(sequences):
            if sequence[: len(previous)] != previous:
                walk, previous = Walk(self), ()
            walk.extend(self.indices(sequence[len(previous) :]))
            if problems := walk.problems():
                raise PlanError(*problems)
            yield Plan(sequence, walk.totals(), self.steps)
            previous = sequence

    def steps(self, sequence: Sequence[str]) -> tuple[Step, ...]:
        walk, steps = Walk(self), []
        for index in self.indices(sequence):
            part, start, time = self.parts[index], walk.sums[TIME], self.channels[TIME].own[index]
            delays = {by: delay for by, delay in self.delays[index].items() if delay and by not in walk.gone}
            delay = sum(delays.values())
            walk.extend([index])
            step = Step(
                part=part.id,
                name=part.name or part.id,
                quantity=part.quantity,
                tool=part.tool,
                direction=part.direction,
                destination=part.destination,
                note=part.note,
                start=start / SCALE,
                changeover=(walk.sums[TIME] - start - delay - time) / SCALE,
                delay=delay / SCALE,
                delayed_by=tuple(self.parts[by].id for by in delays),
                time=time / SCALE,
                end=walk.sums[TIME] / SCALE,
                profit=(self.residual - walk.sums[LOSS]) / SCALE,
            )
            steps.append(step)
        return tuple(steps)


class Walk:
    """A sequence under way: what is gone, the sum in each channel, and the rules of order broken so far."""

    def __init__(self, rules: Evaluator) -> None:
        self.rules = rules
        self.gone: set[int] = set()
        self.last: list[int] = []
        self.sums = [0] * len(rules.channels)
        self.broken: list[str] = []

    def extend(self, parts: list[int]) -> None:
        rules, gone, sums = self.rules, self.gone, self.sums
        after, groups, delays = rules.after, rules.groups, rules.delays
        for part in parts:
            if part in gone or not after[part] <= gone or (groups[part] and any(map(gone.isdisjoint, groups[part]))):
                self.broken.extend(self._faults(part))
            if delays[part]:
                for by, delay in delays[part].items():
                    if by not in gone:
                        sums[TIME] += delay
            gone.add(part)

        chain = self.last + parts
        tool_changes, direction_changes = _changes(rules.tools, chain), _changes(rules.directions, chain)
        for number, channel in enumerate(rules.channels):
            sums[number] += sum(map(channel.own.__getitem__, parts))
            sums[number] += tool_changes * channel.tool_change + direction_changes * channel.direction_change
            if channel.matrix is not None:
                rows = channel.matrix.rows
                sums[number] += sum([rows[first][second] for first, second in pairwise(chain) if first != second])
        self.last = chain[-1:]

    def totals(self) -> Totals:
        uses = dict(zip(self.rules.budgets, map(decimal, self.sums[FIRST_RESOURCE:]), strict=True))
        return Totals(decimal(self.rules.residual - self.sums[LOSS]), decimal(self.sums[TIME]), uses)

    def overdrafts(self) -> Iterator[str]:
        for (name, budget), use in zip(self.rules.budgets.items(), self.sums[FIRST_RESOURCE:], strict=True):
            if budget is not None and decimal(use) > budget:
                yield f"the steps use {decimal(use)} of {quote(name)}, over its budget of {budget}."

    def problems(self) -> list[str]:
        """Every rule that is broken if the plan ends here."""
        left = self._names(self.rules.required - self.gone)
        unmet = [f"{listing(left)} {'is' if len(left) == 1 else 'are'} required but not removed."] if left else []
        return [*self.broken, *unmet, *self.overdrafts()]

    def _faults(self, part: int) -> Iterator[str]:
        (name,) = self._names([part])
        if part in self.gone:
            yield f"{name} is removed twice."
            return
        if waiting := self.rules.after[part] - self.gone:
            yield f"{name} must come after {listing(self._names(waiting))}."
        for group in filter(self.gone.isdisjoint, self.rules.groups[part]):
            yield f"{name} must come after {listing(self._names(group), 'or')}."

    def _names(self, parts: Iterable[int]) -> list[str]:
        return [quote(self.rules.parts[part].id) for part in sorted(parts)]


def _numbered(values: Iterable[str]) -> list[int]:
    numbers: dict[str, int] = {}
    return [numbers.setdefault(value, len(numbers)) for value in values]


def _changes(settings: list[int], chain: list[int]) -> int:
    met = list(map(settings.__getitem__, chain))
    return sum(map(ne, met, met[1:]))


_evaluators: dict[int, Evaluator] = {}


def evaluator(product: Product) -> Evaluator:
    """The evaluator of a product, made once and kept for as long as the product lives."""
    if id(product) not in _evaluators:
        _evaluators[id(product)] = Evaluator(product)
        weakref.finalize(product, _evaluators.pop, id(product), None)
    return _evaluators[id(product)]


def evaluate(product: Product, sequence: Iterable[str | int]) -> Plan:
    """The plan that removes the parts with these ids in this order.

    Raises `PlanError`, naming every broken rule, if it is not feasible, and `InputError` for an unknown id.
    """
    require_product(product, "evaluate")
    if isinstance(sequence, str) or not isinstance(sequence, Iterable):
        raise InputError(f"sequence: expected a list of ids, got {describe(sequence)}.")
    return next(evaluator(product).plans([tuple(map(str, sequence))]))
