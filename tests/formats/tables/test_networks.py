"""Precedence as textbooks give it: arrows between events, letters run together, Start and End."""

import pytest

from tests.support.tables import links_of, offered, product_in, reading, refusal, told_by


@pytest.mark.parametrize(
    "text",
    [
        "Activity,From,To,Time\nA,1,2,5\nB,1,3,6\nC,2,3,7\nD,3,4,8\n",
        "Activity,End event,Start event,Time\nA,2,1,5\nB,3,1,6\nC,3,2,7\nD,4,3,8\n",
        "Activity,From,To,Time\nA,1.0,2.0,5\nB,1.0,3.0,6\nC,2.0,3.0,7\nD,3.0,4.0,8\n",
        "Activity,Arc,Time\nA,1-2,5\nB,1 - 3,6\nC,2-3,7\nD,3-4,8\n",
        "Activity;Arc;Time\nA;(1,2);5\nB;(1,3);6\nC;(2,3);7\nD;(3,4);8\n",
    ],
)
def test_arrows_between_events(text):
    found = reading(text)
    assert links_of(found.product) == {"C": ["A"], "D": ["B", "C"]}
    assert '"A" comes out before "C"' in found.notices[-1]


def test_arrows_need_no_names():
    assert links_of(product_in("i,j,Time\n1,2,5\n1,3,6\n2,3,7\n")) == {"3": ["1"]}
    assert links_of(product_in("Activity,Time\n1-2,5\n1-3,6\n2-3,7\n")) == {"2-3": ["1-2"]}


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Activity,Time\n1-2,5\n1-3,6\n2-3,7\n", {"flat": True}),
        ("Task,Crew,Time\nA,1-2,5\nB,1-3,6\nC,2-3,7\n", {"columns": {"Crew": "ignore"}}),
        ("Task,From,To,Time\nA,1,2,5\nB,1,3,6\nC,2,3,7\n", {"columns": {"From": "ignore"}}),
    ],
)
def test_the_mend_of_the_notice_turns_arrows_off(text, options):
    (mend,) = reading(text).notices[-1].mends
    assert (mend.changes, mend.gives) == (options, "3 parts, 0 links, 18 in all")


@pytest.mark.parametrize(
    "text",
    [
        "id,time\n1-2,5\n1-3,6\n2-3,7\n",
        "Item,Time\n1-1,5\n1-2,6\n2-3,7\n",
        "Task,From,To,Time\nA,0,5,5\nB,5,11,6\nC,11,18,7\n",
        "Task;Litres;Time\nA;0,5;5\nB;0,8;6\nC;5,6;7\n",
    ],
)
def test_what_only_looks_like_arrows(text):
    assert links_of(product_in(text)) == {}


def test_letters_may_be_run_together():
    start = "Activity,Time,Predecessors\nA,1,\nB,1,\nC,1,\n"
    assert links_of(product_in(start + "D,1,AC\n")) == {"D": ["A", "C"]}
    assert 'no part "CAB"' in refusal(start + "D,1,CAB\n")
    assert 'no part "NO"' in refusal(start + "N,1,\nO,1,\nP,1,NO\n")
    assert 'no part "AB"' in refusal(start + "AC,1,AB\n")


def test_start_and_end_need_no_rows():
    assert links_of(product_in("Task,Time,Predecessor,Successor\nA,1,Start,B\nB,1,A,-\nC,1,B,End\n")) == {
        "B": ["A"],
        "C": ["B"],
    }
    assert links_of(product_in("Task,Time,Predecessor\nStart,0,\nA,1,Start\n")) == {"A": ["Start"]}


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("Task,Time,Predecessor\nA,1,\nB,1,Finish\n", "Finish"),
        ("Task,Time,Successor\nA,1,Start\nB,1,\n", "Start"),
        ("Task,Time,Predecessor\nstarter,1,\nB,1,start\n", "start"),
    ],
)
def test_start_or_end_where_a_part_may_be_meant(text, word):
    assert f'no part "{word}"' in refusal(text)


def test_and_and_or_under_one_header():
    rows = [["Task", "Time", "Predecessors", "Predecessors"], [None, None, "AND", "OR"], *([n, 1] for n in "abc")]
    last = product_in({"Tasks": [*rows, ["d", 1, "a", "b, c"]]}).parts[-1]
    assert (last.after, last.after_any) == (("a",), (("b", "c"),))


def test_links_that_all_go_against_the_rows_get_a_notice():
    text = "Task,Time,Precedence\nA,1,B\nB,1,C\nC,1,\n"
    found = reading(text)
    assert links_of(found.product) == {"A": ["B"], "B": ["C"]}
    assert told_by(found.notices[0].mends) == [{"Precedence": "before"}]
    told = reading(text, columns=[("Precedence", "before")])
    assert (links_of(told.product), told.notices) == ({"B": ["A"], "C": ["B"]}, ())


@pytest.mark.parametrize("header", ["Removed before", "Must be removed after"])
def test_a_header_that_reads_both_ways_is_asked_about(header):
    assert "it names other parts" in refusal(f"Part,Time,{header}\nlid,1,\nfan,1,lid\n")


@pytest.mark.parametrize(
    ("labels", "cell"),
    [
        (("A lid", "B fan", "C coil"), "B"),
        (("A - lid", "B - fan", "C - coil"), "B"),
        (("T01: lid", "T02: fan", "T03: coil"), "T02"),
        (("2. lid", "1. fan", "3. coil"), "1"),
    ],
)
@pytest.mark.parametrize("header", ["Predecessors", "Requires"])
def test_links_may_name_the_code_with_which_a_label_begins(labels, cell, header):
    lid, fan, coil = labels
    assert links_of(product_in(f"Task,Time,{header}\n{lid},1,\n{fan},1,\n{coil},1,{cell}\n")) == {coil: [fan]}


def test_a_count_before_a_name_is_no_code():
    assert links_of(product_in("Name,Time,Predecessors\n2 screws,1,\n1 lid,1,1\n4 cells,1,2\n")) == {
        "2": ["1"],
        "3": ["2"],
    }


@pytest.mark.parametrize("header", ["ID", "Tag"])
def test_ids_go_before_codes(header):
    assert links_of(product_in(f"{header},Name,Time,After\nA,B pillar,1,\nB,A pillar,1,A\n")) == {"B": ["A"]}


@pytest.mark.parametrize(
    ("cell", "after", "after_any"),
    [("B e C", "BC", ()), ("B o C", "", (("B", "C"),)), ("B E C", "BEC", ()), ("b e c", "BEC", ())],
)
def test_a_small_letter_among_capitals_joins_them(cell, after, after_any):
    last = product_in(f"Tarefa,Tempo,Predecessoras\nB,1,\nC,1,\nE,1,\nO,1,\nP,1,{cell}\n").parts[-1]
    assert (last.after, last.after_any) == (tuple(after), after_any)


def test_a_table_of_letters_without_a_header():
    text = "A;3;-\nB;4;A\nC;5;A,B\n"
    assert told_by(offered(text)) == [{"A": "id", "B": "time", "C": "after"}]
    product = product_in(text, columns=[("A", "id"), ("B", "time"), ("C", "after")])
    assert [(part.id, part.time, part.after) for part in product.parts] == [
        ("A", 3, ()),
        ("B", 4, ("A",)),
        ("C", 5, ("A", "B")),
    ]


def test_activities_in_chinese():
    product = product_in("活动名称,活动历时(天),紧前活动\n甲,2,-\n乙,4,甲\n")
    assert (links_of(product), product.time_unit) == ({"乙": ["甲"]}, "days")


def test_a_dummy_arrow_needs_no_label():
    product = product_in("Activity,From,To,Time\nlid,1,2,5\nfan,1,3,6\n,2,3,0\ncoil,3,4,2\n")
    assert links_of(product) == {"3": ["1"], "4": ["2", "3"]}
