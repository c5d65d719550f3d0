"""Reading a product or a result from wherever it is, by the reader that its name calls for."""

import warnings
from collections.abc import Iterable, Iterator, Mapping
from os import PathLike
from pathlib import Path
from typing import Any, Protocol

from takeapart.examples import example_path
from takeapart.formats.files import MOST_RESULT_BYTES, read_bytes
from takeapart.formats.opening import PRODUCT_SUFFIXES, Opening
from takeapart.formats.reading import AS_IT_IS, Reading, ReadOptions
from takeapart.formats.result_json import parse_result
from takeapart.model.errors import InputError, InputWarning, Problem, inside, mends_of, tips_of
from takeapart.model.product import Product
from takeapart.model.result import Result

__all__ = ["PRODUCT_SUFFIXES", "load", "locate", "parse", "read", "read_result"]


class DataFrame(Protocol):
    def itertuples(self) -> Any: ...


def locate(source: str | PathLike[str]) -> Path:
    """The file that `source` stands for: itself, or the example that `example:NAME` names."""
    if isinstance(source, str) and source.startswith("example:"):
        return example_path(source.removeprefix("example:"))
    return Path(source)


def load(source: str | PathLike[str], options: ReadOptions = AS_IT_IS) -> Reading:
    """A product, with what its reader has to say about it."""
    path = locate(source)
    try:
        return parse(read_bytes(path), path.suffix, options)
    except InputError as error:
        raise inside(str(source), error) from None


def parse(content: bytes, suffix: str, options: ReadOptions = AS_IT_IS) -> Reading:
    return Opening(content, suffix).read(options)


def read(
    source: str | PathLike[str] | Iterable[Mapping[str, Any]] | DataFrame,
    *,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    links: str | PathLike[str] | None = None,
    flat: bool = False,
    encoding: str | None = None,
    times: str | PathLike[str] | None = None,
    time_unit: str | None = None,
) -> Product:
    """The product in a file, in `example:NAME`, or in a parts table given as a list of dicts or a DataFrame.

    The keywords say what a table does not: the field that each of some `columns` holds, by its header; the `sheet`
    of the parts; a file of `links`; that levels and outline numbers are only labels (`flat`); and the `encoding`.
    `times` is a log of observed times, which replace the product's; `time_unit` is that of a product that names none.

    Raises `InputError` with every problem found, each with its `mends`. What was left out or assumed is issued as an
    `InputWarning`.
    """
    for name, value, kinds, expected in (
        ("columns", columns, Mapping, 'a dict such as {"Stopwatch": "time"}'),
        ("sheet", sheet, str, "the name of a sheet"),
        ("links", links, (str, PathLike), "the path of a file"),
        ("encoding", encoding, str, "a name such as cp1252"),
        ("times", times, (str, PathLike), "the path of a file"),
        ("time_unit", time_unit, str, "a unit such as s"),
    ):
        if value is not None and not isinstance(value, kinds):
            raise InputError(Problem(name, f"expected {expected}, got {type(value).__name__}."))
    pairs = tuple((str(header), str(field)) for header, field in (columns or {}).items())
    links_path, times_path = (None if each is None else Path(each) for each in (links, times))
    options = ReadOptions(pairs, sheet, links_path, flat, encoding, times_path, time_unit)
    try:
        if isinstance(source, str | PathLike):
            reading = load(source, options)
        else:
            from takeapart.formats.tables.sheets.records import records_sheet

            reading = Opening(records_sheet(source)).read(options)
    except InputError as error:
        lines = (line for problem in error.problems for line in _as_keywords(problem.message, options))
        error.advice = tuple(dict.fromkeys(lines))
        raise
    product = reading.timed_product()
    for notice in reading.notices:
        warnings.warn(" ".join([notice, *_as_keywords(notice, options)]), InputWarning, stacklevel=2)
    return product


def _as_keywords(message: str, options: ReadOptions) -> Iterator[str]:
    """Its mends and tips, for someone who calls `read`."""
    for mend in mends_of(message):
        given = options.mended(mend).given()
        keywords = ", ".join(f"{key}={given[key]!r}" for key in mend.changes)
        yield f"{mend.label}: read it with {keywords}, which gives {mend.gives}."
    for tip in tips_of(message):
        yield f"{tip.label}, give {tip.keyword}={tip.value}."


def read_result(path: str | PathLike[str]) -> Result:
    """The result in a JSON file that `write` or `--out` saved."""
    try:
        if Path(path).suffix.lower() in set(PRODUCT_SUFFIXES) - {".json", ".txt"}:
            raise InputError("only a result saved as .json can be read. Solve the product, and save the result so.")
        return parse_result(read_bytes(Path(path), MOST_RESULT_BYTES))
    except InputError as error:
        raise inside(str(path), error) from None
