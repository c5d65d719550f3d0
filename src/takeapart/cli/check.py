"""`takeapart check`."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Annotated

import typer

from takeapart.cli import flags, reading
from takeapart.cli.streams import complain, console, notify, print_json
from takeapart.formats.id_lists import split
from takeapart.model.errors import InputError, inside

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
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON and nothing else.")] = False,
) -> None:
    """Check a product file, or one sequence of its parts."""
    from takeapart.report.hints import hints

    options = flags.make_options(budget=budget, tool_change=tool_change, direction_change=direction_change)
    how = reading.read_options(column, sheet, links, flat, encoding)
    try:
        loaded = flags.load_product(product, options, how)
    except InputError as error:
        complain(error, most=None)
        raise typer.Exit(2) from None
    if sequence is None:
        notify(hints(loaded.product, options))
        _describe(product, loaded, as_json)
    elif not _evaluate(loaded.product, split(sequence), as_json):
        raise typer.Exit(1)


def _describe(source: str, loaded: Reading, as_json: bool) -> None:
    from takeapart.formats.jsontext import to_json
    from takeapart.model.product import caveat_of
    from takeapart.report.text import print_table, say

    product = loaded.product
    counts = {
        "parts": len(product.parts),
        "required": sum(part.required for part in product.parts),
        "obstructions": len(product.obstructions),
        "links": _count_links(product),
        "assemblies": len({part.inside for part in product.parts} - {None}),
        "ways": sum(len(part.ways) for part in product.parts),
    }
    if as_json:
        columns = [{"column": header, "read_as": meaning} for header, meaning in loaded.columns]
        details = {
            "resources": product.resources,
            "columns": columns,
            "notices": loaded.notices,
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
            say(out, f"  {label}: {fact}")
    if caveat := caveat_of(product):
        say(out, f"  {caveat}", "yellow")
    if loaded.columns:
        say(out)
        headers, meanings = map(list, zip(*loaded.columns, strict=True))
        print_table(out, {"column": headers, "read as": meanings}, left=("column", "read as"))


def _count_links(product: Product) -> int:
    needs = [(part.after, part.after_any) for part in product.parts]
    needs += [(way.after, way.after_any) for part in product.parts for way in part.ways.values()]
    return sum(len(after) + sum(map(len, groups)) for after, groups in needs)


def _settings(product: Product) -> dict[str, str]:
    def named(time: object, cost: object, uses: Mapping[str, object]) -> list[tuple[str, object]]:
        return [pair for pair in (("time", time), ("cost", cost), *uses.items()) if pair[1]]

    facts = {"time unit": product.time_unit or "", "currency": product.currency or ""}
    for label, change in (("tool change", product.tool_change), ("direction change", product.direction_change)):
        facts[label] = ", ".join(f"{name} {figure}" for name, figure in named(**dict(change)))
    given = product.changeover
    matrices = [name for name, _ in named(given.time, given.cost, given.uses)]
    return facts | {"changeover matrices": ", ".join([*matrices, *(["return time"] if given.return_time else [])])}


def _evaluate(product: Product, sequence: list[str], as_json: bool) -> bool:
    from takeapart.formats.jsontext import to_json
    from takeapart.model.evaluation import evaluate, evaluator
    from takeapart.report.terminal import print_plan
    from takeapart.report.text import say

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
