"""Domain-independent dynamic programming (didppy) as a peer, by complete anytime beam search on two threads.

The models follow those of Kuroiwa and Beck for the fewest stations, and of Zhang and Beck for setups. A state is the
set of tasks that are left, and what is left of the open station.
"""

import math
import time

import didppy as dp

from benchmarks.lines.instances import Answer, Case, Graph

THREADS = 2


def balance(graph: Graph, case: Case, time_limit: float, seed: int) -> Answer:
    """It makes no random choice, so the seed is not used."""
    began, operator = time.perf_counter(), dp.FOperator.Plus
    if case.stations:
        model, operator = _shortest_cycle(graph, case.stations), dp.FOperator.Max
    elif graph.forward:
        model = _fewest_stations_with_setups(graph, case.cycle_time)
    else:
        model = _fewest_stations(graph, case.cycle_time)
    left = max(began + time_limit - time.perf_counter(), 0.01)
    found = dp.CABS(model, f_operator=operator, time_limit=left, threads=THREADS, quiet=True).search()
    bound = found.cost if found.is_optimal else found.best_bound or 0
    return Answer(found.cost, bound, found.is_optimal, time.perf_counter() - began)


class _Tasks:
    """What the three models share."""

    def __init__(self, graph: Graph) -> None:
        self.model = dp.Model()
        self.kind = self.model.add_object_type(number=len(graph.times))
        self.left = self.model.add_set_var(object_type=self.kind, target=list(graph.tasks))
        self._after = self.model.add_set_table(graph.after, object_type=self.kind)

    def is_free(self, task: int) -> list[dp.Condition]:
        return [self.left.contains(task), self.left.isdisjoint(self._after[task])]

    def sum_left(self, figures: list[int]) -> dp.IntExpr:
        return self.model.add_int_table(figures)[self.left]

    def add(self, cost: dp.IntExpr, needs: list[dp.Condition], effects: list, *, forced: bool = False) -> None:
        name = str(len(self.model.get_transitions()) + len(self.model.get_transitions(forced=True)))
        self.model.add_transition(dp.Transition(name, cost=cost, preconditions=needs, effects=effects), forced=forced)

    def bound_stations(self, times: list[int], idle: dp.IntResourceVar, cycle: int) -> None:
        """By total time, by halves and by thirds."""
        halves = [2 if 2 * each > cycle else 1 if 2 * each == cycle else 0 for each in times]
        sixths = [_sixths(each, cycle) for each in times]
        self.model.add_dual_bound(math.ceil((self.sum_left(times) - idle) / cycle))
        self.model.add_dual_bound((self.sum_left(halves) + 1) // 2 - (2 * idle >= cycle).if_then_else(1, 0))
        self.model.add_dual_bound((self.sum_left(sixths) + 5) // 6 - (3 * idle >= cycle).if_then_else(1, 0))


def _sixths(time: int, cycle: int) -> int:
    if 3 * time >= 2 * cycle:
        return 6 if 3 * time > 2 * cycle else 4
    if 3 * time >= cycle:
        return 3 if 3 * time > cycle else 2
    return 0


def _fewest_stations(graph: Graph, cycle: int) -> dp.Model:
    tasks, rest = _Tasks(graph), dp.IntExpr.state_cost()
    model, left = tasks.model, tasks.left
    idle = model.add_int_resource_var(target=0, less_is_better=False)
    model.add_base_case([left.is_empty()])
    none_fits = []
    for task, length in enumerate(graph.times):
        needs = [idle >= length, *tasks.is_free(task)]
        tasks.add(rest, needs, [(left, left.remove(task)), (idle, idle - length)])
        none_fits.append(~needs[1] | ~needs[0] | ~needs[2])
    tasks.add(rest + 1, none_fits, [(idle, cycle)], forced=True)
    tasks.bound_stations(graph.times, idle, cycle)
    return model


def _shortest_cycle(graph: Graph, stations: int) -> dp.Model:
    tasks, rest = _Tasks(graph), dp.IntExpr.state_cost()
    model, left = tasks.model, tasks.left
    load = model.add_int_resource_var(target=0, less_is_better=True)
    unfilled = model.add_int_resource_var(target=stations, less_is_better=False)  # with the open one
    model.add_base_case([left.is_empty()])
    for task, length in enumerate(graph.times):
        taken = (left, left.remove(task))
        tasks.add(dp.max(rest, load + length), tasks.is_free(task), [taken, (load, load + length)])
        opening = [taken, (load, length), (unfilled, unfilled - 1)]
        tasks.add(dp.max(rest, length), [unfilled > 1, *tasks.is_free(task)], opening)
    # A dual bound is on the loads still to be raised, of which there is none once the tasks are done.
    evenly = math.ceil((tasks.sum_left(graph.times) + load) / unfilled)
    bound = dp.max(evenly, model.add_int_table(graph.times).max(left))
    model.add_dual_bound(left.is_empty().if_then_else(0, bound))
    return model


def _fewest_stations_with_setups(graph: Graph, cycle: int) -> dp.Model:
    tasks, rest = _Tasks(graph), dp.IntExpr.state_cost()
    model, left, nobody = tasks.model, tasks.left, len(graph.times)
    ends = model.add_object_type(number=nobody + 1)
    first, last = (model.add_element_var(object_type=ends, target=nobody) for _ in range(2))
    idle = model.add_int_resource_var(target=0, less_is_better=False)
    forward, backward = (
        model.add_int_table([[*row, 0] for row in rows] + [[0] * (nobody + 1)])
        for rows in (graph.forward, graph.backward)
    )
    model.add_base_case([left.is_empty(), first == nobody])
    for task, length in enumerate(graph.times):
        taken = [(left, left.remove(task)), (last, task)]
        tasks.add(rest + 1, [first == nobody, *tasks.is_free(task)], [*taken, (first, task), (idle, cycle - length)])
        needed = forward[last, task] + length
        tasks.add(rest, [first != nobody, *tasks.is_free(task), idle >= needed], [*taken, (idle, idle - needed)])
    tasks.add(rest, [first != nobody, idle >= backward[last, first]], [(first, nobody), (last, nobody), (idle, 0)])
    tasks.bound_stations(graph.with_least_setups(), idle, cycle)
    return model
