"""The data that a page's script works from. A front can hold millions of steps, so the script lays out its own."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from takeapart.model.channels import LOSS, TIME
from takeapart.model.evaluation import Evaluator
from takeapart.model.job import Job
from takeapart.model.numbers import SCALE
from takeapart.model.parts import best_option
from takeapart.model.picking import Rule, pick_index
from takeapart.model.result import Result
from takeapart.model.units import seconds_in
from takeapart.report.page.line_content import line_content
from takeapart.report.page.links import links_of_parts
from takeapart.report.page.thinning import most_lost


def page_content(result: Result, rows: Sequence[int], chosen: int | None = None) -> dict[str, Any]:
    """The plans in `rows`. A sequence holds indices of `removals`, and those refer to `parts` by index.

    The figures of steps are whole millionths, so that they add up exactly.
    """
    product, rules = result._job.product, result._job.rules
    plans = [result.plans[row] for row in rows]
    sequences = [rules.indices(plan.sequence) for plan in plans]
    loss, time = rules.channels[LOSS], rules.channels[TIME]
    seconds = seconds_in(product.time_unit)
    return {
        "name": product.name,
        "line": line_content(result, rows, chosen) if result.options.asks_for_line else None,
        "timeUnit": product.time_unit,
        "currency": product.currency,
        "unitsPerHour": seconds and 3600 / seconds,
        "budgets": [[name, None if most is None else float(most)] for name, most in product.resources.items()],
        "parts": list(_parts(result._job)),
        "removals": list(_removals(rules)),
        "residual": rules.residual,
        "toolChange": [time.tool_change, loss.tool_change],
        "directionChange": [time.direction_change, loss.direction_change],
        "changeovers": _matrix_entries(rules, sequences),
        "plans": [
            [row, plan.profit, plan.time, list(plan.uses.values()), _edits(earlier, sequence)]
            for row, plan, (earlier, sequence) in zip(rows, plans, pairwise([[], *sequences]), strict=True)
        ],
        "count": len(result.plans),
        "mostLost": float(most_lost(result.plans, rows)),
        "proven": result.status == "optimal",
        "timeAllowed": result.options.within is not None,
        "done": len(result.options.done),
        "knee": pick_index(result.plans, Rule("knee")),
        "scale": SCALE,
    }


def _parts(job: Job) -> Iterator[dict[str, Any]]:
    rules = job.rules
    for index, (part, links) in enumerate(zip(rules.parts, links_of_parts(rules), strict=True)):
        yield {
            **part.model_dump(include={"id", "name", "required"}),
            **links._asdict(),
            "pieces": rules.pieces[index],
            "holder": rules.holder[index],
            "assembly": bool(rules.tree.contents[index]),
            "residual": rules.residuals[index],
            "stuck": all(rules.names[step] in job.stuck for step in rules.steps_of[index]),
        }


def _removals(rules: Evaluator) -> Iterator[dict[str, Any]]:
    for step, (name, part, way, figures) in enumerate(rules.removals):
        yield {
            "name": name,
            "part": part,
            "way": way,
            **figures.model_dump(include={"tool", "direction", "note"}),
            "destination": figures.destination,
            "fixedStation": figures.fixed_station,
            "whole": figures.whole is not None,
            "wholeDestination": None if figures.whole is None else best_option(figures.whole),
            "time": rules.channels[TIME].own[step],
            "loss": rules.channels[LOSS].own[step],
            "opening": rules.opening[step],
            "setting": [rules.tools[step], rules.directions[step]],
            "delays": [pair for pair in rules.delays[step].items() if pair[1]],
        }


def _matrix_entries(rules: Evaluator, sequences: Sequence[list[int]]) -> dict[int, list[int]]:
    """The time and the cost between the parts that are neighbours in some plan, by first x parts + second."""
    matrices = [rules.channels[channel].matrix for channel in (TIME, LOSS)]
    if not any(matrices):
        return {}
    pairs = {pair for sequence in sequences for pair in pairwise(map(rules.part_of.__getitem__, sequence))}
    return {
        first * len(rules.parts) + second: [matrix.rows[first][second] if matrix else 0 for matrix in matrices]
        for first, second in sorted(pairs)
    }


def _edits(earlier: list[int], sequence: list[int]) -> list[int]:
    """A sequence as steps, and as pairs of -length and start that stand for a stretch of the plan before it."""
    place_of = {step: place for place, step in enumerate(earlier)}
    edits, place = [], 0
    while place < len(sequence):
        start, length = place_of.get(sequence[place], len(earlier)), 1
        most = min(len(earlier) - start, len(sequence) - place)
        while length < most and earlier[start + length] == sequence[place + length]:
            length += 1
        edits += [-length, start] if length > 1 else [sequence[place]]
        place += length
    return edits
