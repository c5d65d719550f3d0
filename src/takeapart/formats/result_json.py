"""The result file."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Annotated, Any, Literal

from pydantic import Field, StrictStr

from takeapart.formats.jsontext import json_pieces, parse_object
from takeapart.formats.product_json import check_format, product_fields
from takeapart.model.bound import ExactBoundPoint
from takeapart.model.errors import InputError, PlanError, Problem
from takeapart.model.fields import Amount, ByName, Count, Number, Whole
from takeapart.model.job import make_job, with_settings
from takeapart.model.line import Line, exact_loads, size_of
from takeapart.model.line_job import make_line_job
from takeapart.model.options import Method, Options
from takeapart.model.plan import Plan
from takeapart.model.product import Product
from takeapart.model.record import Record
from takeapart.model.result import Result, Status, exact_bound


class SavedPlan(Record, init=False):
    """The steps in order, each as ID or ID/WAY, and the totals of doing so."""

    sequence: tuple[StrictStr, ...]
    profit: Number
    time: Amount
    uses: ByName[Amount] = Field(default_factory=dict)
    stations: tuple[tuple[StrictStr, ...], ...] | None = Field(None, description="Of a line: the steps of each.")
    loads: tuple[Amount, ...] | None = None
    workers: tuple[Count, ...] | None = None
    cycle_time: Amount | None = None


class SavedBoundPoint(Record, init=False):
    profit: Number
    time: Amount


class ResultFile(Record, init=False):
    """A front, with the product and the options that it was found for."""

    format: Literal[1, 2, 3] = 1
    status: Status
    method: Method
    seed: Whole = 0
    seconds: Annotated[float, Field(ge=0, allow_inf_nan=False)] = 0.0
    evaluations: Whole = 0
    message: StrictStr = ""
    options: Options = Field(default_factory=Options)
    plans: tuple[SavedPlan, ...]
    bound: tuple[SavedBoundPoint, ...] | None = Field(None, description="Matches or beats every feasible line.")
    product: Product


def result_json(result: Result) -> str:
    return "".join(result_json_pieces(result))


def result_json_pieces(result: Result) -> Iterator[str]:
    line = result.options.asks_for_line
    fields = {
        "format": 3 if line else result.product.format,
        "status": result.status,
        "method": result.method,
        "seed": result.seed,
        "seconds": result.seconds,
        "evaluations": result.evaluations,
        "message": result.message,
        "options": result.options,
        "plans": list(map(_plan_fields, result.plans)),
        **({"bound": [point._asdict() for point in exact_bound(result)]} if line else {}),
        "product": product_fields(result.product),
    }
    yield from json_pieces(fields)
    yield "\n"


def _plan_fields(plan: Plan) -> dict[str, Any]:
    fields = {"sequence": plan.sequence, **plan.exact._asdict()}
    if isinstance(plan, Line):
        fields |= {"stations": plan.stations, "loads": exact_loads(plan), "workers": plan.workers}
        fields["cycle_time"] = size_of(plan).cycle_time
    return fields


def parse_result(content: bytes) -> Result:
    """A saved result. Its plans pass the plain evaluation again, so an edited file cannot show a wrong one."""
    data = parse_object(content)
    check_format(data)
    if "parts" in data and "plans" not in data:
        raise InputError("this is a product, not a result. Solve it first, and save the result as .json.")
    saved = ResultFile(**data)
    del data  # a long front takes as much again there
    options = saved.options.replace(method=saved.method, seed=saved.seed)
    product = with_settings(saved.product, options)
    job = make_job(product, options)
    try:
        if options.asks_for_line:
            plans: tuple[Plan, ...] = make_line_job(job, options).front(plan.stations or () for plan in saved.plans)
        else:
            plans = job.front(plan.sequence for plan in saved.plans)
    except (PlanError, InputError) as error:
        raise InputError(Problem("plans", f"a plan does not fit the product: {error.problems[0]}")) from None
    found = {(plan.sequence, plan.exact.time): _plan_fields(plan) for plan in plans}
    for index, plan in enumerate(saved.plans):
        if found.pop((plan.sequence, plan.time), None) != {key: value for key, value in plan if value is not None}:
            message = "its totals are not those of its sequence, or another plan beats it. Solve the product again."
            raise InputError(Problem(f"plans[{index}]", message))
    if bool(plans) != (saved.status in ("optimal", "feasible")):
        raise InputError(Problem("status", f"a result with {len(plans)} plans cannot be {saved.status}."))
    bound = _checked_bound(saved, plans) if options.asks_for_line else None
    return Result(saved.status, plans, product, options, saved.seconds, saved.evaluations, saved.message, job, bound)


def _checked_bound(saved: ResultFile, plans: Sequence[Plan]) -> tuple[ExactBoundPoint, ...]:
    """Only a solver can prove a bound, but one that goes against the file's own lines is certainly wrong."""
    bound = tuple(ExactBoundPoint(point.profit, point.time) for point in saved.bound or ())
    front = tuple(ExactBoundPoint(plan.exact.profit, plan.exact.time) for plan in plans)
    if saved.status in ("optimal", "infeasible"):
        fits = bound == front
    else:
        times = [point.time for point in bound]
        rising = all(a.time < b.time and a.profit < b.profit for a, b in pairwise(bound))
        counts = [bisect_right(times, point.time) for point in front]
        fits = rising and all(n and bound[n - 1].profit >= point.profit for n, point in zip(counts, front, strict=True))
    if saved.bound is None or not fits:
        raise InputError(Problem("bound", "it is missing, or does not fit the lines. Solve the product again."))
    return bound
