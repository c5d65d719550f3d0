"""Tables that could be misread: each is read rightly, refused, or gets a notice."""

import io

import openpyxl
import pytest

from takeapart import Part, Product, evaluate, read, write
from tests.support.tables import offered, product_in, reading, refusal, told_by

PARTS = [["id", "Time (min)", "tool", "uses: energy (Wh)"], ["a", 5, "x", 1], ["b", 5, "y", 1]]
MATRIX = [[None, "a", "b"], ["a", 0, 9], ["b", 9, 0]]


@pytest.mark.parametrize("tab", ["time (min)", "Times", "matrix", "time matrix", "(min)", "duration", "minutes"])
def test_the_tab_of_the_changeover_times(tab):
    assert evaluate(product_in({"Parts": PARTS, f"Changeover {tab}": MATRIX}), ["a", "b"]).time == 19


def test_a_tab_that_names_an_unknown_resource_gets_a_notice():
    assert 'resource "tiem". Did you mean "time"?' in reading({"Parts": PARTS, "Changeover tiem": MATRIX}).notices[0]


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        ({"Changeover time (s)": MATRIX}, "Use one unit"),
        ({"Changeover energy (kWh)": MATRIX}, "Use one unit"),
        ({"Settings": [["budget: Energy (kWh)", 2]]}, "Use one unit"),
        ({"Settings": [["Setting", "Value", "Unit"], ["budget: energy", 2, "kWh"]]}, "Use one unit"),
        ({"Settings": [["Tool change", 30, "s"]]}, "Use one unit"),
        ({"Settings": [["Tool change", None, 30]]}, 'row 1, column B: the value of "Tool change" belongs'),
    ],
)
def test_units_and_values_are_never_passed_over(sheets, message):
    assert message in refusal({"Parts": PARTS, **sheets})


def test_settings_follow_their_headings():
    settings = [["Setting", "Unit", "Value"], ["Tool change", "min", 30], ["budget: energy", None, 3]]
    product = product_in({"Parts": PARTS, "Settings": settings})
    assert (product.tool_change.time, product.resources) == (30, {"energy": 3})


@pytest.mark.parametrize(
    "tail",
    [
        "Total time,,11,",
        "TOTAL (2 parts),,0:11,",
        "Gesamtsumme,,11,",
        "合 计,,11,",
        "3,Total,11,",
        "Total,,11,2 tools",
        "Subtotal housing,,11,\nc,,4,\nSubtotal motor,,4,\nTotal of all,,15,",
    ],
)
def test_totals_in_other_words(tail):
    parts = product_in(f"id,name,time,tool\na,,5,\nb,,6,\n{tail}\n").parts
    assert [part.id for part in parts if part.id != "c"] == ["a", "b"]


def test_a_part_may_be_called_total(here):
    product = Product(parts=[Part(id="a", time=1), Part(id="b", time=1), Part(id="total station", time=2)])
    write(product, "product.csv")
    assert read("product.csv") == product


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        ("id,time\na,5\nb,6\nTotal time,40\n", '"Total time" is read as a part'),
        ("id,time,Value (total)\na,5,8\n", '"Value (total)" is not used'),
        ("id,time,Value (max)\na,5,8\n", '"Value (max)" is not used'),
        ("id,Time (avg)\na,5\n", '"avg" is taken for the unit'),
        ("id,time\na,1.5 min\nb,2\n", '"2" is read as seconds, beside "1.5 min"'),
        ("id\ttime\tvalue\na\t5\t1.250 €\n", "is read as a decimal mark"),
        ("id,time,cost\na,1,\nb,1,5,\n", "row 3: it has 4 cells"),
    ],
)
def test_notices(text, notice):
    assert notice in reading(text).notices[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,qty,Time (total)\na,4,20\n", 'there is no column "time"'),
        ("id,time,after,value,cost\n1,5,,1,\n2,5,,1,\n3,5,1,2,9,\n", "row 4: it has 6 cells"),
        *(
            (f"id\ttime\tafter any\na\t1\nb\t1\nc\t1\nd\t1\ne\t1\t{cell}\n", "is ambiguous")
            for cell in ("(a or b), (c or d)", "a or b; c or d", "[[a, b], [c, d]]")
        ),
    ],
)
def test_refusals(text, message):
    assert message in refusal(text)


def test_lists_without_spaces_and_with_a_last_or():
    product = product_in("id\ttime\tslowed by\tafter any\n1\t1\n2\t1\n3\t1\n4\t1\t1:7,2:3\t1, 2 or 3\n")
    assert [(each.by, each.time) for each in product.obstructions] == [("1", 7), ("2", 3)]
    assert product.parts[-1].after_any == (("1", "2", "3"),)


def test_groups_given_as_lists_stay_groups():
    rows = [{"id": name, "time": 1} for name in "abcd"] + [
        {"id": "e", "time": 1, "after_any": [["a", "b"], ["c", "d"]]}
    ]
    assert read(rows).parts[-1].after_any == (("a", "b"), ("c", "d"))


@pytest.mark.parametrize("header", ["Item,Part Number,Description", "Step,Operation,Part"])
def test_parts_go_by_the_numbers_that_their_predecessors_use(header):
    product = product_in(f"{header},Time,After\n1,X-a,Lid,5,\n2,X-b,Cell,5,1\n")
    assert [(part.id, part.after) for part in product.parts] == [("1", ()), ("2", ("1",))]


def test_a_name_that_is_a_number_is_told_from_an_id():
    bearing = product_in("#,Part,Time,After\n1,lid,5,\n2,6203,5,1\n3,axle,5,2\n").parts
    assert [(part.id, part.name, part.after) for part in bearing[1:]] == [("2", "6203", ("1",)), ("3", "axle", ("2",))]
    shuffled = product_in("#,Part,Time,After\n1,2,5,\n2,1,5,\n3,axle,5,2\n").parts
    assert [(part.id, part.after) for part in shuffled] == [("2", ()), ("1", ()), ("axle", ("2",))]


@pytest.mark.parametrize("label", ["", "Total time"])
def test_totals_are_summed_with_the_decimal_mark_of_the_file(label):
    assert [part.time for part in product_in(f"id;time\na;1,250\nb;0,5\n{label};1,75\n").parts] == [1.25, 0.5]


def test_a_note_that_speaks_of_a_total_is_written_as_it_is(here):
    product = Product(
        parts=[Part(id="a", time=1, note="Check the total weight."), Part(id="b", time=1, note='"total"')]
    )
    write(product, "product.csv")
    assert (read("product.csv"), "a,1,Check the total weight." in (here / "product.csv").read_text()) == (product, True)


def test_min_beside_max_is_no_unit():
    product = product_in({"Parts": [["Task", "Time", "Time", "Time"], [None, "min", "avg", "max"], ["a", 1, 2, 4]]})
    assert (product.parts[0].time, product.time_unit) == (2, None)


def test_a_repeated_header_is_offered_by_its_letter():
    assert told_by(offered("Task,Trial,Trial\na,1,2\nb,3,4\n")) == [{"B": "time"}, {"C": "time"}]


def test_m_is_minutes_only_beside_another_unit():
    assert [part.time for part in product_in("id,Time (min)\na,1h30m\nb,2m 30s\n").parts] == [90, 2.5]
    assert 'got "3m"' in refusal("id,Time (min)\na,3m\n")


def priced(number_format):
    book, out = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Part", "Time", "Value"])
    book.active.append(["coil", 5, 7])
    book.active["C2"].number_format = number_format
    book.save(out)
    return out.getvalue()


def test_money_in_a_number_format_must_be_for_one_piece():
    product = product_in(priced('0.00 "€/Stk"'))
    assert (product.parts[0].revenue, product.currency) == (7, "€")
    assert 'expected the money for one piece, got "7 €/kg"' in refusal(priced('0.00 "€/kg"'))


def test_a_quantity_in_a_measure_is_no_count_of_pieces():
    text = "Part,Qty,UoM,Time\nbolt,4,EA,2\noil,{},ml,30\n"
    assert 'column Qty: "250 ml" is a measure' in refusal(text.format(250))
    for amount, header, counts in ((1, None, [4, 1]), (250, "Qty", [1, 1]), (250, "UoM", [4, 250])):
        product = product_in(text.format(amount), columns=[(header, "ignore")] if header else [])
        assert [part.quantity for part in product.parts] == counts
