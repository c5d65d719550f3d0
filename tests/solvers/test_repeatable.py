"""A proven result has the same steps on every run, however it came about."""

import math
from random import Random

import pytest

from takeapart import Product, generate, solve, write
from takeapart.model.job import Job
from takeapart.solvers import auto
from takeapart.solvers.clock import Clock
from takeapart.solvers.proof.allowance import Allowance
from takeapart.solvers.proof.effort import SECOND, UNSETTLED, Effort, OutOfTime
from takeapart.solvers.search import repeatable
from tests.support.processes import python
from tests.support.products import nested_product, small_product, what_ifs

STEPS = """
import sys, takeapart
for path in sys.argv[1:]:
    for method in ("auto", "cpsat"):
        result = takeapart.solve(takeapart.read(path), method=method)
        print(result.status, [plan.sequence for plan in result.plans])
"""


def full_of_ties(seed, size, matrix=True):
    random = Random(seed)
    parts = [
        {
            "id": f"p{number}",
            "time": random.randint(1, 2),
            "revenue": random.randint(0, 2),
            "tool": random.choice("ab"),
            "after": [f"p{random.randrange(number)}"] if number and random.random() < 0.5 else [],
            "uses": {"effort": random.randint(0, 1)},
        }
        for number in range(size)
    ]
    changes = {"changeover": {"time": [[random.randint(0, 1) for _ in parts] for _ in parts]}} if matrix else {}
    return Product(parts=parts, resources={"effort": size // 3}, tool_change={"time": 1}, **changes)


def steps(product, **keywords):
    result = solve(product, **keywords)
    assert result.status == "optimal", result.message
    return [plan.sequence for plan in result.plans]


def test_the_proof_over_subsets_ignores_what_the_search_has_found():
    for seed in range(8):
        product = full_of_ties(seed, 12)
        first = steps(product, workers=1)
        rough = solve(product, method="search", iterations=2, seed=9)
        assert steps(product, workers=3, seed=1, time_limit=100) == first, seed
        assert steps(product, method="exact", workers=2, seed=2, warm_start=rough) == first, seed


@pytest.mark.parametrize("make", [small_product, nested_product])
def test_so_it_does_with_ways_assemblies_and_what_ifs(make):
    for seed in range(40):
        data = make(seed)
        product, changes = Product(**data), what_ifs(data, seed)
        one, other = (solve(product, workers=count, seed=count, **changes) for count in (1, 2))
        assert one.plans == other.plans, seed


@pytest.mark.parametrize("method", ["auto", "search"])
def test_a_plan_at_the_ideal_point_is_the_same_whoever_met_it_first(method):
    product = full_of_ties(0, 14).replace(resources={"effort": None}, tool_change={"time": 0})
    first = steps(product, method=method, complete=True, workers=1)
    other = solve(product, method="cpsat", complete=True)
    assert [plan.sequence for plan in other.plans] != first
    assert steps(product, method=method, complete=True, workers=3, seed=5) == first
    assert steps(product, method=method, complete=True, warm_start=other) == first


def test_a_plan_that_no_run_can_be_sure_to_find_is_not_called_optimal(monkeypatch):
    monkeypatch.setattr(repeatable, "MOST_WORK", 0)
    result = solve(Product(parts=[{"id": n, "time": 1} for n in range(5)]), method="search", complete=True)
    assert (result.status, result.message, len(result.plans)) == ("feasible", UNSETTLED, 1)


def cut_short(monkeypatch, times):
    """The next tries of a proof for lists meet the time limit, as on a busy machine."""
    real, left = Effort.foresee_no_front, [times]

    def foresee(effort, work):
        left[0] -= 1
        if left[0] >= 0:
            raise OutOfTime("too slow")
        real(effort, work)

    monkeypatch.setattr(Effort, "foresee_no_front", foresee)


def test_a_proof_for_lists_that_is_overtaken_still_gives_the_steps(monkeypatch):
    product = full_of_ties(1, 12, matrix=False)
    first = steps(product)
    cut_short(monkeypatch, 1)
    assert steps(product) == first
    cut_short(monkeypatch, math.inf)
    result = solve(product)
    assert (result.status, result.message) == ("feasible", UNSETTLED)
    assert [plan.sequence for plan in result.plans] != first


def test_the_job_alone_decides_which_proof_it_is_left_to(monkeypatch):
    narrow, wide = Job(full_of_ties(1, 12, matrix=False)), Job(generate(100, kind="tooled"))
    assert Allowance(narrow, Clock(0), has_changes=False).covers(SECOND)
    assert not Allowance(narrow, Clock(None), has_changes=False).covers(2 * SECOND)
    monkeypatch.delattr("takeapart.solvers.compiled.packing.pack")
    assert Allowance(wide, Clock(0), has_changes=False).covers(100 * SECOND)


def test_a_proof_that_the_job_is_not_worth_leaves_the_steps_to_the_next(monkeypatch):
    monkeypatch.setattr(auto.Allowance, "covers", lambda *_: False)
    product = full_of_ties(1, 12, matrix=False)
    assert steps(product, workers=1, time_limit=100) == steps(product, workers=2, seed=3)


def test_cpsat_ignores_its_workers_and_its_seed():
    product = full_of_ties(2, 8)
    assert steps(product, method="cpsat", workers=1) == steps(product, method="cpsat", workers=4, seed=7)


def test_the_order_of_a_set_of_strings_decides_nothing(here):
    products = [Product(**nested_product(seed)) for seed in range(3, 9)] + [full_of_ties(3, 7, matrix=False)]
    paths = [f"{number}.json" for number in range(len(products))]
    for product, path in zip(products, paths, strict=True):
        write(product, path)
    one, other = (python(STEPS, *paths, env={"PYTHONHASHSEED": seed}).stdout for seed in "12")
    assert one == other
    assert one.count("optimal") > 8
