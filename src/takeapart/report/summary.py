"""What every view says about a result."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from takeapart.model.bound import bound_in_words
from takeapart.model.line import size_of
from takeapart.model.numbers import plain, with_unit
from takeapart.model.options import Options
from takeapart.model.parts import step_name
from takeapart.model.product import Product
from takeapart.model.result import Result, exact_bound, lines_of


def headline(result: Result) -> str:
    found = f"{counted(len(result.plans), 'plan')} by {result.method} in {result.seconds:.2f} s"
    return f"{counted(len(result.product.parts), 'part')}, {found}"


def counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count} {noun}s"


def headed(word: str, unit: str | None) -> str:
    return f"{word} ({unit})" if unit else word


def thinned(count: int, most: int, chosen: int | None = None) -> Sequence[int]:
    """About `most` evenly spread rows of `count`, with both ends and the chosen one."""
    if count <= most:
        return range(count)
    return sorted({chosen or 0, *(round(row * (count - 1) / (most - 1)) for row in range(most))})


def front_columns(result: Result, rows: Sequence[int], *, units: bool = True) -> dict[str, list[Decimal | int]]:
    product, plans = result.product, [result.plans[row] for row in rows]
    return {
        "plan": [row + 1 for row in rows],
        headed("profit", product.currency if units else None): [plan.exact.profit for plan in plans],
        headed("time", product.time_unit if units else None): [plan.exact.time for plan in plans],
        **(_size_columns(result, rows, units) if result.options.asks_for_line else {}),
        "parts": [len(plan.sequence) for plan in plans],
        **{f"uses: {name}": [plan.exact.uses[name] for plan in plans] for name in product.resources},
    }


def _size_columns(result: Result, rows: Sequence[int], units: bool) -> dict[str, list[Decimal | int]]:
    lines = lines_of(result)
    sizes = [size_of(lines[row]) for row in rows]
    return {
        "stations": [size.stations for size in sizes],
        headed("cycle time", result.product.time_unit) if units else "cycle_time": [size.cycle_time for size in sizes],
    }


def assembly_columns(result: Result, rows: Sequence[int]) -> dict[str, list[list[str]]]:
    """The assemblies that each plan sells whole, and those that it opens. Nothing, where the product has none."""
    if not any(part.inside for part in result.product.parts):
        return {}
    rules = result._job.rules
    holder_of = {step.name: step.figures.inside for step in rules.removals}
    with_whole = {step.name: step.figures.id for step in rules.removals if step.figures.whole is not None}
    sold_whole, opened = [], []
    for row in rows:
        sequence = result.plans[row].sequence
        holders = dict.fromkeys(filter(None, map(holder_of.__getitem__, sequence)))
        sold_whole.append([part for part in filter(None, map(with_whole.get, sequence)) if part not in holders])
        opened.append(list(holders))
    return {"sold whole": sold_whole, "opened": opened}


def message_of(result: Result) -> str:
    """With the bound of lines in words. Where they are not proven, the result's own message has those."""
    if result.status != "optimal" or not result.options.asks_for_line:
        return result.message
    bound = bound_in_words(exact_bound(result), lines_of(result), result.product, result.options)
    return f"{bound} {result.message}".strip()


def what_ifs(result: Result, *, by_name: bool = False) -> Iterator[tuple[str, str]]:
    """The conditions of the run that its product does not show. Parts are called by their ids, unless `by_name`."""
    options = result.options
    names = _names(result.product) if by_name else {}
    lists = {"already done": options.done, "stuck": options.stuck, "missing": options.missing}
    for label, ids in {**lists, "also required": options.require}.items():
        if ids:
            yield label, ", ".join(names.get(each, each) for each in ids)
    if options.complete:
        yield "complete", "every part that can come out is required"
    if options.within is not None:
        yield "time allowed", with_unit(options.within, result.product.time_unit)
    if options.asks_for_line:
        yield from _line_terms(options, result.product.time_unit, names)


def _line_terms(options: Options, time_unit: str | None, names: dict[str, str]) -> Iterator[tuple[str, str]]:
    if options.cycle_time is not None:
        yield "cycle time", with_unit(options.cycle_time, time_unit)
    if options.stations is not None:
        yield "stations", f"{'at most ' if options.cycle_time else ''}{options.stations}"
    if options.at:
        yield "fixed", ", ".join(f"{names.get(step, step)} at station {number}" for step, number in options.at.items())
    if options.confidence is not None:
        yield "confidence", f"{plain(100 * options.confidence)}%"
    if not options.parallel:
        yield "workers side by side", "not allowed"


def _names(product: Product) -> dict[str, str]:
    """What people call each part and each of its ways."""
    names = {part.id: part.name or part.id for part in product.parts}
    ways = {step_name(part.id, way): f"{names[part.id]} ({way})" for part in product.parts for way in part.ways}
    return ways | names
