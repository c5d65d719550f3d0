"""`takeapart check`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Annotated

import typer

from takeapart.cli import flags, reading
from takeapart.cli.advice import flags_of, refuse, with_tips
from takeapart.cli.streams import console, notify, print_json
from takeapart.formats.id_lists import split
from takeapart.model.errors import InputError, Mend, inside, listing, mends_of, quote

if TYPE_CHECKING:
    from takeapart.formats.reading import Reading
    from takeapart.model.product import Product


def check(
    product: flags.ProductArgument,
    sequence: Annotated[
        str | None, typer.Option(metavar="ID,ID,...", help="Evaluate this plan. A way is ID/WAY.")
    ] = None,
    budget: flags.Budget = None,
    tool_change: flags.ToolChange = None,
    direction_change: flags.DirectionChange = None,
    column: reading.Column = None,
    sheet: reading.Sheet = None,
    links: reading.Links = None,
    flat: reading.Flat = False,
    encoding: reading.Encoding = None,
    times: reading.Times = None,
    time_unit: reading.TimeUnit = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON and nothing else.")] = False,
) -> None:
    """Check a product file, or one sequence of its parts."""
    from takeapart.report.hints import hints

    options = flags.make_options(budget=budget, tool_change=tool_change, direction_change=direction_change)
    how = reading.read_options(column, sheet, links, flat, encoding, times, time_unit)
    try:
        loaded = flags.load_product(product, options, how)
    except InputError as error:
        refuse(error, most=None)
        if as_json:
            _print_refusal(product, error)
        raise typer.Exit(2) from None
    if sequence is None:
        notify(hints(loaded.product, options))
        _describe(product, loaded, as_json)
    elif not _evaluate(loaded, split(sequence), as_json):
        raise typer.Exit(1)


def _print_refusal(source: str, error: InputError) -> None:
    from takeapart.formats.jsontext import to_json

    problems = [
        {
            "place": "" if problem.place == source else problem.place.removeprefix(f"{source}, "),
            "message": with_tips(problem.message),
            "mends": _as_data(problem.mends),
        }
        for problem in error.problems
    ]
    print_json(to_json({"valid": False, "problems": problems}))


def _as_data(mends: Iterable[Mend]) -> list[dict[str, object]]:
    return [{"label": mend.label, "flags": flags_of(mend), "gives": mend.gives} for mend in mends]


def _describe(source: str, loaded: Reading, as_json: bool) -> None:
    from takeapart.formats.jsontext import to_json
    from takeapart.formats.mending import count_links
    from takeapart.model.product import caveat_of
    from takeapart.model.ways import removals
    from takeapart.report.text import print_table, say

    product = loaded.product
    steps = [step.figures for step in removals(product.parts)]
    counts = {
        "parts": len(product.parts),
        "required": sum(part.required for part in product.parts),
        "obstructions": len(product.obstructions),
        "links": count_links(product),
        "assemblies": len({part.inside for part in product.parts} - {None}),
        "ways": sum(len(part.ways) for part in product.parts),
        "spreads": sum(bool(step.spread) for step in steps),
        "fixed_stations": sum(step.fixed_station is not None for step in steps),
    }
    if as_json:
        columns = [{"column": header, "read_as": meaning} for header, meaning in loaded.columns]
        details = {
            "resources": product.resources,
            "columns": columns,
            "untimed": loaded.untimed,
            "notices": list(map(with_tips, loaded.notices)),
            "mends": _as_data(mend for notice in loaded.notices for mend in mends_of(notice)),
            "caveat": caveat_of(product),
        }
        print_json(to_json({"valid": True, "name": product.name, **counts, **details}))
        return
    out = console()
    say(out, f"{source} is a valid product.", "bold green")
    budgets = (f"{name} ({'no limit' if limit is None else limit})" for name, limit in product.resources.items())
    facts = {"name": product.name, **counts, "budgets": ", ".join(budgets), **_settings(product), "note": product.note}
    for label, fact in facts.items():
        if fact:
            say(out, f"  {label.replace('_', ' ')}: {fact}")
    if caveat := caveat_of(product):
        say(out, f"  {caveat}", "yellow")
    if loaded.columns:
        say(out)
        headers, meanings = map(list, zip(*loaded.columns, strict=True))
        print_table(out, {"column": headers, "read as": meanings}, left=("column", "read as"))


def _settings(product: Product) -> dict[str, str]:
    def named(time: object, cost: object, uses: Mapping[str, object]) -> list[tuple[str, object]]:
        return [pair for pair in (("time", time), ("cost", cost), *uses.items()) if pair[1]]

    facts = {"time unit": product.time_unit or "", "currency": product.currency or ""}
    for label, change in (("tool change", product.tool_change), ("direction change", product.direction_change)):
        facts[label] = ", ".join(f"{name} {figure}" for name, figure in named(**dict(change)))
    given = product.changeover
    matrices = [name for name, _ in named(given.time, given.cost, given.uses)]
    return facts | {"changeover matrices": ", ".join([*matrices, *(["return time"] if given.return_time else [])])}


def _evaluate(loaded: Reading, sequence: list[str], as_json: bool) -> bool:
    from takeapart.formats.jsontext import to_json
    from takeapart.model.evaluation import evaluate, evaluator
    from takeapart.report.terminal import print_plan
    from takeapart.report.text import say

    product = loaded.product
    if untimed := [quote(step) for step in sequence if step in loaded.untimed]:
        raise InputError(f"--sequence: there is no time yet for {listing(untimed)}.")
    try:
        walk = evaluator(product).walk(sequence)
    except InputError as error:
        raise inside("--sequence", error) from None
    problems = walk.problems()
    if as_json:
        print_json(to_json({"feasible": not problems, **walk.totals()._asdict(), "problems": problems}))
    elif problems:
        out = console()
        say(out, "The plan is not feasible:", "bold red")
        for problem in problems:
            say(out, f"  {problem}")
    else:
        print_plan(console(), "Feasible", evaluate(product, sequence), product)
    return not problems
