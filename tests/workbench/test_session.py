"""Questions, the bench and the followed file, without a page."""

import json
import shlex
from contextlib import closing
from dataclasses import replace
from decimal import Decimal
from threading import Event

import pytest

from takeapart import InputError, generate, solve, write
from takeapart.model.picking import parse_rule
from takeapart.solvers.solve import solve_with
from takeapart.workbench import solving, what_ifs
from takeapart.workbench.command_line import command_line
from takeapart.workbench.downloads import download
from takeapart.workbench.open_file import Source
from takeapart.workbench.session import Session
from takeapart.workbench.updates import news
from tests.support.processes import PATIENCE, wait_until
from tests.support.products import front_of
from tests.support.workbench import at_rest, record, served

TABLE = "id,time,revenue,after\nlid,1,1,\nfan,2,3,lid\ncoil,4,5,lid\n"


@pytest.fixture
def session():
    session = Session()
    session.open(Source("example:drill"))
    at_rest(session)
    yield session
    session.close()


def test_a_new_answer_lies_over_the_last_one_with_plans(session, drill, drill_result):
    session.ask(within=1)
    assert at_rest(session).answer.result.status == "infeasible"
    session.ask(within=None, tool_change=9)
    state = at_rest(session)
    assert front_of(state.answer.result) == front_of(solve(drill, tool_change=9))
    assert front_of(state.earlier.result) == front_of(drill_result)


def test_stuck_plans_again_from_the_steps_taken_by_the_same_rule_and_undo_goes_back(session, drill):
    session.pick(parse_rule("within=100"))
    first = session.state.answer
    assert record(session, "done").answer is first
    assert record(session, "stuck").sequence == solve(drill, done=["screws"], stuck=["case"]).pick(within=100).sequence
    session.undo(1)
    assert (session.state.settled, session.state.question.done, session.state.question.stuck) == (
        first,
        ("screws",),
        (),
    )
    record(session, "missing")
    session.undo(0)
    assert (session.state.settled, session.state.log, session.state.question.missing) == (first, (), ())


def test_another_plan_picked_midway_starts_with_the_steps_taken(session):
    record(session, "done")
    session.pick(parse_rule("fastest"))
    assert at_rest(session).sequence[0] == "screws"
    session.undo(0)
    assert at_rest(session).sequence == ("hatch", "cell")


def test_a_tab_that_is_behind_cannot_tick_a_step(session):
    record(session, "done")
    with pytest.raises(InputError, match="another tab"):
        session.record("done", "screws", "screws")
    assert session.state.question.done == ("screws",)


def test_the_command_line_gives_the_same_plans(session, cli):
    session.ask(within=Decimal("90.5"), budget={"energy": None}, direction_change=0)
    session.mark("hatch", "require")
    session.pick(parse_rule("knee"))
    at_rest(session)
    state = record(session, "missing")
    result = json.loads(cli(*shlex.split(command_line(state))[1:], "--json").out)
    assert [(plan["profit"], plan["time"]) for plan in result["plans"]] == [
        (plan.profit, plan.time) for plan in state.answer.result.plans
    ]


def test_a_move_leaves_the_other_steps_where_they_are_and_the_proof_leaves_the_line(session, monkeypatch):
    real, shown = solving.solve_with, []

    def unproven_at_first(product, options, **rest):
        if options.time_limit != solving.FIRST_LINE:
            shown.append(session.state)
        result = real(product, options.replace(time_limit=None), **rest)
        return replace(result, status="feasible") if options.time_limit else result

    session.open(Source("p.csv", ("id,time,revenue\n" + "".join(f"p{n},{n},1\n" for n in range(1, 10))).encode()))
    session.change(what_ifs.ask_of_line, on=True, cycle_time=20)
    before = at_rest(session).plan.stations
    source = next(number for number, steps in enumerate(before) if "p1" in steps)
    target = (source + 1) % 3
    monkeypatch.setattr(solving, "solve_with", unproven_at_first)
    session.change(what_ifs.move, "p1", target + 1)
    state = at_rest(session)
    assert news(state, "", "")["change"]["moved"] == [["p1", source + 1, target + 1]]
    assert (shown[0].answer.final, shown[0].line.fixed, shown[0].plan) == (False, {"p1": target + 1}, state.plan)


def cut_short(product, options, **rest):
    """As on a busy machine: the run ends with its poorest line."""
    result = solve_with(product, options.replace(time_limit=None), **rest)
    return replace(result, status="feasible", plans=result.plans[:1])


@pytest.fixture
def line(session):
    session.open(Source("p.csv", ("id,time,revenue\n" + "".join(f"p{n},{n},1\n" for n in range(1, 10))).encode()))
    session.change(what_ifs.ask_of_line, on=True, cycle_time=20)
    return at_rest(session).plan


def test_a_first_line_that_is_poor_is_no_cost_and_no_measure_for_the_next_move(session, line, monkeypatch):
    go_on, starts = Event(), []

    def poor_at_first(product, options, **rest):
        if options.time_limit == solving.FIRST_LINE:
            return cut_short(product, options, **rest)
        starts.append(rest["warm_start"])
        go_on.wait(PATIENCE)
        return solve_with(product, options, **rest)

    monkeypatch.setattr(solving, "solve_with", poor_at_first)
    for count, part in enumerate(("p1", "p2"), 1):
        session.change(what_ifs.move, part, 1)
        wait_until(lambda count=count: len(starts) == count)
        assert session.state.plan.profit < line.profit
        assert news(session.state, "", "")["change"]["fallsShort"]
        assert line in starts[-1]
    go_on.set()
    change = news(at_rest(session), "", "")["change"]
    assert (change["fallsShort"], change["before"]["profit"], change["after"]["profit"]) == (False, 9, 9)


def test_a_move_that_is_stopped_is_not_called_costly_or_impossible(session, line, monkeypatch):
    def stopped(product, options, *, stop, **rest):
        wait_until(stop)
        result = cut_short(product, options, **rest)
        return replace(result, status="unknown", plans=()) if "p2" in options.at else result

    monkeypatch.setattr(solving, "solve_with", stopped)
    session.change(what_ifs.move, "p2", 1)
    session.stop()
    assert (at_rest(session).refusal.certain, session.state.plan) == (False, line)
    session.change(what_ifs.move, "p1", 1)
    session.stop()
    assert news(at_rest(session), "", "")["change"]["fallsShort"]
    monkeypatch.undo()
    session.solve_again()
    change = news(at_rest(session), "", "")["change"]
    assert change["before"]["profit"] == change["after"]["profit"] == 9


def test_a_step_that_was_moved_can_be_freed_in_a_result_file(session, line):
    session.change(what_ifs.move, "p1", 4)
    moved = at_rest(session).plan
    session.open(Source("result.json", "".join(download(session.state, "result", ".json")).encode()))
    assert (session.state.settled.plan(session.state.rule), session.state.line.fixed) == (moved, {"p1": 4})
    session.change(what_ifs.free, "p1")
    assert at_rest(session).plan.station_count == line.station_count


def test_a_pick_is_not_compared_with_a_front_of_another_kind(session, line):
    session.pick(parse_rule("stations=2"))
    assert news(session.state, "", "")["change"] is None
    session.change(what_ifs.ask_of_line, cycle_time=10)
    at_rest(session)
    session.pick(parse_rule("stations=3"))
    assert news(session.state, "", "")["change"]["before"]["profit"] == 9


def test_causes_call_parts_by_name(session):
    session.open(Source("p.csv", b"id,name,time,after,required\n1,Lid,1,,\n2,Fan,1,1,yes\n"))
    session.mark("1", "stuck")
    assert news(at_rest(session), "", "")["front"]["message"] == "Fan is required, but needs Lid, which is stuck."


def test_a_refusal_names_no_keyword(session):
    session.open(Source("p.csv", TABLE.encode()))
    at_rest(session)
    record(session, "done")
    session.open(Source("p.csv", (TABLE.replace("lid,1,1,", "lid,1,1,clip") + "clip,1,1,\n").encode()))
    assert at_rest(session).failure[0].startswith("What was done at the bench does not fit the list")
    session.change(what_ifs.ask_of_line, on=True, cycle_time=Decimal("0.00001"))
    assert at_rest(session).failure[0].startswith("Cycle time: ")


def test_another_list_of_the_same_name_has_its_own_work(data_folder):
    with closing(Session(data_folder)) as session:
        session.open(Source("parts.csv", TABLE.encode()))
        at_rest(session)
        record(session, "done")
        session.open(Source("parts.csv", b"id,time,revenue\nbelt,1,1\ndrum,2,3\n"))
        assert (at_rest(session).log, session.state.plan.profit) == ((), 4)
        session.open(Source("parts.csv", TABLE.encode()))
        assert session.state.question.done == ("lid",)


def test_a_line_is_planned_again_without_a_part_that_it_had(session, drill):
    session.change(what_ifs.ask_of_line, on=True, cycle_time=60)
    assert "case" in at_rest(session).sequence
    session.mark("case", "missing")
    assert front_of(at_rest(session).settled.result) == front_of(solve(drill, cycle_time=60, missing=["case"]))


def test_a_new_question_cancels_the_old(session, monkeypatch):
    real, cancelled = solving.solve_with, Event()

    def slow_at_first(product, options, *, stop, **rest):
        if options.within == 50:
            wait_until(stop)
            cancelled.set()
        return real(product, options, **rest)

    monkeypatch.setattr(solving, "solve_with", slow_at_first)
    session.ask(within=50)
    session.ask(within=20)
    assert cancelled.wait(PATIENCE)
    assert at_rest(session).answer.result.options.within == 20


def test_a_long_run_shows_its_front_so_far_and_keeps_it_when_stopped(session, tmp_path):
    write(generate(60, kind="paper"), tmp_path / "large.json")
    session.open(Source(str(tmp_path / "large.json")))
    session.ask(method="search", time_limit=PATIENCE)
    wait_until(lambda: session.state.answer)
    assert (session.state.answer.final, session.state.settled) == (False, None)
    session.stop()
    result = at_rest(session).settled.result
    assert (result.status, result.message) == ("feasible", "The run was stopped early.")


def test_a_failing_solver_is_reported_and_outlived(session, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(solving, "solve_with", lambda *_, **__: 1 / 0)
        session.ask(within=50)
        state = at_rest(session)
    assert "ZeroDivisionError" in state.failure[0]
    assert state.settled is None
    session.solve_again()
    assert at_rest(session).settled.result.status == "optimal"


def test_a_file_is_followed_and_a_bad_save_loses_nothing(tmp_path):
    path = tmp_path / "parts.csv"

    def save(text):
        before = session.state.opened
        path.write_text(text)
        wait_until(lambda: session.state.opened is not before)
        return at_rest(session)

    with served() as workbench:
        session = workbench.session
        path.write_text(TABLE)
        session.open(Source(str(path)))
        session.mark("coil", "stuck")
        good = at_rest(session).answer
        state = save(TABLE.replace("fan,2", "fan,two"))
        assert "two" in state.opened.preview.problems[0].text
        assert state.settled is good
        assert news(save(TABLE.replace("coil,4,5,lid\n", "")), "", "")["remarks"] == [
            "Marked, but no longer in the file: coil."
        ]
        path.unlink()
        wait_until(lambda: session.state.opened.unreadable)
        assert save(TABLE.replace("2,3", "2,30")).answer.result.pick().profit == 31
