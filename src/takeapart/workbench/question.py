"""The what-ifs that the page asks about. They outlive any one reading of the file."""

from decimal import Decimal
from typing import Any, Literal

from pydantic import Field

from takeapart.model.evaluation import evaluator
from takeapart.model.fields import Amount, ByName, Count, Flag, FrozenDict, StationNumber
from takeapart.model.numbers import SCALE, decimal
from takeapart.model.options import Options
from takeapart.model.picking import Rule
from takeapart.model.product import Product
from takeapart.model.record import Record
from takeapart.model.result import Result
from takeapart.model.units import seconds_in

Mark = Literal["require", "stuck", "missing"]
MARKS: tuple[Mark, ...] = ("require", "stuck", "missing")


class LineQuestion(Record, init=False):
    """What is asked of a line. It is kept while the plan is for one worker."""

    on: Flag = False
    cycle_time: Amount | None = None
    shift_units: Count | None = None
    shift_hours: Amount | None = None
    stations: StationNumber | None = None
    confidence: Amount | None = None
    parallel: Flag = True
    fixed: ByName[StationNumber] = Field(default_factory=FrozenDict)  # parts moved by hand, which are required too

    def cycle_time_for(self, product: Product) -> Decimal | None:
        """That of a shift is rounded down, so that its units are made within its hours."""
        seconds = seconds_in(product.time_unit)
        if self.cycle_time is None and self.shift_units and self.shift_hours and seconds:
            return decimal(max(1, int(self.shift_hours * 3600 * SCALE) // (seconds * self.shift_units)))
        return self.cycle_time

    def applies_to(self, product: Product) -> bool:
        return self.on and (self.stations is not None or self.cycle_time_for(product) is not None)

    def added_to(self, question: Options, product: Product) -> Options:
        if not self.applies_to(product):
            return question
        fixed = {name: station for name, station in self.fixed.items() if evaluator(product).knows(name)}
        return question.replace(
            cycle_time=self.cycle_time_for(product),
            stations=self.stations,
            confidence=self.confidence,
            parallel=self.parallel,
            at=fixed,
            require=tuple(dict.fromkeys((*question.require, *fixed))),
            done=(),
        )


def marked(question: Options, mark: Mark, name: str, on: bool) -> Options:
    others = tuple(each for each in getattr(question, mark) if each != name)
    return question.replace(**{mark: (*others, name) if on else others})


def applicable(question: Options, product: Product) -> Options:
    """Without the marks and budgets for what the product lacks. The next save may well bring it back."""
    marks = {mark: list(filter(evaluator(product).knows, getattr(question, mark))) for mark in MARKS}
    budget = {name: amount for name, amount in question.budget.items() if name in product.resources}
    return question.replace(**marks, budget=budget)


def moved_by_hand(result: Result) -> dict[str, int]:
    """The parts that its run both required and fixed, as a move does, with their stations."""
    parts, options = evaluator(result.product).part_index, result.options
    return {part: station for part, station in options.at.items() if part in parts and part in options.require}


def product_behind(result: Result) -> Product:
    """Without what was moved by hand. That is part of the question, so that it can be freed again."""
    product, moved = result.product, moved_by_hand(result)
    if not moved:
        return product
    parts = [part.replace(fixed_station=None) if part.id in moved else part for part in product.parts]
    return product.replace(parts=parts)


def questions_behind(result: Result) -> tuple[Options, LineQuestion]:
    """What a result file was asked. Its product already has its budgets, its changes and other fixed stations."""
    options, moved = result.options, moved_by_hand(result)
    what_ifs: dict[str, Any] = {key: getattr(options, key) for key in (*MARKS, "complete", "done", "within")}
    line: dict[str, Any] = {key: getattr(options, key) for key in ("cycle_time", "stations", "confidence", "parallel")}
    what_ifs["require"] = [name for name in options.require if name not in moved]
    return Options(**what_ifs), LineQuestion(on=options.asks_for_line, fixed=moved, **line)


def rule_text(rule: Rule) -> str:
    """As `parse_rule` takes it."""
    if rule.name in ("profit", "fastest", "knee"):
        return rule.name
    return f"{rule.number:f}" if rule.name == "row" else f"{rule.name}={rule.number:f}"
