from random import Random

import pytest

from takeapart.simulation.flow import Flow


def by_events(workers, buffer, works):
    """When units leave the line. Each station starts with all its workers but one holding a finished unit."""
    waiting = [list(reversed(times)) for times in zip(*works, strict=True)]
    held = [[0.0] * (count - 1) for count in workers]  # when each unit is finished
    between, last, now, left = [0] * len(workers), len(workers) - 1, 0.0, []
    while True:
        moved = False
        for number, units in enumerate(held):
            if units and min(units) <= now:
                has_room = number == last or between[number] < buffer + workers[number + 1] - len(held[number + 1])
                if has_room:
                    units.remove(min(units))
                    between[number] += 1
                    left += [now] * (number == last)
                    moved = True
            if len(units) < workers[number] and (number == 0 or between[number - 1]):
                if not waiting[number]:
                    return left
                between[number - 1] -= number > 0
                units.append(now + waiting[number].pop())
                moved = True
        if not moved:
            now = min(time for units in held for time in units if time > now)


@pytest.mark.parametrize("seed", range(60))
def test_the_rounds_give_the_times_of_a_simulation_of_events(seed):
    random = Random(seed)
    workers = [random.choice([1, 1, 2, 4]) for _ in range(random.randint(1, 5))]
    means = [random.choice([0, 1, 1, 2]) * count for count in workers]
    works = [[mean * random.expovariate(1) for mean in means] for _ in range(200)]
    buffer = random.choice([0, 0, 1, 3])
    flow, left = Flow(workers, buffer), []
    for times in works:
        flow.run([times])
        left.append(flow.now)
    assert left[:150] == by_events(workers, buffer, works)[:150]


def test_waiting_is_blocked_before_a_slow_station_and_starved_after_it():
    flow = Flow([1, 1, 1], 0)
    flow.run([[1, 3, 2]] * 10)
    assert (flow.now, flow.blocked, flow.starved) == (33, [18, 0, 0], [0, 1, 13])
