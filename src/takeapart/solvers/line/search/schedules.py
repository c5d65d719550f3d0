"""How long a run lasts, and how hot it is."""

import numpy as np

from takeapart.model.channels import LOSS, TIME
from takeapart.solvers.compiled.instance import NO_LIMIT
from takeapart.solvers.compiled.jit import Floats
from takeapart.solvers.line.search.annealer import Annealer
from takeapart.solvers.line.search.scales import Scales

# A run on all parts takes up to this share of its lane's work so far, so runs grow however long the search goes on.
SHARE = 0.35
# The least and the most work for each step of a line: some thirty moves, and a few thousand.
LEAST_WORK, MOST_WORK = 20_000, 2_000_000
# The least is for at most so many steps, so that the first runs on a large product are many.
FEW_STEPS = 150
# A sweep's run starts from a good line, and is this share of another.
SWEEP_SHARE = 0.2
# Prices change at least so often in a run, and after this much work for each step, or in all.
STAGES, STAGE_WORK, LONGEST_STAGE = 250, 2_000, 1_000_000
# First temperatures, in what a typical step is worth at the margin, and the share of it that is left at the end.
COOLEST, HOTTEST, COOLING = 0.03, 0.16, 0.1
# A run at a stale goal starts up to so many times as hot.
STALE_HEAT = 20
# In this share of runs with no cycle time given, the goal is approached from about so many steps away.
DRIFTING, DRIFT = 0.8, 6


def plan_run(
    annealer: Annealer, scales: Scales, prices: Floats, random: np.random.Generator, *, sweeping: bool, stale: bool
) -> None:
    """Sets the schedule for a draft that has just been laid at these prices.

    A goal is `stale` if runs keep coming to the same line. A better one is then far from it, so runs are short and hot.
    """
    state, schedule = annealer.state, annealer.schedule
    size = int(state.taken) + 10
    work = min(SHARE * state.work * size / (scales.parts + 10), MOST_WORK * size) * (
        SWEEP_SHARE if sweeping or stale else 1
    )
    work = max(work, LEAST_WORK * min(size, FEW_STEPS)) * random.uniform(0.4, 1)
    schedule.begin, schedule.end = state.work, state.work + int(work)
    schedule.stage = min(int(work / STAGES), STAGE_WORK * size, LONGEST_STAGE) + 10 * state.stations

    schedule.least = NO_LIMIT
    worth = max(scales.changes[LOSS], *(prices * scales.typical)[TIME:])
    schedule.hot = worth * COOLEST * (HOTTEST / COOLEST) ** (random.random() * (0.5 if sweeping else 1))
    schedule.cold, schedule.rate = COOLING * schedule.hot, prices[TIME]
    schedule.hot *= STALE_HEAT ** random.random() if stale else 1

    schedule.first_cycle = schedule.last_cycle = state.cycle
    if len(annealer.front.measures) > 1 and random.random() < DRIFTING:
        drift = DRIFT * max(scales.stride, state.cycle / 100) * random.standard_normal()
        schedule.first_cycle = max(state.cycle + int(drift), 0)
