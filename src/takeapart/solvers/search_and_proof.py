"""The search, with the proof over subsets beside it: never (`search`), when in reach (`auto`), or always (`exact`)."""

import math
from contextlib import suppress

from takeapart.model.job import Job
from takeapart.model.options import Options
from takeapart.solvers.clock import Clock, Outcome, Sequences
from takeapart.solvers.compiled.loading import load_kernels
from takeapart.solvers.compiled.packing import Packed, pack
from takeapart.solvers.proof.effort import UNSETTLED, OutOfReach
from takeapart.solvers.proof.subsets import SubsetProof
from takeapart.solvers.search import CutShort, RunEnded, Search, repeatable_plan

TOO_MANY_SETS = "A proof is out of reach: too many sets of parts can come out."
# The search that `exact` ends with, for each part and at most, when its proof does not fit and it has no time limit.
CLOSING_WORK_PER_PART, MOST_CLOSING_WORK = 10_000_000, 2_000_000_000


def run(job: Job, options: Options, clock: Clock, warm_start: Sequences, failure: OutOfReach | None = None) -> Outcome:
    """`failure` is how a proof for lists has ended, if one was tried."""
    packed, exact = pack(job), options.method == "exact"
    with Search(packed.instance, options, clock) as search:
        proof = SubsetProof(search, options)
        clock.found = lambda: [packed.sequence(plan) for plan in search.plans()]
        proving = exact or (options.method == "auto" and proof.in_reach())
        if not load_kernels([*search.calls(), *(proof.calls() if proving else ())], clock):
            return Outcome(failure.found if failure else [])
        search.adopt(map(packed.parts, warm_start))
        with suppress(RunEnded):
            if proving:
                proof.run()
            if not proof.proven:
                closing_work = min(CLOSING_WORK_PER_PART * packed.instance.size, MOST_CLOSING_WORK)
                search.advance(closing_work if exact and clock.limit == math.inf else math.inf)
    thinned = "" if proof.proven else search.thin()
    plans = proof.plans()
    sequences, evaluations = list(map(packed.sequence, plans)), search.moves + proof.evaluations
    if proof.proven and len(plans) == 1:
        # The search might as well have found this one first.
        search.adopt(plans)
    if search.unbeatable:
        return _at_the_ideal_point(packed, search, Outcome(sequences, proof.proven, evaluations))
    if proof.proven:
        return Outcome(sequences, True, evaluations)
    why_unproven = TOO_MANY_SETS if options.method == "auto" and not proving else proof.why_unproven
    # The message is that of the proof that came nearest.
    if failure and (failure.found or why_unproven == TOO_MANY_SETS):
        why_unproven = str(failure)
    return Outcome(sequences, False, evaluations, f"{why_unproven} {thinned}".strip())


def _at_the_ideal_point(packed: Packed, search: Search, outcome: Outcome) -> Outcome:
    """Workers and the proof race for that point, so the winner's plan gives way to one that every run finds."""
    try:
        plan = repeatable_plan(search.scales, search.clock)
    except CutShort:
        return outcome._replace(proven=False, message=UNSETTLED)
    if plan is not None:
        return outcome._replace(sequences=[packed.sequence(plan)], proven=True)
    return outcome if outcome.proven else outcome._replace(message=UNSETTLED)
