"""A plan and its steps."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import Literal, NamedTuple, TypeVar

# What becomes of an assembly that comes out. It is "unopened" where nothing inside comes out and it has no `whole`.
Fate = Literal["sold whole", "opened", "unopened"]


class Totals(NamedTuple):
    """A plan's totals as exact decimals."""

    profit: Decimal
    time: Decimal
    uses: Mapping[str, Decimal]


@dataclass(frozen=True)
class Step:
    """The removal of one part. From `start`, its `changeover`, `delay` and own `time` lead to `end`."""

    part: str
    name: str  # the id, where the part has no name
    quantity: int  # the pieces in the whole product
    tool: str | None
    direction: str | None
    destination: str | None  # the best end-of-life option, where the part has options
    note: str | None
    start: float
    changeover: float
    delay: float
    delayed_by: tuple[str, ...]  # the parts, still in the product, that cause the delay
    time: float
    end: float
    profit: float  # the profit of stopping after this step
    way: str | None = None
    assembly: Fate | None = None  # by the end of the plan; None for a part that holds nothing


@dataclass(frozen=True, repr=False)
class Plan:
    """A feasible sequence. `profit`, `time` and `uses` are the floats nearest to the totals in `exact`."""

    sequence: tuple[str, ...]
    exact: Totals = field(hash=False)
    _steps_of: Callable[[tuple[str, ...]], tuple[Step, ...]] = field(compare=False)

    @property
    def profit(self) -> float:
        return float(self.exact.profit)

    @property
    def time(self) -> float:
        return float(self.exact.time)

    @property
    def uses(self) -> dict[str, float]:
        return {name: float(use) for name, use in self.exact.uses.items()}

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        """Worked out on first use, since a front can hold millions of steps."""
        return self._steps_of(self.sequence)

    def __repr__(self) -> str:
        shown = ", ".join(self.sequence[:8])
        if len(self.sequence) > 8:
            shown += f", ... ({len(self.sequence)} parts)"
        return f"<Plan profit {self.exact.profit}, time {self.exact.time}: {shown or 'remove nothing'}>"


AnyPlan = TypeVar("AnyPlan", bound=Plan)


def unbeaten(plans: Iterable[AnyPlan]) -> tuple[AnyPlan, ...]:
    """The plans that none of the others beats, by rising time."""
    kept: list[AnyPlan] = []
    for plan in sorted(plans, key=lambda p: (p.exact.time, p.exact.profit.copy_negate(), p.sequence)):
        if not kept or plan.exact.profit > kept[-1].exact.profit:
            kept.append(plan)
    return tuple(kept)
