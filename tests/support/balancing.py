"""Small problems of line balancing, and their answers by enumeration."""

import math
import os
import random
from functools import cache
from itertools import pairwise

from takeapart.solvers.line.balancing import Setups, Steps


def seeds(count):
    """BALANCING_EFFORT=50 tries fifty times as many."""
    return range(count * int(os.environ.get("BALANCING_EFFORT", "1")))


def random_steps(seed, most=11):
    """Steps in any order, and a cycle time. Times may be zero, equal, as long as the cycle, or huge."""
    draw = random.Random(seed)
    size, cycle = draw.randint(most // 2, most), draw.choice([6, 12, 30, 100, 5003, 10**12 + 7])
    low, high = draw.choice([(0, 1), (0.2, 0.7), (0.2, 0.55), (0.1, 0.4), (0.3, 0.8), (0, 0.3)])
    times = [draw.randint(int(low * cycle), int(high * cycle)) for _ in range(size)]
    for _ in range(draw.choice([0, 0, 1, 3])):
        times[draw.randrange(size)] = draw.choice([0, cycle, cycle // 2, cycle // 3, draw.choice(times)])
    order, density = draw.sample(range(size), size), draw.choice([0, 0.1, 0.2, 0.3, 0.6])
    after = [[] for _ in times]
    for place, step in enumerate(order):
        after[step] = [earlier for earlier in order[:place] if draw.random() < density]
    return Steps(times, after), cycle


def random_steps_with_setups(seed, most=7):
    """Setups that may dwarf the steps, and need keep no triangle inequality. Each step fits a station by itself."""
    (times, after, _), cycle = random_steps(seed, most)
    draw = random.Random(-seed)
    longest, zeros = cycle // draw.choice([1, 2, 5]), draw.choice([0, 0.3, 0.6])
    times = [time // draw.choice([1, 2, 4]) for time in times] if seed % 20 else [0] * len(times)
    forward, backward = (
        [[0 if draw.random() < zeros else draw.randint(0, longest) for _ in times] for _ in times] for _ in range(2)
    )
    if seed % 3 == 0:  # changes of tool, which do keep it
        tools = [draw.randrange(3) for _ in times]
        forward, backward = ([[longest // 2 * (a != b) for a in tools] for b in tools] for _ in range(2))
    for step, time in enumerate(times):
        backward[step][step] = min(backward[step][step], cycle - time)
    return Steps(times, after, Setups(forward, backward)), cycle


def fewest_by_enumeration(steps, cycle):
    """Infinite if there is no line."""
    needs = [sum(1 << earlier for earlier in set(each)) for each in steps.after]

    def free(done):
        return [step for step, need in enumerate(needs) if not (done >> step & 1 or need & ~done)]

    if steps.setups:
        return _fewest_with_setups(steps, cycle, cache(free))
    reached = {0: (1, 0)}  # for each set of steps, the fewest stations and then the least load of the last
    for _ in steps.times:
        before, reached = reached, {}
        for done, (stations, load) in before.items():
            for step in free(done):
                time = steps.times[step]
                then = (stations, load + time) if load + time <= cycle else (stations + 1, time)
                reached[done | 1 << step] = min(then, reached.get(done | 1 << step, then))
    return min(reached.values())[0] if max(steps.times) <= cycle else math.inf


def _fewest_with_setups(steps, cycle, free):
    times, _, (forward, backward) = steps

    @cache
    def from_new_station(done):
        return min((1 + going_on(done | 1 << step, step, step, times[step]) for step in free(done)), default=0)

    @cache
    def going_on(done, first, last, load):
        if load > cycle:
            return math.inf
        ending = from_new_station(done) if load + backward[last][first] <= cycle else math.inf
        longer = (
            going_on(done | 1 << step, first, step, load + forward[last][step] + times[step]) for step in free(done)
        )
        return min([ending, *longer])

    return from_new_station(0)


def longest_load(steps, line):
    """Checks that the line takes each step once, in an order that precedence allows."""
    place = {step: number for number, step in enumerate(step for station in line for step in station)}
    assert all(line) and sum(map(len, line)) == len(place) == len(steps.times)
    assert all(place[earlier] < place[step] for step in place for earlier in steps.after[step])
    loads = [sum(steps.times[step] for step in station) for station in line]
    if steps.setups:
        forward, backward = steps.setups
        for number, station in enumerate(line):
            loads[number] += sum(forward[a][b] for a, b in pairwise(station)) + backward[station[-1]][station[0]]
    return max(loads)
