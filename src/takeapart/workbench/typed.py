"""What is typed into a field, read as a cell of the open table would be: `0,5`, `2 min`, `1:30` or `12 €`."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal

from takeapart.formats.tables.cells.figures import Figures
from takeapart.formats.tables.sheet import CellError
from takeapart.model.errors import InputError, quote
from takeapart.model.product import Product
from takeapart.model.units import seconds_in


def time(text: str, product: Product) -> Decimal:
    with _figures(text) as figures:
        figures.time_unit = product.time_unit
        value = figures.time(text)
    if figures.time_unit != product.time_unit:
        raise InputError(f"the list names no unit of time, so {quote(text)} cannot be converted. Type a plain number.")
    return value


def in_unit(text: str, unit: str) -> Decimal:
    """A time that has a unit of its own, whatever the product's. For hours, 7:30 is seven and a half."""
    with _figures(text) as figures:
        figures.time_unit, figures.clock_in_hours = unit, unit == "h"
        return figures.time(text)


def amount(text: str) -> Decimal:
    with _figures(text) as figures:
        return figures.amount(text)


def count(text: str, least: int = 1) -> int:
    value = amount(text)
    if value < least or value % 1:
        raise InputError(f"expected a whole number of at least {least}, got {quote(text)}.")
    return int(value)


def confidence(text: str) -> Decimal:
    """95, 95% and 0,95 are all the same."""
    value = amount(text.strip().removesuffix("%"))
    share = value / 100 if value > 1 or "%" in text else value
    if not 0.5 <= share < 1:
        raise InputError(f"expected from 50 to below 100, such as 95, got {quote(text)}.")
    return share


def rate(text: str, product: Product) -> Decimal:
    """Money for one unit of the product's time. It is typed by the hour where the length of that unit is known."""
    seconds = seconds_in(product.time_unit)
    money = re.sub(r"(?i)\s*(/|per )\s*(h|hr|hour)\s*$", "", text) if seconds else text
    with _figures(money) as figures:
        figures.currency = product.currency
        value = figures.money(money)
    if value < 0:
        raise InputError(f"must not be negative, got {quote(text)}.")
    return value * seconds / 3600 if seconds else value


@contextmanager
def _figures(text: str) -> Iterator[Figures]:
    # In a table, a dash or "n/a" is a blank. Here it would quietly become 0.
    if not any(map(str.isdigit, text)):
        raise InputError(f"expected a number, got {quote(text)}.")
    try:
        yield Figures([text], None)
    except CellError as error:
        raise InputError(str(error)) from None
