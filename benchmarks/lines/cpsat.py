"""CP-SAT as a peer, on two threads: a variable for each task and station, and a circuit where there are setups."""

import math
import time
from typing import NamedTuple

from ortools.sat.python import cp_model

from benchmarks.lines.instances import Answer, Case, Graph
from benchmarks.scoring import Points
from takeapart import Product
from takeapart.model.channels import LOSS, TIME
from takeapart.model.evaluation import Evaluator
from takeapart.model.numbers import SCALE, millionths

THREADS = 2

weighted_sum = cp_model.LinearExpr.weighted_sum


def balance(graph: Graph, case: Case, time_limit: float, seed: int) -> Answer:
    """The time that it takes to build the model counts."""
    began, model = time.perf_counter(), cp_model.CpModel()
    if case.stations:
        least = max(*graph.times, math.ceil(sum(graph.times) / case.stations))
        # Filling one station after another wastes less than the longest task at each.
        most = least + max(graph.times)
        goal = model.new_int_var(least, most, "")
        _assign(model, graph, case.stations, most, goal)
    else:
        cycle = case.cycle_time
        start = _first_fit(graph, cycle)
        most = max(start) + 1
        goal = model.new_int_var(math.ceil(sum(graph.times) / cycle), most, "")
        stations = _assign(model, graph, most, cycle, cycle)
        for station, tail, hint in zip(stations, _stations_up_to(graph.reversed(), cycle), start, strict=True):
            model.add(goal >= station + tail)
            model.add_hint(station, hint)
        if graph.forward:
            _sequence(model, graph, stations, cycle)
    model.minimize(goal)
    solver, status = _solve(model, began + time_limit, seed)
    value = solver.value(goal) if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else None
    return Answer(value, round(solver.best_objective_bound), status == cp_model.OPTIMAL, time.perf_counter() - began)


def _solve(model: cp_model.CpModel, deadline: float, seed: int) -> tuple[cp_model.CpSolver, object]:
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.random_seed = THREADS, seed
    solver.parameters.max_time_in_seconds = max(deadline - time.perf_counter(), 0)
    return solver, solver.solve(model)


def _stations_up_to(graph: Graph, cycle: int) -> list[int]:
    """For each task, the stations that it and all its predecessors fill."""
    earlier: dict[int, set[int]] = {}
    for task in graph.in_order():
        earlier[task] = {task}.union(*(earlier[each] for each in graph.after[task]))
    return [max(math.ceil(sum(graph.times[each] for each in earlier[task]) / cycle), 1) for task in graph.tasks]


def _first_fit(graph: Graph, cycle: int) -> list[int]:
    """A line to start from: the station of each task, from 0."""
    stations: list[list[int]] = [[] for _ in graph.tasks]
    station_of = [0] * len(graph.times)
    for task in graph.in_order():
        number = max((station_of[each] for each in graph.after[task]), default=0)
        while stations[number] and graph.load([*stations[number], task]) > cycle:
            number += 1
        stations[number].append(task)
        station_of[task] = number
    return station_of


def _assign(
    model: cp_model.CpModel, graph: Graph, count: int, longest: int, cycle: int | cp_model.IntVar
) -> list[cp_model.IntVar]:
    """The station of each task, from 0. A task gets no variable for a station that is too early or too late for it."""
    heads, tails = _stations_up_to(graph, longest), _stations_up_to(graph.reversed(), longest)
    stations, loads = [], [([], []) for _ in range(count)]
    for task, length in enumerate(graph.with_least_setups()):
        window = range(heads[task] - 1, count - tails[task] + 1)
        chosen = [model.new_bool_var("") for _ in window]
        model.add_exactly_one(chosen)
        stations.append(model.new_int_var(window[0], window[-1], ""))
        model.add(stations[task] == weighted_sum(chosen, list(window)))
        for station, variable in zip(window, chosen, strict=True):
            loads[station][0].append(variable)
            loads[station][1].append(length)
    for variables, lengths in loads:
        model.add(weighted_sum(variables, lengths) <= cycle)
    for task in graph.tasks:
        for earlier in graph.after[task]:
            model.add(stations[earlier] <= stations[task])
    return stations


def _sequence(model: cp_model.CpModel, graph: Graph, stations: list[cp_model.IntVar], cycle: int) -> None:
    """The tasks of each station are one route from a depot. Each task knows the first of its route, for the return."""
    starts = [model.new_int_var(0, cycle - length, "") for length in graph.times]
    firsts = [model.new_int_var(0, len(starts) - 1, "") for _ in starts]
    depot, arcs, openings = len(starts), [], []
    for task, length in enumerate(graph.times):
        opens, closes = model.new_bool_var(""), model.new_bool_var("")
        arcs += [(depot, task, opens), (task, depot, closes)]
        openings.append(model.new_optional_fixed_size_interval_var(stations[task], 1, opens, ""))
        model.add(firsts[task] == task).only_enforce_if(opens)
        model.add_element(firsts[task], graph.backward[task], back := model.new_int_var(0, cycle, ""))
        model.add(starts[task] + length + back <= cycle).only_enforce_if(closes)
        for other in graph.tasks:
            if other in graph.after[task]:
                ended = cycle * stations[other] + starts[other] + graph.times[other]
                model.add(ended <= cycle * stations[task] + starts[task])
            elif other != task and (lead := length + graph.forward[task][other]) + graph.times[other] <= cycle:
                arcs.append((task, other, follows := model.new_bool_var("")))
                model.add(starts[other] >= starts[task] + lead).only_enforce_if(follows)
                model.add(stations[other] == stations[task]).only_enforce_if(follows)
                model.add(firsts[other] == firsts[task]).only_enforce_if(follows)
    # The depot has to be node 0.
    model.add_multiple_circuit([((i + 1) % (depot + 1), (j + 1) % (depot + 1), taken) for i, j, taken in arcs])
    model.add_no_overlap(openings)


class Front(NamedTuple):
    points: Points
    proven: Points  # those that are the richest for their number of stations
    tried: int  # numbers of stations
    seconds: float


def is_plain(product: Product, cycle_time: int) -> bool:
    """Whether `front` is exact: parts have only times, values and predecessors, and each fits one worker."""
    rules = Evaluator(product)
    changes = any(each.matrix or each.tool_change or each.direction_change for each in rules.channels)
    others = product.format > 1 or product.resources or any(rules.groups) or any(rules.delays)
    return not changes and not others and max(rules.channels[TIME].own) <= millionths(cycle_time)


def front(product: Product, cycle_time: int, time_limit: float, seed: int) -> Front:
    """The richest line for each number of stations, until no more can be earned. They share the time evenly."""
    began, rules, cycle = time.perf_counter(), Evaluator(product), millionths(cycle_time)
    # With room for everything in one station, the richest plan tells where the front ends.
    most, work, _ = _richest(rules, 1, sum(rules.channels[TIME].own), math.inf, seed)
    expected = math.ceil(work / cycle) + 1
    points, proven, count, best = [], [], 0, -math.inf
    while best < most and (left := began + time_limit - time.perf_counter()) > 0:
        deadline = time.perf_counter() + left / max(expected - count + 1, 1)
        profit, _, is_proven = _richest(rules, count, cycle, deadline, seed)
        if profit > best:
            best = profit
            points.append((profit / SCALE, count * cycle_time))
        if is_proven:
            proven.append((profit / SCALE, count * cycle_time))
        count += 1
    return Front(points, proven, count, time.perf_counter() - began)


def _richest(rules: Evaluator, count: int, cycle: int, deadline: float, seed: int) -> tuple[float, int, bool]:
    """Its profit, its work and whether it is proven. `done[part][k]` says that a part is out after k stations."""
    model, losses, times = cp_model.CpModel(), rules.channels[LOSS].own, rules.channels[TIME].own
    done = [[model.new_constant(0), *(model.new_bool_var("") for _ in range(count))] for _ in times]
    loss_unit, time_unit = math.gcd(*losses) or 1, math.gcd(*times) or 1
    for station in range(1, count + 1):
        for part, by in enumerate(done):
            model.add_implication(by[station - 1], by[station])
            for earlier in rules.after[part]:
                model.add_implication(by[station], done[earlier][station])
        here = [by[station] - by[station - 1] for by in done]
        model.add(weighted_sum(here, [each // time_unit for each in times]) <= cycle // time_unit)
    out = [by[-1] for by in done]
    for part in rules.required:
        model.add(out[part] == 1)
    model.minimize(weighted_sum(out, [each // loss_unit for each in losses]))
    solver, status = _solve(model, deadline, seed)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return -math.inf, 0, status == cp_model.INFEASIBLE
    taken = [part for part, variable in enumerate(out) if solver.value(variable)]
    profit = rules.residual - sum(losses[part] for part in taken)
    return profit, sum(times[part] for part in taken), status == cp_model.OPTIMAL
