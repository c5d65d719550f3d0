"""Precedence in all its forms. It is read, or the table is refused; it is never dropped in silence."""

import pytest

from takeapart import InputError, Part, Product, read, write
from takeapart.model.product import caveat_of
from tests.support.tables import links_of, offered, product_in, reading, refusal, told_by

PARTS = [["id", "time"], [1, 5], [2, 6], [3, 7]]
TEXT = "id,time\n1,5\n2,6\n3,7\n"
CHAIN = {"2": ["1"], "3": ["2"]}


@pytest.mark.parametrize(
    "text",
    [
        "JobId,Mean time,Dependencies\n1,5,\n2,6,1\n3,7,2\n",
        "Task,Duration,Successors\n1,5,2\n2,6,3\n3,7,none\n",
        "Task,Duration,Predecessor,Successor\n1,5,-,2\n2,6,1,3\n3,7,2,-\n",
        "Task,Duration,Pred 1,Pred 2\n1,5,,\n2,6,1,\n3,7,,2\n",
        "Task Name,Duration,Predecessors\nlid,5,\nfan,6,1FS\nfan,7,2FS+0 days\n",
        "Tag,Description,Time,Requires\n1,x,5,[]\n2,y,6,['1']\n3,z,7,[2]\n",
        "Task,Time,1,2,3\n1,5,0,1,0\n2,6,0,0,1\n3,7,0,0,0\n",
        "Task,Time,,Predecessor,Successor\n1,5,,2,3\n2,6,,1,2\n3,7,,,\n",
        TEXT + "\nfrom,to\n1,2\n2,3\n",
        "Task Time Pred\n1 5\n2 6 1\n3 7 2\n",
        "```\n| Task | Time | After |\n|---|---|---|\n| 1 | 5 | - |\n| 2 | 6 | 1 |\n| 3 | 7 | 2 |\n```\n",
    ],
)
def test_links_in_the_table(text):
    assert links_of(product_in(text)) == CHAIN


@pytest.mark.parametrize(
    "rows",
    [
        [["from", "to"], [1, 2], [2, 3]],
        [["Successor", "Predecessor"], [2, 1], [3, 2]],
        [["No", "Before", "After"], [1, 1, 2], [2, 2, 3]],
        [["task_id", "pred_task_id"], [2, 1], [3, 2]],
        [["Task", "Before", "After"], [1, 2, None], [2, None, None], [3, None, 2]],
        [["SourceID", "TargetID", "Type", "Lag"], [1, 2, "FS", 0], [2, 3, "FS", 0]],
        [[None, 3, 2, 1], [1, 0, 1, 0], [2, "x", None, None], [3, 0, 0, 0]],
    ],
)
def test_links_on_a_sheet_or_in_a_file(rows):
    text = "".join(",".join("" if cell is None else str(cell) for cell in row) + "\n" for row in rows)
    assert links_of(product_in({"Tasks": PARTS, "More": rows})) == links_of(product_in(TEXT, links=text)) == CHAIN


@pytest.mark.parametrize("links", ["1,2\n2,3\n", "1 2\n2 3\n", "0,1,0\n0,0,1\n0,0,0\n", ",1,2,3\n1,,1,\n2,,,1\n3,,,\n"])
def test_a_direction_that_is_assumed_is_spelt_out(links):
    found = reading(TEXT, links=links)
    assert links_of(found.product) == CHAIN
    assert '"1" comes out before "2"' in found.notices[-1]


def test_a_row_may_be_repeated_for_each_link():
    assert links_of(product_in("Task,Time,Pred\nA,1,\nB,1,\nC,2,A\nC,2,B\n")) == {"C": ["A", "B"]}
    assert len(product_in("Part,Time,Pred\nlid,1,\nfan,1,\nscrew,2,lid\nscrew,2,fan\n").parts) == 4
    assert "the id is missing" in refusal("No,Time,Pred\n1,1,\n2,1,\n3,2,1\n,,2\n")


def test_links_may_count_from_0_like_an_index_beside_them():
    assert links_of(product_in(",Name,Time,Pred\n0,a,1,\n1,b,2,0\n2,c,2,1\n")) == {"1": ["0"], "2": ["1"]}


def test_links_add_up_and_go_with_any_product(here):
    (here / "links.csv").write_text("from,to,type\n1,2,AND\n1,3,OR\n2,3,OR\n")
    write(Product(parts=[Part(id=1, time=1), Part(id=2, time=1, after=[1]), Part(id=3, time=1)]), "p.json")
    parts = read("p.json", links="links.csv").parts
    assert [(part.after, part.after_any) for part in parts] == [((), ()), (("1",), ()), ((), (("1", "2"),))]


@pytest.mark.parametrize(
    ("links", "message"),
    [
        ("from,to\n1,9\n", 'row 2, column to: no part "9"'),
        ("from,to,type\n1,2,SS\n", "a link of type SS"),
        ("from,to,lag\n1,2,3\n", "has a lag"),
        ("from,to\n1,2,3\n", "it has 3 cells"),
        (",1,2,3\n1,0,1,0\n2,1,0,0\n3,0,0,0\n", "A matrix of contacts gives no order"),
        (",1,2,3\n1,0,-1,0\n2,0,0,0\n3,0,0,0\n", "expected 1 or x"),
        (",1,2,9\n1,0,1,1\n2,0,0,0\n9,0,0,0\n", 'no part "9"'),
        ("colour\nred\n", "no links"),
    ],
)
def test_faulty_links(links, message):
    assert message in refusal(TEXT, links=links)


@pytest.mark.parametrize(("cell", "message"), [("1SS", "type SS"), ("1FS+2 days", "has a lag"), ("9FS", 'no part "9"')])
def test_other_link_types_are_refused_by_name(cell, message):
    assert message in refusal(f"id,time,after\n1,5,\n2,6,{cell}\n")


@pytest.mark.parametrize(
    "table",
    [
        "id,time,Waits on\n1,5,\n2,6,1\n3,7,2\n",
        {"Tasks": PARTS, "Arcs": [["u", "v"], [1, 2], [2, 3]]},
        {"Tasks": PARTS, "Arcs": [[1, 2], [2, 3]]},
    ],
)
def test_what_names_other_parts_is_refused_with_flags_that_settle_it(table):
    flags = [next(iter(columns.items())) for columns in told_by(offered(table))]
    assert links_of(product_in(table, columns=[flags[0]])) == CHAIN
    ignored = product_in(table, columns=[flags[-1]])
    assert (links_of(ignored), caveat_of(ignored)) == ({}, "")


@pytest.mark.parametrize(
    "table",
    [
        "id,time,Station\n1,5,0\n2,6,1\n3,7,1\n",
        "id,time,Bins\n1,5,2\n2,6,3\n3,7,1\n",
        "id,time,Spares\n1,5,\n2,6,\n3,7,1\n",
        "id,time,Requires\n1,5,gloves\n2,6,\n3,7,mask\n",
        {"Tasks": PARTS, "Line": [["Task", "Station"], [2, 1], [3, 2]]},
        {"Tasks": PARTS, "Distances": [[None, 1, 2, 3], [1, 0, 12, 30], [2, 12, 0, 8], [3, 30, 8, 0]]},
    ],
)
def test_other_things_that_are_left_unread_only_give_a_caveat(table):
    product = product_in(table)
    assert links_of(product) == {}
    assert caveat_of(product).startswith("No precedence was read")


def test_there_is_no_caveat_with_links_or_with_nothing_unread():
    assert caveat_of(product_in(TEXT)) == caveat_of(product_in("id,time,after,colour\na,1,,red\nb,1,a,\n")) == ""


def test_a_letter_that_is_no_part_is_not_taken_for_a_foreign_and():
    for cell in ('"a, e, f"', "a e f"):
        with pytest.raises(InputError, match='no part "e"'):
            product_in(f"id,time,after\na,1,\nf,1,\ng,1,{cell}\n")


@pytest.mark.parametrize(
    "table",
    [
        "Task,Time,Predecessors\n1,5,\n2,6,\n3,7,1,2\n",
        {"Tasks": [["Task", "Time", "Predecessors"], [1, 5], [2, 6], [3, 7, 1, 2]]},
        {"Tasks": PARTS, "Links": [["Task", "Predecessors"], [1], [2], [3, 1, 2]]},
    ],
)
def test_a_list_may_run_on_into_cells_without_a_header(table):
    found = reading(table)
    assert links_of(found.product) == {"3": ["1", "2"]}
    assert "the list" in found.notices[0]


@pytest.mark.parametrize("rows", ["1,5,\n2,6,3,1\n3,7,\n", "1,5,\n2,6,\n3,7,1,9\n", "1,5,\n2,6,\n3,7,,1\n"])
def test_cells_that_may_have_slipped_are_no_list(rows):
    assert "it has 4 cells" in refusal("Task,Time,Predecessors\n" + rows)


def test_between_spaces_a_list_needs_its_commas():
    assert links_of(product_in("Task Time Pred\n1 5\n2 6\n3 7 1, 2\n")) == {"3": ["1", "2"]}
    assert "no header" in refusal("No Name Time Pred\n1 lid 5\n2 fan 6\n3 bolt 2 1 2\n")


@pytest.mark.parametrize(
    "links",
    [
        "Task,Pred 1,Pred 2\n1,,\n2,1,\n3,,2\n",
        "No,u,v\n1,2,3\n3,1,2\n",
        "fixed,u,v\n1,1,2\n0,2,3\n1,2,3\n",
        ",1,2,3\n1,0,1,0\n2,-1,0,1\n3,0,-1,0\n",
    ],
)
def test_more_shapes_of_a_file_of_links(links):
    assert links_of(product_in(TEXT, links=links)) == CHAIN


def test_a_link_whose_first_cell_is_blank_gets_a_notice():
    found = reading(TEXT, links="from,to\n1,2\n,3\n")
    assert links_of(found.product) == {"2": ["1"]}
    assert 'row 3, column from: it is blank, so "3" gets no link' in found.notices[0]


def test_a_sheet_with_a_bare_matrix_is_asked_about():
    sheets = {"Tasks": PARTS, "Grid": [[0, 1, 0], [0, 0, 1], [0, 0, 0]]}
    assert told_by(offered(sheets))[0] == {"Grid": "links"}
    assert links_of(product_in(sheets, columns=[("Grid", "links")])) == CHAIN


def test_a_sheet_of_pairs_gets_a_notice_beside_other_links():
    found = reading({"Tasks": [["id", "time", "after"], [1, 5], [2, 6, 1], [3, 7]], "Arcs": [["u", "v"], [2, 3]]})
    assert links_of(found.product) == {"2": ["1"]}
    assert told_by(found.notices[0].mends)[0] == {"Arcs": "links"}


def test_markdown_in_the_cells_is_no_part_of_them():
    product = product_in("| Task | Time \\[min\\] | Requires |\n|:-:|-:|-|\n| **T1** | 2 | |\n| `T2` | **3** | T1 |\n")
    assert (links_of(product), product.time_unit, product.parts[1].time) == ({"T2": ["T1"]}, "min", 3)
