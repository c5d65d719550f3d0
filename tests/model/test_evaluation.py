from decimal import Decimal, localcontext
from random import Random

import pytest

from takeapart import InputError, Part, PlanError, Product, evaluate
from tests.support import naive
from tests.support.products import random_order, small_product


def test_totals_equal_the_naive_ones():
    for seed in range(300):
        data = small_product(seed)
        data["resources"] = dict.fromkeys(data["resources"])
        sequence = random_order(data, Random(seed))
        while sequence and seed % 2 and not any(p["id"] == sequence[-1] and "required" in p for p in data["parts"]):
            sequence.pop()
        plan = evaluate(Product(**data), sequence)
        assert plan.exact == naive.totals(data, sequence), seed
        assert [step.end for step in plan.steps] == [
            float(naive.totals(data, sequence[: count + 1])[1]) for count in range(len(sequence))
        ]


def test_steps_tell_changeovers_from_delays(drill):
    steps = evaluate(drill, ["screws", "case", "motor", "cell"]).steps
    assert [(s.part, s.start, s.changeover, s.delay, s.delayed_by, s.time, s.profit) for s in steps] == [
        ("screws", 0, 0, 0, (), 20, 0.4),
        ("case", 20, 3, 0, (), 6, 0.8),
        ("motor", 29, 3, 7, ("cell",), 30, 9.2),
        ("cell", 69, 3, 0, (), 8, 8.7),
    ]
    assert steps[2].destination == "reuse"


@pytest.mark.parametrize(
    ("sequence", "rule"),
    [
        (["case", "cell"], '"case" must come after "screws".'),
        (["cell"], '"cell" must come after "case" or "hatch".'),
        (["hatch"], '"cell" is required but not removed.'),
        (["hatch", "cell", "hatch"], '"hatch" is removed twice.'),
    ],
)
def test_a_broken_rule_is_named(drill, sequence, rule):
    with pytest.raises(PlanError) as caught:
        evaluate(drill, sequence)
    assert caught.value.problems == (rule,)


def test_a_budget_counts_changeovers(drill):
    with pytest.raises(PlanError, match='use 1 of "energy", over its budget of 0'):
        evaluate(drill.replace(resources={"energy": 0}), ["hatch", "cell"])


def test_an_unknown_id_gets_a_suggestion(drill):
    with pytest.raises(InputError, match='Did you mean "screws"'):
        evaluate(drill, ["scerws"])


def test_decimals_are_exact_whatever_the_callers_context():
    parts = [Part(id=name, time=use, uses={"x": use}) for name, use in (("a", 0.1), ("b", 0.2))]
    with localcontext(prec=2):
        product = Product(parts=[*parts, Part(id="c", time=1234.567891)], resources={"x": 0.3})
        assert evaluate(product, ["a", "b", "c"]).exact == (0, Decimal("1234.867891"), {"x": Decimal("0.3")})


def test_a_part_that_stays_in_still_obstructs():
    parts = [Part(id="a", time=1), Part(id="b", time=1)]
    product = Product(parts=parts, obstructions=[{"part": "a", "by": "b", "time": 2}] * 2)
    assert (evaluate(product, ["a"]).time, evaluate(product, ["b", "a"]).time) == (5, 2)
