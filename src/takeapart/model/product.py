"""A product: a description that has passed every check."""

from collections.abc import Iterator, Mapping
from typing import Any, Self

from pydantic import field_validator

from takeapart.model.consistency import find_problems
from takeapart.model.description import Description
from takeapart.model.errors import InputError, Problem
from takeapart.model.parts import step_name
from takeapart.model.references import parts_and_ways

FORMAT = 3  # the newest
MOST_PARTS = 5000
MOST_STEPS = 10_000  # a part counts once for each of its ways
MOST_RESOURCES = 16

# Kept beside a product's fields, where pydantic copies and pickles it, but neither compares nor lists it.
_CAVEAT = "_caveat"


class Product(Description, init=False):
    """An end-of-life product. It is checked when it is made, and cannot change afterwards."""

    def __init__(self, /, **fields: Any) -> None:
        super().__init__(**fields)
        # In the order of their parts and ways, as a table holds them, so that a product equals itself in every format.
        names = (step_name(part.id, way) for part in self.parts for way in (None, *part.ways))
        index = {name: number for number, name in enumerate(names)}
        self.__dict__["obstructions"] = tuple(sorted(self.obstructions, key=lambda each: index[each.part]))
        self.__dict__["format"] = self._oldest_format()

    def _oldest_format(self) -> int:
        """The oldest that can hold all of it."""
        given = [each for each, _ in parts_and_ways(self)]
        if self.changeover.return_time or any(each.spread is not None or each.fixed_station for each in given):
            return 3
        return 2 if any(part.ways or part.inside is not None for part in self.parts) else 1

    @field_validator("parts", "resources", mode="before")
    @classmethod
    def _within_limits(cls, value: object) -> object:
        """Counted before anything is checked one by one, so that a refusal is quick."""
        noun, most = ("resources", MOST_RESOURCES) if isinstance(value, Mapping) else ("parts", MOST_PARTS)
        if isinstance(value, list | tuple | Mapping) and len(value) > most:
            raise ValueError(f"there are {len(value):,} {noun}, and the limit is {most:,}.")
        return value

    def _problems(self) -> Iterator[Problem]:
        if not self.parts:
            return iter([Problem("", "a product needs at least one part.", ("parts",))])
        if (steps := sum(len(part.ways) or 1 for part in self.parts)) > MOST_STEPS:
            message = f"counting each way, there are {steps:,} steps, and the limit is {MOST_STEPS:,}."
            return iter([Problem("", message, ("parts",))])
        return find_problems(self)

    def replace(self, **changes: Any) -> Self:
        """A checked copy with some fields changed."""
        product = super().replace(**changes)
        product.__dict__[_CAVEAT] = caveat_of(self)
        return product

    def __repr__(self) -> str:
        return f"<Product {self.name or 'without a name'}: {len(self.parts)} parts>"


def with_caveat(product: Product, text: str) -> Product:
    """An equal product that carries a doubt about how it was read, for every result of it to repeat."""
    copy = product.model_copy()
    copy.__dict__[_CAVEAT] = text
    return copy


def caveat_of(product: Product) -> str:
    """What `with_caveat` put on a product, or nothing."""
    return str(product.__dict__.get(_CAVEAT, ""))


def require_product(value: object, taker: str) -> None:
    if not isinstance(value, Product):
        raise InputError(f"{taker} takes a Product, got {type(value).__name__}. Use takeapart.read for a file.")
