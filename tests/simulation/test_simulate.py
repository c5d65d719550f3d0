import json
import math
import tracemalloc

import pytest

from takeapart import InputError, PlanError, Product, solve, write
from takeapart.model.job import make_job
from takeapart.model.line_job import make_line_job
from takeapart.model.options import Options
from takeapart.simulation import experiment, overruns, simulate, simulate_plan

PARTS = [
    {"id": "screws", "quantity": 4, "time": 3, "spread": 1, "tool": "T10"},
    {"id": "lid", "time": 6, "revenue": 1, "after": ["screws"]},
    {"id": "board", "time": 10, "spread": 3, "revenue": 8, "after": ["lid"], "tool": "T10"},
    {"id": "motor", "time": 14, "spread": 4, "revenue": 5, "after": ["lid"]},
]


def line(layout, parts, options, **fields):
    product, options = Product(parts=parts, **fields), Options(**options)
    stations = tuple(tuple(steps.split()) for steps in layout.split("|"))
    return make_line_job(make_job(product, options), options).line(stations), product


def exponential(layout, mean=1):
    parts = [{"id": name, "time": mean, "spread": mean} for name in layout.replace("|", " ").split()]
    return line(layout, parts, {"cycle_time": 1})


@pytest.fixture(scope="module")
def alone():
    parts = [{"id": "a", "time": 10, "spread": 10, "revenue": 1}, {"id": "b", "time": 5, "revenue": 1, "tool": "x"}]
    return solve(Product(parts=parts, tool_change={"time": 3}, time_unit="s"))


@pytest.mark.parametrize(
    ("layout", "mean", "buffer", "interval"),
    [
        ("a|b", 1, 0, 3 / 2),
        ("a|b|c", 1, 0, 39 / 22),
        ("a|b", 1, 1, 4 / 3),
        ("a|b", 1, 5, 8 / 7),
        ("a||b", 1, 0, 4 / 3),  # an empty station is one place
        ("a", 3, 0, 1),  # three workers
        ("a|b", 2, 0, 4 / 3),  # two and two: a birth and death chain with the weights 1, 2, 2, 2, 1
    ],
)
def test_exponential_lines_have_their_closed_forms(layout, mean, buffer, interval):
    figures = simulate_plan(*exponential(layout, mean), buffer=buffer)
    assert figures.interval == pytest.approx(interval, rel=0.01)
    assert [figures.working[0], figures.working[-1]] == pytest.approx([1 / interval] * 2, abs=0.01)
    assert [figures.blocked[0], figures.starved[-1]] == pytest.approx([1 - 1 / interval] * 2, abs=0.01)
    assert (figures.starved[0], figures.blocked[-1], figures.notices) == (0, 0, ())
    assert figures.overrun[0] == pytest.approx(1 / math.e, abs=0.01)


def test_the_confidence_interval_holds_as_often_as_it_says():
    plan, product = exponential("a|b|c")
    ranges = [simulate_plan(plan, product, units=600, seed=seed).interval_range for seed in range(200)]
    assert 180 <= sum(low <= 39 / 22 <= high for low, high in ranges) <= 198


def test_fixed_times_give_exact_figures():
    parts = [{"id": name, "time": time} for name, time in zip("abcd", (0.1, 0.2, 0.6, 0.15), strict=True)]
    figures = simulate_plan(*line("a b|c|d", parts, {"cycle_time": 0.3}, time_unit="min"), units=999)
    assert (figures.interval, figures.interval_range, figures.units_per_hour) == (0.3, (0.3, 0.3), 200)
    assert (figures.workers, figures.overrun) == ((1, 2, 1), (0, 0, 0))
    assert figures.working + figures.starved == pytest.approx((1, 1, 0.5, 0, 0, 0.5), abs=0.002)
    assert "no step of this plan has a spread" in figures.notices[0]


def test_a_plan_that_takes_no_time():
    figures = simulate_plan(*line("a", [{"id": "a", "time": 0, "spread": 5}], {"stations": 1}, time_unit="s"), units=20)
    assert (figures.interval, figures.units_per_hour, figures.working, figures.overrun) == (0, None, (0,), (0,))


def test_the_return_and_delays_are_work_but_the_margin_is_not():
    fields = {"tool_change": {"time": 2}, "obstructions": [{"part": "lid", "by": "motor", "time": 1}]}
    plan, product = line("screws lid board motor", PARTS, {"stations": 1, "confidence": 0.95}, **fields)
    figures = simulate_plan(plan, product)
    assert figures.interval == pytest.approx(42 + 4 * 2 + 1, abs=0.1)
    assert 0.05 < overruns(plan, product)[0] < 0.065  # skew makes it a little worse than the margin allows for


def test_overruns_are_those_of_a_long_run():
    plan, product = line("screws||lid motor|board", PARTS, {"cycle_time": 11})
    assert overruns(plan, product) == pytest.approx(simulate_plan(plan, product).overrun, abs=0.005)


def test_pieces_vary_independently_and_a_way_has_its_own_spread():
    parts = [{"id": "a", "quantity": 2, "time": 1, "spread": 9, "ways": {"pry": {"spread": 1}}}]
    assert overruns(*line("a/pry", parts, {"cycle_time": 3})) == pytest.approx([4 * math.exp(-3)], abs=1e-5)


def test_one_worker_has_no_return(alone):
    figures = simulate(alone)
    assert (figures.cycle_time, figures.working) == (18, (1,))
    assert figures.units_per_hour_range[0] < 200 < figures.units_per_hour_range[1]
    assert figures.overrun == pytest.approx([1 / math.e], abs=0.005)
    within = {percent: 8 - 10 * math.log(1 - percent / 100) for percent in (50, 90, 95)}
    assert figures.done_within == pytest.approx(within, abs=0.01)


def test_the_same_seed_gives_the_same_figures(alone):
    first, again, other = (simulate(alone, units=500, seed=seed) for seed in (1, 1, 2))
    assert first == again
    assert first.interval != other.interval


def test_too_few_units_get_a_notice():
    assert "Run 10,400" in simulate_plan(*exponential("a|b"), buffer=50, units=100).notices[0]


def test_memory_does_not_grow_with_the_units(monkeypatch):
    monkeypatch.setattr(experiment, "_DRAWN_AT_ONCE", 100)
    plan, product = exponential("a|b")
    peaks = []
    for units in (2000, 2000, 20_000):
        tracemalloc.start()
        simulate_plan(plan, product, units=units)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.5 * peaks[1]


@pytest.mark.parametrize("given", [{"buffer": -1}, {"buffer": True}, {"units": 19}, {"units": 1e3}, {"seed": "1"}])
def test_bad_settings_are_named(alone, given):
    with pytest.raises(InputError, match=f"{next(iter(given))}: expected a whole number from"):
        simulate(alone, **given)


def test_it_needs_a_plan_that_removes_something(alone):
    with pytest.raises(PlanError, match="removes nothing"):
        simulate(alone, "fastest")
    with pytest.raises(InputError, match="takes a Result, got Product"):
        simulate(alone.product)


def test_the_command(cli, alone):
    write(alone, "alone.json")
    write(solve(Product(parts=PARTS, time_unit="s"), cycle_time=11), "line.json")
    assert json.loads(cli("simulate", "alone.json", "--json", "--seed", 3).out) == simulate(alone, seed=3).as_dict()
    assert "90% of units are done within 31.03 s" in cli("simulate", "alone.json").out
    shown = cli("simulate", "line.json", "--pick", "stations=3", "--buffer", 2, "--units", 5000).out
    for words in ("units an hour (95% confidence", "workers  working  blocked  starved  overrun", "vary independently"):
        assert words in shown
    for flags, message in ((["--units", 0], "--units: expected"), (["--pick", 1], "removes nothing")):
        answer = cli("simulate", "line.json", *flags)
        assert (answer.code, message in answer.err) == (2, True)
