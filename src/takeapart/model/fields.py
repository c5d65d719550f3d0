"""The kinds of value that a product holds, each with its check and its JSON Schema."""

from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import partial
from numbers import Integral
from typing import Annotated, Any, NoReturn, TypeVar

from pydantic import AfterValidator, BeforeValidator, PlainValidator, StrictBool, WithJsonSchema

from takeapart.model.errors import InputError, Problem
from takeapart.model.matrix import Matrix
from takeapart.model.numbers import decimal, describe, millionths

Value = TypeVar("Value")

# Far more than any plant has. A station with several workers counts once for each.
MOST_STATIONS = 10_000


class FrozenDict(dict[str, Value]):
    """A dict that cannot change, so that a product stays as it was when it was checked."""

    def _refuse(self, *_: object, **__: object) -> NoReturn:
        raise TypeError("A product cannot be changed in place. Use its replace() method.")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[Any, ...]:
        return FrozenDict, (dict(self),)


def _number(value: object) -> Decimal:
    return decimal(millionths(value))


def _amount(value: object) -> Decimal:
    number = _number(value)
    if number < 0:
        raise ValueError(f"must not be negative, got {number}.")
    return number


def _text(value: object) -> str:
    if isinstance(value, Integral) and not isinstance(value, bool):
        return str(value)
    if not isinstance(value, str):
        raise ValueError(f"expected text, got {describe(value)}.")
    try:
        value.encode()
    except UnicodeEncodeError:
        raise ValueError("the text holds a broken Unicode character.") from None
    return str(value)


def _name(value: object) -> str:
    whole = isinstance(value, Decimal | float) and _number(value) == int(value)
    text = _text(int(value) if whole else value)  # type: ignore[call-overload]
    if not text.strip():
        raise ValueError("must not be blank.")
    return text


def _flag(value: object) -> object:
    """NumPy's booleans are no subclass of Python's."""
    return bool(value) if getattr(value, "dtype", None) == "bool" and getattr(value, "ndim", 1) == 0 else value


def _revenue(value: object) -> Decimal | Mapping[str, Decimal]:
    if not isinstance(value, Mapping):
        return _number(value)
    if not value:
        raise ValueError("give a number, or at least one end-of-life option with its value.")
    options = {}
    for option, worth in value.items():
        try:
            options[_name(option)] = _number(worth)
        except ValueError as error:
            raise InputError(Problem("", str(error), (str(option),))) from None
    return FrozenDict(options)


def _whole(value: object, least: int) -> int:
    exact = isinstance(value, Integral) and not isinstance(value, bool)
    number = value if exact else _number(value)
    whole = int(number)  # type: ignore[call-overload]
    if whole != number or whole < least:
        raise ValueError(f"expected a whole number of at least {least}, got {describe(value)}.")
    return int(whole)


def _station(value: object) -> int:
    if (number := _whole(value, least=1)) > MOST_STATIONS:
        raise ValueError(f"a line has at most {MOST_STATIONS:,} stations, got {describe(value)}.")
    return number


def _matrix_with_diagonal(value: object) -> Matrix:
    matrix = Matrix.parse(value, signed=True)
    matrix.refuse_negatives(diagonal=True)
    return matrix


def _listed(value: object) -> object:
    """Sets have no order of their own, and a run must not depend on the one that they happen to have."""
    return sorted(value, key=str) if isinstance(value, set | frozenset) else value


def _check(function: Callable[[Any], Any]) -> PlainValidator:
    return PlainValidator(lambda value: function(value))


def _matrix_schema(entry: dict[str, Any]) -> WithJsonSchema:
    return WithJsonSchema({"type": "array", "items": {"type": "array", "items": entry}})


_NUMBER: dict[str, Any] = {"type": "number"}
_OPTIONS = {"type": "object", "additionalProperties": _NUMBER, "minProperties": 1}

Number = Annotated[Decimal, _check(_number), WithJsonSchema(_NUMBER)]
Amount = Annotated[Decimal, _check(_amount), WithJsonSchema({**_NUMBER, "minimum": 0})]
Whole = Annotated[int, _check(partial(_whole, least=0)), WithJsonSchema({"type": "integer", "minimum": 0})]
Count = Annotated[int, _check(partial(_whole, least=1)), WithJsonSchema({"type": "integer", "minimum": 1})]
StationNumber = Annotated[
    int, _check(_station), WithJsonSchema({"type": "integer", "minimum": 1, "maximum": MOST_STATIONS})
]
Text = Annotated[str, _check(_text), WithJsonSchema({"type": ["string", "integer"]})]
Flag = Annotated[StrictBool, BeforeValidator(_flag)]
Name = Annotated[str, _check(_name), WithJsonSchema({"type": ["string", "integer"], "minLength": 1})]
Names = Annotated[tuple[Name, ...], BeforeValidator(_listed)]
Revenue = Annotated[Decimal | Mapping[str, Decimal], _check(_revenue), WithJsonSchema({"anyOf": [_NUMBER, _OPTIONS]})]
ByName = Annotated[Mapping[Name, Value], AfterValidator(lambda items: FrozenDict(items))]
NumberMatrix = Annotated[Matrix, _check(partial(Matrix.parse, signed=True)), _matrix_schema(_NUMBER)]
AmountMatrix = Annotated[Matrix, _check(partial(Matrix.parse, signed=False)), _matrix_schema(_NUMBER)]
ReturnMatrix = Annotated[Matrix, _check(_matrix_with_diagonal), _matrix_schema({**_NUMBER, "minimum": 0})]
