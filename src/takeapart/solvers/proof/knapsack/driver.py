"""The course of the proof: from items to a diagram, to its front, and to sequences."""

from statistics import fmean

import numpy as np

from takeapart.model.channels import LOSS, TIME
from takeapart.model.job import Job
from takeapart.solvers.clock import Outcome
from takeapart.solvers.proof.effort import GRACE, Effort, OutOfReach
from takeapart.solvers.proof.knapsack.choices import Choices, Starts, free_start
from takeapart.solvers.proof.knapsack.diagram import Ints
from takeapart.solvers.proof.knapsack.graph import Node
from takeapart.solvers.proof.knapsack.items import Items
from takeapart.solvers.proof.knapsack.splitting import without_loops

# No front is held with more plans than this, or with more steps than the memory limit has such shares.
MOST_PLANS, STEP_BYTES = 100_000, 100
# A thinned front has this many plans, which miss less than 0.1% of its area; fewer if they would be slow to check.
THINNED_PLANS, FEWEST_PLANS = 2000, 200
# The usual length of a plan is that of so many.
SAMPLE = 50
# The least that building a node's layer and passing labels through it take together.
LEAST_NODE_WORK = 200_000


def prove(job: Job, effort: Effort) -> Outcome:
    """For a job in which no changeover adds anything. Raises `OutOfReach` if the proof needs more than `effort`."""
    items = Items(job)
    nodes = without_loops(items.nodes, effort)
    return solve_knapsack(job, items, nodes, free_start(items, nodes), effort)


def solve_knapsack(job: Job, items: Items, nodes: list[Node], starts: Starts, effort: Effort) -> Outcome:
    """The front over all starts. It is proven unless it had to be thinned."""
    effort.foresee_no_front(LEAST_NODE_WORK * len(nodes))
    choices = Choices(job, nodes, starts, items.limits, effort)
    front = choices.front

    def sequences(count: int) -> list[tuple[str, ...]]:
        return choices.sequences(_spread(front.points, count))

    def most_plans(steps: float) -> int:
        """How many plans of the front may be kept, if they may have that many steps in all."""
        count = front.points.shape[1]
        if count * (len(job.done) + len(choices.nodes)) <= steps:
            return MOST_PLANS
        usual = fmean(map(len, sequences(SAMPLE))) + 1
        return int(min(max(steps / usual, FEWEST_PLANS), MOST_PLANS))

    def to_hold() -> int:
        return most_plans(effort.memory / STEP_BYTES)

    def to_check() -> int:
        return most_plans(max(effort.clock.left_after(0), GRACE) / (effort.clock.step_seconds or 1e-9))

    try:
        proven = front.complete(to_hold, effort)
    except OutOfReach as end:
        found = sequences(min(THINNED_PLANS, to_hold(), to_check()))
        thinned = " The front is thinned." if len(found) < front.points.shape[1] else ""
        raise type(end)(f"{end}{thinned}", found) from None
    count, held, checked = front.points.shape[1], to_hold(), to_check()
    if proven and count <= min(held, checked):
        return Outcome(sequences(count), True, front.labels)
    kept = sequences(min(THINNED_PLANS, held, checked))
    cause = "to hold" if count > held else "to check in the time allowed"
    message = f"The front is too large {cause}: these are {len(kept):,} of the {count:,} plans found."
    return Outcome(kept, False, front.labels, message)


def _spread(points: Ints, count: int) -> Ints:
    """The places of at most `count` points, evenly along the front and with both its ends."""
    if points.shape[1] <= count:
        return np.arange(points.shape[1])
    loss, time = (points[[LOSS, TIME]] - points[[LOSS, TIME], :1]).astype(float)
    along = (loss / loss[-1] + time / time[-1]) / 2
    return np.unique(along.searchsorted(np.linspace(0, 1, count)))
