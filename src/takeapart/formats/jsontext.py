"""JSON with exact decimals, in and out."""

import json
import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from decimal import Decimal, InvalidOperation
from functools import lru_cache
from itertools import chain
from typing import Any

from takeapart.formats.text import decode_unicode
from takeapart.model.errors import InputError, Problem, quote
from takeapart.model.matrix import Matrix
from takeapart.model.numbers import decimal, describe
from takeapart.model.record import Record, given_fields


def parse_object(content: bytes) -> dict[str, Any]:
    """The object that a file holds. NaN is let through, for the model to refuse with its place."""
    text = decode_unicode(content)
    # A matrix repeats a few values very often, and each Decimal takes a hundred bytes.
    number = lru_cache(maxsize=2**16)(Decimal)
    try:
        data = json.loads(text, parse_float=number, parse_constant=Decimal, object_pairs_hook=_object)
    except json.JSONDecodeError as error:
        place, near = f"line {error.lineno}, column {error.colno}", text[error.pos : error.pos + 20].split("\n")[0]
        cause = error.msg.removesuffix(" at").removesuffix(" starting")
        where = f"near {quote(near)}" if near else "at the end of the line"
        raise InputError(Problem(place, f"broken JSON: {cause[0].lower()}{cause[1:]} {where}.")) from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply to be a product or a result.") from None
    except InputError:
        raise
    except (ValueError, InvalidOperation):
        raise InputError("the JSON holds a number that is too large to read.") from None
    if not isinstance(data, dict):
        raise InputError(f'expected an object, as in {{"parts": [...]}}, got {describe(data)}.')
    return data


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    data = dict(pairs)
    if len(data) < len(pairs):
        ((key, _),) = Counter(key for key, _ in pairs).most_common(1)
        place = f"part {quote(data['id'])}" if isinstance(data.get("id"), str | int) else ""
        raise InputError(Problem(place, f"the key {quote(key)} is given twice in one object. Keep one."))
    # A front names the same few steps millions of times, and each copy of a name takes sixty bytes.
    if isinstance(data.get("sequence"), list):
        with suppress(TypeError):
            data["sequence"] = tuple(map(sys.intern, data["sequence"]))
    return data


def to_json(value: object) -> str:
    """JSON laid out for reading: one line for each part, plan, obstruction or row of a matrix."""
    return "".join(json_pieces(value))


def json_pieces(value: object, indent: str = "") -> Iterator[str]:
    """The same a line at a time, so that the text of a long front need never be held whole."""
    inner = indent + "  "
    if isinstance(value, Record):
        value = given_fields(value)
    items: Iterator[Iterable[str]]
    if isinstance(value, Matrix):
        items, brackets = ([f"[{', '.join(map(_entry, row))}]"] for row in value.rows), "[]"
    elif isinstance(value, Mapping) and (not indent or any(map(_is_nested, value.values()))):
        items, brackets = (chain([f"{_line(key)}: "], json_pieces(item, inner)) for key, item in value.items()), "{}"
    elif isinstance(value, list | tuple) and _is_nested(value):
        items, brackets = ([_line(item)] for item in value), "[]"
    else:
        yield _line(value)
        return
    yield f"{brackets[0]}\n{inner}"
    for number, item in enumerate(items):
        if number:
            yield f",\n{inner}"
        yield from item
    yield f"\n{indent}{brackets[1]}"


def _is_nested(value: object) -> bool:
    if isinstance(value, Mapping):
        return any(map(_is_nested, value.values()))
    if isinstance(value, list | tuple):
        return bool(value) and isinstance(value[0], Mapping | Record)
    return isinstance(value, Matrix)


@lru_cache(maxsize=2**12)
def _entry(count: int) -> str:
    return f"{decimal(count):f}"


def _line(value: object) -> str:
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, Record):
        value = given_fields(value)
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_line(key)}: {_line(item)}" for key, item in value.items()) + "}"
    if isinstance(value, tuple) and value and isinstance(value[0], Decimal):
        return f"[{', '.join(map(_line, value))}]"
    return json.dumps(value, ensure_ascii=False)
