"""What a run returns."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal

from takeapart.model.bound import BoundPoint, ExactBoundPoint
from takeapart.model.errors import InputError
from takeapart.model.job import Job
from takeapart.model.line import Line
from takeapart.model.options import Options
from takeapart.model.picking import parse_rule, pick_index
from takeapart.model.plan import Plan
from takeapart.model.product import Product

Status = Literal["optimal", "feasible", "infeasible", "unknown"]

MEANING: dict[Status, str] = {
    "optimal": "proven: this is the whole true front",
    "feasible": "the best found, not proven",
    "infeasible": "proven: no plan exists",
    "unknown": "no plan found, nothing proven",
}


@dataclass(frozen=True, repr=False)
class Result:
    """A front and how it was found. `plans` is sorted by rising time, and profit rises strictly with it."""

    status: Status
    plans: tuple[Plan, ...]
    product: Product  # whole, with the budgets and the tool and direction changes of the run
    options: Options
    seconds: float
    evaluations: int  # how many candidate plans the method scored
    message: str  # why the run ended unproven, or why no plan exists
    _job: Job = field(compare=False)
    _bound: tuple[ExactBoundPoint, ...] | None = None

    @property
    def bound(self) -> tuple[BoundPoint, ...] | None:
        """Fastest first, points that match or beat every feasible line. It is proven, and None for one worker."""
        if self._bound is None:
            return None
        return tuple(BoundPoint(float(profit), float(time)) for profit, time in self._bound)

    @property
    def method(self) -> str:
        return self.options.method

    @property
    def seed(self) -> int:
        return self.options.seed

    def pick(
        self,
        rule: str | int | None = None,
        *,
        within: float | Decimal | None = None,
        rate: float | Decimal | None = None,
        stations: int | None = None,
        cycle: float | Decimal | None = None,
    ) -> Plan:
        """One plan of the front; the richest, unless a rule is given. Raises `PlanError` if none meets the rule.

        `rule` is "profit", "fastest", "knee", "within=T", "rate=R" or a row number from 1. `within` picks the
        richest plan of at most that time, and `rate` the best profit - rate x time. Ties go to the faster plan.
        "stations=N" and "cycle=C", or their keywords, pick the richest line with at most that many or that long.
        """
        rules = [] if rule is None else [rule]
        keywords = {"within": within, "rate": rate, "stations": stations, "cycle": cycle}
        rules += [f"{name}={value}" for name, value in keywords.items() if value is not None]
        if len(rules) > 1:
            raise InputError("pick: give one rule only.")
        return self.plans[pick_index(self.plans, parse_rule(rules[0] if rules else "profit"))]

    def __repr__(self) -> str:
        return f"<Result {self.status}: {len(self.plans)} plans by {self.method} in {self.seconds:.2f} s>"


def lines_of(result: Result) -> tuple[Line, ...]:
    """The plans of a result, if a line was asked for; else nothing."""
    return tuple(plan for plan in result.plans if isinstance(plan, Line))


def exact_bound(result: Result) -> tuple[ExactBoundPoint, ...]:
    return result._bound or ()
