"""The product file."""

from collections.abc import Mapping
from typing import Any

from takeapart.formats.jsontext import parse_object, to_json
from takeapart.model.errors import InputError, Problem
from takeapart.model.numbers import describe
from takeapart.model.product import FORMAT, Product
from takeapart.model.record import given_fields


def check_format(data: Mapping[str, Any]) -> None:
    """Comes before every other check, because a newer file may hold keys that this release does not know."""
    version = data.get("format", 1)
    if type(version) is not int or version < 1:
        raise InputError(Problem("format", f"expected a whole number from 1 to {FORMAT}, got {describe(version)}."))
    if version > FORMAT:
        newer = f"the file has format {describe(version)}, newer than the format {FORMAT} that this release reads."
        raise InputError(f"{newer} Upgrade takeapart to open it.")


def parse_product(content: bytes) -> Product:
    data = parse_object(content)
    check_format(data)
    if "plans" in data and "parts" not in data:
        raise InputError("this is a result, not a product. Open it as a result, or open the product that was solved.")
    # Editors use this key to find the schema.
    data.pop("$schema", None)
    return Product(**data)


def product_fields(product: Product) -> dict[str, Any]:
    return {"format": product.format, **given_fields(product)}


def product_json(product: Product) -> str:
    return to_json(product_fields(product)) + "\n"
