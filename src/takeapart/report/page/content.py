"""The data that a page's script works from. A front can hold millions of steps, so the script lays out its own."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from takeapart.model.channels import LOSS, TIME
from takeapart.model.evaluation import Evaluator
from takeapart.model.numbers import SCALE
from takeapart.model.picking import Rule, pick_index
from takeapart.model.precedence import removal_order, without_implied
from takeapart.model.result import Result
from takeapart.model.units import seconds_in


def page_content(result: Result, chosen: int) -> dict[str, Any]:
    """Parts are referred to by their index. The figures of steps are whole millionths, so that they add up exactly."""
    product, rules = result._job.product, result._job.rules
    sequences = [rules.indices(plan.sequence) for plan in result.plans]
    loss, time = rules.channels[LOSS], rules.channels[TIME]
    seconds = seconds_in(product.time_unit)
    return {
        "timeUnit": product.time_unit,
        "currency": product.currency,
        "unitsPerHour": seconds and 3600 / seconds,
        "budgets": [[name, None if most is None else float(most)] for name, most in product.resources.items()],
        "parts": list(_parts(result)),
        "residual": rules.residual,
        "toolChange": [time.tool_change, loss.tool_change],
        "directionChange": [time.direction_change, loss.direction_change],
        "changeovers": _matrix_entries(rules, sequences),
        "plans": [
            [plan.profit, plan.time, list(plan.uses.values()), _edits(earlier, sequence)]
            for plan, (earlier, sequence) in zip(result.plans, pairwise([[], *sequences]), strict=True)
        ],
        "done": len(result.options.done),
        "chosen": chosen,
        "knee": pick_index(result.plans, Rule("knee")),
        "scale": SCALE,
    }


def _parts(result: Result) -> Iterator[dict[str, Any]]:
    job, rules = result._job, result._job.rules
    order = rules.indices(removal_order(job.product.parts))
    rank = {index: number for number, index in enumerate(order)}
    direct = without_implied([[rank[earlier] for earlier in rules.after[index]] for index in order])
    levels = _levels(rules, order)
    for index, part in enumerate(job.product.parts):
        yield {
            **part.model_dump(include={"id", "name", "quantity", "tool", "direction", "note", "required"}),
            "destination": part.destination,
            "stuck": part.id in job.stuck,
            "time": rules.channels[TIME].own[index],
            "loss": rules.channels[LOSS].own[index],
            "setting": [rules.tools[index], rules.directions[index]],
            "delays": [pair for pair in rules.delays[index].items() if pair[1]],
            "after": [order[number] for number in direct[rank[index]]],
            "groups": [sorted(group) for group in rules.groups[index]],
            "level": levels[index],
        }


def _levels(rules: Evaluator, order: list[int]) -> dict[int, int]:
    """Each part lies below all that lead to it. Where groups make a loop, the first part of `order` breaks it."""
    above = [rules.after[index].union(*groups) - {index} for index, groups in enumerate(rules.groups)]
    below: list[list[int]] = [[] for _ in above]
    for index, parts in enumerate(above):
        for earlier in parts:
            below[earlier].append(index)
    waiting, levels = list(map(len, above)), dict[int, int]()
    for ready in [[index for index in order if not waiting[index]], *([index] for index in order)]:
        for index in ready:
            if index not in levels:
                levels[index] = 1 + max((levels[each] for each in above[index] if each in levels), default=-1)
                for later in below[index]:
                    waiting[later] -= 1
                    ready += [later] * (not waiting[later])
    return levels


def _matrix_entries(rules: Evaluator, sequences: Sequence[list[int]]) -> dict[int, list[int]]:
    """The time and the cost between the neighbours that some plan has, by first x parts + second."""
    matrices = [rules.channels[channel].matrix for channel in (TIME, LOSS)]
    pairs = {pair for sequence in sequences for pair in pairwise(sequence)} if any(matrices) else set()
    return {
        first * len(rules.parts) + second: [matrix.rows[first][second] if matrix else 0 for matrix in matrices]
        for first, second in sorted(pairs)
    }


def _edits(earlier: list[int], sequence: list[int]) -> list[int]:
    """A sequence as parts, and as pairs of -length and start that stand for a stretch of the plan before it."""
    place_of = {part: place for place, part in enumerate(earlier)}
    edits, place = [], 0
    while place < len(sequence):
        start, length = place_of.get(sequence[place], len(earlier)), 1
        most = min(len(earlier) - start, len(sequence) - place)
        while length < most and earlier[start + length] == sequence[place + length]:
            length += 1
        edits += [-length, start] if length > 1 else [sequence[place]]
        place += length
    return edits
