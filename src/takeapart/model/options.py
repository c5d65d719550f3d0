"""The options of a run: how to solve, and under which what-ifs."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from takeapart.model.errors import Problem, listing
from takeapart.model.fields import Amount, ByName, Count, Flag, FrozenDict, Names, Whole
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

    def _problems(self) -> Iterator[Problem]:
        for key, methods in _APPLIES_TO.items():
            if getattr(self, key) is not None and self.method not in methods:
                yield Problem("", f"is a setting of {listing(methods)}, not of {self.method}.", (key,))

    @property
    def seconds_allowed(self) -> float | None:
        """The time limit in force: `auto` and `search` have a default, which `iterations` cancels."""
        if self.time_limit is None and self.iterations is None and self.method in ("auto", "search"):
            return DEFAULT_TIME_LIMIT
        return self.time_limit
