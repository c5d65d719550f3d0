import pytest

from takeapart.model.numbers import millionths
from takeapart.model.options import Options
from takeapart.solvers.clock import Clock
from takeapart.solvers.line.search import LineSearch
from tests.support.lines import line_job, line_question, true_front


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
            search.round(truth)
            assert checked_points(job, search) == truth, seed
