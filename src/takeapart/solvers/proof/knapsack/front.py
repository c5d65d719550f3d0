"""The front of a diagram, found from the outside in.

For each weighted sum there is a ceiling up to which all is known: no path at or below it beats the front so far. A
corner of that front is a point that would just improve it. Once each corner lies under some ceiling, nothing can
improve the front, and it is proven. Until then, passes of labels raise the ceilings that are nearest to the corners.
"""

from collections.abc import Callable

import numpy as np

from takeapart.model.channels import FIRST_RESOURCE, LOSS, TIME
from takeapart.solvers.proof.effort import Effort
from takeapart.solvers.proof.knapsack.bounds import choose_weights, least_sums
from takeapart.solvers.proof.knapsack.diagram import NOWHERE, Diagram, Flags, Floats, Ints
from takeapart.solvers.proof.knapsack.dominance import unbeaten
from takeapart.solvers.proof.knapsack.labels import Ceilings, Trail, label_paths

# How far above its least a ceiling starts, in usual items, and the factor by which that grows with each pass.
# Labels grow steeply with it, and a better front has nearer corners, so a few low passes pay for themselves.
# With budgets few labels beat each other, so they grow more steeply still.
FIRST_SLACK, GROWTH, BUDGETED_GROWTH = 0.03, 3.0, 1.7
# Beyond this many nodes the first pass is lower, so that there is soon a front to fall back on.
MANY_NODES = 1200
# A pass with fewer labels in a layer than this costs about as much as an empty one, so the next is bolder.
# So it is where labels have grown by less than this factor, since most are then dropped by dominance.
FEW_LABELS, LEVELLING = 300, 2.5
# So few paths are all labelled in one pass, with no ceiling.
FEW_PATHS = 100_000
# Of the largest sum: far more than the error of adding up all the nodes in 64-bit floating point.
ROUNDING = 1e-10
# The slack of a sum that no open corner is nearest to.
UNWANTED = -np.inf
# A front is close if no more than this share of its area can be missing, as measured at this many times.
CLOSE, MEASURED_TIMES = 0.001, 1000


class Front:
    """The unbeaten points so far, by rising time."""

    def __init__(self, diagram: Diagram, limits: Ints) -> None:
        self._diagram, self._limits = diagram, limits
        self._trails: list[Trail] = []
        self.points = np.zeros((2, 0), np.int64)  # [LOSS or TIME, point]
        self._sources = np.zeros((2, 0), np.int64)  # [trail or label, point]

    @property
    def labels(self) -> int:
        return sum(trail.length for trail in self._trails)

    def complete(self, most_points: Callable[[], int], effort: Effort) -> bool:
        """Whether the front is proven. It stops short only once it has more than `most_points`."""
        diagram = self._diagram
        if diagram.paths() <= FEW_PATHS:
            starts = np.flatnonzero(diagram.start_state != NOWHERE)
            self._add(label_paths(diagram, starts, self._limits, None, 0, effort))
            return True
        weights = choose_weights(diagram, self._limits, effort)
        of_starts = least_sums(diagram, weights, effort)
        least = of_starts.min(axis=0)
        sizes = np.abs(diagram.figures).sum(axis=0, dtype=float) + np.abs(diagram.start_figures).max(axis=0) + 1.0
        margin = ROUNDING * (sizes @ weights)
        # A path whose sum is at most `known` cannot beat the front. Against rounding, labels are kept up to a margin
        # above that, and a corner counts as under it only from a margin below.
        known = least - margin
        growth = usual_growth = BUDGETED_GROWTH if len(self._limits) > FIRST_RESOURCE else GROWTH
        first_slack = np.maximum(FIRST_SLACK * min(MANY_NODES / (1 + len(diagram.layers)), 1) ** 2, margin)
        wanted, labels_before, work = first_slack, 0, 0.0
        while (raised := wanted > UNWANTED).any() and self.points.shape[1] <= most_points():
            slack = np.minimum(wanted + 2 * margin, np.maximum(growth * (known - least), first_slack))
            known[raised] = (least + slack)[raised]
            ceilings = Ceilings(weights[:, raised], (known + margin)[raised])
            starts = np.flatnonzero((of_starts[:, raised] <= ceilings.heights).any(axis=1))
            held = 8 * diagram.states + 4 * self.labels
            # A pass with as many ceilings as the last takes longer. If it cannot end, the search should have the time.
            effort.foresee(work * raised.mean())
            spent = effort.spent
            trail = label_paths(diagram, starts, self._limits, ceilings, held, effort)
            work = effort.spent - spent
            self._add(trail)
            effort.plans = self.points.shape[1]
            effort.front_is_close = self._area_in_doubt(weights, known) <= CLOSE
            wanted = self._wanted_slack(weights, least, known - margin)
            cheap = trail.length < max(FEW_LABELS * len(trail.origins), LEVELLING * labels_before)
            growth, labels_before = usual_growth**2 if cheap else usual_growth, trail.length
        return not raised.any()

    def _add(self, trail: Trail) -> None:
        labels = np.arange(trail.totals.shape[1])
        points = np.hstack([self.points, trail.totals[[LOSS, TIME]]])
        sources = np.hstack([self._sources, [np.full(len(labels), len(self._trails)), labels]])
        kept = unbeaten(np.zeros(points.shape[1], np.int32), points)
        self.points, self._sources = points[:, kept], sources[:, kept]
        self._trails.append(trail)

    def _wanted_slack(self, weights: Floats, least: Floats, known: Floats) -> Floats:
        """For each sum, how far above its least lies the farthest open corner that it is the nearest sum to."""
        corners = np.tile(self._limits, (self.points.shape[1] + 1, 1))
        corners[:-1, TIME], corners[1:, LOSS] = self.points[TIME] - 1, self.points[LOSS] - 1
        sums = corners @ weights
        slack = sums[(sums > known).all(axis=1)] - least
        wanted = np.full(len(least), UNWANTED)
        np.maximum.at(wanted, slack.argmin(axis=1), slack.min(axis=1))
        return wanted

    def _area_in_doubt(self, weights: Floats, known: Floats) -> float:
        """The area between the front and the ceilings below it, as a share of the area that the front beats."""
        if self.points.shape[1] < 2:
            return np.inf
        losses, times = self.points[LOSS], self.points[TIME]
        # The true front may go on beyond the last point.
        measured = np.linspace(times[0], times[-1] + (times[-1] - times[0]) / 10, MEASURED_TIMES)
        reached = losses[times.searchsorted(measured, "right") - 1].astype(float)
        room = known - self._limits[FIRST_RESOURCE:] @ weights[FIRST_RESOURCE:] - measured[:, None] * weights[TIME]
        priced = weights[LOSS] > 0
        least_possible = (room[:, priced] / weights[LOSS, priced]).max(axis=1)
        return float(np.maximum(reached - least_possible, 0).sum() / (losses[0] - reached).sum())

    def trace(self, points: Ints) -> tuple[Ints, Flags]:
        """The start of the path to each of these points, and [node, point]: whether it takes the node."""
        starts, taken = np.zeros(len(points), np.int64), np.zeros((len(self._diagram.layers), len(points)), bool)
        trails, labels = self._sources[:, points]
        for number, trail in enumerate(self._trails):
            if (own := trails == number).any():
                starts[own], taken[:, own] = trail.trace(labels[own])
        return starts, taken
