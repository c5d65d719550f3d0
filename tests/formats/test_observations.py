from datetime import timedelta
from decimal import Decimal

import pytest

from takeapart import InputError, Product
from takeapart.formats.observations import BENCH_HEADER, bench_line, measure, whole_lines, with_times
from takeapart.formats.reading import FileInMemory, Reading, ReadOptions
from tests.support.tables import workbook

PARTS = [
    {"id": "screws", "name": "Lid screws", "quantity": 4, "time": 3, "spread": 1},
    {"id": "lid", "name": "Gehäuse", "time": 6, "spread": 2},
    {"id": "board", "time": 10, "ways": {"pry": {"time": 4}, "unscrew": {}}},
    {"id": "cells", "quantity": 3, "inside": "screws", "time": 1},
    {"id": "007", "name": "Clip", "time": 1, "ways": {"pull": {}}},
    {"id": "8", "name": "Clip", "time": 1},
]


def timed(log, unit="s", parts=PARTS, untimed=(), **options):
    content = workbook(log) if isinstance(log, dict) else log.encode() if isinstance(log, str) else log
    reading = Reading(Product(parts=parts, time_unit=unit), untimed=untimed)
    return with_times(reading, ReadOptions(times=FileInMemory("log.csv", content), **options))


def lid_time(log, **settings):
    return float(timed(log, **settings).product.parts[1].time)


def test_the_time_is_the_mean_and_the_spread_the_deviation_of_one_piece():
    found = timed("step,time\nscrews,10\nscrews,14\nscrews,18\nlid,7\ncells,24\nboard/unscrew,11\nboard/unscrew,11\n")
    screws, lid, board, cells, *others = found.product.parts
    assert [(part.time, part.spread) for part in (screws, lid, cells)] == [(3.5, 2), (7, 2), (2, None)]
    assert [(way.time, way.spread) for way in board.ways.values()] == [(4, None), (11, 0)]
    assert (board.time, tuple(others), found.notices) == (10, Product(parts=PARTS).parts[4:], ())


def test_check_says_which_figures_were_measured(cli, here):
    (here / "parts.csv").write_text("id,time\na,1\nb,2\nc,3\n")
    (here / "log.csv").write_text("step,time\na,4\nb,5\nb,6\n")
    shown = cli("check", "parts.csv", "--times", "log.csv").out
    assert "time = the mean of the observations, for a and b; spread = their sample deviation, for b" in shown


def test_the_overhead_is_taken_off_and_only_the_mean_stops_at_zero():
    assert lid_time("step,time,overhead\nlid,1,3\nlid,9,3\nlid,5,\n") == 3
    assert lid_time("step,time,overhead\nlid,1,3\n") == 0


def test_only_done_and_blank_outcomes_count():
    found = timed("step,time,outcome\nlid,4,Done.\nlid,8,\nlid,90,stuck\nboard,,missing\nlid,70,broke\nlid,,\n")
    assert found.product.parts[1].time == 6
    blank, odd = found.notices
    assert "row 7: there is no time" in blank
    assert 'row 6, column outcome: rows with the outcome "broke" are left out' in odd


def test_steps_are_found_by_id_and_then_by_name():
    steps = measure(Product(parts=PARTS), FileInMemory("", b"step,time\nlid screws,8\n7,2\nBOARD/pry,5\n")).steps
    assert {name: (each.observations, each.mean, each.time) for name, each in steps.items()} == {
        "screws": (1, 8, 2),
        "board/pry": (1, 5, 5),
        "007/pull": (1, 2, 2),
    }
    swapped = [{"id": "a", "name": "b", "time": 1}, {"id": "b", "name": "a", "time": 1}]
    assert lid_time("step,time\nb,5\n", parts=swapped) == 5


@pytest.mark.parametrize(
    ("log", "unit", "time"),
    [
        ("step,time\nlid,90\n", "min", 90),
        ("step,time (s)\nlid,90\n", "min", 1.5),
        ("step,time_min\nlid,1.5\nlid,30 s\n", "s", 60),
        ("step,time\nlid,1:30\nlid,0.5\n", "min", 1),
        ("step,time (h:mm)\nlid,1:30\n", "min", 90),
        ("step,time (s),overhead,outcome,unit\nlid,90,0.5,done,1\n", "min", 1),
        ("step,time (s),overhead (s)\nlid,90,30\n", "min", 1),
        ("step,time (TMU)\nlid,90\n", "tmu", 90),
        ("step,time\nlid,2 days\n", "days", 2),
        ("Teil;Zeit [Sek]\nGehäuse;1.234,5\n".encode("utf-16"), "s", 1234.5),
        ("Time study\n\nUnit\tStep\tDuration\n1\tlid\t4\nUnit\tStep\tDuration\n2\tlid\t6", "s", 5),
        ({"Log": [["step", "time"], ["lid", 5], ["lid", 6.5]]}, None, 5.75),
    ],
)
def test_forms_and_units(log, unit, time):
    found = timed(log, unit)
    assert (found.product.parts[1].time, found.product.time_unit, found.notices) == (time, unit, ())


def test_a_told_encoding_is_not_forced_on_a_unicode_log():
    for encoding in ("cp1252", "utf-8"):
        assert lid_time("step,time\nGehäuse,5\n".encode(encoding), encoding="cp1252") == 5


@pytest.mark.parametrize(
    ("log", "unit", "time", "notice"),
    [
        ("step,time,unit\nlid,2,min\n", "s", 2, "is no unit of time"),
        ("step,time (s),overhead\nlid,90,1\n", "min", 0.5, 'overhead "1" has no unit, and is read as 1 min'),
        ("step,time,overhed\nlid,5,1\n", "s", 5, 'not used. Did you mean "overhead"?'),
        ("step,time per piece\nlid,5\n", "s", 5, "for all pieces"),
        ("No,Name,Time\n8,lid,5\n", "s", 5, '"No" is not used'),
        ("step,time,unit\nlid,15,1\nlid,1", "s", 8, "row 3: the last line has fewer cells"),
        ("step,time (min)\n", None, 6, "no observation"),
        ({"A": [["step", "time"], ["lid", 5]], "B": [["step", "time"], ["lid", 7]]}, "s", 5, "sheet B: it is not used"),
        ({"A": [["step", "time"], ["lid", timedelta(seconds=90)]]}, "min", 1.5, "stored length"),
        (
            "step,time\nlid,10\nlid,11\nlid,9\nlid,110\n",
            "s",
            35,
            "row 5, column time: 110 s is far from the other times",
        ),
        ("step,time\nlid,10\nlid,11\nlid,0.3\n", "s", 7.1, "0.3 s is far"),
    ],
)
def test_doubts_get_a_notice(log, unit, time, notice):
    found = timed(log, unit)
    assert float(found.product.parts[1].time) == time
    assert [notice in each and each.startswith("the log log.csv: ") for each in found.notices] == [True]


def test_ordinary_scatter_is_not_far():
    assert not timed("step,time\n" + "".join(f"lid,{time}\n" for time in (3, 5, 8, 9, 12, 14, 21, 30))).notices
    assert not timed("step,time\nlid,10\nlid,10\nlid,14\n").notices


@pytest.mark.parametrize(
    ("log", "message"),
    [
        (
            "step,time\nlid,5\nscrevs,5\n",
            'the log log.csv, row 3, column step: no part "screvs". Did you mean "screws"?',
        ),
        ("step,time,outcome\nlit,,stuck\n", 'no part "lit"'),
        ("step,time\nboard,5\n", '"board/pry" or "board/unscrew"'),
        ("step,time\nboard/cut,5\n", "no such way"),
        ("step,time\nClip,5\n", 'could be "007" or "8"'),
        ("step,time\n,5\n", "row 2, column step: the step is missing"),
        ("step,time\nlid,-5\n", "row 2, column time: must not be negative"),
        ("step,time\nlid,soon\n", 'expected a number, got "soon"'),
        ("step,time\nlid,5 kg\n", 'got "5 kg"'),
        ("step,time,overhead\nlid,5,#REF!\n", "row 2, column overhead: the cell holds the error"),
        ("step,time\nlid,5,5\n", "row 2: the row has more cells"),
        ("step,time (days)\nlid,5\n", "cannot be converted"),
        ("step,time (h)\nlid,4000000000000\n", "row 2, column time (h): 1.44e+16 is too large"),
        ("step,time,time\nlid,5,6\n", "could both hold the time"),
        ("step,watch\nlid,5\n", 'row 1: there is no column "time"'),
        ("", "empty"),
    ],
)
def test_faults_are_placed(log, message):
    with pytest.raises(InputError) as caught:
        timed(log)
    assert message in str(caught.value)


@pytest.mark.parametrize(
    ("log", "units"), [("time (min)\nlid,5", ["min", "s", "h"]), ("time\nlid,5 s", ["s", "min", "h"])]
)
def test_a_unit_is_not_mixed_with_times_that_have_none(log, units):
    with pytest.raises(InputError, match="have no unit") as caught:
        timed(f"step,{log}\n", None)
    assert [mend.changes for mend in caught.value.problems[0].mends] == [{"time_unit": unit} for unit in units]


def test_a_list_without_times_takes_the_unit_of_the_log():
    parts = [{"id": name, "time": 0} for name in "abc"]
    found = timed("step,time (min)\nb,2\n", None, parts, untimed=("a", "b", "c"))
    assert (found.product.time_unit, found.product.parts[1].time, found.untimed) == ("min", 2, ("a", "c"))


@pytest.mark.parametrize("name", ["a,b", 'a "b"', '"a"', "=1+1", "'-a", "电池", "a\nb", " a", "-", "step", "#REF!"])
def test_the_bench_can_name_any_step(name):
    parts = [{"id": "a", "time": 1}, {"id": name, "time": 1}]
    line = bench_line(name, 12.3456, 2, "done", 1)
    assert line.count(b"\n") == 1
    assert timed(BENCH_HEADER + line, parts=parts).product.parts[1].time == Decimal("10.346")


@pytest.mark.parametrize("zeros", [b"", b"\0" * 40])
@pytest.mark.parametrize("outcome", ["done", "stuck"])
def test_a_log_that_is_cut_anywhere_is_never_misread(zeros, outcome):
    parts = [{"id": "a", "time": 1}, {"id": "Tür, links", "time": 1}]
    start = BENCH_HEADER + bench_line("Tür, links", 10, 0, "done", 1)
    last = bench_line("Tür, links", 32.5, 2.5, outcome, 12)
    for length in range(len(last) + 1):
        cut = start + last[:length] + zeros
        is_whole = length > last.rindex(b",")
        found = timed(cut, parts=parts)
        assert found.product.parts[1].time == (20 if is_whole and outcome == "done" else 10)
        assert ["row 3: the last line is cut short" in each for each in found.notices] == [True] * (
            0 < length <= last.rindex(b",")
        )
        longer = whole_lines(cut) + bench_line("a", 7, 0, "done", 13)
        assert timed(longer, parts=parts).product.parts[0].time == 7
