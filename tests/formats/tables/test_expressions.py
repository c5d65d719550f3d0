from itertools import product as choices
from random import Random

import pytest

from tests.support.tables import product_in, refusal

PARTS = {"a": "", "b": "", "c": "", "d": "", "1": "Top cover", "2": "Nut and bolt", "x, y": "", "A": ""}


def table(cell, header="after", parts=PARTS):
    rows = [f"{part}\t{name}\t1\t" for part, name in parts.items()]
    return "\n".join([f"id\tname\ttime\t{header}", *rows, 'last\t\t1\t"{}"'.format(cell.replace('"', '""'))])


def needs(*arguments):
    part = product_in(table(*arguments)).parts[-1]
    return list(part.after), [set(group) for group in part.after_any]


@pytest.mark.parametrize("cell", ["a, b", "a; b", "a b", "a and b", "a AND B", "(a & b)", "a，b", "a和b", "a, and b"])
def test_all_of_them(cell):
    assert needs(cell) == (["a", "b"], [])


@pytest.mark.parametrize(
    ("cell", "after", "groups"),
    [
        ("a or b", [], [{"a", "b"}]),
        ("a, (b or c)", ["a"], [{"b", "c"}]),
        ("(a and b) or (c and d)", [], [{"a", "c"}, {"a", "d"}, {"b", "c"}, {"b", "d"}]),
        ("top cover Nut and bolt", ["1", "2"], []),
        ('"x, y" or A', [], [{"x, y", "A"}]),
        ("1.0", ["1"], []),
        ("none", [], []),
    ],
)
def test_alternatives_names_and_quotes(cell, after, groups):
    assert needs(cell) == (after, groups)


def test_the_column_after_any_is_one_group():
    assert needs("a, b", "or_predecessors") == ([], [{"a", "b"}])


def test_groups_mean_what_the_expression_means():
    random = Random(0)

    def expression(depth):
        if not depth or random.random() < 0.2:
            return random.choice("abcd")
        return (
            "("
            + random.choice([" and ", " or "]).join(expression(depth - 1) for _ in range(random.randint(2, 3)))
            + ")"
        )

    for text in (expression(3) for _ in range(80)):
        after, groups = needs(text)
        for flags in choices((False, True), repeat=4):
            out = dict(zip("abcd", flags, strict=True))
            assert eval(text, {}, out) == (all(map(out.get, after)) and all(any(map(out.get, g)) for g in groups)), text


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("a, b or c", "is ambiguous. Use brackets"),
        ("(a or b", "never closed"),
        ("a or", 'a part is missing after "or"'),
        ("top covr", 'no part "top covr". Did you mean "Top cover"?'),
        ("1.2", "turned into a decimal"),
        ("02-Jan", "turned into a date"),
        ("(" * 5000 + "a" + ")" * 5000, "nested more than 50 deep"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals(cell, message):
    assert message in refusal(table(cell))


def test_an_expression_that_would_blow_up():
    cell = " or ".join(f"(p{n} and p{n + 1})" for n in range(0, 60, 2))
    assert "too complex" in refusal(table(cell, parts={f"p{n}": "" for n in range(60)}))


def test_slowed_by():
    found = product_in(table("a: 7; Top cover: 2,5", "slowed by")).obstructions
    assert [(each.part, each.by, each.time) for each in found] == [("last", "a", 7), ("last", "1", 2.5)]
    assert "as in" in refusal(table("a", "slowed by"))
