"""Trying the mends that a reader proposes. Only those that open the whole file are offered."""

from collections.abc import Callable, Iterable
from decimal import Decimal

from takeapart.formats.reading import Reading, ReadOptions
from takeapart.model.errors import InputError, Mend, Message, Problem, mends_of, tips_of
from takeapart.model.numbers import with_unit
from takeapart.model.product import Product
from takeapart.model.ways import by_way

MOST_OFFERED = 3
# The sheet, the times, the ids and the links may each be asked for in turn.
_LONGEST_CHAIN = 5
# All trials of a file together read about this many rows, which takes under two seconds. The longest list then gets
# two or three, and a short one more than it has a use for.
_ROWS_FOR_TRIALS, _FEWEST_TRIALS, _MOST_TRIALS = 20_000, 2, 40


class Mender:
    def __init__(self, read: Callable[[ReadOptions], Reading], options: ReadOptions, rows: int) -> None:
        """`read` reads the file of so many `rows` again. It has been read with `options`."""
        self._read, self._options = read, options
        self._trials = min(max(_ROWS_FOR_TRIALS // max(rows, 1), _FEWEST_TRIALS), _MOST_TRIALS)
        self._outcomes: dict[ReadOptions, Reading | InputError] = {}
        self._offers: dict[str, list[Mend]] = {}
        # What one proposal needed in turn, its rivals most likely need too.
        self._sequel: Mend | None = None
        self._fields_before: set[str] = set()

    def refusal(self, error: InputError) -> InputError:
        """The same error with the mends that work. If none does, it also says what stops the likeliest."""
        problems = [each._replace(message=self._with_tried(each.message)) for each in error.problems]
        proposed = next((each.mends[0] for each in error.problems if each.mends), None)
        if proposed and len(problems) == 1 and all(map(_leaves_out, problems[0].mends)):
            problems += self._what_stops(proposed)
        return type(error)(*problems)

    def reading(self, reading: Reading) -> Reading:
        """The same reading, whose notices keep the mends that work."""
        return reading._replace(notices=tuple(map(self._with_tried, reading.notices)))

    def _with_tried(self, text: str) -> str:
        """Many rows may have one problem, and propose the same."""
        if not (proposed := mends_of(text)):
            return text
        if (key := repr(proposed)) not in self._offers:
            self._offers[key] = self._tried(proposed)
        return Message(text, *self._offers[key], *tips_of(text))

    def _tried(self, proposed: Iterable[Mend]) -> list[Mend]:
        """Of two that give the same product, only the first."""
        offered: list[Mend] = []
        products: list[Product] = []
        for each in proposed:
            if len(offered) < MOST_OFFERED and (found := self._completed(each)) and found[1] not in products:
                offered.append(found[0]._replace(gives=summary(found[1])))
                products.append(found[1])
        return offered

    def _completed(self, mend: Mend) -> tuple[Mend, Product] | None:
        """The mend with all that it needs in turn, and the product that it gives."""
        if self._sequel and _columns(mend).isdisjoint(_columns(self._sequel)) and "sheet" not in mend.changes:
            joined = _joined(mend, self._sequel)
            if _fields(mend) == self._fields_before and isinstance(outcome := self._outcome(joined), Reading):
                return joined, outcome.product
        return self._follow(mend, None, _LONGEST_CHAIN)

    def _follow(self, first: Mend, sequel: Mend | None, steps: int) -> tuple[Mend, Product] | None:
        mend = _joined(first, sequel) if sequel else first
        outcome = self._outcome(mend)
        if isinstance(outcome, Reading):
            self._sequel, self._fields_before = sequel, _fields(first)
            return mend, outcome.product
        for proposed in _next_steps(outcome) if outcome and steps else ():
            if found := self._follow(first, _joined(sequel, proposed) if sequel else proposed, steps - 1):
                return found
        return None

    def _what_stops(self, mend: Mend) -> list[Problem]:
        outcome = self._outcomes.get(self._options.mended(mend))
        for _ in range(_LONGEST_CHAIN):
            if not isinstance(outcome, InputError) or not (steps := _next_steps(outcome)):
                break
            if (further := self._outcomes.get(self._options.mended(_joined(mend, steps[0])))) is None:
                break
            mend, outcome = _joined(mend, steps[0]), further
        if not isinstance(outcome, InputError):
            return []
        supposing = f"(supposing: {mend.label})"
        return [each._replace(message=f"{each.message} {supposing}") for each in outcome.problems[:MOST_OFFERED]]

    def _outcome(self, mend: Mend) -> Reading | InputError | None:
        """None once the trials are spent."""
        options = self._options.mended(mend)
        if options not in self._outcomes and len(self._outcomes) < self._trials:
            try:
                self._outcomes[options] = self._read(options)
            except InputError as error:
                self._outcomes[options] = error
        return self._outcomes.get(options)


def _next_steps(error: InputError) -> list[Mend]:
    """What a refusal proposes in its turn. To leave something out is the user's own choice, and never a step."""
    proposed: Iterable[Mend] = next((each.mends for each in error.problems if each.mends), ())
    return [mend for mend in proposed if not _leaves_out(mend)]


def _leaves_out(mend: Mend) -> bool:
    return "flat" in mend.changes or "ignore" in _fields(mend)


def _columns(mend: Mend) -> set[str]:
    return set(mend.changes.get("columns", ()))


def _fields(mend: Mend) -> set[str]:
    return set(mend.changes.get("columns", {}).values())


def _joined(first: Mend, second: Mend) -> Mend:
    changes = {**first.changes, **second.changes}
    if "columns" in changes:
        changes["columns"] = {**first.changes.get("columns", {}), **second.changes.get("columns", {})}
    return Mend(f"{first.label}; {second.label}", changes)


def count_links(product: Product) -> int:
    needs = [(part.after, part.after_any) for part in product.parts]
    needs += [(way.after, way.after_any) for part in product.parts for way in part.ways.values()]
    return sum(len(after) + sum(map(len, groups)) for after, groups in needs)


def summary(product: Product) -> str:
    """Enough to tell a right reading from a wrong one. The time is that of every piece, each part by its first way."""
    parts = {part.id: part for part in product.parts}
    total = Decimal(0)
    for part in product.parts:
        pieces, around = part.quantity, part.inside
        while around is not None:
            pieces, around = pieces * parts[around].quantity, parts[around].inside
        total += pieces * ((by_way(part, next(iter(part.ways))) if part.ways else part).time or 0)
    counts = ((len(parts), "part"), (count_links(product), "link"))
    things = [f"{count:,} {noun}{'' if count == 1 else 's'}" for count, noun in counts]
    return ", ".join([*things, f"{with_unit(total, product.time_unit)} in all"])
