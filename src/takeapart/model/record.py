"""The base of every checked value: immutable, strict about keys, and failing with `InputError`."""

from collections.abc import Iterator, Mapping
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, ValidationError

from takeapart.model.errors import InputError, Path, Problem, listing, quote, suggest
from takeapart.model.numbers import describe

_EXPECTED = {
    "tuple_type": "a list",
    "dict_type": "an object",
    "mapping_type": "an object",
    "model_type": "an object",
    "bool_type": "true or false",
    "string_type": "text",
    "float_type": "a number",
    "float_parsing": "a number",
}


class Record(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    def __init_subclass__(cls, *, init: bool = False) -> None:
        """`init=False` keeps type checkers from refusing a float for a Decimal, or a list for a tuple."""
        super().__init_subclass__()

    def __init__(self, /, **fields: Any) -> None:
        try:
            super().__init__(**fields)
        except ValidationError as error:
            found = [problem for detail in error.errors() for problem in self._explain(detail)]
        else:
            found = list(self._problems())
        if found:
            raise InputError(*(each._replace(place=_place(each.path, fields)) for each in found))

    def _problems(self) -> Iterator[Problem]:
        """What is wrong between fields that are each valid alone."""
        return iter(())

    def replace(self, **changes: Any) -> Self:
        """A checked copy with some fields changed."""
        return type(self)(**{**dict(self), **changes})

    @classmethod
    def _explain(cls, detail: Mapping[str, Any]) -> Iterator[Problem]:
        path, kind = tuple(step for step in detail["loc"] if step != "[key]"), detail["type"]
        cause = detail.get("ctx", {}).get("error")
        if isinstance(cause, InputError):
            yield from (each._replace(path=path + each.path) for each in cause.problems)
        elif cause is not None:
            yield Problem("", str(cause), path)
        elif kind == "extra_forbidden":
            known = list(cls.model_fields)
            hint = suggest(str(path[-1]), known) or f" The keys are {listing(known, most=len(known))}."
            yield Problem("", f"unknown key {quote(path[-1])}.{hint}", path[:-1])
        elif kind == "missing":
            yield Problem("", f"{quote(path[-1])} is missing.", path[:-1])
        elif kind in _EXPECTED:
            yield Problem("", f"expected {_EXPECTED[kind]}, got {describe(detail['input'])}.", path)
        else:
            expected = detail["msg"].replace("Input should be", "expected")
            yield Problem("", f"{expected}, got {describe(detail['input'])}.", path)


def given_fields(record: Record) -> dict[str, Any]:
    """Those that differ from their defaults."""
    fields = type(record).model_fields
    return {key: value for key, value in record if value != fields[key].get_default(call_default_factory=True)}


def _place(path: Path, fields: Mapping[str, Any]) -> str:
    """`parts[3].after[0] (part "motor")`: a path as JSON tools write it, and the part as people know it."""
    place = "".join(f"[{step}]" if isinstance(step, int) else f".{step[:60]}" for step in path).removeprefix(".")
    owner = fields.get("id")
    if len(path) > 1 and path[0] == "parts" and isinstance(path[1], int) and isinstance(fields["parts"], list | tuple):
        part = fields["parts"][path[1]]
        owner = part.get("id") if isinstance(part, Mapping) else getattr(part, "id", None)
    return f"{place} (part {quote(owner)})".strip() if isinstance(owner, str | int) else place
