"""Finding the ideal point again by a search that is the same on every run, so that its plan is too."""

from takeapart.solvers.clock import Clock
from takeapart.solvers.compiled.archive import plan_at
from takeapart.solvers.compiled.jit import Parts
from takeapart.solvers.search.ideal_point import ideal_point, reaches
from takeapart.solvers.search.scales import Scales
from takeapart.solvers.search.worker import Worker

# A few seconds' work, and the work between two looks at the clock. Most such plans are found in the first slice.
MOST_WORK, SLICE_WORK = 2_000_000_000, 300_000
# The seconds for which it goes on whatever the time limit says.
GRACE = 0.5


class CutShort(Exception):
    """The run ended before this search did."""


def repeatable_plan(scales: Scales, clock: Clock) -> Parts | None:
    """The first plan at the ideal point that one worker finds, with a fixed seed and no warm start."""
    worker, ideal = Worker(scales, seed=0, number=0, workers=1), ideal_point(scales.instance)
    deadline = max(clock.limit, clock.seconds + GRACE)
    while worker.work < MOST_WORK:
        worker.advance(SLICE_WORK)
        if reaches(worker.archive, ideal):
            return plan_at(worker.archive, 0)
        if clock.interrupted() or clock.seconds > deadline:
            raise CutShort
    return None
