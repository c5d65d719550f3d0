"""Results that hold the very lines that a test asks for."""

from decimal import Decimal

from takeapart.library import Result
from takeapart.model.bound import ExactBoundPoint
from takeapart.model.job import make_job, with_settings
from takeapart.model.line_job import make_line_job
from takeapart.model.options import Options
from takeapart.model.product import Product
from tests.support.lines import BOARD_AND_MOTOR

BOARD = BOARD_AND_MOTOR | {"time_unit": "s", "currency": "EUR"}
# The true front at a cycle time of 22, and also at 11.
FRONT = ["", "screws lid", "screws lid | board", "screws | lid motor | board"]


def result_with(data, layouts, bound=None, **keywords):
    """A layout is written `a b | c`. With a `bound` of pairs (profit, time), the result is not proven."""
    options = Options(**keywords)
    product = with_settings(Product(**data), options)
    job = make_line_job(make_job(product, options), options)
    lines = job.front(tuple(tuple(steps.split()) for steps in text.split("|")) if text else () for text in layouts)
    points = bound or [line.exact[:2] for line in lines]
    exact = tuple(ExactBoundPoint(*map(Decimal, point)) for point in points)
    return Result("feasible" if bound else "optimal", lines, product, options, 0, 0, "", job.job, exact)


def with_everything():
    """One line with every kind of block, a fixed step, two workers side by side and an empty station."""
    data = BOARD | {"obstructions": [{"part": "motor", "by": "board", "time": 5}]}
    terms = {"cycle_time": 22, "confidence": 0.9, "at": {"board": 4}}
    return result_with(data, ["screws | lid motor | | board"], **terms)


def named(text):
    part = {"id": text, "name": text, "time": 5, "revenue": 1, "note": text, "tool": text}
    data = {"name": text, "time_unit": text, "currency": text, "parts": [part]}
    return result_with(data, [text], cycle_time=8, at={text: 1})


def long_line(count, steps_each=2):
    ids = [[f"p{station}-{step}" for step in range(steps_each)] for station in range(count)]
    parts = [{"id": each, "time": 4, "revenue": 1, "note": "Mind the sharp edge."} for own in ids for each in own]
    return result_with({"parts": parts}, ["|".join(map(" ".join, ids))], stations=count)
