"""One run as it travels: bytes in and bytes out, so that a worker needs no disk in common with its client."""

import gzip
import hashlib
import io
import json
import sys
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from takeapart.formats.files import encodable
from takeapart.formats.jsontext import parse_object, to_json
from takeapart.formats.product_json import parse_product, product_json
from takeapart.formats.result_json import result_json_pieces
from takeapart.model.errors import InputError
from takeapart.model.line import Layout, Size
from takeapart.model.options import Options
from takeapart.model.product import Product, caveat_of, with_caveat
from takeapart.solvers.clock import Progress
from takeapart.solvers.solve import solve_with


class Task(NamedTuple):
    product: bytes
    caveat: str  # which a product's file does not hold
    options: str
    key: str  # differs whenever the product, an option or the code does


class Point(NamedTuple):
    sequence: tuple[str, ...]
    profit: Decimal
    time: Decimal


class SavedLine(NamedTuple):
    size: Size
    stations: Layout


class Run(NamedTuple):
    """What the tables need of a result. A run that failed has the status `error`."""

    status: str
    message: str
    points: tuple[Point, ...] = ()
    seconds: float | None = None
    evaluations: int | None = None
    lines: tuple[SavedLine, ...] = ()  # one for each point, where a line was asked for


class Tasks:
    """Makes the tasks of one product."""

    def __init__(self, product: Product) -> None:
        self._text, self._caveat = product_json(product).encode(), encodable(caveat_of(product))
        self._digest = hashlib.sha256(code_digest().encode() + self._text + self._caveat.encode()).digest()

    def with_options(self, options: Options) -> Task:
        """Each run has one thread, since there are as many runs at once as cores."""
        text = to_json(options.replace(workers=1))
        return Task(self._text, self._caveat, text, hashlib.sha256(self._digest + text.encode()).hexdigest()[:24])


@cache
def code_digest() -> str:
    sources = sorted(Path(__file__).parents[1].rglob("*.py"), key=Path.as_posix)
    return hashlib.sha256("".join(path.read_text(encoding="utf-8") for path in sources).encode()).hexdigest()


@lru_cache(maxsize=2)
def _product(text: bytes, caveat: str) -> Product:
    return with_caveat(parse_product(text), caveat)


def perform(
    product: bytes,
    caveat: str,
    options: str,
    progress: Callable[[Progress], object] | None = None,
    stop: Callable[[], bool] | None = None,
) -> bytes | Run:
    """The packed result file of a task, or the run that failed. This is what a worker does."""
    try:
        settings = Options(**parse_object(options.encode()))
        result = solve_with(_product(product, caveat), settings, progress=progress, stop=stop)
        return _packed(result_json_pieces(result))
    except InputError as error:
        return failed(error)
    except MemoryError:
        return failed("there is not enough memory for this run.")


def _packed(pieces: Iterable[str]) -> bytes:
    """A long front is hundreds of megabytes of text that repeats itself, and sending it makes several copies."""
    out = io.BytesIO()
    with gzip.open(out, "wt", compresslevel=1, encoding="utf-8", errors="backslashreplace", newline="") as file:
        file.writelines(pieces)
    return out.getvalue()


def unpacked(answer: bytes) -> Iterator[str]:
    with gzip.open(io.BytesIO(answer), "rt", encoding="utf-8", newline="") as file:
        yield from file


def failed(error: Exception | str) -> Run:
    return Run("error", " ".join(str(error).splitlines()))


def summarised(result_file: Path) -> Run:
    data = json.loads(result_file.read_text(encoding="utf-8"), parse_float=Decimal, object_hook=_sharing_ids)
    points = tuple(Point(p["sequence"], Decimal(p["profit"]), Decimal(p["time"])) for p in data["plans"])
    lines = tuple(
        SavedLine(Size(sum(p["workers"]), Decimal(p["cycle_time"])), tuple(map(tuple, p["stations"])))
        for p in data["plans"]
        if "stations" in p
    )
    return Run(data["status"], data["message"], points, float(data["seconds"]), data["evaluations"], lines)


def _sharing_ids(fields: dict[str, Any]) -> dict[str, Any]:
    """A string of its own for each step of each plan would take seven times the memory."""
    if isinstance(fields.get("sequence"), list):
        fields["sequence"] = tuple(map(sys.intern, fields["sequence"]))
    return fields
