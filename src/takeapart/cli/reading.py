"""Reading a product, and the flags that say what its file does not. Every command that reads one takes them."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from takeapart.cli.advice import advice_on
from takeapart.model.errors import InputError, Problem, quote

if TYPE_CHECKING:
    from takeapart.formats.reading import Reading, ReadOptions

_PANEL = "Reading a table"

Column = Annotated[
    list[str] | None,
    typer.Option(
        "--column",
        metavar="HEADER=FIELD",
        help='This column holds that field, as in "Stopwatch=time (min)", or "ignore". Repeatable.',
        rich_help_panel=_PANEL,
    ),
]
Sheet = Annotated[
    str | None, typer.Option("--sheet", metavar="NAME", help="The parts are on this sheet.", rich_help_panel=_PANEL)
]
Links = Annotated[
    Path | None,
    typer.Option(
        "--links", metavar="FILE", help="More precedence: a from/to list or a 0/1 matrix.", rich_help_panel=_PANEL
    ),
]
Flat = Annotated[
    bool, typer.Option("--flat", help="Levels and outline numbers are only labels.", rich_help_panel=_PANEL)
]
Encoding = Annotated[
    str | None,
    typer.Option("--encoding", metavar="NAME", help="Of a text table, such as cp1251.", rich_help_panel=_PANEL),
]
Times = Annotated[
    Path | None,
    typer.Option("--times", metavar="FILE", help="A log of observed times: step, time.", rich_help_panel=_PANEL),
]
TimeUnit = Annotated[
    str | None,
    typer.Option(
        "--time-unit", metavar="UNIT", help="Of a product that names none: s, min or h.", rich_help_panel=_PANEL
    ),
]


def read_options(
    column: Iterable[str] | None,
    sheet: str | None,
    links: Path | None,
    flat: bool,
    encoding: str | None,
    times: Path | None = None,
    time_unit: str | None = None,
) -> ReadOptions:
    from takeapart.formats.reading import ReadOptions

    return ReadOptions(tuple(map(_header_and_field, column or ())), sheet, links, flat, encoding, times, time_unit)


def load(source: str | Path, how: ReadOptions) -> Reading:
    """A refusal carries its mends as commands."""
    from takeapart.formats import sources

    try:
        return sources.load(source, how)
    except InputError as error:
        error.advice = tuple(advice_on(error, str(source), how))
        raise


def _header_and_field(text: str) -> tuple[str, str]:
    header, _, field = (piece.strip() for piece in text.rpartition("="))
    if not header or not field:
        raise InputError(Problem("--column", f'expected HEADER=FIELD, as in "Stopwatch=time", got {quote(text)}.'))
    return header, field
