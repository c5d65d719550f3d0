"""Encodings, delimiters and layout: an ordinary file gives the same product as a clean one."""

import pytest

from takeapart import read, solve
from tests.support.products import DRILL_FRONT, FIXTURES, front_of, outside_data
from tests.support.tables import product_in, reading, refusal

CLEAN = "id,name,time,revenue,after\na,Gehäuse,5,1.5,\nb,Düse,6,2,a\n"


@pytest.mark.filterwarnings("ignore::takeapart.InputWarning")
@pytest.mark.parametrize("name", ["drill.csv", "drill-by-name.txt", "drill-chinese.csv", "drill-german-excel.csv"])
def test_the_drill_as_people_save_it(name):
    assert front_of(solve(read(FIXTURES / name), tool_change=3, direction_change=2)) == DRILL_FRONT


@pytest.mark.filterwarnings("ignore::takeapart.InputWarning")
def test_published_and_or_graphs_come_apart():
    for product in map(read, outside_data("sheets/POR*.csv")):
        assert len(solve(product, complete=True, iterations=1).pick().sequence) == len(product.parts)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
def test_encodings_line_ends_and_delimiters(encoding, end, delimiter):
    assert product_in(CLEAN.replace("\n", end).replace(",", delimiter).encode(encoding)) == product_in(CLEAN)


def test_gbk_with_chinese_headers_and_full_width_marks():
    text = "编号,拆卸时间（秒）,收益,紧前,必拆\n外壳,5,1,无,否\n螺丝,５,1,,\n电池,6,2,（外壳，螺丝）或 螺丝,是\n"
    found = reading(text.encode("gbk"))
    assert [(p.id, p.time, p.after, p.required) for p in found.product.parts] == [
        ("外壳", 5, (), False),
        ("螺丝", 5, (), False),
        ("电池", 6, ("螺丝",), True),
    ]
    assert "read as GBK" in found.notices[0]


@pytest.mark.parametrize(
    "text",
    [
        "sep=|\n" + CLEAN.replace(",", "|"),
        "Parts list\nRevision 3,,,,\n\n" + CLEAN,
        CLEAN.replace("\n", "\n,,,,\n\n"),
        CLEAN + "Total,,11,3.5,\n",
        CLEAN + ",,11,3.5,\n",
        CLEAN + "\nChecked by the workshop\n",
        ",id,name,time,revenue,after\n0,a,Gehäuse,5,1.5,\n1,b,Düse,6,2,a\n",
        "#,Part No,Description,Duration,Price,Blocked by\n1,a,Gehäuse,5,1.5,-\n2,b,Düse,6,2,A\n",
        " AFTER , ID ,Name,TIME,Revenue \n none , a ,Gehäuse\xa0, 5 ,1.5\n Gehäuse ,b,Düse,6,2",
    ],
)
def test_layouts(text):
    assert product_in(text) == product_in(CLEAN)


def test_what_is_passed_over_gets_a_notice():
    notices = reading("id,time,supplier,revenuw\na,1,x,2\nb,2,y,3\nTotal,3,,5\n").notices
    assert notices == (
        "row 4: it is a totals row, and is not read as a part.",
        'the column "supplier" is not used.',
        'the column "revenuw" is not used. Did you mean "revenue"?',
    )


def test_the_name_serves_as_id_and_headers_name_units_options_and_resources():
    product = product_in("Name,Time (min),revenue: reuse,revenue: scrap,Cost (€),uses: gas\nLid,1,5,2,1,3\n")
    assert (product.time_unit, product.currency, product.resources) == ("min", "€", {"gas": None})
    assert (product.parts[0].id, product.parts[0].revenue) == ("Lid", {"reuse": 5, "scrap": 2})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,time,duration\na,1,2\n", 'the columns "time" (B) and "duration" (C) both give time'),
        ("id,tme\na,1\n", 'Rename "tme"'),
        ("a,1\nb,2\n", "no header"),
        ("Task,1,2,3\nTime,4,5,6\n", "Transpose the table"),
        ("id,time,after\nA,1,\nB,1,\nC,1,A-B\n", "part it with commas"),
        ("id,time,after\nA,1,lunch\nB,1,tea\n", "none of its cells names a part"),
        ("id,time\n", "no parts below the header"),
        ("id,time\na,1\na,2\n", 'row 3, column id: "a" is in row 2 too'),
        ("id,time,cost\na,,1\n", "row 2, column time: the time is missing"),
        ("id,time\na,1,5\n", "it has 3 cells, and the header has 2"),
        ('id,time\n"a,1\nb,2\n', "a double quote is never closed"),
        ("id,time,required\na,1,maybe\n", 'expected yes or no, got "maybe"'),
        ("id,time\n" + "".join(f"p{n},1\n" for n in range(5001)), "the limit is 5,000"),
    ],
    ids=lambda value: value[:30],
)
def test_refusals(text, message):
    assert message in refusal(text)


def test_all_problems_are_reported_at_once():
    assert refusal("id,time,after\nscrews,fast,\ncase,-1,scerws\nx,1,y\ny,1,x\n").splitlines() == [
        'row 2, column time: expected a number, got "fast".',
        'row 3, column time: must not be negative, got "-1".',
        'row 3, column after: no part "scerws". Did you mean "screws"?',
        'row 4, column after: precedence loop: "x" needs "y", which needs "x". Break one of these links.',
    ]
