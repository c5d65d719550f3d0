"""The integer programme on OR-Tools' CP-SAT, walking the front from its richest plan by a falling time limit."""

import math
from concurrent.futures import Future, ThreadPoolExecutor, wait

from ortools.sat.python import cp_model

from takeapart.model.channels import LOSS, TIME
from takeapart.model.errors import InputError
from takeapart.model.job import Job
from takeapart.model.options import Options
from takeapart.solvers.clock import REPORT_EVERY, Clock, Outcome, Sequences
from takeapart.solvers.machine import available_cores
from takeapart.solvers.programme.formulation import EDGE, Programme, Row, Terms
from takeapart.solvers.proof.effort import UNSETTLED

# How long a stop waits for the solver, which looks up only now and then while it presolves a large programme.
PATIENCE = 0.25
# With coefficients from about 2**30 on, the presolve of OR-Tools 9.15 drops feasible plans and still claims a proof.
# It is switched off for any sum that could come near that.
LARGEST_PRESOLVED = 2**26


class _Unfinished(Exception):
    pass


class _Descent(cp_model.CpSolverSolutionCallback):
    """It runs in a thread of its own. Every solution on the way is kept, so that a run cut short has plans."""

    def __init__(self, programme: Programme, options: Options) -> None:
        super().__init__()
        self.programme, self.options = programme, options
        self.sequences: list[tuple[str, ...]] = []
        self._variables: dict[str, cp_model.IntVar] = {}
        self.points = 0
        self.stopped = self.proven = False
        self.settled: list[tuple[str, ...]] = []
        self.solver = cp_model.CpSolver()
        settings = self.solver.parameters
        # Several workers race each other, so a run that is to repeat has one.
        settings.num_workers = 1 if options.iterations is not None else options.workers or available_cores()
        settings.random_seed, settings.absolute_gap_limit = options.seed % 2**31, 0
        settings.catch_sigint_signal = False

    def on_solution_callback(self) -> None:
        self.sequences.append(self._sequence(self))

    def _sequence(self, solution: cp_model.CpSolver | cp_model.CpSolverSolutionCallback) -> tuple[str, ...]:
        taken = (pair for pair, name in self.programme.arcs.items() if solution.value(self._variables[name]))
        return self.programme.sequence(dict(taken))

    def walk(self) -> None:
        """Returns only if it has proven the whole front, and found the plans that every run finds for it."""
        model = self._model()
        points = self._points(model.clone())
        self.proven = True
        self.settled = [self._repeatable_plan(model.clone(), *point) for point in points]

    def _points(self, model: cp_model.CpModel) -> list[tuple[int, int]]:
        """The loss and the time of each point of the front."""
        loss, time = self.programme.total(LOSS), self.programme.total(TIME)
        rules, points = self.programme.rules, []
        while self._least(model, loss):
            richest = model.clone()
            self._add(richest, Row("as rich", loss, rules.walk(self.sequences[-1]).sums[LOSS]))
            self._least(richest, time)
            self.points += 1
            sums = rules.walk(self.sequences[-1]).sums
            points.append((sums[LOSS], sums[TIME]))
            if not sums[TIME]:
                break
            self._add(model, Row("faster", time, sums[TIME] - 1))
        return points

    def _repeatable_plan(self, model: cp_model.CpModel, loss: int, time: int) -> tuple[str, ...]:
        """Which of the plans that tie is found depends on a race of workers. So one worker finds the point again."""
        self._add(model, Row("as rich", self.programme.total(LOSS), loss))
        self._add(model, Row("as fast", self.programme.total(TIME), time))
        self.solver.parameters.num_workers, self.solver.parameters.random_seed = 1, 0
        if self.stopped or self.solver.solve(model) != cp_model.OPTIMAL:
            raise _Unfinished
        return self._sequence(self.solver)

    def _model(self) -> cp_model.CpModel:
        model, programme = cp_model.CpModel(), self.programme
        for name, most in programme.variables().items():
            self._go_on()
            self._variables[name] = model.new_int_var(0, most, "")
        for row in programme.rows():
            self._go_on()
            self._add(model, row)
        # The rows imply this circuit, but CP-SAT reasons far better with it.
        node = {part: number for number, part in enumerate([EDGE, *programme.parts])}
        arcs = [(node[j], node[k], self._variables[name]) for (j, k), name in programme.arcs.items()]
        loops = [(node[part], node[part], ~self._variables[name]) for part, name in programme.removed.items()]
        model.add_circuit([*arcs, *loops, (0, 0, model.new_bool_var("nothing"))])
        return model

    def _sum(self, terms: Terms) -> tuple[cp_model.LinearExpr, int]:
        """The terms over their common factor, and that factor."""
        factor = math.gcd(*terms.values()) or 1
        variables = [self._variables[name] for name in terms]
        if sum(map(abs, terms.values())) > LARGEST_PRESOLVED * factor:
            self.solver.parameters.cp_model_presolve = False
        return cp_model.LinearExpr.weighted_sum(variables, [each // factor for each in terms.values()]), factor

    def _add(self, model: cp_model.CpModel, row: Row) -> None:
        total, factor = self._sum(row.terms)
        model.add(total == row.bound if row.equal else total <= row.bound // factor)

    def _least(self, model: cp_model.CpModel, terms: Terms) -> bool:
        """Whether there is a solution. If so, the last of `sequences` is a proven best."""
        self._go_on()
        model.minimize(self._sum(terms)[0])
        status = self.solver.solve(model, self)
        if status == cp_model.MODEL_INVALID:
            raise InputError("the figures are too large for CP-SAT's sums. Round them, or use the method exact.")
        if status == cp_model.OPTIMAL:
            self.sequences.append(self._sequence(self.solver))
        elif status != cp_model.INFEASIBLE:
            raise _Unfinished
        return status == cp_model.OPTIMAL

    def _go_on(self) -> None:
        if self.stopped or self.points == self.options.iterations:
            raise _Unfinished


def run(job: Job, options: Options, clock: Clock, _warm_start: Sequences) -> Outcome:
    descent = _Descent(Programme(job), options)
    pool = ThreadPoolExecutor(2, "takeapart")
    walking = pool.submit(descent.walk)
    try:
        while not wait([walking], min(REPORT_EVERY, max(clock.left_after(0), 0))).done and not clock.over():
            clock.report("proving", descent.points)
    finally:
        descent.stopped = True
        # A stop that comes just before a solve begins is lost, so it is repeated for as long as it takes.
        pool.submit(_stop, descent.solver, walking)
        pool.shutdown(wait=False)
    error = walking.exception() if wait([walking], PATIENCE).done else _Unfinished()
    if error and not isinstance(error, _Unfinished):
        raise error
    if not error:
        return Outcome(descent.settled, True, len(descent.sequences))
    # Stopping at once needs no solver to be found.
    sequences = {*descent.sequences, *([] if job.rules.walk(job.done).problems() else [job.done])}
    message = UNSETTLED if descent.proven else f"The limit came when the {descent.points} richest plans were proven."
    return Outcome(sorted(sequences), False, len(descent.sequences), message)


def _stop(solver: cp_model.CpSolver, walking: Future[None]) -> None:
    while not walking.done():
        solver.stop_search()
        wait([walking], REPORT_EVERY)
