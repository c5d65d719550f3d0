"""The scales of an instance. Every price and temperature is a multiple of these, so units do not matter."""

import numpy as np
from numpy.typing import NDArray

from takeapart.model.channels import FIRST_RESOURCE, LOSS, TIME
from takeapart.solvers.compiled.instance import AFTER, BEFORE, BLOCKED_BY, INSIDE, MEMBERS, Instance, related
from takeapart.solvers.compiled.jit import Floats, Ints, Parts
from takeapart.solvers.compiled.rivals import first_ways, least_own, opening_losses
from takeapart.solvers.search.peeling import peeling_ranks
from takeapart.solvers.search.potentials import reduce_sharply
from takeapart.solvers.search.relations import pairs

# The changeovers looked at: from this many parts, to this many others each.
SAMPLE = (32, 24)
# A part in a good plan gets one of its cheaper changeovers: about this quantile.
USUAL_QUANTILE = 0.15
# A good plan chooses among about this many cheapest successors.
NEAREST = 4
# What is at stake is worked out once for each mix of prices, with the root of each share rounded to this many steps.
MIX_STEPS = 12
# Where only the order of all parts is to be found, moves are guided by reduced costs, and this many times their spread
# is at stake. Above this size, finding them would take longer than a short run lasts.
SPREADS_AT_STAKE, MOST_PARTS_REDUCED = 3.0, 1500
# Where many successors tie, the spread says little: leaving a plateau still costs several units of time.
LEAST_AT_STAKE = 6.0


class Scales:
    def __init__(self, instance: Instance) -> None:
        self.instance, size = instance, instance.size
        self.planes = np.ascontiguousarray(instance.change.T, np.float32)
        self.own = instance.own[:size].astype(float)
        self.peeling_ranks = peeling_ranks(instance)
        self.has_rivals = bool((first_ways(instance) != np.arange(size + 1)).any())
        self.has_choice = self.has_rivals or not instance.required[:size].all()
        self.has_groups = bool(instance.first[MEMBERS, 0] != instance.first[MEMBERS, -1])
        self.one_objective = not _profit_varies(instance)
        # A sequential ordering problem: all parts come out, and a matrix makes their order take more or less time.
        self.only_order = instance.stride > 0 and self.one_objective and not self.has_choice

        self.may_follow = _may_follow(instance) if instance.stride else np.zeros((0, 0), bool)
        self._changes = instance.change[_sampled_rows(instance)].astype(float)
        self.usual_change = np.quantile(self._changes, USUAL_QUANTILE, axis=1).mean(axis=0)
        delays = pairs(instance, BLOCKED_BY).figure
        self._usual_delay = float(np.median(delays[delays > 0])) if delays.any() else 0.0
        typical = np.abs(self.own).mean(axis=0) + np.abs(np.median(self._changes, axis=1)).mean(axis=0)
        typical[TIME] += delays.sum() / size
        typical[LOSS] += np.abs(opening_losses(instance)).sum() / size
        # What one step adds in each channel, and what a unit of time is then worth.
        self.typical: Floats = np.where(typical > 0, typical, 1.0)
        self.rate = float(self.typical[LOSS] / self.typical[TIME])

        self._stakes: dict[bytes, float] = {}
        self._time_at_stake = 0.0
        if self.only_order and size <= MOST_PARTS_REDUCED:
            allowed = self.may_follow.copy()
            allowed[pairs(instance, BEFORE).node, size] = False
            softness = self._sampled_stake(np.eye(len(typical))[TIME])
            spread = reduce_sharply(self.planes[TIME].reshape(allowed.shape), allowed, softness)
            self._time_at_stake = max(SPREADS_AT_STAKE * spread, LEAST_AT_STAKE)

    def order_scale(self, price: Floats) -> float:
        """What is at stake in a change of order: how much dearer a part's next cheapest successors are."""
        if self._time_at_stake and not price[FIRST_RESOURCE:].any():
            return self._time_at_stake * float(price[TIME])
        worths = price * self.typical
        total = float(worths.sum())
        mix = np.ceil(MIX_STEPS * np.sqrt(worths / total))
        if (key := mix.tobytes()) not in self._stakes:
            self._stakes[key] = self._sampled_stake(mix**2 / (mix @ mix) / self.typical)
        return total * self._stakes[key]

    def _sampled_stake(self, price: Floats) -> float:
        rows = np.sort(self._changes @ price, axis=1)
        rows -= rows[:, :1]
        dearer = rows > 0
        near, varied = dearer & (np.cumsum(dearer, axis=1) <= NEAREST), dearer[:, -1]
        gaps = np.sort((rows * near).sum(axis=1)[varied] / near.sum(axis=1)[varied])
        scale = float(gaps[len(gaps) // 2]) if len(gaps) else self._usual_delay * float(price[TIME])
        return scale or float(self.typical @ price) / 10

    def list_near(self, weight: NDArray[np.float32], near: Parts) -> None:
        """Fills `near` with each part's cheapest successors by `weight`. Only for products with matrices."""
        size, count = self.instance.size, near.shape[1]
        weights = np.where(self.may_follow, weight.reshape(size + 1, size + 1), np.inf)[:, :size]
        cheapest = np.argpartition(weights, count - 1, axis=1)[:, :count]
        cheapest = np.take_along_axis(cheapest, np.take_along_axis(weights, cheapest, 1).argsort(axis=1), 1)
        near[:] = np.where(np.take_along_axis(self.may_follow, cheapest, 1), cheapest, size)


def _profit_varies(instance: Instance) -> bool:
    losses = instance.own[:, LOSS]
    by_parts = losses[instance.required == 0].any() or (losses != least_own(instance)[:, LOSS]).any()
    by_openings = instance.first[INSIDE, 0] != instance.first[INSIDE, -1]
    return bool(by_parts or by_openings or instance.change[:, LOSS].any())


def _may_follow(instance: Instance) -> NDArray[np.bool_]:
    """[part or edge, part or edge]: whether `after` lets the second directly follow the first."""
    size = instance.size
    ancestors, apart = np.zeros((size, size), bool), np.eye(size + 1, dtype=bool)
    for part in range(size):
        earlier = related(instance, AFTER, part)
        any_way = instance.delay[instance.first[AFTER, part] : instance.first[AFTER, part + 1]] != 0
        ancestors[part] = apart[:size, part] = ancestors[earlier[~any_way]].any(axis=0)
        ancestors[part, earlier] = apart[part, part] = True
        apart[size, part] = len(earlier) > 0
    apart[:size, :size] |= ancestors
    return ~apart


def _sampled_rows(instance: Instance) -> Ints:
    random, size = np.random.default_rng(0), instance.size
    parts = random.integers(size, size=(SAMPLE[0], 1))
    others = (parts + 1 + random.integers(max(size - 1, 1), size=SAMPLE)) % size
    if instance.stride:
        return parts * instance.stride + others
    return instance.link[instance.kind[parts], instance.kind[others]].astype(np.int64)
