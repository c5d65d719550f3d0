"""The options of a run: how to solve, and under which what-ifs."""

from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from numbers import Real
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from takeapart.model.errors import Problem, listing
from takeapart.model.fields import Amount, ByName, Count, Flag, FrozenDict, Names, StationNumber, Whole
from takeapart.model.numbers import describe
from takeapart.model.record import Record

Method = Literal["auto", "exact", "search", "scatter", "weighted", "nsga2", "cpsat"]

DEFAULT_TIME_LIMIT = 10.0
DEFAULT_MEMORY_LIMIT = 2048

# The methods that each setting of a population applies to.
_APPLIES_TO = {
    "population": ("scatter", "weighted", "nsga2"),
    "b1": ("scatter", "weighted"),
    "b2": ("scatter",),
    "b3": ("scatter", "weighted"),
}
_LINE_METHODS = ("auto", "exact", "search")


def _probability(value: object) -> float:
    """From a number, or from a text such as 0.95 or 95%."""
    number = Decimal("NaN")
    if isinstance(value, str | Real | Decimal) and not isinstance(value, bool):
        text = str(value).strip()
        with suppress(ArithmeticError):
            number = Decimal(text.removesuffix("%").strip()).scaleb(-2 * text.endswith("%"))
    if not number.is_finite() or not 0.5 <= float(number) < 1:
        raise ValueError(f"expected a share from 0.5 to below 1, such as 0.95 or 95%, got {describe(value)}.")
    return float(number)


class Options(Record, init=False):
    """The keywords of `solve` that a result file records."""

    method: Method = "auto"
    time_limit: Annotated[float, Field(ge=0, allow_inf_nan=False)] | None = None
    iterations: Whole | None = None
    seed: Whole = 0
    workers: Annotated[Count, Field(le=1024)] | None = None
    memory_limit: Count = Field(DEFAULT_MEMORY_LIMIT, description="The most memory that a proof may take, in MB.")
    population: Annotated[Count, Field(le=10_000)] | None = None
    b1: Annotated[Whole, Field(le=100)] | None = None
    b2: Annotated[Whole, Field(le=100)] | None = None
    b3: Annotated[Whole, Field(le=100)] | None = None

    require: Names = ()
    complete: Flag = False
    stuck: Names = ()
    missing: Names = ()
    done: Names = ()
    within: Amount | None = None
    budget: ByName[Amount | None] = Field(default_factory=FrozenDict)
    tool_change: Amount | None = None
    direction_change: Amount | None = None

    cycle_time: Amount | None = None
    stations: StationNumber | None = None
    at: ByName[StationNumber] = Field(default_factory=FrozenDict)
    confidence: Annotated[float, BeforeValidator(_probability)] | None = None
    parallel: Flag = True

    def _problems(self) -> Iterator[Problem]:
        for key, methods in _APPLIES_TO.items():
            if getattr(self, key) is not None and self.method not in methods:
                yield Problem("", f"is a setting of {listing(methods)}, not of {self.method}.", (key,))
        if self.cycle_time == 0:
            yield Problem("", "must be above 0, to six decimal places.", ("cycle_time",))
        if not self.asks_for_line:
            for key in ("at", "confidence"):
                if getattr(self, key):
                    yield Problem("", "applies to a line. Give a cycle time or a number of stations too.", (key,))
        elif self.done:
            yield Problem("", "applies to one worker. A line cannot be planned again in mid-unit.", ("done",))
        elif self.method not in _LINE_METHODS:
            message = f"{self.method} plans for one worker. A line is planned by {listing(_LINE_METHODS, 'or')}."
            yield Problem("", message, ("method",))

    @property
    def asks_for_line(self) -> bool:
        return self.cycle_time is not None or self.stations is not None

    @property
    def seconds_allowed(self) -> float | None:
        """The time limit in force: `auto` and `search` have a default, which `iterations` cancels."""
        if self.time_limit is None and self.iterations is None and self.method in ("auto", "search"):
            return DEFAULT_TIME_LIMIT
        return self.time_limit
