"""What comes of reading a product."""

from typing import NamedTuple

from takeapart.model.product import Product


class Reading(NamedTuple):
    product: Product
    notices: tuple[str, ...] = ()  # what was left out or assumed
    columns: tuple[tuple[str, str], ...] = ()  # of a table: each header, and how it was understood
