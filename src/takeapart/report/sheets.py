"""A result as a CSV file of its front, or as a workbook with the steps of one plan."""

from collections.abc import Iterator, Sequence

from takeapart.formats.id_lists import joined
from takeapart.formats.spreadsheets import Page, Value, csv_bytes, xlsx_bytes
from takeapart.model.line import Line
from takeapart.model.parts import step_name
from takeapart.model.plan import Plan
from takeapart.model.result import MEANING, Result, lines_of
from takeapart.report.line.sheets import line_pages, station_columns, station_pages
from takeapart.report.summary import assembly_columns, front_columns, message_of, what_ifs


def result_csv(result: Result, chosen: int | None) -> bytes:
    return csv_bytes(_front(result, chosen))


def result_xlsx(result: Result, chosen: int | None) -> bytes:
    return xlsx_bytes(_pages(result, chosen))


def _pages(result: Result, chosen: int | None) -> Iterator[Page]:
    yield Page("Front", _front(result, chosen))
    if chosen is not None:
        plan = result.plans[chosen]
        if isinstance(plan, Line):
            yield from line_pages(result, chosen)
        yield Page("Steps", _steps(result, plan))
        yield Page("Left in", _left_in(result, plan))
    yield Page("Settings", _settings(result, chosen))
    if chosen is not None and lines_of(result):
        yield from station_pages(lines_of(result)[chosen], result.product)


def _front(result: Result, chosen: int | None) -> Iterator[Sequence[Value]]:
    rows = range(len(result.plans))
    figures, assemblies = front_columns(result, rows, units=False), assembly_columns(result, rows)
    stations = station_columns(result) if result.options.asks_for_line else {}
    yield [*figures, "picked", "sequence", *assemblies, *stations]
    for row, plan in enumerate(result.plans):
        picked = "yes" if row == chosen else None
        fates = [joined(cells[row]) or None for cells in assemblies.values()]
        layout = [cells[row] for cells in stations.values()]
        yield [*(cells[row] for cells in figures.values()), picked, joined(plan.sequence), *fates, *layout]


def _steps(result: Result, plan: Plan) -> Iterator[Sequence[Value]]:
    fields = ["part", "name"]
    if any(part.ways for part in result.product.parts):
        fields.append("way")
    if any(part.inside for part in result.product.parts):
        fields.append("assembly")
    fields += ["quantity", "tool", "direction", "destination", "note"]
    fields += ["start", "changeover", "delay", "time", "end", "profit"]
    posts = [each.number for each in plan.workstations for _ in each.steps] if isinstance(plan, Line) else []
    yield ["step", *(["station"] if posts else []), *fields, "delayed by"]
    for place, step in enumerate(plan.steps):
        cells = (getattr(step, field) for field in fields)
        yield [place + 1, *posts[place : place + 1], *cells, joined(step.delayed_by) or None]


def _left_in(result: Result, plan: Plan) -> Iterator[Sequence[Value]]:
    """The job's product has no missing parts, nor what was inside them."""
    rules, stuck = result._job.rules, set(result.options.stuck)
    removed = {step.part for step in plan.steps}
    has_assemblies = any(part.inside for part in result.product.parts)
    yield ["part", "name", "quantity", "stuck", *(["inside"] if has_assemblies else [])]
    for part, pieces in zip(rules.parts, rules.pieces, strict=True):
        if part.id not in removed:
            stuck_ways = [way for way in part.ways if step_name(part.id, way) in stuck]
            how_stuck = "yes" if part.id in stuck else joined(stuck_ways) or None
            yield [part.id, part.name or part.id, pieces, how_stuck, *([part.inside] if has_assemblies else [])]


def _settings(result: Result, chosen: int | None) -> Iterator[Sequence[Value]]:
    product, options = result.product, result.options
    settings: dict[str, Value] = {
        "product": product.name,
        "note": product.note,
        "status": result.status,
        "meaning": MEANING[result.status],
        "message": message_of(result) or None,
        "plan in Steps": None if chosen is None else chosen + 1,
        "time unit": product.time_unit,
        "currency": product.currency,
        **{f"budget: {name}": "no limit" if most is None else most for name, most in product.resources.items()},
        "tool change time": product.tool_change.time,
        "direction change time": product.direction_change.time,
        **dict(what_ifs(result)),
        "method": result.method,
        "seed": result.seed,
        "time limit": options.seconds_allowed,
        "iterations": options.iterations,
        "seconds": result.seconds,
    }
    yield "setting", "value"
    yield from (pair for pair in settings.items() if pair[1] is not None)
