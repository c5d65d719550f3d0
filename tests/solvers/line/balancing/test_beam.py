"""Single passes, which no greedy line or simple bound gets ahead of."""

import random
from functools import partial
from itertools import combinations

import numpy as np
import pytest

from takeapart.solvers.line.balancing import Setups, Steps, beam
from takeapart.solvers.line.balancing.arrays import Arrays
from takeapart.solvers.line.balancing.beam import BOTH, Beam, Pass, Style
from takeapart.solvers.line.balancing.bounds import PackingBounds
from takeapart.solvers.line.balancing.graph import BACK, FRONT, Graph
from takeapart.solvers.line.balancing.question import pose
from takeapart.solvers.line.balancing.scales import scale_by_prices, scales_by_parts
from tests.support.balancing import fewest_by_enumeration, longest_load, random_steps, random_steps_with_setups, seeds


def finish(slices):
    try:
        while True:
            next(slices)
    except StopIteration as ended:
        return ended.value


def long_thin_steps(seed):
    """More steps than one word has bits, and often more candidates: a small problem with chains that take no time."""
    (times, after, _), cycle = random_steps(seed, 8)
    draw = random.Random(seed)
    for step in draw.sample(range(len(times)), 2):
        for _ in range(draw.randint(30, 45)):
            times.append(0)
            after.append(after[step])
            after[step] = [len(times) - 1]
    order = draw.sample(range(len(times)), len(times))
    return Steps([times[old] for old in order], [list(map(order.index, after[old])) for old in order]), cycle


def answers(steps, cycle, seed, width, memory=2**24):
    """From each end, at the fewest stations and at one fewer. Each line is checked, and so is each refutation."""
    graph, fewest, draw = Graph(steps), fewest_by_enumeration(steps, cycle), random.Random(seed)
    arrays = Arrays(graph)
    question = finish(pose(arrays, cycle, with_prices=seed % 2))
    for stations in (fewest, fewest - 1):
        # Without the bounds of the whole, the search itself has to refute.
        for end, asked in ((FRONT, question), (BACK, question), (BOTH, question._replace(least_stations=0))):
            style = Style(end, *(draw.choice([0, 0.1, 1]) for _ in range(4)))
            answer = finish(Pass(Beam(graph, arrays, cycle, memory, [seed]), asked, stations, width, style).run())
            assert not (answer.refuted and stations == fewest), seed
            if answer.line:
                assert len(answer.line) == stations and longest_load(steps, answer.line) <= cycle, seed
            yield answer


@pytest.mark.parametrize(
    ("make", "count"), [(random_steps, 100), (random_steps_with_setups, 100), (long_thin_steps, 8)]
)
def test_a_wide_pass_finds_a_line_or_refutes(make, count):
    for seed in seeds(count):
        assert all(answer.line or answer.refuted for answer in answers(*make(seed), seed, 4096)), seed


@pytest.mark.parametrize("make", [partial(random_steps, most=14), random_steps_with_setups])
def test_a_pass_that_is_cut_short_refutes_nothing_wrongly(make, monkeypatch):
    undecided = 0
    for seed in seeds(100):
        draw = random.Random(seed)
        for name in ("STATE_WORK", "PROOF_STATE_WORK", "MOST_ORDER_WORK", "SLICE"):
            monkeypatch.setattr(beam, name, draw.choice([3, 20, 1000]))
        cut = answers(*make(seed), seed, draw.choice([1, 2, 3, 50]), draw.choice([1, 500, 2**20]))
        undecided += sum(not (answer.line or answer.refuted) for answer in cut)
    assert undecided > 10


def test_a_step_that_fits_is_kept_back_to_bridge_a_later_setup():
    forward = [[0, 0, 9, 9], [0, 0, 0, 0], [0, 0, 0, 9], [0, 0, 9, 0]]
    steps = Steps([6, 1, 4, 4], [[], [], [0], [0]], Setups(forward, [[0] * 4] * 4))
    lines = [answer.line for answer in answers(steps, 10, 0, 100) if answer.line]
    assert len(lines) == 3 and all(line in ([[0], [2, 1, 3]], [[0], [3, 1, 2]]) for line in lines)


def test_no_load_outweighs_a_scale_and_no_bound_exceeds_the_best_packing():
    for seed in seeds(100):
        (times, _, _), cycle = random_steps(seed, 9)
        subsets = (list(each) for size in range(len(times)) for each in combinations(range(len(times)), size + 1))
        loads = np.array([np.bincount(each, minlength=len(times)) for each in subsets])
        loads = loads[loads @ times <= cycle]
        for scale in [*scales_by_parts(np.array(times), cycle), finish(scale_by_prices(np.array(times), cycle))]:
            assert (loads @ scale.weights).max() <= scale.capacity, seed
        assert PackingBounds(times).stations(cycle) <= fewest_by_enumeration(Steps(times, [[]] * len(times)), cycle)
