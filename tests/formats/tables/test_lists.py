"""Small stand-ins for the kinds of list that people publish."""

import pytest

from takeapart import InputError
from takeapart.formats.reading import ReadOptions
from takeapart.formats.sources import load
from takeapart.model.product import caveat_of
from tests.support.products import FIXTURES
from tests.support.tables import links_of, offered, product_in, reading, refusal, told_by, workbook


def path_of(number):
    return min((FIXTURES / "lists").glob(f"{number:02}-*"))


def listed(number, **options):
    return load(path_of(number), ReadOptions(**options))


@pytest.mark.parametrize(
    ("number", "times", "links", "notice"),
    [
        (1, [10, 20, 30, 15], {"B": ["A"], "C": ["B"], "D": ["A", "B"]}, ""),
        (2, [12, 7, 20, 15], {"2": ["1"], "3": ["2"], "4": ["1"]}, ""),
        (3, [5, 9, 4, 11], {"B": ["A"], "C": ["A"], "D": ["B", "C"]}, ""),
        (4, [0.5, 1.5, 2, 3], {"2": ["1"], "3": ["1"], "4": ["2", "3"]}, ""),
        (5, [5, 10, 12, 20], {"3": ["2"], "5": ["3"], "6": ["5"]}, '"Housing" and "Drive" are headings'),
        (6, [30, 40, 5, 20], {}, '"1.1" is inside "1"'),
        (7, [3, 6, 3, 18], {}, '"PART NUMBER" is not used'),
        (8, [9, 14, 6], {"1.2": ["1.1"], "1.3": ["1.2"]}, ""),
        (9, [4, 18, 12, 25], {"2": ["1"], "3": ["2"], "4": ["2", "3"]}, '1 is "Unplug cord"'),
        (10, [300, 180, 1200], {"2": ["1"], "3": ["1", "2"]}, ""),
        (11, [2, 1, 3], {"2": ["1"], "3": ["2"]}, ""),
        (13, [14, 9, 21], {}, '"Parameters" is not used'),
        (14, [8, 13, 5], {}, "rows 5, 6 and 7 are passed over"),
        (15, [9, 4, 6, 11], {}, "get the ids 1, 2, 3"),
        (16, [6, 11, 4], {"2": ["1"], "3": ["1"]}, "cycle time of 20"),
        (19, [5, 6, 7], {"cell": ["cover"], "motor": ["cover"]}, "merged"),
        (20, [5, 6, 7], {"b": ["a"], "c": ["a"]}, 'the hidden sheet "Parts" is not used'),
        (21, [5, 6, 7], {"b": ["a"], "c": ["a"]}, "row 3 is hidden"),
        (22, [300, 6, 7], {"b": ["a"], "c": ["a"]}, '"7" is read as seconds'),
        (25, [5, 0, 0], {"fan": ["lid"], "duct": ["lid"]}, 'row 3, column time: "n/a"'),
        (26, [0.5, 2], {"fan": ["lid"]}, ""),
        (27, [10, 25, 40], {"Вентилятор": ["Крышка корпуса"], "Блок питания": ["Крышка корпуса"]}, "Windows-1251"),
        (28, [10, 25, 40], {"冷却ファン": ["上部カバー"], "電源ユニット": ["上部カバー"]}, "Shift JIS"),
        (29, [5, 9, 4, 7], {}, "line 4"),
        (31, [20, 15, 25, 40], {"K2": ["K1"], "K3": ["K2"], "K4": ["K2", "K3"]}, '"ALL" holds the totals'),
        (33, [6, 4, 9, 7, 3], {"2": ["1"], "3": ["2"], "5": ["2"], "8": ["5"]}, ""),
        (35, [12, 18, 4, 22, 9, 7], {}, '"Station" is not used'),
        (36, [0.5, 0.25, 0.75], {"X20": ["X10"], "X30": ["X20"]}, "totals row"),
        (39, [90, 90, 90], {"fan": ["lid"], "pcb": ["fan"]}, "duration cells"),
        (40, [10, 20, 30], {"fan": ["lid"], "pcb": ["fan"]}, "sheet Notes: it is not read"),
        (41, [10, 20, 30], {"fan": ["lid"], "pcb": ["fan"]}, ""),
        (42, [4.5, 5, 2.5], {"B": ["A"], "C": ["A"]}, '("t_best" + 4 x "t_usual" + "t_worst") / 6'),
        (43, [12, 7, 45], {"Cartridges": ["Lid"], "Motor": ["Lid"]}, "the mean of"),
        (44, [22, 13, 41], {"2": ["1"], "3": ["1"]}, ""),
    ],
    ids=lambda value: str(value) if isinstance(value, int) else "",
)
def test_times_links_and_notices(number, times, links, notice):
    found = listed(number)
    assert ([part.time for part in found.product.parts], links_of(found.product)) == (times, links)
    assert notice in found.notices[0] if notice else found.notices == ()


def test_units_names_and_matrices():
    assert [listed(number).product.time_unit for number in (4, 11, 26)] == ["min", "days", "min"]
    assert [part.name for part in listed(29).product.parts] == ["Tür", "Lüfter", "Gehäuse 20°", "Düse"]
    assert list(listed(23).product.changeover.time) == [(0, 50, 50), (50, 0, 50), (50, 50, 0)]
    assert listed(17).notices == ('the column "Start Date" is not used.',)
    setups = listed(24).product
    assert (list(setups.changeover.time), len(setups.obstructions)) == ([(0, 9, 9), (9, 0, 9), (0, 9, 0)], 2)


@pytest.mark.parametrize(
    ("number", "message"), [(12, "a list of links"), (18, '"1.1" or "1.10"'), (38, "this is HTML.*save it as .xlsx")]
)
def test_refusals(number, message):
    with pytest.raises(InputError, match=message):
        listed(number)


def test_arrows_that_the_user_names():
    told = (("A", "from"), ("B", "to"), ("C", "time"))
    assert links_of(listed(32, columns=told).product) == {"3": ["1"], "4": ["2"]}
    assert links_of(product_in("Task,U,V,Time\na,in,x,1\nb,x,out,2\n", columns=[("U", "from"), ("V", "to")])) == {
        "b": ["a"]
    }
    assert "the event is missing" in refusal("1,2,6\n2,,4\n", columns=told)


@pytest.mark.parametrize(
    ("number", "told"),
    [
        (32, [{"A": "from", "B": "to", "C": "time"}]),
        (34, []),
        (45, [{"A": "id", "B": "after", "C": "time"}]),
    ],
)
def test_mends(number, told):
    assert told_by(offered(path_of(number).read_bytes())) == told


def test_links_by_row_need_names_and_no_ids():
    links = FIXTURES / "lists" / "37-second-file.xlsx"
    with pytest.raises(InputError) as caught:
        listed(37, links=links)
    assert told_by(caught.value.problems[0].mends) == [{"Job titles": "name"}]
    found = listed(37, links=links, columns=(("Job titles", "name"),))
    assert links_of(found.product) == {"2": ["1"], "3": ["1"], "4": ["3"]}


def test_spreads():
    spreads = [[float(part.spread) for part in listed(number).product.parts] for number in (42, 43, 44)]
    assert spreads == [[1.166667, 0.666667, 0.833333], [2.54951, 0.816497, 7.905694], [4.5, 2, 12.25]]


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("Task,Time,Cost\na,1,2\nb,2,2\nc,3,1\nJob,6,5\n", 3),
        ("Task,Time,Mass\na,1,2\nb,2,2\nc,3,1\nJob,6,5\n", 3),
        ("Task,Time,Cost\na,1,2\nb,2,2\nc,3,1\nd,6,4\n", 4),
        ("Task,Time\na,1\nb,2\nc,3\nd,6\n", 4),
        ("Task,Time,After\na,1,\nb,2,a\nc,3,b\nd,6,c\n", 4),
        ("Task,Time,After\na,1,\nb,2,a\nd,3,\n", 3),
        ("id,time,after\na,1,\nb,2,a\nc,3,b\nd,6,\n", 4),
    ],
)
def test_a_total_by_another_name(text, parts):
    assert len(product_in(text).parts) == parts
    assert len(product_in(text, flat=True).parts) == text.count("\n") - 1


@pytest.mark.parametrize("cells", [["1 -> 2", "2→3"], ["1>2>3"], ["1->2, 2->3"], ["Links", "(1,2)", "2-3"]])
def test_links_packed_in_a_cell(cells):
    parts, chain = [["task", "time"], [1, 5], [2, 6], [3, 7]], {"2": ["1"], "3": ["2"]}
    assert links_of(product_in({"Tasks": parts, "More": [[cell] for cell in cells]})) == chain
    assert links_of(product_in({"Tasks": parts, "More": [["1;2"], ["2;3"]]}, columns=[("More", "links")])) == chain


def test_ids_that_start_with_a_joining_sign():
    text = 'Operation,Code,Predecessors,Time\nopen,&3,,1\ncut,&1,&3,2\nlift,&2,"&3, &1",4\n'
    assert links_of(product_in(text)) == {"&1": ["&3"], "&2": ["&3", "&1"]}


def test_a_sheet_that_is_too_long_stops_nothing_unless_it_is_needed():
    content = workbook({"Steps": [["id", "time"], ["a", 1]], "Export": [[number] for number in range(50_001)]})
    found = reading(content)
    assert "sheet Export: it is not read: there are more than 50,000 rows" in found.notices[0]
    assert '"Export" was not used' in caveat_of(found.product)
    with pytest.raises(InputError, match="sheet Notes: it reaches to cell"):
        listed(40, sheet="Notes")


def test_a_row_without_a_name_stays_if_the_links_count_it():
    found = reading("Name,Time,Predecessors\n,1,\nlid,2,1\nfan,3,2\n")
    assert links_of(found.product) == {"2": ["1"], "3": ["2"]}
    assert "no name in row 2" in found.notices[0]


@pytest.mark.parametrize(("header", "parts"), [("time (s)", 4), ("Duration", 3)])
def test_only_a_table_with_our_own_headers_keeps_its_total(header, parts):
    assert len(product_in(f"id,{header},after\na,1,\nb,2,a\nc,4,b\nALL,7,\n").parts) == parts


def test_a_total_with_its_unit():
    assert len(product_in("Name,Time\nlid,30\nfan,60\nTotal (min),1.5\n").parts) == 2


def test_a_list_that_runs_on_without_a_header():
    (mend,) = offered("start,0\nA,4,start\nB,2,start\nC,3,A,B\nend,0,C\n")
    assert (mend.changes["columns"], mend.gives) == (
        {"A": "id", "B": "time", "C": "after"},
        "5 parts, 5 links, 9 in all",
    )


def test_a_short_table_below_a_longer_one_is_not_offered():
    assert offered("Task,X,Y\na,5,1\nb,3,0\nc,2,0\nEvent,TE,TL\n1,0,0\n2,5,5\n") == []
