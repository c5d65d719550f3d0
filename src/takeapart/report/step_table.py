"""The totals and the steps of a plan on a terminal."""

from collections.abc import Sequence

from rich.console import Console

from takeapart.model.errors import listing
from takeapart.model.numbers import plain, with_unit
from takeapart.model.plan import Plan, Step
from takeapart.model.product import Product
from takeapart.report.text import Columns, print_table, say

# What the steps do without, in this order, on a terminal that is too narrow for them.
_SPARED = ("start", "dir", "to", "qty", "return", "change", "tool", "delay", "name")
_TEXTS = ("part", "name", "way", "assembly", "tool", "dir", "to", "delay", "note")


def print_totals(console: Console, title: str, plan: Plan, product: Product) -> None:
    totals = [
        f"profit {with_unit(plan.exact.profit, product.currency)}",
        f"time {with_unit(plan.exact.time, product.time_unit)}",
    ]
    for name, budget in product.resources.items():
        totals.append(f"{name} {plain(plan.exact.uses[name])}" + ("" if budget is None else f" of {plain(budget)}"))
    say(console, f"{title}: {', '.join(totals)}", "bold")


def step_columns(steps: Sequence[Step]) -> Columns:
    return {
        "step": [str(number + 1) for number in range(len(steps))],
        "part": [step.part for step in steps],
        "name": [step.name if step.name != step.part else "" for step in steps],
        "way": [step.way or "" for step in steps],
        "assembly": [step.assembly or "" for step in steps],
        "qty": [str(step.quantity) if step.quantity > 1 else "" for step in steps],
        "tool": [step.tool or "" for step in steps],
        "dir": [step.direction or "" for step in steps],
        "to": [step.destination or "" for step in steps],
        "start": [plain(step.start) for step in steps],
        "change": [plain(step.changeover) if step.changeover else "" for step in steps],
        "time": [plain(step.time) for step in steps],
        "delay": [f"{plain(step.delay)} by {listing(step.delayed_by, most=3)}" if step.delay else "" for step in steps],
        "profit": [plain(step.profit) for step in steps],
        "note": [step.note or "" for step in steps],
    }


def print_steps(console: Console, columns: Columns) -> None:
    print_table(console, columns, left=_TEXTS, beneath="note", spared=_SPARED)
