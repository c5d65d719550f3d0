import pytest

from takeapart import InputError, read, solve
from takeapart.formats.sources import parse
from tests.support.products import FIXTURES, front_of, outside_data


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
