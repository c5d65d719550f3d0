"""The sums that the kernels keep, against the plain evaluation."""

from threading import Event

import numpy as np
import pytest

from takeapart.model.channels import FIRST_RESOURCE, LOSS
from takeapart.model.job import limits
from takeapart.model.walk import Walk
from takeapart.solvers.compiled.archive import plans_of
from takeapart.solvers.compiled.instance import NO_LIMIT
from takeapart.solvers.line.search.goals import Front
from takeapart.solvers.line.search.kernels.draft import OUT
from takeapart.solvers.line.search.lanes import Lane
from takeapart.solvers.line.search.packing import Packed
from takeapart.solvers.line.search.scales import Scales
from tests.support.lines import line_job, line_question

NO_BOUND = Front(np.array([0]), np.array([-NO_LIMIT]))


def stations_of(packed, draft):
    size, stations = packed.figures.size, []
    for number in range(draft.state[0].stations):
        stations.append([])
        step = draft.nodes[size + 1 + number].next
        while step < size:
            assert draft.nodes[step].target == number
            assert draft.nodes[draft.nodes[step].previous].key < draft.nodes[step].key
            stations[-1].append(packed.names[step])
            step = draft.nodes[step].next
    assert sum(map(len, stations)) == draft.state[0].taken == np.count_nonzero(draft.nodes["target"][:size] != OUT)
    return stations


def check_draft(job, packed, draft):
    walk, state, overloaded, workers = Walk(job.rules), draft.state[0], 0, 0
    for number, names in enumerate(stations_of(packed, draft)):
        steps, station = job.rules.indices(names), draft.stations[number]
        work = job.work(walk, steps)
        assert all(job.fixed[step] in (None, number + 1) for step in steps)
        assert station.load == work.load
        assert station.workers == (0 if not steps else work.workers if job.parallel else 1)
        overloaded += work.load > station.workers * state.cycle
        workers += station.workers
    assert not walk.broken
    assert (state.overloaded, state.workers) == (overloaded, workers)
    assert state.lacking >= len(job.rules.required - walk.out.keys())
    budgets = [walk.sums[channel] for channel in sorted(limits(job.job)) if channel >= FIRST_RESOURCE]
    assert [draft.sums[LOSS].total, *draft.sums["total"][FIRST_RESOURCE:]] == [walk.sums[LOSS], *budgets]


def check_search(job, most_stations):
    packed = Packed(job, most_stations)
    lane = Lane(packed, Scales(packed), 0, 0)
    for _ in range(8 if packed.names else 0):
        lane.advance(600_000, NO_BOUND, Event())
        check_draft(job, packed, lane.annealer.draft)
    for line, loss in zip(plans_of(lane.annealer.archive), lane.annealer.front.losses.tolist(), strict=True):
        assert job.line(packed.layout(line)).exact.profit * 10**6 == job.rules.residual - loss


@pytest.mark.parametrize("size", [1, 4, 9, 25])
def test_drafts_agree_with_the_plain_evaluation(size):
    for seed in range(40):
        data, keywords = line_question(seed, size)
        keywords.pop("within", None)
        job = line_job(data, keywords)
        check_search(job, job.stations or 3 * size)


def test_a_station_may_be_longer_than_its_labels_have_room_for():
    parts = [{"id": f"P{n}", "time": 1 + n % 3, "tool": f"T{n % 2}", "required": True} for n in range(300)]
    check_search(line_job({"parts": parts, "tool_change": {"time": 1}}, {"stations": 2}), 2)


def test_margins_are_exact_where_variances_pass_64_bits():
    parts = [{"id": f"P{n}", "time": 9000, "spread": 5000.123457 + n, "revenue": n} for n in range(12)]
    check_search(line_job({"parts": parts}, {"stations": 3, "confidence": 0.9}), 3)
