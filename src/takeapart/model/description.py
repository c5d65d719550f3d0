"""What a product states, before its parts are checked against each other."""

from decimal import Decimal
from typing import Literal

from pydantic import Field

from takeapart.model.fields import (
    Amount,
    AmountMatrix,
    ByName,
    FrozenDict,
    Name,
    Number,
    NumberMatrix,
    ReturnMatrix,
    Text,
)
from takeapart.model.parts import Part
from takeapart.model.record import Record


class Obstruction(Record, init=False):
    """Removing `part` takes `time` longer while `by` is still in the product."""

    part: Name
    by: Name
    time: Amount


class Change(Record, init=False):
    """What a change of tool, or of direction, adds between two neighbours."""

    time: Amount = Decimal(0)
    cost: Number = Decimal(0)
    uses: ByName[Amount] = Field(default_factory=FrozenDict)


class Changeover(Record, init=False):
    """Matrices in the order of the parts. The row is the part just removed; the diagonal is ignored."""

    time: AmountMatrix | None = None
    cost: NumberMatrix | None = None
    uses: ByName[AmountMatrix] = Field(default_factory=FrozenDict)
    return_time: ReturnMatrix | None = Field(
        None, description="Replaces time from a station's last step back to its first. Its diagonal counts."
    )


class Description(Record, init=False):
    """The fields of a `Product`. The checks that make it one are written against this."""

    format: Literal[1, 2, 3] = Field(
        1, description="2 where a part has inside, whole or ways; 3 with spread, fixed_station or return_time."
    )
    name: Text | None = None
    note: Text | None = Field(None, description="Free text, such as where the figures come from.")
    time_unit: Text | None = None
    currency: Text | None = None
    resources: ByName[Amount | None] = Field(
        default_factory=FrozenDict, description="The budget of each resource; null counts it without a limit."
    )
    parts: tuple[Part, ...]
    obstructions: tuple[Obstruction, ...] = ()
    changeover: Changeover = Field(default_factory=Changeover)
    tool_change: Change = Field(default_factory=Change)
    direction_change: Change = Field(default_factory=Change)
