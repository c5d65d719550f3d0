"""A changeover matrix, stored compactly: 5,000 parts make 25 million entries."""

from array import array
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

from takeapart.model.errors import InputError, Problem
from takeapart.model.numbers import LARGEST, SCALE, decimal, describe, millionths


class Matrix:
    """Rows of decimals. `matrix[j][k]` is an entry; `rows` holds the same in whole millionths."""

    def __init__(self, rows: Sequence["array[int]"]) -> None:
        self.rows = tuple(rows)

    @classmethod
    def parse(cls, value: Any, *, signed: bool) -> "Matrix":
        """A matrix from nested lists or a NumPy array. Unless `signed`, entries off the diagonal are not negative."""
        if isinstance(value, cls):
            matrix = value
        else:
            rows = value.tolist() if hasattr(value, "tolist") else value
            if not isinstance(rows, list | tuple):
                raise ValueError(f"expected a matrix, as a list of rows, got {describe(rows)}.")
            matrix = cls([_parse_row(row, index) for index, row in enumerate(rows)])
        if not signed:
            matrix.refuse_negatives(diagonal=False)
        return matrix

    def refuse_negatives(self, *, diagonal: bool) -> None:
        for index, row in enumerate(self.rows):
            if min(row, default=0) < 0:
                for column, entry in enumerate(row):
                    if entry < 0 and (diagonal or column != index):
                        raise InputError(Problem("", f"must not be negative, got {decimal(entry)}.", (index, column)))

    def keep(self, indices: Sequence[int]) -> "Matrix":
        """The matrix of just these rows and columns."""
        return Matrix([array("q", map(self.rows[index].__getitem__, indices)) for index in indices])

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, index: int) -> tuple[Decimal, ...]:
        return tuple(map(decimal, self.rows[index]))

    def __iter__(self) -> Iterator[tuple[Decimal, ...]]:
        return (self[index] for index in range(len(self)))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Matrix) and self.rows == other.rows

    def __hash__(self) -> int:
        return hash(tuple(row.tobytes() for row in self.rows))

    def __repr__(self) -> str:
        return f"<Matrix of {len(self)} rows>"


def _parse_row(row: object, index: int) -> "array[int]":
    if not isinstance(row, list | tuple):
        raise InputError(Problem("", f"expected a row of numbers, got {describe(row)}.", (index,)))
    if set(map(type, row)) == {int} and min(row) >= -LARGEST and max(row) <= LARGEST:
        return array("q", [entry * SCALE for entry in row])
    entries = array("q")
    for column, entry in enumerate(row):
        try:
            entries.append(millionths(entry))
        except ValueError as error:
            raise InputError(Problem("", str(error), (index, column))) from None
    return entries
