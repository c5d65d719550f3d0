"""A part, and the ways of removing it."""

from collections.abc import Iterator, Mapping
from decimal import Decimal

from pydantic import ConfigDict, Field

from takeapart.model.errors import Problem, listing, quote
from takeapart.model.fields import (
    Amount,
    ByName,
    Count,
    Flag,
    FrozenDict,
    Name,
    Names,
    Number,
    Revenue,
    StationNumber,
    Text,
)
from takeapart.model.record import Record


class Way(Record, init=False):
    """One way of removing a part. `after` and `after_any` add to the part's; all else that is given replaces it."""

    time: Amount | None = None
    revenue: Revenue | None = None
    cost: Number | None = None
    whole: Revenue | None = None
    after: Names = ()
    after_any: tuple[Names, ...] = ()
    tool: Text | None = None
    direction: Text | None = None
    uses: ByName[Amount] | None = None
    note: Text | None = None
    spread: Amount | None = None
    fixed_station: StationNumber | None = None


class Part(Record, init=False):
    """One thing that can be removed. `quantity` multiplies its time, money and uses."""

    model_config = ConfigDict(json_schema_extra={"anyOf": [{"required": ["time"]}, {"required": ["ways"]}]})

    id: Name
    name: Text | None = None
    inside: Name | None = Field(None, description="The assembly that holds it, and that comes out first.")
    quantity: Count = Field(1, description="The pieces in one assembly, or in the product.")
    time: Amount | None = Field(None, description="The time that it takes to remove one, unless every way has its own.")
    revenue: Revenue = Field(Decimal(0), description="A value, or end-of-life options of which the best is taken.")
    cost: Number = Decimal(0)
    residual: Number = Field(Decimal(0), description="What it is worth if it stays in the product.")
    whole: Revenue | None = Field(None, description="What an assembly fetches if it is out and nothing inside it is.")
    after: Names = Field((), description="All of these come out first.")
    after_any: tuple[Names, ...] = Field((), description="At least one part of each group comes out first.")
    required: Flag = False
    tool: Text | None = None
    direction: Text | None = None
    uses: ByName[Amount] = Field(default_factory=FrozenDict, description="Use of each resource.")
    note: Text | None = None
    ways: ByName[Way] = Field(default_factory=FrozenDict, description="The alternatives for removing it.")
    spread: Amount | None = Field(None, description="The standard deviation of one piece's time.")
    fixed_station: StationNumber | None = Field(None, description="On a line, it comes out there or stays in.")

    def _problems(self) -> Iterator[Problem]:
        if self.time is None and not self.ways:
            yield Problem("", '"time" is missing.')
        elif self.time is None and (timeless := [quote(name) for name, way in self.ways.items() if way.time is None]):
            yield Problem("", f'"time" is missing. Give one to the part, or to {listing(timeless)}.', ("ways",))

    @property
    def destination(self) -> str | None:
        """The best end-of-life option (the first, in a tie), or None where `revenue` is one number."""
        return best_option(self.revenue)

    @property
    def best_revenue(self) -> Decimal:
        """The revenue of one unit at its destination."""
        return best_value(self.revenue)


def step_name(part: str, way: str | None) -> str:
    return part if way is None else f"{part}/{way}"


def best_option(worth: Decimal | Mapping[str, Decimal]) -> str | None:
    """The best end-of-life option (the first, in a tie), or None where there is one number."""
    return None if isinstance(worth, Decimal) else max(worth, key=worth.__getitem__)


def best_value(worth: Decimal | Mapping[str, Decimal]) -> Decimal:
    return worth if isinstance(worth, Decimal) else max(worth.values())
