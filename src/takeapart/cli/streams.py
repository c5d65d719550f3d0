"""Standard output and standard error, made safe for any console, a closed pipe and a full disk."""

from __future__ import annotations

import io
import sys
from collections.abc import Iterable
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from takeapart.model.errors import TakeapartError

if TYPE_CHECKING:
    from rich.console import Console

# More than a screenful of errors hides the first, which often causes the rest.
MOST_PROBLEMS = 50


class OutputError(TakeapartError):
    """Standard output cannot be written."""


class _Output(io.RawIOBase):
    """Turns the first failed write into an `OutputError`, which libraries pass on, and drops what follows."""

    def __init__(self, raw: Any) -> None:
        self._raw, self._failed = raw, False

    def writable(self) -> bool:
        return True

    def isatty(self) -> bool:
        return bool(self._raw.isatty())

    def fileno(self) -> int:
        return int(self._raw.fileno())

    def write(self, data: Any) -> int:
        if self._failed:
            return len(data)
        try:
            return int(self._raw.write(data) or 0)
        except OSError as error:
            self._failed = True
            cause = "the pipe was closed" if isinstance(error, BrokenPipeError) else str(error.strerror).lower()
            raise OutputError(f"cannot write the output: {cause}.") from None


def prepare_streams() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper) and sys.stdout is sys.__stdout__:
        raw = _Output(getattr(sys.stdout.buffer, "raw", sys.stdout.buffer))
        sys.stdout = io.TextIOWrapper(io.BufferedWriter(raw), sys.stdout.encoding, "replace", line_buffering=True)


def console(*, stderr: bool = False) -> Console:
    from rich.console import Console

    return Console(stderr=stderr, highlight=False, markup=False, emoji=False)


def print_json(text: str) -> None:
    """Prints JSON that is the same in any encoding: what is not ASCII is escaped unless the output is UTF-8."""
    if not text.isascii() and sys.stdout.encoding.lower().replace("-", "") != "utf8":
        import json

        text = text.translate({ord(sign): json.dumps(sign)[1:-1] for sign in set(text) if not sign.isascii()})
    print(text.rstrip("\n"))


def tell(line: str) -> None:
    """One line on standard error, with no control character that a file could have brought in."""
    with suppress(OSError):
        print("".join(sign if sign >= " " else " " for sign in line), file=sys.stderr, flush=True)


def notify(notices: Iterable[str]) -> None:
    for notice in notices:
        tell(f"notice: {notice}")


def complain(error: Exception | str, most: int | None = MOST_PROBLEMS) -> None:
    problems = getattr(error, "problems", [error])
    for problem in problems[:most]:
        tell(f"error: {problem}")
    if most is not None and len(problems) > most:
        tell(f"... and {len(problems) - most} more. `takeapart check` lists them all.")
