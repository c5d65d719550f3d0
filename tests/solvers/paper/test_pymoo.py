import numpy as np
import pytest
from pymoo.algorithms.moo.sms import SMSEMOA
from pymoo.optimize import minimize

from takeapart import InputError, PlanError
from takeapart.pymoo import DisassemblyProblem, operators
from tests.support.products import DRILL_FRONT


def test_another_algorithm_runs_on_a_product(drill):
    problem = DisassemblyProblem(drill)
    found = minimize(problem, SMSEMOA(pop_size=30, **operators()), ("n_gen", 10), seed=1)
    assert [(plan.profit, plan.time) for plan in problem.front(found.X)] == DRILL_FRONT
    assert {(-round(loss, 6), time) for loss, time in found.F} == set(DRILL_FRONT)


def test_objectives_cover_the_steps_that_are_done(drill):
    problem = DisassemblyProblem(drill, done=["screws", "case", "motor"])
    objectives, overdraft = problem.evaluate(np.array([[0, 1, 0, 0]]))
    assert (objectives.tolist(), overdraft.tolist()) == ([[-8.7, 80]], [[0]])


def test_what_is_no_solution_never_reaches_the_kernels(drill):
    with pytest.raises(InputError, match="operators"):
        DisassemblyProblem(drill).evaluate(np.full((1, 10), 99))
    with pytest.raises(PlanError, match="stuck"):
        DisassemblyProblem(drill, stuck=["cell"])


def test_a_line_is_refused(drill):
    with pytest.raises(InputError, match="is for one worker"):
        DisassemblyProblem(drill, cycle_time=30)
