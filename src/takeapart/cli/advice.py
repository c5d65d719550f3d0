"""Mends and tips, worded as commands and flags."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from takeapart.cli.streams import MOST_PROBLEMS, complain, notify, tell
from takeapart.model.errors import InputError, Mend, Tip, mends_of, tips_of
from takeapart.shell import typed

if TYPE_CHECKING:
    from takeapart.formats.reading import ReadOptions


def advice_on(error: InputError, source: str, how: ReadOptions) -> Iterator[str]:
    """The lines that follow the problems of a file. A mend or a tip that several of them share comes once."""
    mends = {mend.label: mend for problem in error.problems for mend in problem.mends}
    for mend in mends.values():
        yield f"mend: {mend.label}. That gives {mend.gives}:"
        yield f"      {typed('takeapart', 'check', source, *how.flags(), *flags_of(mend))}"
    for tip in dict.fromkeys(tip for problem in error.problems for tip in tips_of(problem.message)):
        yield f"tip: {_worded(tip)}"


def refuse(error: Exception, most: int | None = MOST_PROBLEMS) -> None:
    complain(error, most)
    for line in error.advice if isinstance(error, InputError) else ():
        tell(line)


def pass_on(notices: Iterable[str]) -> None:
    for notice in notices:
        notify([with_tips(notice)])
        for mend in mends_of(notice):
            tell(f"        {mend.label}? Add {typed(*flags_of(mend))}")


def with_tips(message: str) -> str:
    return " ".join([message, *map(_worded, tips_of(message))])


def flags_of(mend: Mend) -> list[str]:
    from takeapart.formats.reading import flags_for

    return flags_for(mend.changes)


def _worded(tip: Tip) -> str:
    return f"{tip.label}, add --{tip.keyword.replace('_', '-')} {tip.value}"
