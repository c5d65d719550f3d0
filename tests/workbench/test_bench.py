"""The stopwatch, the walk through a list, and what is typed into fields."""

import json
from decimal import Decimal

import pytest

from takeapart import InputError, Product
from takeapart.formats.reading import FileInMemory
from takeapart.workbench import typed
from takeapart.workbench.actions import act
from takeapart.workbench.bench import stopwatch
from takeapart.workbench.bench.measured import comparison
from takeapart.workbench.bench.rounds import round_of
from takeapart.workbench.open_file import Source
from takeapart.workbench.session import Session
from tests.support.workbench import at_rest, record

PRODUCT = {
    "time_unit": "min",
    "tool_change": {"time": 0.25},
    "parts": [
        {"id": "screws", "quantity": 4, "time": 0.1, "tool": "T10"},
        {"id": "lid", "time": 1, "after": ["screws"]},
        {"id": "board", "time": 2, "revenue": 9, "after": ["lid"]},
    ],
}


@pytest.fixture
def wait(monkeypatch):
    now = [0.0]
    monkeypatch.setattr(stopwatch, "monotonic", lambda: now[0])
    return lambda seconds: now.insert(0, now[0] + seconds)


@pytest.fixture
def session():
    session = Session()
    session.open(Source("p.json", json.dumps(PRODUCT).encode()))
    at_rest(session)
    yield session
    session.close()


def rows(session):
    return session.state.timings.decode().splitlines()[1:]


def test_only_a_step_whose_beginning_was_seen_is_timed_and_a_pause_does_not_count(session, wait):
    wait(3600)
    record(session, "done")
    wait(20)
    act(session, "watch", {"on": False})
    wait(900)
    act(session, "watch", {"on": True})
    wait(25)
    record(session, "done")
    wait(7)
    record(session, "stuck")
    assert rows(session) == ["lid,45,0.25,done,1", "board,7,0,stuck,1"]
    wait(600)
    act(session, "next-unit", {})
    wait(30)
    record(session, "done")
    assert rows(session)[2:] == ["screws,30,0,done,2"]


def test_undo_takes_the_observation_back_and_the_step_goes_on(session, wait):
    act(session, "watch", {"on": True})
    wait(10)
    record(session, "done")
    wait(2)
    session.undo(0)
    assert rows(session) == []
    wait(20)
    record(session, "done")
    assert rows(session) == ["screws,32,0,done,1"]


def test_measured_times_are_planned_with_only_when_asked_and_join_those_of_a_given_log(session, wait):
    session.read_again(times=FileInMemory("old.csv", b"step,time (min)\nlid,1.5\n"))
    at_rest(session)
    act(session, "watch", {"on": True})
    for seconds in (48, 45, 60):
        wait(seconds)
        record(session, "done")
    assert [(row["planned"], row["mean"]) for row in comparison(session.state)["rows"]] == [
        (0.4, 0.8),
        (1.5, 1),
        (2, 1),
    ]
    assert at_rest(session).plan.time == 4.15
    session.plan_with_measured()
    assert (at_rest(session).plan.time, comparison(session.state)["inUse"]) == (3.05, True)
    act(session, "plan-as-listed", {})
    assert at_rest(session).plan.time == 4.15


def test_a_walk_allows_for_changeovers_as_a_plan_does(session, wait):
    act(session, "walk", {"on": True})
    act(session, "watch", {"on": True})
    for _ in range(2):
        wait(30)
        record(session, "done")
    assert rows(session) == ["screws,30,0,done,1", "lid,30,0.25,done,1"]


def test_timing_a_list_that_lacks_some_times_does_not_replace_the_others_unasked(session, wait):
    session.open(Source("list.csv", b"id,time (s),revenue\na,5,1\nb,,1\n"))
    act(session, "time-it", {})
    act(session, "watch", {"on": True})
    for _ in range(2):
        wait(30)
        record(session, "done")
    assert (len(rows(session)), session.state.plan.time) == (2, 5)


def test_a_walk_takes_another_way_passes_over_what_is_out_of_reach_and_plans_what_was_timed(session, wait):
    table = "id,way,after,inside,revenue\nb,,a,,5\na,undo,,,\na,drill,,,\nc,,,,1\nd,,c,,1\ne,,,,1\nf,,,e,1\ng,,e,,2\n"
    session.open(Source("list.csv", table.encode()))
    act(session, "time-it", {})
    assert [task.step for task in round_of(session.state).ahead] == ["a/undo", "b", "c", "d", "e", "f", "g"]
    act(session, "watch", {"on": True})
    for event in ("stuck", "done", "done", "stuck", "missing", "done"):
        wait(10)
        record(session, event)
    assert round_of(session.state).fallen == [("d", None), ("f", None)]
    assert (session.state.plan.sequence, session.state.plan.time) == (("a/drill", "b"), 20)


@pytest.mark.parametrize(
    ("read", "text", "value"),
    [
        (typed.time, "0,5", "0.5"),
        (typed.time, "1.234,5", "1234.5"),
        (typed.time, "1 min 30 s", "1.5"),
        (typed.time, "2:15", "2.25"),
        (typed.rate, "90 €", "1.5"),
        (typed.rate, "90 EUR per hour", "1.5"),
        (lambda text, _: typed.in_unit(text, "h"), "7:30", "7.5"),
        *((lambda text, _: typed.confidence(text), text, "0.95") for text in ("95", "95 %", "0,95")),
        *((typed.time, text, None) for text in ("-", "-1", "1,500", "5 kg")),
        *((lambda text, _: typed.confidence(text), text, None) for text in ("30", "100")),
        (typed.rate, "90 USD", None),
        (lambda text, _: typed.count(text), "2,5", None),
    ],
)
def test_what_is_typed(read, text, value):
    product = Product(**PRODUCT, currency="EUR")
    if value is None:
        with pytest.raises(InputError):
            read(text, product)
    else:
        assert read(text, product) == Decimal(value)


def test_a_time_with_a_unit_needs_a_list_with_one():
    with pytest.raises(InputError, match="names no unit"):
        typed.time("2 min", Product(parts=PRODUCT["parts"]))
