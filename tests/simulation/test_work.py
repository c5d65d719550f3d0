import math

import numpy as np
import pytest

from takeapart.simulation.work import Work


def work(steps, fixed=0):
    means, deviations = np.array(steps, dtype=float).T
    return Work(1, float(fixed), (means / deviations) ** 2, deviations**2 / means, 0.0)


@pytest.mark.parametrize("variation", [1e-8, 1e-3, 0.35, 1, 3, 30])
def test_one_step_has_the_tail_of_its_gamma(variation):
    gamma = pytest.importorskip("scipy.stats").gamma(variation**-2, loc=2, scale=10 * variation**2)
    one = work([(10, 10 * variation)], fixed=2)
    for time in (1, 2, 2.01, 1000, *(12 + 10 * variation * z for z in (-9, -7.9, -2, 0, 0.5, 3, 50))):
        assert one.share_over(time) == pytest.approx(gamma.sf(time), abs=1e-5)
    for share in (0.5, 0.95):
        assert one.time_within(share) == pytest.approx(gamma.ppf(share), abs=1e-2 * variation)


def test_two_exponential_steps_have_their_closed_form():
    for time in (0.5, 4, 20):
        tail = (3 * math.exp(-time / 3) - math.exp(-time)) / 2
        assert work([(1, 1), (3, 3)]).share_over(time) == pytest.approx(tail, abs=1e-5)


@pytest.mark.parametrize("steps", [[(100, 0.01), (5, 15)], [(100, 1), (1, 10)], [(3, 2), (10, 8), (50, 5)]])
def test_the_tail_is_that_of_what_is_drawn(steps):
    mixed = work(steps, fixed=7)
    drawn = mixed.draw(np.random.default_rng(0), 200_000)
    for time in (mixed.mean - 1, mixed.mean, mixed.mean + 10):
        assert mixed.share_over(time) == pytest.approx(np.mean(drawn > time), abs=0.004)
