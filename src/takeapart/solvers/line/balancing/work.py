"""Work is counted, not timed, so that a run repeats. Its unit is one move of the search for loads: about 15 ns."""

from collections.abc import Generator
from typing import TypeVar

Result = TypeVar("Result")
# A computation that can pause. It yields the work of each slice.
Sliced = Generator[int, None, Result]

SLICE = 100_000
# What Python takes to call a kernel, with what goes before and after.
CALL_WORK = 3_000
