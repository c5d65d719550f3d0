"""Shorter plans from a long one, by leaving out the steps that earn least for their time.

Closures give only a few corners of the front. This fills the stretches between them at once, which annealing would do
slowly where plans are long.
"""

from collections.abc import Iterator

import numpy as np

from takeapart.model.channels import LOSS, TIME
from takeapart.solvers.compiled.instance import AFTER, Instance
from takeapart.solvers.compiled.jit import Ints, Parts
from takeapart.solvers.search.relations import depths, pairs

# How many shorter plans one plan gives. Annealing soon does as well for a plan with fewer steps than the second.
PEELS, FEWEST_STEPS = 32, 100


def peeling_ranks(instance: Instance) -> Ints:
    """[part]: higher for one that should stay in a plan longer. A part stays as long as any that comes after it."""
    own, depth = instance.own[:-1], depths(instance)
    rate = -own[:, LOSS] / (own[:, TIME] + 0.5)
    place_by_rate = np.argsort(np.argsort(rate, kind="stable"))
    rank = np.where(instance.required[:-1], instance.size, place_by_rate).tolist()
    after = pairs(instance, AFTER)
    deepest_first = np.argsort(-depth[after.node], kind="stable")
    for part, need in zip(after.node[deepest_first].tolist(), after.other[deepest_first].tolist(), strict=True):
        rank[need] = max(rank[need], rank[part])
    return np.array(rank, np.int64)


def peeled(plan: Parts, ranks: Ints) -> Iterator[Parts]:
    """Ever less of the plan, in its own order. Some may lack a member of a group."""
    if len(plan) >= FEWEST_STEPS:
        own = ranks[plan]
        for lowest in np.unique(np.sort(own)[:: len(plan) // PEELS])[1:]:
            yield plan[own >= lowest]
