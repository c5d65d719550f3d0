"""The front door: from a product and options to a checked result."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import chain
from timeit import repeat
from typing import TYPE_CHECKING

from takeapart.model.bound import ExactBoundPoint
from takeapart.model.errors import InputError, PlanError, inside, listing
from takeapart.model.evaluation import evaluator
from takeapart.model.job import Job, make_job, with_settings
from takeapart.model.line import Layout, Line
from takeapart.model.line_job import make_line_job
from takeapart.model.numbers import describe
from takeapart.model.options import Options
from takeapart.model.plan import Plan
from takeapart.model.product import Product, caveat_of, require_product
from takeapart.model.result import Result, Status
from takeapart.solvers.clock import STOPPED, Clock, Outcome, Progress
from takeapart.solvers.infeasibility import GLANCE, LONG_LOOK, blocked_requirement, conflict, shortfall
from takeapart.solvers.methods import METHODS, check_method

if TYPE_CHECKING:
    from takeapart.solvers.line import LineOutcome

WarmStart = Result | Plan | Iterable[Plan | Sequence[str]] | None

# A front costs more to check than one sequence does: its plans are translated, sorted, and not in the cache.
_CHECKING_FACTOR = 1.4


def solve_with(
    product: Product,
    options: Options,
    *,
    warm_start: WarmStart = None,
    progress: Callable[[Progress], object] | None = None,
    stop: Callable[[], bool] | None = None,
    by_name: bool = False,
) -> Result:
    """With `by_name`, the result's message calls parts by their names."""
    require_product(product, "solve")
    check_method(options.method)
    clock = Clock(options.seconds_allowed, progress, stop)
    product = with_settings(product, options)
    job = replace(make_job(product, options), by_name=by_name)
    starts = _warm_start(warm_start, product, options)
    bound: tuple[ExactBoundPoint, ...] | None = None
    plans: tuple[Plan, ...]
    try:
        if options.asks_for_line:
            plans, bound, evaluations, message = _lines(job, options, clock, starts)
            proven = bound == tuple((plan.exact.profit, plan.exact.time) for plan in plans)
        else:
            sequences, proven, evaluations, message = _for_one_worker(job, options, clock, starts)
            plans = job.front(sequences)
            message = STOPPED if clock.interrupted() and not proven else message
    except PlanError as error:
        raise RuntimeError(f"the method {options.method} gave a plan that is not feasible") from error
    status: Status = ("optimal" if plans else "infeasible") if proven else ("feasible" if plans else "unknown")
    message = " ".join(filter(None, [message, caveat_of(product)]))
    return Result(status, plans, product, options, round(clock.seconds, 3), evaluations, message, job, bound)


def _warm_start(start: WarmStart, product: Product, options: Options) -> list[Layout]:
    """A plan for one worker counts as a single station."""
    if start is None:
        return []
    plans = start.plans if isinstance(start, Result) else start
    layouts = []
    for plan in plans if isinstance(plans, Iterable) else [plans]:
        try:
            if not METHODS[options.method].takes_warm_start:
                takers = listing(name for name, method in METHODS.items() if method.takes_warm_start)
                raise InputError(f"is taken by {takers}, not by {options.method}.")
            if isinstance(plan, str) or not isinstance(plan, Plan | Iterable):
                raise InputError(f"expected plans or lists of ids, got {describe(plan)}.")
            sequence = plan.sequence if isinstance(plan, Plan) else tuple(map(str, plan))
            evaluator(product).indices(sequence)
            layouts.append(plan.stations if isinstance(plan, Line) else (sequence,))
        except InputError as error:
            raise inside("warm_start", error) from None
    return layouts


def _lines(job: Job, options: Options, clock: Clock, starts: list[Layout]) -> "LineOutcome":
    with clock.paused():
        from takeapart.solvers.line import plan_lines

    return plan_lines(make_line_job(job, options), options, clock, starts)


def _for_one_worker(job: Job, options: Options, clock: Clock, starts: list[Layout]) -> Outcome:
    outcome = _run(job, options, clock, [tuple(chain.from_iterable(layout)) for layout in starts])
    return outcome if outcome.sequences or clock.interrupted() else _explained(outcome, job)


def _run(job: Job, options: Options, clock: Clock, warm_start: list[tuple[str, ...]]) -> Outcome:
    if reason := blocked_requirement(job) or (shortfall(job, GLANCE) and shortfall(job, LONG_LOOK)):
        return Outcome([], proven=True, message=reason)
    if len(job.removable) == len(job.done):
        return Outcome([job.done], proven=True)
    clock.step_seconds = _step_seconds(job)
    with clock.paused():
        run = METHODS[options.method].load()
    return run(job, options, clock, warm_start)


def _step_seconds(job: Job) -> float:
    """Timed on this machine and this product, so that checking the plans ends about at the time limit."""
    seconds = min(repeat(lambda: job.rules.walk(job.removable), repeat=3, number=1))
    return _CHECKING_FACTOR * seconds / len(job.removable)


def _explained(outcome: Outcome, job: Job) -> Outcome:
    """Says why there is no plan. A reason that is found also proves it."""
    if outcome.proven and outcome.message:
        return outcome
    if reason := shortfall(job, LONG_LOOK):
        return outcome._replace(proven=True, message=reason)
    return outcome._replace(message=conflict(job)) if outcome.proven else outcome
