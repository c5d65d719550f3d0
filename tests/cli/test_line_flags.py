"""Asking for a line on the command line."""

import json

import pytest

from tests.support.lines import BOARD_AND_MOTOR
from tests.support.runs import table


@pytest.fixture(autouse=True)
def board(here):
    (here / "board.json").write_text(json.dumps(BOARD_AND_MOTOR))


def test_the_result_file_has_the_lines_and_their_bound(cli):
    answer = cli("solve", "board.json", "--cycle-time", 11, "--at", "board=3", "--json")
    data = json.loads(answer.out)
    assert data["format"] == 3
    assert data["plans"][-1] | {"sequence": []} == {
        **{"sequence": [], "profit": 14, "time": 55, "uses": {}, "cycle_time": 11},
        **{"stations": [["screws"], ["lid", "motor"], ["board"]], "loads": [12, 20, 10], "workers": [2, 2, 1]},
    }
    assert data["bound"] == [{"profit": plan["profit"], "time": plan["time"]} for plan in data["plans"]]
    assert "may need a second machine" in answer.err


@pytest.mark.parametrize(
    ("flags", "code", "message"),
    [
        ("--cycle-time fast", 2, '--cycle-time: expected a number such as 2.5, got "fast".'),
        ("--cycle-time 0.001", 2, "--cycle-time: the parts would fill 42,000 stations"),
        ("--stations 2 --at lid", 2, '--at: expected ID=N, as in press=3, got "lid".'),
        ("--stations 2 --at lid=0", 2, "--at: expected a whole number of at least 1"),
        ("--stations 2 --at lid=1 --at lid=2", 2, '--at: "lid" cannot be at both station 1 and 2.'),
        ("--stations 2 --at lids=1", 2, '--at: no part "lids". Did you mean "lid"?'),
        ("--confidence 95%", 2, "--confidence: applies to a line."),
        ("--pick stations=2", 2, "--pick: stations picks a line."),
        ("--cycle-time 22 --stations 2 --complete", 1, "2 stations are too few"),
    ],
)
def test_what_cannot_be_is_told(cli, flags, code, message):
    answer = cli("solve", "board.json", *flags.split())
    assert (answer.code, message in answer.out + answer.err) == (code, True), answer


def test_a_batch_plans_lines(cli, here):
    (here / "units.csv").write_text("unit,stuck,done\nA,,\nB,board,\nC,,screws\n")
    cli("batch", "board.json", "--units", "units.csv", "--cycle-time", 22, "--pick", "stations=2", "--workers", 1)
    rows = table("batch.csv")
    assert [(row["profit"], row["stations"], row["cycle_time"], row["layout"]) for row in rows[:2]] == [
        ("9", "2", "22", "screws | lid,board"),
        ("6", "2", "22", "screws | lid,motor"),
    ]
    assert "A line cannot be planned again in mid-unit" in rows[2]["message"]
