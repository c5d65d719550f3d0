"""`auto` and `exact`: the proof that suits the product, and the search where none is in reach.

The two proofs for lists come first, since they need no compiler and soon tell if they are hopeless.
"""

from collections.abc import Callable
from functools import partial

from takeapart.model.channels import LOSS, TIME
from takeapart.model.job import Job, limits
from takeapart.model.options import Options
from takeapart.solvers.clock import Clock, Outcome, Sequences
from takeapart.solvers.greedy import greedy_plans
from takeapart.solvers.proof import knapsack, tool_changes
from takeapart.solvers.proof.allowance import Allowance
from takeapart.solvers.proof.effort import GLANCE, GRACE, SECOND, UNSETTLED, Effort, OutOfReach, OutOfTime

# A proof for lists may take half of the time limit, less the seconds that handing over takes. If it fails, the search
# has the other half. Once its front is known to be close to the true one, a search has little to add, and it gets more.
SHARE_OF_TIME, HANDING_OVER, SHARE_WHEN_CLOSE = 0.5, 0.03, 0.85
# The work that it may do whatever the number of iterations, and for each.
WORK_FOR_ANY_COUNT, WORK_PER_ITERATION = 1 * SECOND, 0.02 * SECOND

Proof = Callable[[Job, Effort], Outcome]


def run(job: Job, options: Options, clock: Clock, warm_start: Sequences) -> Outcome:
    prove = _proof_for_lists(job)
    if prove is None:
        return _search(job, options, clock, warm_start, None)
    allowance = Allowance(job, clock, has_changes=prove is tool_changes.prove)
    effort = partial(Effort, clock, options.memory_limit * 2**20, is_worth=allowance.covers)
    work, extra_time = _work_allowed(options, clock), (SHARE_WHEN_CLOSE - SHARE_OF_TIME) * clock.limit
    try:
        return prove(job, effort(work, SHARE_OF_TIME * clock.limit - HANDING_OVER, extra_time=extra_time))
    except OutOfReach as end:
        if clock.interrupted():
            return Outcome(end.found or greedy_plans(job))
        failure = end
    outcome = _search(job, options, clock, [*failure.found, *warm_start], failure)
    if outcome.proven and outcome.sequences and isinstance(failure, OutOfTime):
        return _settled(outcome, prove, job, effort(work + GRACE * SECOND, max(clock.limit, clock.seconds + GRACE)))
    return outcome


def _search(job: Job, options: Options, clock: Clock, warm_start: Sequences, failure: OutOfReach | None) -> Outcome:
    with clock.paused():
        from takeapart.solvers import search_and_proof

    return search_and_proof.run(job, options, clock, warm_start, failure)


def _settled(outcome: Outcome, prove: Proof, job: Job, effort: Effort) -> Outcome:
    """The front is proven, but a longer run might have had its plans from the proof for lists. That is tried again."""
    try:
        own = prove(job, effort)
    except OutOfTime:
        return outcome._replace(proven=False, message=UNSETTLED)
    except OutOfReach:
        return outcome
    return own if own.proven else outcome._replace(proven=False, message=UNSETTLED)


def _proof_for_lists(job: Job) -> Proof | None:
    rules = job.rules
    channels = [rules.channels[channel] for channel in {LOSS, TIME, *limits(job)}]
    for matrix in (channel.matrix for channel in channels if channel.matrix):
        if any(any(row[:part]) or any(row[part + 1 :]) for part, row in enumerate(matrix.rows)):
            return None
    tools_count = len(set(rules.tools)) > 1 and any(channel.tool_change for channel in channels)
    directions_count = len(set(rules.directions)) > 1 and any(channel.direction_change for channel in channels)
    return tool_changes.prove if tools_count or directions_count else knapsack.prove


def _work_allowed(options: Options, clock: Clock) -> float:
    work = max(SHARE_WHEN_CLOSE * clock.limit * SECOND, GLANCE)
    if options.method == "auto" and options.iterations is not None:
        return min(work, WORK_FOR_ANY_COUNT + WORK_PER_ITERATION * options.iterations)
    return work
