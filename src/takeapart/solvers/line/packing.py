"""Putting a given choice of steps on stations, in plain Python, so that a roomy line needs no compiler."""

import math
from collections.abc import Iterator, Sequence
from random import Random

from takeapart.model.channels import TIME
from takeapart.model.line import Layout
from takeapart.model.line_job import LineJob
from takeapart.model.walk import Walk

# So many steps are looked at for one station, beyond those of its first load.
LOOKS_PER_STATION = 2500


class Packer:
    """Hoffmann's heuristic: the fullest load for each station in turn. It overlooks changeovers.

    Steps are numbered by their place in `sequence`. What precedes a step there, and meets one of its groups or
    obstructs it, is made to precede it on the line, so that no step takes longer than it does in the sequence.
    """

    def __init__(self, job: LineJob, sequence: Sequence[str]) -> None:
        rules, self._job, self._names = job.rules, job, sequence
        steps = rules.indices(sequence)
        place = {step: number for number, step in enumerate(steps)}
        place_of_part = {rules.part_of[step]: number for step, number in place.items()}
        delays = Walk(rules).delays_of(steps)
        self._times = [rules.channels[TIME].own[step] + delay for step, delay in zip(steps, delays, strict=True)]
        self._variances = [job.variances[step] for step in steps]
        self._fixed = [job.fixed[step] for step in steps]
        self._later: list[list[int]] = [[] for _ in steps]
        self._waiting = []
        for number, step in enumerate(steps):
            earlier = {place[each] for each in rules.after[step]}
            earlier.update(min(place[each] for each in group if each in place) for group in rules.groups[step])
            earlier.update(each for by in rules.delays[step] if (each := place_of_part.get(by, number)) < number)
            self._waiting.append(len(earlier))
            for each in earlier:
                self._later[each].append(number)
        # The last station that a step may be at, and the time of the longest chain that it begins.
        self._deadlines, self._chains = [station or math.inf for station in self._fixed], list(self._times)
        for number in reversed(range(len(steps))):
            for later in self._later[number]:
                self._deadlines[number] = min(self._deadlines[number], self._deadlines[later])
                self._chains[number] = max(self._chains[number], self._times[number] + self._chains[later])
        self._due: dict[float, list[int]] = {}
        for number, deadline in enumerate(self._deadlines):
            self._due.setdefault(deadline, []).append(number)
        lengths = (time + job.margin(variance) for time, variance in zip(self._times, self._variances, strict=True))
        self._workers = [job.workers_for(length) if job.parallel else 1 for length in lengths]
        self.looks = len(steps)

    def pack(self, stations: int, cycle_time: int, attempts: int, random: Random) -> Layout | None:
        """A line of at most that many stations, if one of the attempts finds it."""
        for attempt in range(attempts):
            # Long steps go first, while short ones are left to fill the gaps; or else those that begin long chains.
            of_chain, noise = (0.3, 0.0) if attempt == 0 else (random.random() ** 2, random.random())
            ranks = [
                (deadline, -(time + of_chain * chain) * (1 + noise * random.random()))
                for deadline, time, chain in zip(self._deadlines, self._times, self._chains, strict=True)
            ]
            if (layout := self._attempt(stations, cycle_time, ranks, thrifty=attempt > 0)) is not None:
                return layout
        return None

    def _attempt(
        self, stations: int, cycle_time: int, ranks: list[tuple[float, float]], thrifty: bool
    ) -> Layout | None:
        """Unless it is `thrifty`, each station may leave its share of the idle time that the line can afford."""
        waiting, layout = list(self._waiting), list[tuple[str, ...]]()
        free = {step for step, count in enumerate(waiting) if not count}
        slack, left = stations * cycle_time - sum(self._times), set(range(len(waiting)))

        def place(steps: list[int]) -> None:
            for later in (later for step in steps for later in self._later[step]):
                waiting[later] -= 1
                if not waiting[later]:
                    free.add(later)
            free.difference_update(steps)
            left.difference_update(steps)

        def pool(number: int) -> list[int]:
            return sorted((step for step in free if self._fixed[step] in (None, number)), key=lambda s: (ranks[s], s))

        while left and stations > 0 and slack >= 0:
            number = len(layout) + 1
            load = [step for step in self._due.get(number, ()) if step in left]
            place(load)
            if all(self._workers[step] == 1 for step in load):
                long_steps = [step for step in pool(number) if self._workers[step] > 1][:1]
                place(long_steps)
                load += long_steps
            workers = max(map(self._workers.__getitem__, load), default=1)
            idle = 0 if thrifty else slack // stations
            others = self._fullest(load, pool(number), waiting, number, workers * cycle_time, idle)
            if others is None:
                return None
            place(others)
            layout.append(tuple(self._names[step] for step in load + others))
            stations -= workers
            slack -= workers * cycle_time - sum(self._times[step] for step in load + others)
        return None if left or stations < 0 else tuple(layout)

    def _fullest(
        self, load: list[int], pool: list[int], waiting: list[int], number: int, room: int, idle: int
    ) -> list[int] | None:
        """What to add to a load, depth first, until no more than `idle` is left. None if the load is too much already.

        Steps are added in the order of the pool, and those that they free join its end. `waiting` is restored.
        """
        times, variances, later_of, margin = self._times, self._variances, self._later, self._job.margin
        time, variance = sum(times[step] for step in load), sum(variances[step] for step in load)
        if time + margin(variance) > room:
            return None
        best: list[int] = []
        taken: list[tuple[int, int]] = []  # the place in the pool after a step, and the length of the pool before it
        best_time, place, looks, most_looks = -1, 0, 0, LOOKS_PER_STATION + len(times)
        while True:
            if place < len(pool) and looks < most_looks:
                step, place, looks = pool[place], place + 1, looks + 1
                with_step = variance + variances[step]
                if time + times[step] + (with_step and margin(with_step)) <= room:
                    taken.append((place, len(pool)))
                    time, variance = time + times[step], with_step
                    for later in later_of[step]:
                        waiting[later] -= 1
                        if not waiting[later] and self._fixed[later] in (None, number):
                            pool.append(later)
                continue
            if time > best_time:
                best, best_time = [pool[after - 1] for after, _ in taken], time
                if room - time <= idle:
                    most_looks = 0
            if not taken:
                self.looks += looks
                return best
            place, length = taken.pop()
            step = pool[place - 1]
            time, variance = time - times[step], variance - variances[step]
            del pool[length:]
            for later in later_of[step]:
                waiting[later] += 1


def next_fit(job: LineJob, sequence: Sequence[str], cycle_time: int) -> Iterator[tuple[str, ...]]:
    """Cuts a sequence into stations, each as long as the next step allows. They need not make a feasible line."""
    rules, steps = job.rules, job.rules.indices(sequence)
    station: list[int] = []
    number, time, variance, workers = 1, 0, 0, 1
    for step, delay in zip(steps, Walk(rules).delays_of(steps), strict=True):
        own, own_variance = rules.channels[TIME].own[step] + delay, job.variances[step]
        needed = job.workers_for(own + job.margin(own_variance))
        change = rules.changeover(TIME, station[-1], step) if station else 0
        load = time + change + own + job.margin(variance + own_variance)
        full = station and load + rules.changeover(TIME, step, station[0], returning=True) > workers * cycle_time
        for _ in range(max(bool(full), (job.fixed[step] or 0) - number)):
            yield tuple(rules.names[each] for each in station)
            station, number, time, variance, workers, change = [], number + 1, 0, 0, 1, 0
        station.append(step)
        time, variance, workers = time + change + own, variance + own_variance, max(workers, needed)
    if station:
        yield tuple(rules.names[each] for each in station)
