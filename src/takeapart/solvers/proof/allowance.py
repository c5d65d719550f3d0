"""How much work a proof for lists is worth, before the job is left to the proof over subsets.

The two choose differently among plans that tie. So this depends on the job alone, never on the clock or the limits.
"""

import math
from collections import defaultdict
from functools import cached_property
from statistics import fmean

from takeapart.model.job import Job, limits
from takeapart.solvers.clock import Clock
from takeapart.solvers.proof.effort import SECOND

MOST_WORK = 600 * SECOND
# Up to this much work, and this much for each step, the states of the proof over subsets are not even estimated.
UNQUESTIONED_WORK, WORK_PER_STEP = 1 * SECOND, 0.001 * SECOND
# Beyond that, a third of what that proof needs for each state. No usual memory holds more states than the second.
WORK_PER_STATE, MOST_STATES = 100, 200_000_000
# Where plainly few sets of parts can be out, the proof over tool changes is given only the time that loading compiled
# code would take, and a tenth of what the proof over subsets needs for each set.
WORK_FOR_FEW_SETS, WORK_PER_SET = 0.4 * SECOND, 100


class Allowance:
    def __init__(self, job: Job, clock: Clock, *, has_changes: bool) -> None:
        self._job, self._clock = job, clock
        self._steps = job.rules.indices(job.removable)
        self._unquestioned = UNQUESTIONED_WORK + WORK_PER_STEP * len(self._steps)
        self._most = min(WORK_FOR_FEW_SETS + WORK_PER_SET * self._most_sets(), MOST_WORK) if has_changes else MOST_WORK

    def covers(self, work: float) -> bool:
        if work > self._most:
            return False
        return work <= self._unquestioned or work <= self._unquestioned + WORK_PER_STATE * self._states

    @cached_property
    def _states(self) -> float:
        """Infinite where there are too many. A wide list shows that without the slow import of compiled code."""
        if any(self._choices_among(level) > MOST_STATES for level in self._levels()):
            return math.inf
        with self._clock.paused():
            from takeapart.solvers.compiled.packing import pack
            from takeapart.solvers.proof.subsets import estimate_states

        states = estimate_states(pack(self._job).instance, MOST_STATES)
        return states if states <= MOST_STATES else math.inf

    def _most_sets(self) -> float:
        """How many sets of steps could be out if each had only its last predecessor. The true number is no higher."""
        place = {step: number for number, step in enumerate(self._steps)}
        sets_below = dict.fromkeys([None, *self._steps], 1.0)
        for step in reversed(self._steps):
            sets_below[max(self._job.rules.after[step], key=place.__getitem__, default=None)] *= 1 + sets_below[step]
        return sets_below[None]

    def _levels(self) -> list[list[int]]:
        """Sets of open parts of which none needs another: those that lie equally deep, and those that nothing needs.

        One of its steps stands for each part.
        """
        rules, done = self._job.rules, set(self._job.rules.indices(self._job.done))
        depth: dict[int, int] = {}
        needed: set[int] = set()
        levels: dict[int, dict[int, int]] = defaultdict(dict)
        for step in self._steps:
            needs = rules.after[step].union(*rules.groups[step])
            needed |= needs
            depth[step] = 1 + max((depth.get(need, 0) for need in needs), default=0)
            if step not in done:
                levels[depth[step]][rules.part_of[step]] = step
        last = {rules.part_of[step]: step for step in self._steps if step not in needed and step not in done}
        return [list(level.values()) for level in [last, *levels.values()] if level]

    def _choices_among(self, level: list[int]) -> int:
        """Roughly how many sets of these steps fit the limits."""
        count = len(level) // 2
        for channel, limit in limits(self._job).items():
            if usual := fmean(self._job.rules.channels[channel].own[step] for step in level):
                count = min(count, int(limit / usual))
        return math.comb(len(level), count)
