"""The plain evaluation: the reference that every plan passes before anybody sees it."""

import weakref
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import compress, count
from operator import itemgetter, ne

from takeapart.model.channels import LOSS, TIME
from takeapart.model.errors import InputError, PlanError
from takeapart.model.numbers import SCALE, describe
from takeapart.model.parts import best_option
from takeapart.model.plan import Fate, Plan, Step
from takeapart.model.product import Product, require_product
from takeapart.model.rules import Rules
from takeapart.model.walk import Walk


class Evaluator(Rules):
    """Turns sequences into plans."""

    def walk(self, sequence: Iterable[str]) -> Walk:
        walk = Walk(self)
        walk.extend(self.indices(sequence))
        return walk

    def plans(self, sequences: Iterable[tuple[str, ...]]) -> Iterator[Plan]:
        """The plan of each sequence, in no set order. Raises `PlanError` at the first that is not feasible.

        A beginning that sequences share is walked once. Each entry of `pending` holds sorted sequences, and the walk
        through their first `length` steps, which they all have in common.
        """
        ordered = sorted(sequences)
        pending = [(ordered, 0, Walk(self))] if ordered else []
        while pending:
            group, length, beginning = pending.pop()
            shared = _shared_length(group[0], group[-1])
            walk = beginning.copy()
            walk.extend(self.indices(group[0][length:shared]))
            ended = bisect_right(group, group[0][:shared])
            for sequence in group[:ended]:
                if problems := walk.problems():
                    raise PlanError(*problems)
                yield Plan(sequence, walk.totals(), self.steps)
            # The largest branch is left until last, so that few walks are ever kept at once.
            branches = sorted(_branches(group[ended:], shared), key=len, reverse=True)
            pending += [(branch, shared, walk) for branch in branches]

    def fate(self, step: int, walk: Walk) -> Fate | None:
        """What has become of the part that a step of the walk removed, if it is an assembly."""
        part = self.part_of[step]
        if part in walk.opened:
            return "opened"
        if self.removals[step].figures.whole is not None:
            return "sold whole"
        return "unopened" if self.tree.contents[part] else None

    def steps(self, sequence: Sequence[str]) -> tuple[Step, ...]:
        walk, finished = Walk(self), self.walk(sequence)
        return tuple(self.take(index, walk, finished) for index in self.indices(sequence))

    def take(self, index: int, walk: Walk, finished: Walk) -> Step:
        """Extends a walk by one step, and describes it. `finished` is the walk of the whole plan."""
        _, number, way, part = self.removals[index]
        start, time = walk.sums[TIME], self.channels[TIME].own[index]
        delays = {by: delay for by, delay in self.delays[index].items() if delay and by not in walk.out}
        delay, fate = sum(delays.values()), self.fate(index, finished)
        walk.extend([index])
        return Step(
            part=part.id,
            name=part.name or part.id,
            quantity=self.pieces[number],
            tool=part.tool,
            direction=part.direction,
            destination=best_option(part.revenue if part.whole is None or fate == "opened" else part.whole),
            note=part.note,
            start=start / SCALE,
            changeover=(walk.sums[TIME] - start - delay - time) / SCALE,
            delay=delay / SCALE,
            delayed_by=tuple(self.parts[by].id for by in delays),
            time=time / SCALE,
            end=walk.sums[TIME] / SCALE,
            profit=(self.residual - walk.sums[LOSS]) / SCALE,
            way=way,
            assembly=fate,
        )


def _shared_length(first: tuple[str, ...], second: tuple[str, ...]) -> int:
    """How many steps two sequences begin with alike."""
    if first is second:
        return len(first)
    differences = compress(count(), map(ne, first, second))
    return next(differences, min(len(first), len(second)))


def _branches(group: list[tuple[str, ...]], place: int) -> Iterator[list[tuple[str, ...]]]:
    """Sorted sequences that are alike before `place`, split by the step that they have there."""
    start = 0
    while start < len(group):
        end = bisect_right(group, group[start][place], start, key=itemgetter(place))
        yield group[start:end]
        start = end


_evaluators: dict[int, Evaluator] = {}


def evaluator(product: Product) -> Evaluator:
    """The evaluator of a product, made once and kept for as long as the product lives."""
    if id(product) not in _evaluators:
        _evaluators[id(product)] = Evaluator(product)
        weakref.finalize(product, _evaluators.pop, id(product), None)
    return _evaluators[id(product)]


def evaluate(product: Product, sequence: Iterable[str | int]) -> Plan:
    """The plan that takes these steps in this order. A step is a part's id, or ID/WAY.

    Raises `PlanError`, naming every broken rule, if it is not feasible, and `InputError` for an unknown id.
    """
    require_product(product, "evaluate")
    if isinstance(sequence, str) or not isinstance(sequence, Iterable):
        raise InputError(f"sequence: expected a list of ids, got {describe(sequence)}.")
    return next(evaluator(product).plans([tuple(map(str, sequence))]))
