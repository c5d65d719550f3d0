"""The tables of the literature: every task is required, and the answer is one number."""

import math
import re
from argparse import Namespace
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from decimal import Decimal
from importlib import import_module
from multiprocessing import get_context
from statistics import median
from typing import NamedTuple

import takeapart
from benchmarks.lines.instances import Answer, Case, Graph, read_cases
from benchmarks.measuring import own_peak, print_header, print_row

TABLES = ("scholl-cycle-time", "scholl-stations", "otto-100", "otto-1000", "setups")
VARIANTS = ("shuffled", "reversed", "decimal", "ragged")
OURS = "takeapart"

# What `decimal` and `ragged` multiply every time by.
_DECIMAL_UNIT = Decimal("0.37")


class Run(NamedTuple):
    case: Case
    answer: Answer
    megabytes: float  # the peak of its process so far

    @property
    def is_reached(self) -> bool:
        return self.answer.value is not None and self.answer.value <= self.case.best_known

    def cell(self) -> str:
        value, bound, proven, seconds = self.answer
        found = "none" if value is None else value
        return f"{found}, {'proven' if proven else f'at least {bound}'}, {seconds:.2f} s"


def run_table(name: str, given: Namespace) -> Iterator[str]:
    """Prints a row for each case and seed, and then the totals. Yields every contradiction that it meets."""
    cases = [case for case in read_cases(given.data / "lines" / f"{name}.csv") if re.search(given.only, case.name)]
    runs: dict[str, list[Run]] = {solver: [] for solver in (OURS, *given.peers)}
    print_header("case", "best known", *runs)
    with ExitStack() as stack:
        # A process for each solver, so that each has its own peak of memory. Only one works at a time.
        pools = {each: stack.enter_context(ProcessPoolExecutor(1, get_context("spawn"))) for each in runs}
        for number, case in enumerate(cases[:: given.every]):
            for seed in range(given.seeds):
                solvers = list(runs) if number % given.peer_every == 0 else [OURS]
                row = {each: pools[each].submit(_run, each, case, seed, given).result() for each in solvers}
                print_row(case.name, case.best_known, *(row[each].cell() if each in row else "" for each in runs))
                yield from _contradictions(case, {solver: run.answer for solver, run in row.items()})
                for solver, run in row.items():
                    runs[solver].append(run)
    if runs[OURS]:
        _print_totals(name, runs)


def _print_totals(name: str, runs: dict[str, list[Run]]) -> None:
    shared = {run.case for solver in runs.keys() - {OURS} for run in runs[solver]}
    if 0 < len(sample := [run for run in runs[OURS] if run.case in shared]) < len(runs[OURS]):
        runs = {OURS: runs[OURS], f"{OURS}, on the peers' cases": sample} | runs
    print()
    print_header(name, "runs", "reached", "beaten", "proven", "median seconds", "seconds in all", "peak MB")
    for solver, done in runs.items():
        seconds = [run.answer.seconds for run in done]
        reached = [run for run in done if run.is_reached]
        beaten = sum(run.answer.value < run.case.best_known for run in reached)
        counts = [len(done), len(reached), beaten, sum(run.answer.proven for run in done)]
        peak = max(run.megabytes for run in done)
        print_row(solver, *counts, f"{median(seconds):.3f}", f"{sum(seconds):.0f}", f"{peak:.0f}")


def _contradictions(case: Case, answers: dict[str, Answer]) -> Iterator[str]:
    """No bound, published or found here, may lie above a line that anybody has found."""
    published = Answer(case.best_known, case.lower_bound, False, 0)
    claims = answers | {"the table": published}
    for bounder, (_, bound, _, _) in claims.items():
        for finder, (value, *_) in claims.items():
            if value is not None and value < bound:
                yield f"{case.name}: {bounder} needs at least {bound}, but {finder} has a line with {value}."


def _run(solver: str, case: Case, seed: int, given: Namespace) -> Run:
    graph = Graph.read(case.file)
    if "shuffled" in given.variants:
        graph = graph.shuffled(seed)
    if "reversed" in given.variants:
        graph = graph.reversed()
    if solver == OURS:
        answer = _balance(graph, case, seed, given)
    else:
        answer = import_module(f"benchmarks.lines.{solver}").balance(graph, case, given.peer_limit, seed)
    return Run(case, answer, own_peak())


def _balance(graph: Graph, case: Case, seed: int, given: Namespace) -> Answer:
    """takeapart sees the graph alone, with no name and no answer. Its line is worked out again from the graph."""
    unit = _DECIMAL_UNIT if {"decimal", "ragged"} & set(given.variants) else Decimal(1)
    product = graph.product(unit, ragged="ragged" in given.variants)
    line = {"stations": case.stations} if case.stations else {"cycle_time": case.cycle_time * unit}
    result = takeapart.solve(product, time_limit=given.time_limit, seed=seed, **line)
    # A line's time is stations x cycle time, of which the case gives one. An empty bound says that no line exists.
    given_factor = (case.stations or case.cycle_time) * unit
    bound = math.ceil(Decimal(str(result.bound[0].time)) / given_factor) if result.bound else math.inf
    if not result.plans:
        return Answer(None, bound, False, result.seconds)
    loads = graph.loads([list(map(int, station)) for station in result.pick().stations])
    if len(loads) > (case.stations or math.inf) or max(loads) > (case.cycle_time or math.inf):
        raise ValueError(f"{case.name}: the line does not fit: its loads are {loads}")
    value = max(loads) if case.stations else len(loads)
    is_proven = result.status == "optimal"
    return Answer(value, max(bound, value) if is_proven else bound, is_proven, result.seconds)
