"""Lines as a caller of `solve` gets them."""

import warnings
from decimal import Decimal
from random import Random

import pytest

from takeapart import InputError, PlanError, Product, generate, read, solve
from takeapart.model.bound import ExactBoundPoint, bound_in_words
from takeapart.model.line import exact_loads
from takeapart.model.options import Options
from takeapart.solvers.line import nearest, notices
from takeapart.solvers.solve import solve_with
from tests.support.lines import BOARD_AND_MOTOR, NaiveLines, line_job, line_question
from tests.support.processes import python
from tests.support.products import ROOT, front_of, outside_data

BOARD = Product(**BOARD_AND_MOTOR, time_unit="s", currency="EUR")


def chain(*times, **more):
    """Required parts a, b, c... that come out in that order."""
    ids = "abcdefgh"[: len(times)]
    parts = [{"id": name, "time": time, "required": True} for name, time in zip(ids, times, strict=True)]
    return Product(parts=[part | {"after": list(ids[:place][-1:])} for place, part in enumerate(parts)], **more)


@pytest.mark.parametrize(
    ("keywords", "front", "loads", "workers"),
    [
        ({"cycle_time": 22}, [(0, 0), (1, 22), (9, 44), (14, 66)], [10, 12, 20], [1, 1, 1]),
        ({"cycle_time": 11}, [(0, 0), (1, 22), (9, 33), (14, 55)], [10, 12, 20], [1, 2, 2]),
        ({"stations": 2}, [(0, 0), (1, 24), (9, 40), (14, 56)], [22, 28], [1, 1]),
        ({"cycle_time": 22, "stations": 2}, [(0, 0), (1, 22), (9, 44)], [12, 20], [1, 1]),
        (
            {"cycle_time": 22, "confidence": 0.95},
            [(0, 0), (1, 44), (9, 66), (14, 88)],
            [6, 14.934561, 15.289708, 20.579415],
            [1, 1, 1, 1],
        ),
    ],
)
def test_the_documented_fronts(keywords, front, loads, workers):
    result = solve(BOARD, **keywords)
    assert (result.status, front_of(result), list(result.bound)) == ("optimal", front, front)
    assert (sorted(result.pick().loads), sorted(result.pick().workers)) == (loads, workers)


def test_removing_nothing_takes_no_station_or_lists_empty_ones():
    assert solve(BOARD, cycle_time=22).plans[0].stations == ()
    assert solve(BOARD, stations=2).plans[0].stations == ((), ())


def test_a_station_that_stays_empty_for_a_fixed_step_counts():
    line = solve(chain(1, 1), cycle_time=5, at={"b": 3}).pick()
    assert (line.time, len(line.stations), line.stations[2][-1]) == (15, 3, "b")


def test_a_step_that_is_fixed_far_down_the_line_raises_no_bound_before_it():
    result = solve(BOARD.replace(tool_change={}), cycle_time=22, at={"motor": 500}, method="search", iterations=0)
    assert result.bound[-2:] == ((9, 44), (14, 500 * 22))


def test_lines_are_picked_by_stations_or_cycle_time():
    assert solve(BOARD, cycle_time=11).pick(stations=4).profit == 9
    assert solve(BOARD, stations=2).pick("cycle=19.9").profit == 1
    with pytest.raises(PlanError, match="no line of this front has at most 1 station: the fewest is 2"):
        solve(BOARD, stations=2).pick(stations=1)
    with pytest.raises(PlanError, match="these plans are for one worker"):
        solve(BOARD).pick(cycle=20)


@pytest.mark.parametrize(
    ("product", "keywords", "cause"),
    [
        (chain(6, 6, 6), {"cycle_time": 10, "stations": 1}, "1 station is too few: at a cycle time of 10, at least 2"),
        (
            chain(6, 6, 6),
            {"cycle_time": 10, "stations": 2},
            "2 stations are too few: at a cycle time of 10, at least 3",
        ),
        (chain(6, 6), {"cycle_time": 10, "within": 15}, "the time allowed of 15 pays for only 1 station"),
        (
            chain(1, 1, 1),
            {"cycle_time": 10, "at": {"a": 3, "c": 2}},
            "c is required, but it is fixed at station 2 and must come after a, which is fixed at station 3.",
        ),
        (chain(1), {"stations": 2, "at": {"a": 3}}, "a is required, but it is fixed at station 3, and the line has at"),
        (chain(6, 6), {"cycle_time": 10, "at": {"b": 1}}, "b must be out by station 1. With all that must come first"),
        (
            chain(12, 15, 1),
            {"cycle_time": 10, "parallel": False},
            "b is required, but it takes 15, more than the cycle time of 10 for one worker. A cycle time of at"
            " least 15 is needed.",
        ),
        (
            chain(35),
            {"cycle_time": 10, "stations": 2},
            "a is required, but it takes 35 and so needs 4 workers, on a line of at most 2 stations. A cycle time of"
            " at least 17.5 is needed.",
        ),
        (
            chain(9, 1, obstructions=[{"part": "a", "by": "b", "time": 2}]),
            {"cycle_time": 10, "parallel": False},
            "a is required, but it takes 11 with its delay",
        ),
        (
            chain(1, 6, 6),
            {"cycle_time": 10, "at": {"b": 2, "c": 2}},
            "the required parts (a, b and c) cannot keep to a cycle time of 10, b at station 2 and c at station 2",
        ),
    ],
)
def test_without_a_line_the_cause_is_named(product, keywords, cause):
    result = solve(product, **keywords)
    assert (result.status, result.bound, result.message[: len(cause)]) == ("infeasible", (), cause)


def test_a_cause_can_call_parts_by_their_names():
    product = Product(parts=[part.replace(name=part.id.upper() * 2) for part in chain(1, 1).parts])
    message = solve_with(product, Options(cycle_time=5, at={"a": 2, "b": 1}), by_name=True).message
    assert (
        message == "BB is required, but it is fixed at station 1 and must come after AA, which is fixed at station 2."
    )
    assert solve_with(product, Options(stuck=["b"]), by_name=True).message.startswith("BB is required")


def test_notices_tell_of_workers_side_by_side_and_of_parts_that_never_fit():
    (side_by_side,) = notices(line_job(BOARD_AND_MOTOR, {"cycle_time": 11}))
    assert side_by_side.startswith("screws (12, 2 workers) and motor (14, 2 workers) outlast the cycle time of 11.")
    assert notices(line_job(BOARD_AND_MOTOR, {"cycle_time": 13, "parallel": False})) == [
        "motor can never be on this line, and stays in: motor takes 14, more than the cycle time of 13 for one worker."
    ]
    assert notices(line_job(BOARD_AND_MOTOR, {"cycle_time": 22})) == []


def test_a_cycle_time_that_needs_too_many_stations_is_refused():
    with pytest.raises(InputError, match=r"fill 42,000 stations, and the limit is 10,000\. Give at least 0\.0042 s"):
        solve(BOARD, cycle_time=0.001)


def test_the_bound_in_words():
    def words(*bound, **keywords):
        lines = solve(BOARD, require=["board"], **keywords).plans
        points = [ExactBoundPoint(Decimal(profit), Decimal(time)) for profit, time in bound]
        return bound_in_words(points, lines, BOARD, Options(**keywords))

    assert words((9, 44), (14, 66), cycle_time=22) == "At least 2 stations are needed."
    assert words(("10.394", 44), (14, 66), cycle_time=22) == "At most 1.40 EUR more is possible with 2 stations."
    assert words((10, 38), (14, 56), stations=2) == (
        "A cycle time of at least 19 s is needed, and at most 1.00 EUR more is possible with a cycle time of 20 s."
    )


def squares(loads, workers):
    return sum(load**2 / count for load, count in zip(loads, workers, strict=True))


def test_of_lines_that_tie_the_most_even_is_given():
    misses = count = 0
    for seed in range(40):
        data, keywords = line_question(seed, 4)
        least = {}
        for profit, time, loads, workers, _ in NaiveLines(data, **keywords).lines():
            least[profit, time] = min(squares(loads, workers), least.get((profit, time), Decimal("Infinity")))
        for line in solve(Product(**data), **keywords).plans:
            count += 1
            misses += squares(exact_loads(line), line.workers) > least[line.exact[:2]] * Decimal("1.000001")
    assert misses <= count // 30


@pytest.mark.parametrize(
    ("name", "cycle_time", "stations", "least"), [("P8", 40, 4, 5784), ("P10", 40, 5, 6279), ("P25", 18, 10, 2663)]
)
def test_the_published_products_reach_their_least_squares(name, cycle_time, stations, least):
    with warnings.catch_warnings(action="ignore"):
        product = read(outside_data(f"dlbp/{name}-*.txt")[0])
    (line,) = solve(product, cycle_time=cycle_time, complete=True).plans
    assert (line.station_count, squares(line.loads, line.workers)) == (stations, least)


def test_the_nearest_line_moves_the_fewest_steps():
    parts = [{"id": name, "time": 5, "required": True} for name in "abcdefghijkl"]
    earlier = (tuple("abc"), tuple("def"), tuple("ghi"), tuple("jkl"))
    keywords = {"cycle_time": 15, "at": {"a": 3}}
    line = nearest(line_job({"parts": parts}, keywords), solve(Product(parts=parts), **keywords).pick(), earlier)
    assert "a" in line.stations[2]
    assert sum(len(set(now) - set(before)) for now, before in zip(line.stations, earlier, strict=True)) == 2


def test_a_line_survives_a_step_being_fixed_however_little_time_there_is():
    product = generate(60, kind="tooled", seed=1)
    before = solve(product, cycle_time=150, iterations=1).pick()
    moved = {"at": {before.stations[2][-1]: 4}, "require": [before.stations[2][-1]]}
    assert solve(product, cycle_time=150, warm_start=before, stop=lambda: True, **moved).pick().profit >= before.profit


def test_a_proven_front_depends_on_neither_threads_nor_limits():
    product = generate(16, kind="tooled", seed=1)
    runs = [solve(product, cycle_time=70, workers=count, time_limit=limit) for count, limit in ((1, 50), (3, 90))]
    assert [run.status for run in runs] == ["optimal", "optimal"]
    assert runs[0].plans == runs[1].plans


def test_the_order_of_the_rows_changes_no_front():
    product = generate(24, kind="plain", seed=1)
    shuffled = product.replace(parts=Random(0).sample(product.parts, len(product.parts)))
    results = [solve(each, cycle_time=65, method="exact") for each in (product, shuffled)]
    assert front_of(results[0]) == front_of(results[1]) == list(results[0].bound)


def test_a_stopped_run_has_lines_and_a_bound():
    result = solve(generate(200, kind="plain", seed=0), cycle_time=100, stop=lambda: True)
    assert (result.status, result.message[:26]) == ("feasible", "The run was stopped early.")
    assert result.bound[-1].profit >= result.plans[-1].profit


def test_a_roomy_line_is_proven_without_the_compiler():
    path = ROOT / "benchmarks/products/plain-100.json.xz"
    code = f"""
import json, lzma, sys, takeapart
result = takeapart.solve(takeapart.Product(**json.load(lzma.open({str(path)!r}))), cycle_time=240, time_limit=100)
print(result.status, len(result.plans), "numba" in sys.modules)
"""
    assert python(code).stdout.split() == ["optimal", "10", "False"]
