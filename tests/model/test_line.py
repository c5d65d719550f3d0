"""The plain evaluation of a line."""

from itertools import islice

import pytest

from takeapart import InputError, PlanError, Product, solve
from takeapart.model.line import exact_loads
from tests.support import naive
from tests.support.lines import BOARD_AND_MOTOR, NaiveLines, line_job, line_question


@pytest.mark.parametrize("first", range(0, 120, 40))
def test_it_admits_the_lines_that_the_naive_one_does_with_the_same_figures(first):
    admitted = 0
    for seed in range(first, first + 40):
        data, keywords = line_question(seed, 3)
        job, rules = line_job(data, keywords), NaiveLines(data, **keywords)
        feasible = {layout: figures for *figures, layout in rules.lines()}
        for sequence in naive.orders(data, missing=keywords.get("missing", ())):
            for layout in map(tuple, islice(rules.layouts(sequence), 30)):
                if layout not in feasible:
                    with pytest.raises(PlanError):
                        job.line(layout)
                    continue
                line, admitted = job.line(layout), admitted + 1
                assert [*line.exact[:2], list(exact_loads(line)), list(line.workers)] == feasible[layout]
    assert admitted > 100


def test_a_station_is_told_in_full():
    job = line_job(BOARD_AND_MOTOR, {"cycle_time": 40, "confidence": "95%"})
    line = job.line((("screws", "lid"), (), ("board", "motor")))
    first, empty, last = line.workstations
    assert [(step.start, step.changeover, step.end) for step in last.steps] == [(0, 0, 10), (10, 2, 26)]
    assert (first.return_time, first.margin, first.load, first.idle_time) == (2, 3.289708, 25.289708, 14.710292)
    assert (empty.steps, empty.workers, empty.idle_time) == ((), 1, 40)
    assert (line.time, line.station_count, line.steps[-1].profit) == (120, 3, 14)


def test_a_broken_line_is_told_why():
    job = line_job(BOARD_AND_MOTOR, {"cycle_time": 20, "stations": 1, "at": {"lid": 2}})
    with pytest.raises(PlanError) as refusal:
        job.line((("screws", "lid"), ()))
    assert refusal.value.problems == (
        '"lid" is fixed at station 2, not at 1.',
        "the line has 2 stations, more than the 1 allowed.",
        "station 1 has a load of 22, and room for 20.",
    )


def test_a_station_given_for_a_part_holds_for_its_ways_but_those_named():
    ways = {"undo": {"fixed_station": 5}, "cut": {}, "drill": {"fixed_station": 6}}
    data = {"parts": [{"id": "bolt", "time": 1, "ways": ways}]}
    assert line_job(data, {"stations": 9, "at": {"bolt/cut": 3}}).fixed == [5, 3, 6]
    assert line_job(data, {"stations": 9, "at": {"bolt/cut": 3, "bolt": 2}}).fixed == [2, 3, 2]


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"cycle_time": 0}, "cycle_time: must be above 0"),
        ({"stations": 0}, "stations: expected a whole number of at least 1"),
        ({"stations": 10_001}, "stations: a line has at most 10,000 stations"),
        ({"at": {"lid": 1}}, "at: applies to a line"),
        ({"confidence": 0.9}, "confidence: applies to a line"),
        ({"stations": 2, "confidence": 95}, "confidence: expected a share from 0.5 to below 1"),
        ({"stations": 2, "confidence": "100%"}, "confidence: expected a share"),
        ({"stations": 2, "at": {"lids": 1}}, 'at: no part "lids". Did you mean "lid"?'),
        ({"stations": 2, "done": ["screws"]}, "done: applies to one worker"),
        ({"stations": 2, "method": "scatter"}, "method: scatter plans for one worker"),
    ],
)
def test_wrong_terms_are_refused(keywords, message):
    with pytest.raises(InputError) as refusal:
        solve(Product(**BOARD_AND_MOTOR), **keywords)
    assert str(refusal.value).startswith(message)


def test_only_its_own_keys_make_a_product_format_3():
    part = {"id": "a", "time": 1}
    assert Product(format=3, parts=[part]).format == 1
    assert Product(parts=[part | {"ways": {"cut": {"fixed_station": 1}}}]).format == 3
    assert Product(parts=[part], changeover={"return_time": [[2]]}).format == 3
    with pytest.raises(InputError, match=r"return_time\[0\]\[0\]: must not be negative"):
        Product(parts=[part], changeover={"return_time": [[-2]]})
