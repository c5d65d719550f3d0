"""Small problems of line balancing, and their answers by enumeration."""

import random

from takeapart.solvers.line.balancing import Steps


def random_steps(seed, most=11):
    """Steps in any order, and a cycle time. Times may be zero, equal, as long as the cycle, or huge."""
    draw = random.Random(seed)
    size, cycle = draw.randint(most // 2, most), draw.choice([6, 12, 30, 100, 10**12 + 7])
    low, high = draw.choice([(0, 1), (0.2, 0.7), (0.2, 0.55), (0.1, 0.4), (0.3, 0.8)])
    times = [draw.randint(int(low * cycle), int(high * cycle)) for _ in range(size)]
    for _ in range(draw.choice([0, 0, 1, 3])):
        times[draw.randrange(size)] = draw.choice([0, cycle, cycle // 2, cycle // 3, draw.choice(times)])
    order, density = draw.sample(range(size), size), draw.choice([0, 0.1, 0.2, 0.3, 0.6])
    after = [[] for _ in times]
    for place, step in enumerate(order):
        after[step] = [earlier for earlier in order[:place] if draw.random() < density]
    return Steps(times, after), cycle


def fewest_by_enumeration(steps, cycle):
    """For each set of steps that can be done, the fewest stations and then the least load of the last."""
    needs = [sum(1 << earlier for earlier in set(each)) for each in steps.after]
    reached = {0: (1, 0)}
    for _ in steps.times:
        before, reached = reached, {}
        for done, (stations, load) in before.items():
            for step, time in enumerate(steps.times):
                if not done >> step & 1 and not needs[step] & ~done:
                    then = (stations, load + time) if load + time <= cycle else (stations + 1, time)
                    reached[done | 1 << step] = min(then, reached.get(done | 1 << step, then))
    return min(reached.values())[0]


def is_shortest_cycle(steps, stations, cycle):
    return cycle == max(steps.times) or fewest_by_enumeration(steps, cycle - 1) > stations


def longest_load(steps, line):
    """Checks that the line takes each step once, in an order that precedence allows."""
    place = {step: number for number, step in enumerate(step for station in line for step in station)}
    assert all(line) and sum(map(len, line)) == len(place) == len(steps.times)
    assert all(place[earlier] < place[step] for step in place for earlier in steps.after[step])
    return max(sum(steps.times[step] for step in station) for station in line)
