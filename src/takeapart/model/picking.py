"""The rules that choose one plan from a front."""

from collections.abc import Sequence
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from typing import NamedTuple, Protocol

from takeapart.model.errors import InputError, PlanError, Problem, quote, suggest
from takeapart.model.line import Line, Size, size_of
from takeapart.model.numbers import LARGEST, decimal, millionths, plain
from takeapart.model.options import Options
from takeapart.model.plan import Plan

_NAMED = ("profit", "fastest", "knee")
_WITH_NUMBER = ("within", "rate", "stations", "cycle")
_ALL_RULES = " Use profit, fastest, knee, within=T, rate=R, stations=N, cycle=C or a row from 1."
# Far beyond any figure of a product, and small enough for exact fractions to be quick.
_MOST_DIGITS = 40


class Rule(NamedTuple):
    name: str
    number: Decimal = Decimal(0)


def parse_rule(rule: str | int) -> Rule:
    """`profit`, `fastest`, `knee`, `within=T`, `rate=R`, `stations=N`, `cycle=C`, or a row number from 1."""
    name, equals, value = (piece.strip() for piece in str(rule).casefold().partition("="))
    if not equals and name in _NAMED:
        return Rule(name)
    if not equals and name.isdecimal() and len(name) < _MOST_DIGITS and int(name) > 0:
        return Rule("row", Decimal(name))
    if name not in _WITH_NUMBER:
        hint = suggest(name, _NAMED + _WITH_NUMBER) or _ALL_RULES
        raise InputError(Problem("pick", f"no rule {quote(rule)}.{hint}"))
    try:
        number = Decimal(value)
    except InvalidOperation:
        number = Decimal("NaN")
    if not number.is_finite() or number < 0 or abs(number.adjusted()) > _MOST_DIGITS:
        raise InputError(Problem("pick", f"{name} needs a number that is not negative, as in {name}=60."))
    if name == "stations" and number != number.to_integral_value():
        raise InputError(Problem("pick", "stations needs a whole number, as in stations=4."))
    # A time is rounded like any other that is read, so that 0.1 + 0.7 admits a plan of 0.8.
    return Rule(name, decimal(millionths(number)) if name in ("within", "cycle") and number < LARGEST else number)


class Point(Protocol):
    @property
    def profit(self) -> Decimal: ...

    @property
    def time(self) -> Decimal: ...


def pick_index(plans: Sequence[Plan], rule: Rule) -> int:
    sizes = [size_of(plan) for plan in plans if isinstance(plan, Line)]
    return pick_point([plan.exact for plan in plans], rule, sizes)


def check_rule(rule: Rule, options: Options) -> None:
    """Refuses, before any time is spent, a rule that picks a line where none is asked for."""
    if rule.name in ("stations", "cycle") and not options.asks_for_line:
        raise InputError(Problem("pick", f"{rule.name} picks a line. Give a cycle time or a number of stations."))


def pick_point(plans: Sequence[Point], rule: Rule, sizes: Sequence[Size] = ()) -> int:
    """The index of the point that `rule` chooses from a front. Ties go to the faster one. Lines have `sizes`."""
    if not plans:
        raise PlanError("there is no plan to pick.")
    if rule.name == "row":
        if rule.number > len(plans):
            raise PlanError(f"there is no row {rule.number}: the front ends at row {len(plans)}.")
        return int(rule.number) - 1
    if rule.name == "within":
        fitting = sum(plan.time <= rule.number for plan in plans)
        if not fitting:
            fastest = plain(plans[0].time)
            raise PlanError(f"no plan of this front is within {plain(rule.number)}: its fastest takes {fastest}.")
        return fitting - 1
    if rule.name in ("stations", "cycle"):
        return _pick_line(sizes, rule)
    if rule.name == "fastest" or len(plans) == 1:
        return 0
    if rule.name == "profit":
        return len(plans) - 1
    profits, times = [Fraction(p.profit) for p in plans], [Fraction(p.time) for p in plans]
    # The knee, farthest above the line between the ends, is the best plan at that line's slope.
    rate = Fraction(rule.number) if rule.name == "rate" else (profits[-1] - profits[0]) / (times[-1] - times[0])
    return max(range(len(plans)), key=lambda index: profits[index] - rate * times[index])


def _pick_line(sizes: Sequence[Size], rule: Rule) -> int:
    if not sizes:
        raise PlanError(f"{rule.name} picks a line, and these plans are for one worker.")
    figures = [size.stations if rule.name == "stations" else size.cycle_time for size in sizes]
    if fitting := sum(figure <= rule.number for figure in figures):
        return fitting - 1
    most, least = plain(rule.number), plain(figures[0])
    if rule.name == "stations":
        raise PlanError(
            f"no line of this front has at most {most} station{'s' * (most != '1')}: the fewest is {least}."
        )
    raise PlanError(f"no line of this front has a cycle time of at most {most}: the shortest is {least}.")
