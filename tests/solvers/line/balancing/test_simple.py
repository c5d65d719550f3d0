import os
import random

import pytest

from takeapart.model.options import Options
from takeapart.solvers.clock import Clock
from takeapart.solvers.line.balancing import Steps, fewest_stations, shortest_cycle
from tests.support.balancing import fewest_by_enumeration, is_shortest_cycle, longest_load, random_steps

SEEDS = range(int(os.environ.get("TAKEAPART_CASES", "150")))
ONE_THREAD = Options(workers=1)


def test_fewest_stations_agree_with_enumeration():
    for seed in SEEDS:
        steps, cycle = random_steps(seed)
        found = fewest_stations(steps, cycle, ONE_THREAD, Clock(None))
        assert longest_load(steps, found.stations) <= cycle
        assert len(found.stations) == found.bound == fewest_by_enumeration(steps, cycle), seed


def test_shortest_cycle_agrees_with_enumeration():
    for seed in SEEDS:
        steps, stations = random_steps(seed)[0], random.Random(seed).choice([1, 2, 3, 3, 4, 4, 5, 6, 20])
        found = shortest_cycle(steps, stations, ONE_THREAD, Clock(None))
        assert len(found.stations) <= stations
        assert longest_load(steps, found.stations) == found.bound, seed
        assert is_shortest_cycle(steps, stations, found.bound), seed


@pytest.mark.parametrize("times", [[], [0], [0, 0, 0]])
def test_steps_that_take_no_time_share_a_station(times):
    steps, line = Steps(times, [[] for _ in times]), [list(range(len(times)))] if times else []
    assert fewest_stations(steps, 0, ONE_THREAD, Clock(None))[:2] == (line, len(line))
    assert shortest_cycle(steps, 2, ONE_THREAD, Clock(None))[:2] == (line, 0)
