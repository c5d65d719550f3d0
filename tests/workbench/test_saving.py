"""Work that outlives its workbench."""

import json
import shutil
import stat
from contextlib import closing
from decimal import Decimal

import pytest

from takeapart import InputError, read, solve, write
from takeapart.formats.reading import FileInMemory
from takeapart.model.picking import parse_rule
from takeapart.workbench.actions import act, receive
from takeapart.workbench.open_file import Source
from takeapart.workbench.session import Session
from tests.support.processes import posix_only
from tests.support.products import ROOT, front_of
from tests.support.workbench import at_rest, record

TABLE = b"Part,Zz7,Revenue,After\nlid,1,1,\nfan,2,3,lid\ncoil,4,5,lid\npump,3,6,coil\n"


@pytest.fixture
def start(data_folder):
    """Starts a session on the one data folder."""
    sessions = []

    def start_one():
        sessions.append(Session(data_folder))
        return sessions[-1]

    yield start_one
    for session in sessions:
        session.close()


def worked_on(session):
    receive(session, "parts", "list.csv", TABLE)
    act(session, "column", {"header": "Zz7", "field": "time (s)"})
    session.ask(within=Decimal("9.5"))
    session.pick(parse_rule("rate=0.25"))
    at_rest(session)
    act(session, "watch", {"on": True})
    record(session, "done")
    record(session, "missing")
    return session.state


def kept_of(state):
    log = [entry[:4] for entry in state.log]
    return state.basis.source, state.question, state.line, state.rule, state.unit, log, state.timings, state.sequence


def test_all_of_the_work_comes_back_without_solving_again(start):
    with closing(start()) as first:
        receive(first, "parts", "other.csv", b"id,time\na,1\n")
        worked_on(first)
        first.read_again(links=FileInMemory("links.csv", b"from,to\nlid,pump\n"))
        before = at_rest(first)
    second = start()
    pieces, _ = second.recent()
    assert [piece.work.source.name for piece in pieces] == ["list.csv", "other.csv"]
    second.resume(pieces[0].folder.name)
    assert kept_of(second.state) == kept_of(before)
    assert second.state.settled.result.seconds == before.settled.result.seconds
    second.undo(0)
    assert (at_rest(second).question.missing, second.state.timings.count(b"\n")) == ((), 1)


def test_the_first_format_opens_whole(start, data_folder):
    shutil.copytree(ROOT / "tests/fixtures/format-1-work", data_folder / "work/0123456789ab")
    session = start()
    session.resume("0123456789ab")
    state = at_rest(session)
    assert state.basis.source.options.columns == (("Zz7", "time (s)"),)
    assert state.basis.source.options.links.name == "links.csv"
    assert [part.time for part in state.product.parts] == [Decimal("1.5"), 2, 4, 3]
    assert (state.question.require, state.question.within, state.rule) == (("fan",), 60, parse_rule("stations=3"))
    assert (state.asked.cycle_time, state.asked.confidence, state.asked.at) == (6, 0.9, {"pump": 3})
    assert (state.unit.number, state.unit.station, [entry.name for entry in state.log]) == (2, 1, ["lid"])
    assert (state.timings.count(b"\n"), state.plan.stations[2]) == (3, ("pump",))


def test_a_file_brings_its_own_work_and_not_that_of_another_list_of_its_name(start):
    with closing(start()) as first:
        worked_on(first)
    for content, within in ((b"Part,Zz7\nbolt,1\nnut,1\n", None), (TABLE + b"belt,1,1,\n", Decimal("9.5"))):
        with closing(start()) as session:
            receive(session, "parts", "list.csv", content)
            assert session.state.question.within == within
    assert "taken up again" in session.state.notes[0]


def test_starting_afresh_leaves_the_old_work_among_the_recent(start):
    session = start()
    worked_on(session)
    session.start_afresh()
    assert (session.state.log, [len(piece.work.log) for piece in session.recent()[0]]) == ((), [0, 2])


def test_two_workbenches_do_not_overwrite_each_other(start):
    first, second = start(), start()
    worked_on(first)
    _, key = first.recent()
    second.resume(key)
    assert "copy" in second.state.notes[0]
    first.ask(within=7)
    second.ask(within=8)
    assert sorted(piece.work.question.within for piece in second.recent()[0]) == [7, 8]
    with pytest.raises(InputError, match="open in another workbench"):
        second.delete(key)


@posix_only
def test_only_the_user_can_read_it(start, data_folder):
    with closing(start()) as session:
        worked_on(session)
    modes = {(path.is_dir(), stat.S_IMODE(path.stat().st_mode)) for path in [data_folder, *data_folder.rglob("*")]}
    assert modes == {(True, 0o700), (False, 0o600)}


@pytest.mark.parametrize(
    ("name", "damage"),
    [
        ("work.json", lambda content: content[:99]),
        ("work.json", lambda content: content.replace(b"rate=", b"late=")),
        ("work.json", lambda content: content.replace(b'"columns"', b'"rows"')),
        ("*.copy", lambda content: content[:-9]),
        ("times.csv", lambda content: bytes(len(content))),
    ],
)
def test_a_damaged_save_is_set_aside_with_a_message(start, data_folder, name, damage):
    with closing(start()) as first:
        worked_on(first)
    (path,) = data_folder.glob(f"work/*/{name}")
    path.write_bytes(damage(path.read_bytes()))
    second = start()
    receive(second, "parts", "list.csv", TABLE)
    (note,) = second.state.notes
    assert f"set aside in {data_folder / 'damaged' / path.parent.name}" in note
    assert (data_folder / "damaged" / path.parent.name / "times.csv").exists()
    assert second.state.log == ()


def test_a_power_cut_costs_only_the_line_that_was_being_written(start, data_folder):
    with closing(start()) as first:
        whole = worked_on(first).timings
    (path,) = data_folder.glob("work/*/times.csv")
    path.write_bytes(whole + b"pump,1\0\0\0")
    next(data_folder.glob("work/*/result.json")).write_bytes(b"{")
    second = start()
    receive(second, "parts", "list.csv", TABLE)
    at_rest(second)
    act(second, "watch", {"on": True})
    assert record(second, "done").timings == path.read_bytes()
    assert (path.read_bytes().startswith(whole), path.read_bytes().count(b"\n")) == (True, 4)


def test_work_of_a_newer_release_is_left_alone(start, data_folder):
    (data_folder / "work/new").mkdir(parents=True)
    (data_folder / "work/new/work.json").write_text(json.dumps({"format": 2}))
    session = start()
    assert session.recent()[0] == []
    assert ("newer release" in session.state.notes[0], (data_folder / "work/new").exists()) == (True, True)


def test_work_goes_on_where_it_cannot_be_saved_and_says_so(start, data_folder):
    data_folder.parent.mkdir(exist_ok=True)
    data_folder.write_text("in the way")
    session = start()
    assert "not being saved" in worked_on(session).unsaved
    data_folder.unlink()
    assert (record(session, "done").unsaved, len(session.recent()[0][0].work.log)) == ("", 3)


@pytest.mark.parametrize("asked", [{"done": ["screws"], "tool_change": 9}, {"cycle_time": 60, "at": {"case": 2}}])
def test_a_result_file_opens_with_its_question_and_its_answer(start, tmp_path, asked):
    result = solve(read("example:drill"), method="search", iterations=1, stuck=["motor"], **asked)
    write(result, tmp_path / "result.json")
    session = start()
    session.open(Source(str(tmp_path / "result.json")))
    assert session.state.settled.result.plans == result.plans
    session.mark("motor", None)
    assert front_of(at_rest(session).answer.result) == front_of(solve(read("example:drill"), **asked))
