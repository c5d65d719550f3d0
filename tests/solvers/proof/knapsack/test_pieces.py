"""Pieces of the knapsack proof against naive versions."""

from random import Random

import numpy as np
import pytest

from takeapart.solvers.clock import Clock
from takeapart.solvers.proof.effort import Effort
from takeapart.solvers.proof.knapsack.diagram import Diagram, Transitions
from takeapart.solvers.proof.knapsack.dominance import unbeaten
from takeapart.solvers.proof.knapsack.graph import Node
from takeapart.solvers.proof.knapsack.orders import candidate_orders
from takeapart.solvers.proof.knapsack.splitting import strong_components


@pytest.mark.parametrize("channels", [2, 3, 4])
@pytest.mark.parametrize("scale", [1, 2**58])
def test_the_unbeaten_labels(channels, scale):
    random = np.random.default_rng(channels)
    for count in range(60):
        states = random.integers(3, size=count).astype(np.int32)
        totals = random.integers(-4, 5, size=(channels, count)) * scale
        labels = [(state, *row) for state, row in zip(states.tolist(), totals.T.tolist(), strict=True)]

        def beats(one, other):
            # Further budgets are only compared for equality.
            alike = one[0] == other[0] and one[4:] == other[4:]
            return alike and one != other and all(a <= b for a, b in zip(one, other, strict=True))

        expected = {label for label in labels if not any(beats(other, label) for other in labels)}
        assert sorted(labels[place] for place in unbeaten(states, totals)) == sorted(expected)


def test_strong_components_are_the_nodes_that_reach_each_other():
    random = Random(0)
    for _ in range(200):
        nodes = [Node(tuple(random.sample(range(9), random.randint(0, 2)))) for _ in range(9)]
        reached = [{number, *node.needs} for number, node in enumerate(nodes)]
        for _ in range(4):
            reached = [set().union(*(reached[other] for other in each)) for each in reached]
        earlier = set()
        for component in strong_components(nodes):
            assert set(component) == {other for other in reached[component[0]] if component[0] in reached[other]}
            earlier.update(component)
            assert reached[component[0]] <= earlier
        assert len(earlier) == 9


def test_every_order_puts_needs_first():
    random = Random(0)
    for size in range(60):
        nodes = [Node(tuple(random.sample(range(number), min(number, random.randint(0, 3))))) for number in range(size)]
        for order in candidate_orders(nodes, Effort(Clock(None), 0)):
            assert sorted(order) == list(range(size))
            assert all(order.index(need) < order.index(number) for number in order for need in nodes[number].needs)


def test_many_labels_do_not_overflow_a_default_integer_of_32_bits(monkeypatch):
    cumsum = np.cumsum
    monkeypatch.setattr(np, "cumsum", lambda values, dtype=np.int32: cumsum(values, dtype=dtype))
    # Each is alone in its state, so none is beaten. The square of their count is above 2**31.
    states = np.arange(70_000, dtype=np.int32)
    assert len(unbeaten(states, np.zeros((3, len(states)), np.int64))) == len(states)


def test_a_large_family_takes_no_more_work_than_is_counted(monkeypatch):
    calls, closed_without = [], Transitions._closed_without
    monkeypatch.setattr(Transitions, "_closed_without", lambda *given: calls.append(1) or closed_without(*given))
    transitions = Transitions([Node((), family=0)] * 100)
    states, start_state = transitions.first_states(np.zeros((1, 100), bool))
    diagram = Diagram(list(transitions.layers(states)), None, start_state, None)
    assert diagram.paths() == 101
    assert len(calls) < 200
