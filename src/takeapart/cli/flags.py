"""The arguments and flags that several commands share, and how their text becomes values."""

from __future__ import annotations

from collections.abc import Iterable
from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from takeapart.cli.advice import pass_on
from takeapart.cli.reading import load
from takeapart.formats.id_lists import split
from takeapart.model.errors import InputError, Problem, quote

if TYPE_CHECKING:
    from takeapart.formats.reading import Reading, ReadOptions
    from takeapart.model.options import Options
    from takeapart.model.picking import Rule

ProductArgument = Annotated[
    str, typer.Argument(metavar="PRODUCT", help="A product file or parts table, or example:NAME.", show_default=False)
]
Method = Annotated[
    str, typer.Option("--method", metavar="NAME", help="auto, exact, search, scatter, weighted, nsga2 or cpsat.")
]
TimeLimit = Annotated[
    float | None, typer.Option(metavar="SECONDS", help="Bounds solving. [default: 10 for auto and search]")
]
Iterations = Annotated[
    int | None, typer.Option(metavar="N", help="Generations or rounds. Cancels the default time limit; runs repeat.")
]
Seed = Annotated[int, typer.Option(metavar="N", help="Seeds the random choices.")]
Require = Annotated[list[str] | None, typer.Option(metavar="ID", help="A part that must come out. Repeatable.")]
Complete = Annotated[bool, typer.Option("--complete", help="Require every part that can still come out.")]
Within = Annotated[str | None, typer.Option(metavar="TIME", help="Keep plans of at most this time.")]
Budget = Annotated[
    list[str] | None, typer.Option(metavar="NAME=AMOUNT", help="Set a resource's budget; none lifts it. Repeatable.")
]
ToolChange = Annotated[str | None, typer.Option(metavar="TIME", help="The time of a change of tool.")]
DirectionChange = Annotated[str | None, typer.Option(metavar="TIME", help="The time of a change of direction.")]
Stuck = Annotated[list[str] | None, typer.Option(metavar="ID", help="A part that stays in. Repeatable.")]
Missing = Annotated[list[str] | None, typer.Option(metavar="ID", help="A part that is not there. Repeatable.")]
Done = Annotated[list[str] | None, typer.Option(metavar="ID,ID,...", help="The steps already taken.")]
CycleTime = Annotated[str | None, typer.Option(metavar="TIME", help="Plan a line that turns out a unit in this time.")]
Stations = Annotated[
    int | None, typer.Option(metavar="M", help="Plan a line of M stations; with --cycle-time, of at most M.")
]
At = Annotated[list[str] | None, typer.Option(metavar="ID=N", help="Fix a step at station N of the line. Repeatable.")]
Confidence = Annotated[
    str | None, typer.Option(metavar="P", help="Keep each station within the cycle this often, as in 0.95 or 95%.")
]
NoParallel = Annotated[bool, typer.Option("--no-parallel", help="Never put several workers at one station.")]
MemoryLimit = Annotated[
    int | None, typer.Option(metavar="MB", help="The most memory that a proof may take. [default: 2048]")
]
Processes = Annotated[
    int | None, typer.Option(metavar="N", min=1, help="Local processes, each with one thread. [default: all cores]")
]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on the Dask cluster of this scheduler.")]
Pick = Annotated[
    str,
    typer.Option(
        metavar="RULE", help="The plan to show: profit, fastest, knee, within=T, rate=R, stations=N, cycle=C or a row."
    ),
]
Out = Annotated[
    list[Path] | None, typer.Option(metavar="FILE", help="Write a .json, .csv, .xlsx or .html file. Repeatable.")
]


def make_options(**flags: Any) -> Options:
    """The options among a command's flags: those that `Options` has a field for. Errors name the flag."""
    from takeapart.model.options import Options

    values = {key: value for key, value in flags.items() if value is not None and key in Options.model_fields}
    try:
        for key in values.keys() & {"within", "tool_change", "direction_change", "cycle_time"}:
            values[key] = _number(key, values[key])
        values["done"] = [name for text in values.get("done", ()) for name in split(text)]
        values["budget"] = _budgets(values.get("budget", ()))
        values["at"] = _fixed_stations(values.get("at", ()))
        return Options(**values)
    except InputError as error:
        raise as_flags(error) from None


def as_flags(error: InputError) -> InputError:
    """The same error, with the name of an option written as its flag."""
    flagged = (p._replace(place=p.place and f"--{p.place.split('.')[0].replace('_', '-')}") for p in error.problems)
    return InputError(*flagged)


def check_pick(rule: Rule, options: Options) -> None:
    from takeapart.model.picking import check_rule

    try:
        check_rule(rule, options)
    except InputError as error:
        raise as_flags(error) from None


def load_product(source: str, options: Options, how: ReadOptions) -> Reading:
    """Reads a product, passes on the reader's notices, and applies the budgets and changes that flags set."""
    from takeapart.model.job import with_settings

    reading = load(source, how)
    pass_on(reading.notices)
    try:
        return reading._replace(product=with_settings(reading.product, options))
    except InputError as error:
        raise as_flags(error) from None


def _number(key: str, text: str) -> Decimal:
    try:
        return Decimal(text)
    except InvalidOperation:
        raise InputError(Problem(key, f"expected a number such as 2.5, got {quote(text)}.")) from None


def _budgets(texts: Iterable[str]) -> dict[str, Decimal | None]:
    budgets = {}
    for text in texts:
        name, _, amount = (piece.strip() for piece in text.rpartition("="))
        if not name:
            raise InputError(Problem("budget", f"expected NAME=AMOUNT, as in energy=12, got {quote(text)}."))
        budgets[name] = None if amount.casefold() in ("none", "null") else _number("budget", amount)
    return budgets


def _fixed_stations(texts: Iterable[str]) -> dict[str, Decimal]:
    stations: dict[str, Decimal] = {}
    for text in texts:
        name, _, number = (piece.strip() for piece in text.rpartition("="))
        if not name or not number.isdecimal():
            raise InputError(Problem("at", f"expected ID=N, as in press=3, got {quote(text)}."))
        if stations.setdefault(name, Decimal(number)) != Decimal(number):
            raise InputError(Problem("at", f"{quote(name)} cannot be at both station {stations[name]} and {number}."))
    return stations
