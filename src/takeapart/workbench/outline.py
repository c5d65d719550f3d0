"""What is remembered of a plan, to compare a later one with."""

from takeapart.model.fields import Amount, Names, Number, Whole
from takeapart.model.line import Line, size_of
from takeapart.model.plan import Plan
from takeapart.model.record import Record


class Outline(Record, init=False):
    profit: Number
    time: Amount
    steps: tuple[Names, ...]  # of each station; one worker is a single one
    stations: Whole | None = None  # of a line, with each worker counted
    cycle_time: Amount | None = None


def outline_of(plan: Plan) -> Outline:
    totals = {"profit": plan.exact.profit, "time": plan.exact.time}
    if isinstance(plan, Line):
        return Outline(**totals, steps=plan.stations, **size_of(plan)._asdict())
    return Outline(**totals, steps=(plan.sequence,))
