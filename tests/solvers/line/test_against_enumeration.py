"""Each bound and proof for lines, called directly, and the whole solver, against naive enumeration.

LINE_QUESTIONS=5000 in the environment makes a long run of it.
"""

import os
from functools import cache

import pytest

from takeapart import Product, solve
from takeapart.model.numbers import millionths
from takeapart.model.result import exact_bound
from takeapart.solvers.clock import Clock
from takeapart.solvers.line import notices
from takeapart.solvers.line.causes import plain_cause
from takeapart.solvers.line.ceiling import find_ceiling, least_figures
from takeapart.solvers.line.proof import LineProof
from takeapart.solvers.line.scope import Scope
from takeapart.solvers.line.standing import Point, Standing, least_loss
from takeapart.solvers.proof.effort import Effort
from tests.support import naive
from tests.support.lines import line_job, line_question, true_front

COUNT = int(os.environ.get("LINE_QUESTIONS", 120))


@cache
def question(seed):
    data, keywords = line_question(seed)
    if seed % 5 == 0:
        # Towards the textbook problem, which has a solver of its own.
        keywords["complete"] = True
        for change in (data.get(key, {}) for key in ("changeover", "tool_change", "direction_change")):
            for key in ("cost", "uses"):
                change.pop(key, None)
    return data, keywords, true_front(data, keywords)


@pytest.mark.parametrize("work", [1e12, 0], ids=["knapsack", "rough"])
def test_the_ceiling_and_the_proof_by_themselves(work):
    proven = 0
    for seed in range(COUNT):
        data, keywords, front = question(seed)
        scope, clock = Scope(line_job(data, keywords)), Clock(None)
        truth = [Point(millionths(time), scope.rules.residual - millionths(profit)) for profit, time in front]
        if plain_cause(scope):
            assert truth == [], seed
        elif scope.outline.steps:
            standing, least = Standing(scope), least_figures(scope)
            ceiling = find_ceiling(scope, least, Effort(clock, 2**30, work))
            standing.limit(ceiling.points)
            standing.try_out(())
            # A table of a few slots forgets nearly all, and the proof must hold all the same.
            proof = LineProof(standing, least, ceiling, 1 if seed % 2 else 64, clock) if ceiling.points else None
            while True:
                assert all(least_loss(standing.bound, time) <= loss for time, loss in truth), seed
                if standing.proven:
                    break
                proof.advance(1e5)
            assert standing.front == truth, seed
            proven += 1
    assert proven > COUNT / 2


def test_the_solver_proves_the_true_front():
    for seed in range(COUNT):
        data, keywords, front = question(seed)
        result = solve(Product(**data), method=("auto", "exact")[seed % 2], **keywords)
        assert naive.points(result) == list(exact_bound(result)) == front, seed
        assert result.status == ("optimal" if front else "infeasible"), seed
        assert front or result.message.endswith("."), seed
        assert all(notice.endswith(".") for notice in notices(line_job(data, keywords)))


@pytest.mark.parametrize("effort", [{"time_limit": 0}, {"method": "search", "iterations": 1, "time_limit": 0.2}])
def test_the_bound_holds_whatever_the_status(effort):
    for seed in range(COUNT // 3):
        data, keywords, front = question(seed)
        result = solve(Product(**data), **effort, **keywords)
        bound = exact_bound(result)
        assert all(any(each.profit >= profit and each.time <= time for each in bound) for profit, time in front), seed
        assert result.status not in ("optimal", "infeasible") or naive.points(result) == front, seed
