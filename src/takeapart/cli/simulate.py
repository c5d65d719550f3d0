"""`takeapart simulate`."""

from __future__ import annotations

import json
import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from takeapart.cli import flags
from takeapart.cli.streams import console, notify, print_json
from takeapart.model.errors import InputError, PlanError

if TYPE_CHECKING:
    from takeapart.simulation import Simulation


def simulate(
    result: Annotated[Path, typer.Argument(metavar="RESULT", help="A result saved as .json.", show_default=False)],
    pick: flags.Pick = "profit",
    buffer: Annotated[int, typer.Option(metavar="N", help="The places for units between two stations.")] = 0,
    units: Annotated[int, typer.Option(metavar="N", help="How many units are counted, after a warm-up.")] = 100_000,
    seed: flags.Seed = 0,
    as_json: Annotated[bool, typer.Option("--json", help="Print the figures as JSON.")] = False,
) -> None:
    """Run units through a saved plan, with times that vary."""
    from takeapart.formats.sources import read_result
    from takeapart.model.picking import parse_rule, pick_index
    from takeapart.simulation import simulate_plan

    saved = read_result(result)
    try:
        row = pick_index(saved.plans, parse_rule(pick))
        figures = simulate_plan(saved.plans[row], saved.product, buffer=buffer, units=units, seed=seed)
    except InputError as error:
        raise flags.as_flags(error) from None
    except PlanError as error:
        raise PlanError(f"{result}: {error}") from None
    notify(figures.notices)
    if as_json:
        print_json(json.dumps(figures.as_dict()))
    else:
        _print(f"{saved.product.name or 'Product'}, plan {row + 1}", figures)


def _print(title: str, figures: Simulation) -> None:
    from takeapart.model.numbers import with_unit
    from takeapart.report.text import print_table, say

    out, unit = console(), f" {figures.time_unit}" if figures.time_unit else ""
    planned = with_unit(figures.cycle_time, figures.time_unit)
    terms = f"one worker, planned at {planned}"
    if not figures.done_within:
        terms = f"cycle time {planned}, buffers of {figures.buffer:,}"
    say(out, f"{title}: {terms}, {figures.units:,} units", "bold")
    if figures.units_per_hour:
        say(out, _estimate(figures.units_per_hour, figures.units_per_hour_range, "{} units an hour"), "bold")
    say(out, _estimate(figures.interval, figures.interval_range, "One unit every {}", unit))
    say(out)
    if figures.done_within:
        for percent, time in figures.done_within.items():
            say(out, f"{percent}% of units are done within {_rounded(time)}{unit}.")
        say(out, f"{figures.overrun[0]:.1%} take longer than planned.")
    else:
        columns = {"station": [str(number + 1) for number in range(len(figures.workers))]}
        if max(figures.workers) > 1:
            columns["workers"] = list(map(str, figures.workers))
        for name in ("working", "blocked", "starved", "overrun"):
            columns[name] = [f"{share:.1%}" for share in getattr(figures, name)]
        print_table(out, columns)
        say(out, "Blocked: no room for a finished unit. Starved: no unit to work on.", "dim")
        say(out, "Overrun: the units whose work takes longer than workers x cycle time.", "dim")
    say(out)
    say(out, figures.assumption)


def _estimate(value: float, ends: tuple[float, float] | None, form: str, unit: str = "") -> str:
    text = form.format(_rounded(value)) + unit
    if ends is None or ends[0] == ends[1]:
        return text
    return f"{text} (95% confidence: {_rounded(ends[0])} to {_rounded(ends[1])})"


def _rounded(number: float) -> str:
    """To four digits, of which chance moves the last, and with no exponent."""
    places = max(3 - math.floor(math.log10(number or 1)), 0)
    text = f"{number:,.{places}f}"
    return text.rstrip("0").rstrip(".") if places else text
