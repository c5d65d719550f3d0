import random

import pytest

from takeapart.model.options import Options
from takeapart.solvers.clock import Clock
from takeapart.solvers.line.balancing import Setups, Steps, fewest_stations, shortest_cycle
from tests.support.balancing import fewest_by_enumeration, longest_load, random_steps, random_steps_with_setups, seeds
from tests.support.processes import python

ONE_THREAD = Options(workers=1)
both_kinds = pytest.mark.parametrize("make", [random_steps, random_steps_with_setups])


def tight_steps(seed, size):
    """About two steps to a station of 1,000, which greedy lines and simple bounds do not settle."""
    draw = random.Random(seed)
    after = [draw.sample(range(max(step - 12, 0), step), min(step, 2)) for step in range(size)]
    return Steps([draw.randint(200, 750) for _ in after], after)


@both_kinds
def test_fewest_stations_agree_with_enumeration(make):
    for seed in seeds(100):
        steps, cycle = make(seed)
        found = fewest_stations(steps, cycle, ONE_THREAD, Clock(None))
        assert longest_load(steps, found.stations) <= cycle
        assert len(found.stations) == found.bound == fewest_by_enumeration(steps, cycle), seed


@both_kinds
def test_shortest_cycle_agrees_with_enumeration(make):
    for seed in seeds(60):
        steps, stations = make(seed)[0], random.Random(seed).choice([1, 2, 3, 3, 4, 4, 5, 6, 20])
        found = shortest_cycle(steps, stations, ONE_THREAD, Clock(None))
        assert len(found.stations) <= stations
        assert longest_load(steps, found.stations) == found.bound, seed
        assert fewest_by_enumeration(steps, found.bound - 1) > stations, seed


@pytest.mark.parametrize("times", [[], [0], [0, 0, 0]])
def test_steps_that_take_no_time_share_a_station(times):
    steps, line = Steps(times, [[] for _ in times]), [list(range(len(times)))] if times else []
    assert fewest_stations(steps, 0, ONE_THREAD, Clock(None))[:2] == (line, len(line))
    assert shortest_cycle(steps, 2, ONE_THREAD, Clock(None))[:2] == (line, 0)


def test_a_cycle_time_of_zero_keeps_apart_steps_with_a_setup():
    steps = Steps([0, 0, 0], [[], [], []], Setups([[0, 1, 0], [1, 0, 1], [1, 1, 0]], [[0, 0, 0]] * 3))
    found = fewest_stations(steps, 0, ONE_THREAD, Clock(None))
    assert (sorted(found.stations), found.bound) == ([[0, 2], [1]], 2)


def test_a_step_that_does_not_fit_by_itself_is_refused():
    with pytest.raises(ValueError, match="a step takes 12, which is longer than the cycle time of 11"):
        fewest_stations(Steps([10, 2], [[], []], Setups([[0, 0], [0, 0]], [[2, 0], [0, 0]])), 11, ONE_THREAD, Clock(1))


@pytest.mark.parametrize(("solve", "given"), [(fewest_stations, 1000), (shortest_cycle, 17)])
def test_the_result_depends_on_no_thread_and_no_timing(solve, given):
    steps, lines = tight_steps(1, 40), []
    found = solve(steps, given, ONE_THREAD, Clock(None), lines.append)
    values = [len(line) if solve is fewest_stations else longest_load(steps, line) for line in lines]
    assert len(lines) > 1 and values == sorted(set(values), reverse=True)
    assert (lines[-1], values[-1]) == found[:2]
    assert solve(steps, given, Options(workers=2), Clock(600)) == found


def test_counted_work_repeats():
    steps = tight_steps(2, 300)
    one, two = (fewest_stations(steps, 1000, Options(workers=count, iterations=6), Clock(None)) for count in (1, 2))
    assert one == two and one.bound < len(one.stations)


@pytest.mark.parametrize("clock", [Clock(0), Clock(None, stop=lambda: True)])
def test_there_is_a_line_with_no_time_at_all(clock):
    steps = tight_steps(3, 200)
    assert longest_load(steps, fewest_stations(steps, 1000, ONE_THREAD, clock).stations) <= 1000
    found = shortest_cycle(steps, 70, ONE_THREAD, clock)
    assert len(found.stations) <= 70 and longest_load(steps, found.stations) > found.bound


def test_a_run_with_no_limit_ends_when_memory_allows_no_wider_beam():
    steps = tight_steps(4, 150)
    found = fewest_stations(steps, 1000, Options(workers=1, memory_limit=1), Clock(None))
    assert longest_load(steps, found.stations) <= 1000 and found.bound <= len(found.stations)


def test_an_easy_case_loads_no_compiler():
    program = """
import sys
from takeapart.model.options import Options
from takeapart.solvers.clock import Clock
from takeapart.solvers.line.balancing import Steps, fewest_stations
print(fewest_stations(Steps([5, 4, 3, 3, 3, 2], [[]] * 6), 10, Options(), Clock(10)).bound, "numba" in sys.modules)
"""
    assert python(program).stdout.split() == ["2", "False"]
