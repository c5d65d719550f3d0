"""A log of observed times, and a list that has none of its own, in every command that reads a product."""

import csv
import json

import pytest

from takeapart import InputError, read
from takeapart.formats.reading import FileInMemory
from tests.support.tables import reading

LIST = "Part,After,Value\nlid,,1\nfan,lid,5\ncoil,fan,9\n"
LOG = "step,time (s)\nlid,4\nlid,6\nfan,10\n"


@pytest.fixture
def files(here):
    (here / "in").mkdir()
    (here / "in" / "list.csv").write_text(LIST)
    (here / "in" / "log.csv").write_text(LOG)
    return "in/list.csv", "--times", "in/log.csv"


def test_a_list_without_times_is_refused_with_the_way_out(files, cli):
    code, _, err = cli("solve", files[0])
    assert (code, "workbench" in err, "--times FILE" in err) == (2, True, True)


def test_a_step_without_a_time_is_left_out(files, cli, here):
    code, out, err = cli("solve", *files, "--json")
    assert (code, json.loads(out)["plans"][-1]["sequence"]) == (0, ["lid", "fan"])
    assert '"coil" has no time yet' in err
    assert json.loads(cli("check", *files, "--json").out)["untimed"] == ["coil"]
    assert cli("check", *files, "--sequence", "lid,fan,coil").code == 2
    assert cli("solve", *files, "--missing", "coil").code == 0
    assert cli("export", *files, "--out", "a.lp", "--require", "coil").code == 1
    assert cli("batch", "in", *files[1:], "--workers", 1).code == 0
    (row,) = csv.DictReader((here / "batch.csv").read_text(encoding="utf-8-sig").splitlines())
    assert (row["profit"], row["time"]) == ("6", "15")


def test_a_unit_may_lack_a_step_that_has_no_time(files, cli, here):
    (here / "units.csv").write_text("unit,missing\n1,coil\n2,\n")
    assert cli("batch", *files, "--units", "units.csv", "--workers", 1).code == 0


def test_no_placeholder_is_handed_on_as_a_time(files, cli, here):
    assert cli("convert", files[0], "out.json", *files[1:]).code == 2
    with pytest.raises(InputError, match='has a time for "coil"'):
        read(files[0], times=files[2])
    (here / files[2]).write_text(f"{LOG}coil,3\n")
    assert [part.time for part in read(files[0], times=files[2]).parts] == [5, 10, 3]


def test_the_log_is_never_written_over(files, cli, here):
    assert "it is an input" in cli("solve", *files, "--out", files[2]).err
    assert (here / files[2]).read_text() == LOG


@pytest.mark.parametrize("name", ["list.csv", "list.json"])
def test_a_mend_names_the_unit_of_the_product(name, here, cli):
    (here / "list.csv").write_text("id,time\nlid,1\nfan,2\ncoil,3\n")
    (here / "log.csv").write_text("step,time (s)\nlid,30\n")
    cli("convert", "list.csv", "list.json")
    (problem,) = json.loads(cli("check", name, "--times", "log.csv", "--json").out)["problems"]
    assert [mend["flags"] for mend in problem["mends"]] == [["--time-unit", unit] for unit in ("s", "min", "h")]
    assert [part.time for part in read(name, times="log.csv", time_unit="min").parts] == [0.5, 2, 3]


def test_a_unit_that_the_product_has_is_not_replaced():
    for source in ("example:drill", [{"id": "a", "time (s)": 1}]):
        with pytest.raises(InputError, match='"min"'):
            read(source, time_unit="min")


@pytest.mark.parametrize(
    ("text", "untimed"),
    [
        ("Part\nlid\nfan\n", ("lid", "fan")),
        ("id,time\n1,5\n2,\n3,\n", ("2", "3")),
        ("Level,Name\n1,pack\n2,cell\n", ("pack", "cell")),
        ("id,way,time\nbolt,undo,\nbolt,cut,2\n", ("bolt/undo",)),
    ],
)
def test_with_a_log_a_list_needs_no_times(text, untimed):
    assert reading(text, times=FileInMemory("log.csv", b"step,time\n")).untimed == untimed


@pytest.mark.parametrize("command", ["export example:drill --out a.lp", "study example:drill", "show result.json"])
def test_a_command_that_takes_no_line_says_so(command, cli):
    code, _, err = cli(*command.split(), "--cycle-time", 20)
    assert (code, "cannot plan a line" in err) == (2, True)
