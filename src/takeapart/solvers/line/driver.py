"""The course of planning a line."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from takeapart.model.bound import ExactBoundPoint, bound_in_words
from takeapart.model.line import Layout, Line
from takeapart.model.line_job import LineJob
from takeapart.model.numbers import decimal
from takeapart.model.options import Options
from takeapart.model.plan import unbeaten
from takeapart.solvers.clock import STOPPED, Clock
from takeapart.solvers.line.causes import plain_cause, proven_cause
from takeapart.solvers.line.scope import Scope
from takeapart.solvers.line.selective import select
from takeapart.solvers.line.simple import as_simple, balance
from takeapart.solvers.line.standing import Standing
from takeapart.solvers.line.starts import add_earlier_lines
from takeapart.solvers.line.ties import even_loads

if TYPE_CHECKING:
    from takeapart.solvers.line.proof import LineProof

# Kept back for evening the loads, in seconds and at most as a share of the time limit.
EVENING_SECONDS, EVENING_SHARE = 0.6, 0.1


class LineOutcome(NamedTuple):
    lines: tuple[Line, ...]
    bound: tuple[ExactBoundPoint, ...]
    evaluations: int = 0
    message: str = ""


def plan_lines(job: LineJob, options: Options, clock: Clock, warm_start: Sequence[Layout]) -> LineOutcome:
    """Every line has passed the plain evaluation. They are the true front if the bound equals them."""
    scope = Scope(job)
    if cause := plain_cause(scope):
        return LineOutcome((), (), 0, cause)
    standing, limit = Standing(scope), clock.limit
    clock.limit -= min(EVENING_SECONDS, EVENING_SHARE * limit)
    add_earlier_lines(standing, warm_start)
    proof = None
    if steps := as_simple(scope):
        balance(standing, steps, options, clock)
    else:
        proof = select(standing, options, clock, warm_start)
    remark = "" if standing.proven else _why_unproven(standing, proof, options, clock)
    clock.limit = limit
    even_loads(standing, proof, options.seed, clock)
    lines = unbeaten(standing.lines.values())
    bound = tuple(ExactBoundPoint(decimal(job.rules.residual - loss), decimal(time)) for time, loss in standing.bound)
    if not bound:
        return LineOutcome((), (), standing.evaluations, proven_cause(scope, standing.least_time))
    sentences = []
    if not standing.proven:
        sentences += [remark, bound_in_words(bound, lines, job.job.product, options)]
    if any(max(line.workers, default=1) > 1 for line in lines):
        sentences.append("Where a step outlasts the cycle time, several workers stand side by side.")
    return LineOutcome(lines, bound, standing.evaluations, " ".join(filter(None, sentences)))


def _why_unproven(standing: Standing, proof: "LineProof | None", options: Options, clock: Clock) -> str:
    if clock.interrupted():
        return STOPPED
    if proof and proof.out_of_memory:
        return f"The proof does not fit the memory limit of {options.memory_limit} MB."
    if options.method != "search" and clock.over(standing.steps_held):
        return "The time limit came before a proof."
    return ""
