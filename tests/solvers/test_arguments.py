"""What callers pass in: NumPy's values, earlier results, and slips."""

import numpy as np
import pytest

from takeapart import InputError, Part, Product, evaluate, generate, indicators, solve
from takeapart.pymoo import DisassemblyProblem


def test_numpy_scalars_are_taken():
    assert generate(np.int64(5), seed=np.int64(1)) == generate(5, seed=1)
    product = Product(parts=[Part(id=np.int32(1), time=np.float64(2), required=np.True_)])
    assert solve(product, complete=np.False_).pick().sequence == ("1",)


def test_a_warm_start_may_be_none_a_result_or_a_plan(drill, drill_result):
    for start in (None, drill_result, drill_result.pick()):
        assert solve(drill, warm_start=start).status == "optimal"


def test_a_picked_time_is_rounded_like_any_other():
    assert solve(Product(parts=[Part(id="a", time=0.8, revenue=1)])).pick(within=0.1 + 0.7).sequence == ("a",)


@pytest.mark.parametrize(
    "slip",
    [
        lambda result: evaluate("example:drill", []),
        lambda result: evaluate(result.product, result.pick()),
        lambda result: solve(result.product, warm_start=3),
        lambda result: DisassemblyProblem("example:drill"),
        lambda result: indicators(result),
        lambda result: indicators([[(float("nan"), 1)]]),
    ],
)
def test_a_slip_is_an_input_error(drill_result, slip):
    with pytest.raises(InputError):
        slip(drill_result)
