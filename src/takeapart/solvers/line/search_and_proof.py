"""The search for lines, with the proof beside it: never (`search`), while it pays (`auto`), or always (`exact`).

Both count their work, and hear of each other only between rounds. So a proven front does not depend on the clock.
"""

import math
from collections.abc import Sequence
from functools import partial
from itertools import count

from takeapart.model.line import Layout
from takeapart.model.options import Options
from takeapart.solvers.clock import Clock
from takeapart.solvers.compiled.loading import load_kernels
from takeapart.solvers.line.ceiling import Ceiling, Least
from takeapart.solvers.line.proof import LineProof, in_reach
from takeapart.solvers.line.search import LineSearch
from takeapart.solvers.line.standing import Point, Standing
from takeapart.solvers.line.starts import plans_for_bound
from takeapart.solvers.proof.effort import SECOND

# With changeovers, `auto` lets the proof have this much work, and so many times what its last settled corner took.
FIRST_WORK, PATIENCE = 0.6 * SECOND, 2.5
# Past that, the proof runs only after so many rounds in which the search found nothing.
IDLE_ROUNDS = 2
# Without changeovers and up to so many steps, it has one core of two; and more, once the search has stalled.
PROMISING_STEPS, EVEN_SHARE, STALLED_SHARE = 150, 2, 4
# With neither a time limit nor a proof in reach, `exact` ends after so many rounds.
CLOSING_ROUNDS = 40
# With so few steps the proof first runs alone, in slices. It mostly ends, and then the search need not be compiled.
FEW_STEPS, WORK_ALONE, SLICES_ALONE = 14, 0.3 * SECOND, 6
# So many plans of the ceiling are given to the search to start from.
STARTS = 64


def close_gaps(
    standing: Standing, least: Least, ceiling: Ceiling, options: Options, clock: Clock, warm_start: Sequence[Layout]
) -> LineProof | None:
    """Gives the proof, if its kernel is ready."""
    scope, proving = standing.scope, options.method != "search" and in_reach(standing.scope)
    proof = LineProof(standing, least, ceiling, options.memory_limit, clock) if proving else None
    if proof and (standing.proven or len(scope.outline.steps) <= FEW_STEPS):
        if not load_kernels(proof.calls(), clock):
            return None
        for _ in range(SLICES_ALONE):
            if not standing.proven and not clock.over():
                proof.advance(WORK_ALONE / SLICES_ALONE)
                clock.report("proving", len(standing.front))
    if standing.proven:
        return proof
    with LineSearch(scope.job, options, clock, scope.most_stations) as search:
        if not load_kernels([*search.calls(), *(proof.calls() if proof else ())], clock):
            return None
        starts = [layout for _, _, layout in plans_for_bound(standing, ceiling, STARTS)]
        search.adopt([*(line.stations for line in standing.lines.values()), *warm_start, *starts])
        idle = 0
        for number in count() if options.iterations is None else range(options.iterations):
            hopeless = proof is None or proof.out_of_memory
            if standing.proven or clock.over(standing.steps_held) or (hopeless and _has_closed(number, options, clock)):
                break
            before = standing.front
            if proof and not hopeless and (share := _share_of_proof(standing, proof, options, idle)):
                search.round(standing.bound, partial(_advance, proof, share))
                search.adopt(proof.found)
                proof.found.clear()
            else:
                search.round(standing.bound)
            standing.note(search.points())
            idle = idle + 1 if standing.front == before else 0
        standing.note(search.points())
        wanted = set(standing.front).difference(standing.lines)
        for index, point in enumerate(search.points()):
            if Point(*point) in wanted:
                standing.add(search.layout(index))
        standing.front = sorted(standing.lines)  # the search may have thinned a long front since
        standing.evaluations += search.moves
    return proof


def _share_of_proof(standing: Standing, proof: LineProof, options: Options, idle: int) -> int:
    """Its work in the next round, in halves of the search's."""
    if not standing.scope.changeovers and len(standing.scope.outline.steps) <= PROMISING_STEPS:
        return STALLED_SHARE if idle >= IDLE_ROUNDS else EVEN_SHARE
    if options.method == "exact":
        return EVEN_SHARE
    return int(idle >= IDLE_ROUNDS or proof.work < FIRST_WORK + PATIENCE * proof.work_at_last_gain)


def _advance(proof: LineProof, share: int, work: int) -> None:
    proof.advance(share * work)


def _has_closed(rounds: int, options: Options, clock: Clock) -> bool:
    return clock.limit == math.inf and options.iterations is None and rounds >= CLOSING_ROUNDS
