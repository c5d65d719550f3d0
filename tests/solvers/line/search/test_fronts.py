import pytest

from takeapart import generate
from takeapart.model.job import make_job, with_settings
from takeapart.model.line_job import make_line_job
from takeapart.model.numbers import millionths
from takeapart.model.options import Options
from takeapart.solvers.clock import Clock
from takeapart.solvers.line.search import LineSearch
from tests.support.lines import BOARD_AND_MOTOR, line_job, line_question, true_front


def search_for(job, clock=None, **options):
    most = job.stations or 200
    if job.cycle_time and job.job.within is not None:
        most = min(most, millionths(job.job.within) // job.cycle_time)
    return LineSearch(job, Options(**options), clock or Clock(None), most)


def point(job, profit, time):
    return millionths(time), job.rules.residual - millionths(profit)


def checked_points(job, search):
    """The points, each of which is that of its layout by the plain evaluation."""
    lines = [job.line(search.layout(index)) for index in range(len(search.points()))]
    assert [point(job, line.exact.profit, line.exact.time) for line in lines] == search.points()
    return search.points()


@pytest.mark.parametrize("seeds", [range(start, start + 40) for start in range(0, 160, 40)], ids=str)
def test_small_fronts_are_found(seeds):
    for seed in seeds:
        data, keywords = line_question(seed)
        job = line_job(data, keywords)
        truth = [point(job, *each) for each in true_front(data, keywords)]
        with search_for(job, workers=1) as search:
            for _ in range(4 if truth else 1):
                search.round(truth)
            assert checked_points(job, search) == truth, seed


def generated(kind, parts, **keywords):
    options = Options(**keywords)
    return make_line_job(make_job(with_settings(generate(parts, kind=kind, seed=3), options), options), options)


@pytest.mark.parametrize("terms", [{"cycle_time": 120}, {"stations": 3}], ids=str)
def test_what_is_found_does_not_depend_on_the_threads(terms):
    job, found = generated("shop", 40, **terms), []
    for workers in (1, 3):
        with search_for(job, workers=workers) as search:
            for _ in range(3):
                search.round([])
            found.append([search.layout(index) for index in range(len(checked_points(job, search)))])
    assert len(found[0]) > 3
    assert found[0] == found[1]


def test_no_work_goes_to_goals_that_meet_the_bound():
    job, given = line_job(BOARD_AND_MOTOR, {"cycle_time": 22}), []
    truth = [point(job, *each) for each in true_front(BOARD_AND_MOTOR, {"cycle_time": 22})]
    with search_for(job) as search:
        search.round(truth)
        moves = search.moves
        search.round(truth, given.append)
        assert (search.points(), search.moves) == (truth, moves)
    assert len(given) == 1


def test_a_feasible_start_is_kept_as_it_is():
    layout = (("screws",), ("lid", "motor"), ("board",))
    with search_for(line_job(BOARD_AND_MOTOR, {"cycle_time": 22})) as search:
        search.adopt([layout])
        assert search.layout(0) == layout


@pytest.mark.parametrize(
    ("layout", "keywords", "profit"),
    [
        ((("screws", "lid", "motor", "board"),), {"cycle_time": 22}, 14),
        ((("screws", "lid", "motor", "board"),), {"stations": 2}, 14),
        ((("screws",), ("lid", "motor"), ("board",)), {"cycle_time": 22, "stuck": ["motor"]}, 9),
        ((("screws",), ("lid", "motor"), ("board",)), {"cycle_time": 22, "missing": ["lid"]}, 13),
        ((("screws",), ("lid", "motor"), ("board",)), {"cycle_time": 22, "at": {"lid": 4}}, 14),
        ((("screws",), ("lid", "motor"), ("board",)), {"stations": 3, "at": {"board": 1}}, 14),
        ((("screws",), ("lid",), (), (), ("board",)), {"stations": 2, "require": ["motor"]}, 14),
        ((("lid", "screws", "screws"),), {"cycle_time": 22}, 0),
    ],
)
def test_a_start_that_breaks_a_rule_keeps_all_that_it_can(layout, keywords, profit):
    job = line_job(BOARD_AND_MOTOR, keywords)
    with search_for(job) as search:
        search.adopt([layout])
        checked_points(job, search)
        assert job.line(search.layout(-1)).profit == profit


def test_a_first_line_is_found_where_only_one_order_keeps_the_budget():
    size = 14
    uses = [[0 if (column - row) % size == 5 else 1 for column in range(size)] for row in range(size)]
    parts = [{"id": f"P{number}", "time": 1, "required": True} for number in range(size)]
    data = {"parts": parts, "resources": {"wear": 0}, "changeover": {"uses": {"wear": uses}}}
    job = line_job(data, {"stations": 1})
    with search_for(job) as search:
        for _ in range(3):
            search.round([])
        assert checked_points(job, search) == [point(job, 0, size)]


def test_a_stopped_round_still_gives_lines():
    job = generated("tooled", 60, cycle_time=200)
    with search_for(job, Clock(None, stop=lambda: True)) as search:
        search.round([])
        assert len(checked_points(job, search)) > 3
