"""The decision diagram: every choice of items as a path, with one layer for each node.

A state is the set of nodes that are still open: the items that may yet be taken, and the groups that are waiting for a
member. Paths that leave the same nodes open have the same completions, so they share a state.
"""

from collections.abc import Iterator, Sequence
from functools import reduce
from operator import and_
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from takeapart.solvers.proof.knapsack.graph import Node, dependants, implied_by

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Words = NDArray[np.uint64]  # a set of nodes, as bits; or a row of them for each state
States = NDArray[np.int32]

# Where a choice is not allowed. As an index it finds the last row, in which tables hold what suits a dead end.
NOWHERE = -1


class Layer(NamedTuple):
    """For each state before a node, the state that follows if it is left, and if it is taken."""

    leave: States
    take: States


class Transitions:
    """What deciding each node of a simplified graph does to a state."""

    def __init__(self, nodes: Sequence[Node]) -> None:
        self.nodes, self._words = nodes, len(nodes) // 64 + 1
        self._later = dependants(nodes)
        implied: list[int] = []
        for number, node in enumerate(nodes):
            implied.append(implied_by(node, implied) | 1 << number if node.needs else 1 << number)
        # [node]: the nodes that close it by being left in.
        closers = list(implied)
        for number, node in enumerate(nodes):
            # A group that no open item needs is as good as met. Saying so lets more paths share a state.
            if node.is_group and not node.required:
                closers[number] |= reduce(and_, (implied[each] for each in self._later[number]))
        self._closers = np.array([self._as_words(mask) for mask in closers]).reshape(-1, self._words)
        self._required = self._as_words(sum(1 << number for number, node in enumerate(nodes) if node.required))
        self._closed_with_rivals = self._closed_without_later_rivals()
        self._factors = np.arange(1, 2 * self._words, 2, dtype=np.uint64) ** np.uint64(41) * np.uint64(2**61 - 1)

    def _as_words(self, mask: int) -> Words:
        return np.frombuffer(mask.to_bytes(8 * self._words, "little"), "<u8")

    def _closed_without(self, number: int) -> Words:
        """The nodes that are no longer open once this one is not to be had, with itself."""
        closed = np.zeros(64 * self._words, bool)
        closed[: len(self.nodes)] = self._closers[:, number // 64] & np.uint64(1 << number % 64)
        return np.packbits(closed, bitorder="little").view("<u8")

    def _closed_without_later_rivals(self) -> list[Words]:
        """[node]: the nodes that are no longer open once the rest of its family is not to be had."""
        closed = [self._as_words(0)] * len(self.nodes)
        next_of_family: dict[int, int] = {}
        for number in reversed(range(len(self.nodes))):
            if (family := self.nodes[number].family) is not None:
                if (rival := next_of_family.get(family)) is not None:
                    closed[number] = closed[rival] | self._closed_without(rival)
                next_of_family[family] = number
        return closed

    def first_states(self, barred: Flags) -> tuple[Words, States]:
        """The first layer's states, and the state of each start. `barred` says which items each start may not take."""
        rows = np.tile(self._as_words(2 ** len(self.nodes) - 1), (len(barred), 1))
        for number in np.flatnonzero(barred.any(axis=0)).tolist():
            rows[barred[:, number]] &= ~self._closed_without(number)
        possible = ~(~rows & self._required).any(axis=1)
        state_of = np.full(len(rows), NOWHERE, np.int32)
        states, state_of[possible] = self._distinct(rows[possible])
        return states, state_of

    def layers(self, states: Words) -> Iterator[Layer]:
        for number, node in enumerate(self.nodes):
            first = number // 64
            if number and number % 64 == 0:
                # All the nodes of the first word are decided, so it is dropped.
                states = states[:, 1:]
            is_open = (states[:, 0] & np.uint64(1 << number % 64)) != 0
            nothing = np.zeros(len(states), bool)

            closed = self._closed_without(number)
            may_leave = ~is_open if (closed & self._required).any() else ~nothing
            left = states.copy()
            left[is_open] &= ~closed[first:]

            closed = self._closed_with_rivals[number]
            may_take = nothing if node.is_group or (closed & self._required).any() else is_open
            met = sum(1 << each for each in self._later[number] if self.nodes[each].is_group)
            taken = states[may_take] & ~(closed | self._as_words(met | 1 << number))[first:]

            layer = Layer(*np.full((2, len(states)), NOWHERE, np.int32))
            states, following = self._distinct(np.concatenate([left[may_leave], taken]))
            layer.leave[may_leave], layer.take[may_take] = np.split(following, [len(following) - len(taken)])
            yield layer

    def _distinct(self, rows: Words) -> tuple[Words, States]:
        """The distinct rows, and where each row is among them. Two that share a hash are still told apart."""
        hashes = ((rows ^ (rows >> np.uint64(29))) * self._factors[: rows.shape[1]]).sum(axis=1)
        order = np.argsort(hashes)
        rows = rows[order]
        new = np.ones(len(rows), bool)
        new[1:] = (rows[1:] != rows[:-1]).any(axis=1)
        places = np.empty(len(rows), np.int32)
        places[order] = np.cumsum(new) - 1
        return rows[new], places


class Diagram(NamedTuple):
    """After the last layer there is one state, number 0."""

    layers: list[Layer]
    figures: Ints  # [node, channel]
    start_state: States  # [start]
    start_figures: Ints  # [start, channel]

    @property
    def states(self) -> int:
        return sum(len(layer.leave) for layer in self.layers)

    def paths(self) -> float:
        counts = np.array([1.0, 0.0])
        for layer in reversed(self.layers):
            counts = np.append(np.minimum(counts[layer.leave] + counts[layer.take], 1e100), 0)
        return float(counts[self.start_state].sum())

    def from_starts(self, starts: Ints) -> "Diagram":
        """The part of the diagram that these starts lead to."""
        if len(starts) == len(self.start_state):
            return self
        reached, start_state = np.unique(self.start_state[starts], return_inverse=True)
        layers = []
        for layer in self.layers:
            targets = np.concatenate([[NOWHERE], layer.leave[reached], layer.take[reached]])
            reached, places = np.unique(targets, return_inverse=True)
            reached = reached[1:]
            layers.append(Layer(*(places[1:] - 1).astype(np.int32).reshape(2, -1)))
        return Diagram(layers, self.figures, start_state.astype(np.int32), self.start_figures[starts])
