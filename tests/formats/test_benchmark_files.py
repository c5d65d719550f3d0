import pytest

from takeapart import InputError, read, solve
from takeapart.formats.sources import parse
from takeapart.model.errors import tips_of
from tests.support.products import FIXTURES, front_of, outside_data

pytestmark = pytest.mark.filterwarnings("ignore::takeapart.InputWarning")


def test_a_sop_file():
    result = solve(read(FIXTURES / "tiny.sop"))
    assert (result.status, front_of(result), result.pick().sequence) == ("optimal", [(0, 13)], ("1", "3", "2", "4"))


def test_an_alb_file():
    parts = read(FIXTURES / "tiny.alb").parts
    assert [(p.id, p.time, p.after, p.required) for p in parts] == [
        ("1", 4, (), True),
        ("2", 5, ("1",), True),
        ("3", 6, ("1", "2"), True),
    ]


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("tiny.sop", "DIMENSION: 4", "DIMENSION: 5", "expected 5 x 5"),
        ("tiny.sop", "DIMENSION: 4", "DIMENSION: 999999", "the limit is 5,000"),
        ("tiny.sop", "TYPE: SOP", "TYPE: TSP", "expected SOP"),
        ("tiny.sop", " 7", " x", 'line 9: expected a number, got "x"'),
        ("tiny.alb", "<end>", "", "cut short"),
        ("tiny.alb", "2,3", "2,9", 'no task "9"'),
        ("tiny.alb", "1,3", "3,1", "precedence loop"),
        ("tiny.alb", "3 6", "2 6", "is repeated"),
    ],
)
def test_faults_are_placed(name, old, new, message):
    with pytest.raises(InputError, match=message):
        parse((FIXTURES / name).read_text().replace(old, new).encode(), name[-4:])


def test_the_published_files_open():
    products = [read(path) for pattern in ("sop/*.sop", "alb/*.alb") for path in outside_data(pattern)]
    assert all(part.required for product in products for part in product.parts)


def test_a_published_optimum_is_proven():
    result = solve(read(outside_data("sop/br17.10.sop")[0]))
    assert (result.status, front_of(result)) == ("optimal", [(0, 55)])


def test_files_are_known_by_their_content():
    tiny = read(FIXTURES / "tiny.alb")
    assert parse((FIXTURES / "tiny.alb").read_bytes(), ".csv").product == tiny
    for suffix in (".IN2", ".txt", ""):
        assert parse(b"3\r\n4\r\n5\r\n6\r\n1,2\r\n1,3\r\n2,3\r\n-1,-1\r\n", suffix).product == tiny
    soplib = parse(b"2\n0\t7\t\n-1\t0\t\n", ".dat").product
    assert (soplib.parts[1].after, list(soplib.changeover.time)) == (("1",), [(0, 7), (0, 0)])
    with pytest.raises(InputError, match="2 times follow it"):
        parse(b"3\n4\n5\n1,2\n", ".in2")


def test_a_disassembly_file():
    start = "<number of tasks>\n3\n<task times>\n1 4\n2 5\n3 6\n<hazardous>\n1 0\n2 1\n<Demand>\n1 500\n"
    end = "<Sequence dependencies>\n1 2 9\n<Precedence relations>\n1 3 2\n2 3 2\n<end>"
    found = parse((start + end).encode(), ".txt")
    assert [(part.required, part.revenue) for part in found.product.parts] == [(True, 0)] * 3
    assert found.notices == ("<demand> is passed over.",)
    product = parse(f"{start}<Recycling value>\n3 8\n<Cost of performing task>\n3 1.5\n{end}".encode(), ".txt").product
    assert [part.required for part in product.parts] == [False, True, False]
    assert (product.parts[2].revenue, product.parts[2].cost, product.parts[2].after_any) == (8, 1.5, (("1", "2"),))
    assert [(each.part, each.by, each.time) for each in product.obstructions] == [("2", "1", 9)]


def with_sections(text):
    return parse((FIXTURES / "tiny.alb").read_text().replace("<end>", text).encode(), ".alb")


def test_backward_setups_are_the_return_and_their_diagonal_counts():
    product = with_sections("<setup times forward>\n1,2:1\n<setup times backward>\n2,1:2\n3,3:3\n<end>").product
    assert list(product.changeover.return_time) == [(0, 0, 0), (2, 0, 0), (0, 0, 3)]
    assert solve(product, cycle_time=10).pick().loads == (4, 5, 6 + 3)
    assert solve(product, stations=1).pick().loads == (4 + 1 + 5 + 6,)


def test_an_empty_backward_section_makes_returns_free():
    forward = "<setup times forward>\n2,1:7\n"
    assert (
        list(with_sections(f"{forward}<setup times backward>\n<end>").product.changeover.return_time) == [(0, 0, 0)] * 3
    )
    assert with_sections(f"{forward}<end>").product.changeover.return_time is None
    assert with_sections("<setup times backward>\n<end>").product.format == 1


def test_the_terms_of_a_line_are_offered_and_its_answer_is_not_read():
    found = with_sections("<number of stations>\n2\n<end>\n<optimal SALBP-1 value>\n2\n")
    assert found.product == read(FIXTURES / "tiny.alb")
    assert [tip[1:] for notice in found.notices for tip in tips_of(notice)] == [("cycle_time", "10"), ("stations", "2")]
    assert found.notices[-1] == "<optimal salbp-1 value> is passed over."


@pytest.mark.parametrize("figure", ["0", "2.5", "two", "1e999", "2\n3"])
def test_a_number_of_stations_that_is_none_is_passed_over(figure):
    assert with_sections(f"<number of stations>\n{figure}\n<end>").notices[-1] == "<number of stations> is passed over."


@pytest.mark.parametrize(("example", "name"), [("phone", "P25-18"), ("pc", "P8-40")])
def test_the_examples_agree_with_their_source(example, name):
    def facts(product):
        needs = {}
        for part in sorted(product.parts, key=lambda part: int(part.id)) * len(product.parts):
            needs[part.id] = {*part.after, *(far for near in part.after for far in needs.get(near, ()))}
        return [part.time for part in product.parts], needs, set(product.obstructions)

    assert facts(read(f"example:{example}")) == facts(read(outside_data(f"dlbp/{name}.txt")[0]))
