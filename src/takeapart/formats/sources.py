"""Reading a product or a result from wherever it is, by the reader that its name calls for."""

import warnings
from collections.abc import Callable
from os import PathLike
from pathlib import Path

from takeapart.examples import example_path
from takeapart.formats.alb import parse_alb
from takeapart.formats.files import read_bytes
from takeapart.formats.product_json import parse_product
from takeapart.formats.reading import Reading
from takeapart.formats.result_json import parse_result
from takeapart.formats.sop import parse_sop
from takeapart.model.errors import InputError, InputWarning, listing, quote
from takeapart.model.product import Product
from takeapart.model.result import Result

_PARSERS: dict[str, Callable[[bytes], Product]] = {".json": parse_product, ".sop": parse_sop, ".alb": parse_alb}
PRODUCT_SUFFIXES = tuple(_PARSERS)


def locate(source: str | PathLike[str]) -> Path:
    """The file that `source` stands for: itself, or the example that `example:NAME` names."""
    if isinstance(source, str) and source.startswith("example:"):
        return example_path(source.removeprefix("example:"))
    return Path(source)


def load(source: str | PathLike[str]) -> Reading:
    """A product, with what its reader has to say about it."""
    path = locate(source)
    try:
        content, suffix = read_bytes(path), path.suffix.lower()
        if suffix not in _PARSERS:
            raise InputError(f"cannot read {quote(suffix)} files. Use {listing(PRODUCT_SUFFIXES, 'or', most=12)}")
        return Reading(_PARSERS[suffix](content))
    except InputError as error:
        raise error.inside(str(source)) from None


def read(source: str | PathLike[str]) -> Product:
    """The product in a file, or in `example:NAME`.

    Raises `InputError` with every problem found. What was left out or assumed is issued as an `InputWarning`.
    """
    reading = load(source)
    for notice in reading.notices:
        warnings.warn(notice, InputWarning, stacklevel=2)
    return reading.product


def read_result(path: str | PathLike[str]) -> Result:
    """The result in a JSON file that `write` or `--out` saved."""
    try:
        return parse_result(read_bytes(Path(path)))
    except InputError as error:
        raise error.inside(str(path)) from None
