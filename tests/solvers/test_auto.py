"""Which proof a product gets, and what comes of it where none fits."""

import lzma
from random import Random

import pytest

from benchmarks.scoring import gap, stored_front
from takeapart import Product, read, solve
from takeapart.model.job import Job, make_job, with_settings
from takeapart.model.options import Options
from takeapart.solvers import auto
from takeapart.solvers.clock import Clock, Outcome
from takeapart.solvers.compiled.packing import pack
from takeapart.solvers.greedy import greedy_plans
from takeapart.solvers.proof.effort import SECOND, Effort
from takeapart.solvers.search import RunEnded, Search
from tests.support.processes import python
from tests.support.products import ROOT, front_of, nested_product, outside_data, what_ifs

STATUS_AND_COMPILER = """
import sys, takeapart
print(takeapart.solve(takeapart.read(sys.argv[1]), iterations=9).status, "numba" in sys.modules)
"""


def benchmark(name, folder):
    path = folder / f"{name}.json"
    path.write_bytes(lzma.decompress((ROOT / "benchmarks" / "products" / f"{name}.json.xz").read_bytes()))
    return path


def wide_list(size, parents, seed=0, **changes):
    random = Random(seed)
    parts = [
        {
            "id": number,
            "time": random.randint(1, 40),
            "revenue": random.randint(-3, 30),
            "after": random.sample(range(number), min(number, random.randint(0, parents))),
        }
        for number in range(size)
    ]
    return Product(parts=parts, **changes)


@pytest.mark.parametrize("name", ["plain-100", "plain-300", "plain-100-budget", "tooled-50", "tooled-100"])
def test_ordinary_lists_get_their_stored_fronts(name, tmp_path):
    result = solve(read(benchmark(name, tmp_path)), method="exact")
    assert result.status == "optimal"
    assert front_of(result) == stored_front(ROOT / "benchmarks" / "fronts" / f"{name}.json.xz")


@pytest.mark.filterwarnings("ignore::takeapart.InputWarning")
def test_the_disassembly_line_files_are_proven():
    for path in outside_data("dlbp/P*.txt"):
        assert solve(read(path), method="exact").status == "optimal", path.name


@pytest.mark.parametrize("name", ["plain-100-obstructions", "tooled-30"])
def test_a_list_is_answered_without_the_compiler(name, tmp_path):
    assert python(STATUS_AND_COMPILER, benchmark(name, tmp_path)).stdout == "optimal False\n"


def test_a_flat_list_equals_the_textbook_knapsack():
    product, best = wide_list(150, 0), {0: 0}
    for part in product.parts:
        for time, profit in list(best.items()):
            best[time + part.time] = max(best.get(time + part.time, -(10**9)), profit + part.revenue)
    front = []
    for time in sorted(best):
        if not front or best[time] > front[-1][0]:
            front.append((best[time], time))
    assert front_of(solve(product, method="exact")) == front


def test_a_matrix_of_zeros_is_no_changeover():
    product = wide_list(40, 1)
    result = solve(product.replace(changeover={"time": [[0] * 40] * 40}), iterations=1)
    assert (result.status, front_of(result)) == ("optimal", front_of(solve(product, iterations=1)))


def test_a_front_too_large_to_hold_is_thinned_and_not_optimal():
    parts = [{"id": power, "time": 2**power, "revenue": 2**power} for power in range(17)]
    result = solve(Product(parts=parts), method="exact")
    assert result.status == "feasible"
    assert result.message == "The front is too large to hold: these are 2,000 of the 131,072 plans found."
    assert (result.plans[0].time, result.plans[-1].time) == (0, 2**17 - 1)


def test_a_list_that_no_proof_reaches_gets_the_search():
    result = solve(wide_list(400, 3), iterations=3)
    assert result.status == "feasible"
    assert "out of reach" in result.message
    assert len(result.plans) > 50


def test_a_stop_ends_the_proof_with_the_plans_so_far(tmp_path, monkeypatch):
    monkeypatch.setattr("takeapart.solvers.clock.REPORT_EVERY", 0)
    seen = []
    product = read(benchmark("plain-300", tmp_path))
    result = solve(product, method="exact", progress=seen.append, stop=lambda: bool(seen and seen[-1].plans))
    assert (result.status, result.message) == ("feasible", "The run was stopped early.")
    assert len(result.plans) > 20


def test_figures_far_apart_are_proven():
    parts = [{"id": number, "time": 1, "revenue": 0.001 if number else 10**12} for number in range(18)]
    result = solve(Product(parts=parts), iterations=1)
    assert (result.status, len(result.plans)) == ("optimal", 19)


def test_short_plans_of_a_long_list_are_all_held():
    parts = [{"id": power, "time": 2**power, "revenue": 2**power} for power in range(10)]
    parts += [{"id": f"slow {number}", "time": 5000, "revenue": 1} for number in range(200)]
    result = solve(Product(parts=parts), within=2000, memory_limit=2, iterations=1)
    assert (result.status, len(result.plans)) == ("optimal", 1024)


def test_the_message_names_the_limit_that_the_proof_met():
    obstructions = [{"part": part, "by": by, "time": 1} for part in range(60) for by in range(part)]
    result = solve(wide_list(60, 0, obstructions=obstructions), memory_limit=1, iterations=1)
    assert (result.status, result.message) == ("feasible", "The proof does not fit the memory limit of 1 MB.")


def test_a_stop_before_the_proof_has_a_front_still_gives_plans(tmp_path):
    result = solve(read(benchmark("tooled-300", tmp_path)), stop=lambda: True)
    assert (result.status, len(result.plans) > 50) == ("feasible", True)


def test_the_greedy_plans_are_feasible():
    found = 0
    for seed in range(300):
        data = nested_product(seed)
        options = Options(**what_ifs(data, seed))
        job = make_job(with_settings(Product(**data), options), options)
        found += bool(job.front(greedy_plans(job)))
    assert found > 100


def test_a_search_keeps_the_plans_that_there_is_time_to_check(tmp_path):
    packed = pack(Job(read(benchmark("shop-1000", tmp_path))))
    with Search(packed.instance, Options(workers=1), clock := Clock(1000)) as search:
        search.advance(100_000_000)
        times, _ = search.front()
        assert search.thin() == ""
        clock.step_seconds = 1.0
        assert f"thinned from {len(times):,} plans" in search.thin()
        kept, _ = search.front()
    assert (len(kept), kept[0], kept[-1]) == (300, times[0], times[-1])


class WorkClock(Clock):
    """Time passes as the proof counts its work."""

    seconds = 0.0

    def follow(self, monkeypatch):
        spend = Effort.spend

        def spend_time(effort, work):
            self.seconds += work / SECOND
            spend(effort, work)

        monkeypatch.setattr(Effort, "spend", spend_time)
        monkeypatch.setattr(auto, "_search", lambda *_: Outcome([]))
        return self


@pytest.mark.parametrize(("limit", "proven"), [(0.35, False), (0.8, False), (1.8, True)])
def test_a_proof_leaves_half_of_the_time_unless_its_front_is_close(tmp_path, monkeypatch, limit, proven):
    job, clock = Job(read(benchmark("tooled-300", tmp_path))), WorkClock(limit).follow(monkeypatch)
    assert auto.run(job, Options(), clock, []).proven == proven
    assert (clock.seconds > limit / 2) == proven


def test_the_first_round_of_the_search_fills_the_stretches_between_closures(tmp_path):
    result = solve(read(benchmark("plain-1000", tmp_path)), method="search", iterations=1, workers=1)
    stored = stored_front(ROOT / "benchmarks" / "fronts" / "plain-1000.json.xz")
    assert gap([(plan.profit, plan.time) for plan in result.plans], stored) < 0.012


def test_a_search_that_starts_late_still_cuts_its_first_closures(tmp_path):
    packed, clock = pack(Job(read(benchmark("tooled-100", tmp_path)))), WorkClock(0.4)
    clock.seconds = 5
    with Search(packed.instance, Options(workers=1), clock) as search, pytest.raises(RunEnded):
        search.advance()
    assert not search.workers[0].goals.seeding
