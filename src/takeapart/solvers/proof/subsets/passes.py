"""The three passes of the proof, as generators that pause after each slice of work and keep to a memory ceiling."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from takeapart.model.channels import LOSS, TIME
from takeapart.solvers.compiled.instance import INSIDE, Instance
from takeapart.solvers.compiled.jit import Floats, Ints, Parts
from takeapart.solvers.compiled.loading import Call
from takeapart.solvers.proof.subsets.kernels.bounding import MARGIN, Bounds, Sums, bound, largest_totals, new_sums
from takeapart.solvers.proof.subsets.kernels.labelling import (
    ENDS,
    HIGH,
    NEXT,
    NONE,
    PARENT,
    PART,
    SET,
    TRIED,
    USED,
    WORK,
    Labels,
    extend,
)
from takeapart.solvers.proof.subsets.kernels.listing import (
    SETS,
    STEPS,
    Frontier,
    Layer,
    expand,
    first_frontier,
    new_marks,
)

# The work of one slice in each pass: about two milliseconds.
LISTED_WORDS, BOUNDED_SUMS, LABEL_WORK = 150_000, 800_000, 600_000
# What a slice costs in Python alone, so that thousands of tiny layers are paced as well.
LAYERS_PER_SLICE = 20
STEP_BYTES, OPENING_BYTES, SET_BYTES, SUM_BYTES = 14, 8, 5, 4
# Fewer weighted sums than this prune too little for the third pass to end.
FEWEST_SUMS = 8
# The share of the states that counts as reached from the start: the first layers are small, and no bound prunes there.
HEAD_START = 0.02
# Steps and labels are numbered in 32 bits.
MOST_IN_LAYER = 2**30


class OutOfRoom(Exception):
    """The proof needs more memory, states or work than it may."""


class Passes:
    def __init__(self, instance: Instance, memory: int) -> None:
        self.instance = instance
        self.room = self._room_after_listing = memory
        self.largest = largest_totals(instance)
        self._openings = bool(instance.first[INSIDE, 0] != instance.first[INSIDE, -1])
        self._step_bytes = STEP_BYTES + (OPENING_BYTES if self._openings else 0)
        self.layers: list[Layer] = []
        self.bounds: list[Bounds] = []
        self.states = self.tried = 0
        self._trail: list[NDArray[np.int32]] = []  # for each layer of labels, their PARENT and PART
        self._found = np.zeros((0, 4), np.int64)  # loss, time, layer and label of the best plans

    def _take(self, size: int) -> None:
        self.room -= size
        if self.room < 0:
            raise OutOfRoom

    def most_states(self) -> int:
        return self.room // (self._step_bytes + SUM_BYTES * FEWEST_SUMS)

    def release(self) -> None:
        """Gives back all memory but that of the plans found."""
        self.layers, self.bounds = [], []

    def list_states(self, most: float) -> Iterator[None]:
        frontier, marks = first_frontier(self.instance), new_marks(self.instance)
        width = frontier.rows.shape[1]
        while sets := int(frontier.tally[SETS]):
            steps = int(frontier.tally[STEPS])
            if steps > MOST_IN_LAYER:
                raise OutOfRoom
            slots = 2 << steps.bit_length()
            spare = self.room - self._step_bytes * steps - SET_BYTES * sets - 4 * slots - 8 * width * sets
            # The bounds must fit later on. Of the rows, only those that get used take memory.
            if min(spare, self.room - SUM_BYTES * FEWEST_SUMS * self.states) < 0 or self.states > most:
                raise OutOfRoom
            rows = np.empty((min(steps, spare // (8 * width)), width), np.int64)
            following = Frontier(rows, np.zeros(slots, np.uint32), np.zeros(2, np.int64))
            layer, done = _new_layer(sets, steps, self._openings), 0
            while True:
                done = expand(self.instance, marks, frontier, layer, following, done, LISTED_WORDS // width)
                if done < 0:
                    raise OutOfRoom
                if done == sets:
                    break
                yield
            self.layers.append(layer)
            self.states += int(layer.first[-1])
            self._take(self._step_bytes * int(layer.first[-1]) + SET_BYTES * sets)
            frontier = following
            if len(self.layers) % LAYERS_PER_SLICE == 0:
                yield
        self._room_after_listing = self.room

    def restart(self) -> None:
        """Forgets the bounds and the labels."""
        self.bounds, self._trail, self._found, self.room = [], [], self._found[:0], self._room_after_listing

    def sums_that_fit(self) -> int:
        """A fifth of the room stays free for the first labels; the later ones get that of the bounds passed."""
        return int(0.8 * self.room) // (SUM_BYTES * (self.states + 5 * len(self.instance.change)))

    def bound_states(self, weights: Floats) -> Iterator[None]:
        self._take(SUM_BYTES * len(weights) * (self.states + len(self.instance.change)))
        self.sums = new_sums(self.instance, weights, self.largest)
        self.bounds = [np.empty((layer.first[-1], len(weights)), np.int32) for layer in self.layers]
        chunk = BOUNDED_SUMS // max(len(weights), 32)
        for depth in reversed(range(len(self.layers) - 1)):
            arrays = (self.layers[depth], self.layers[depth + 1], self.bounds[depth + 1], self.bounds[depth])
            steps = len(self.bounds[depth])
            for low in range(0, steps, chunk):
                bound(self.instance, self.sums, *arrays, low, min(low + chunk, steps))
                if low or depth % LAYERS_PER_SLICE == 0:
                    yield

    def label_states(self, times: Ints, losses: Ints, pace: float) -> Iterator[None]:
        """Finds a plan for each point of the true front. The known front of `times` and `losses` makes that quick.

        It gives up once its work is above `pace` for each state reached, so weak bounds show in the first layers.
        """
        work, reached = 0, 1 + HEAD_START * self.states
        corners = self._corners(times, losses)
        labels = self._new_labels(1, 1)
        labels.head[0], labels.totals[0], labels.links[0], labels.tally[USED] = 0, 0, 0, 1
        labels.links[0, [PART, NEXT, HIGH, ENDS]] = (
            self.instance.size,
            NONE,
            len(corners) - 1,
            self.layers[0].complete[0],
        )
        self._collect(labels, times, losses)
        for depth in range(len(self.layers) - 1):
            layers = self.layers[depth], self.layers[depth + 1]
            children = self._new_labels(len(layers[1].complete), int(labels.tally[USED]))
            reached += len(self.bounds[depth])
            while True:
                extend(self.instance, self.sums, corners, layers, self.bounds[depth], labels, children, LABEL_WORK)
                if work + children.tally[WORK] > pace * reached:
                    raise OutOfRoom
                if children.tally[SET] == len(labels.head):
                    break
                if children.tally[USED] + self.instance.size >= len(children.links):
                    children = self._grown(children)
                yield
            self.tried += int(children.tally[TRIED])
            work += int(children.tally[WORK])
            self.room += self.bounds[depth].nbytes + _size_of(labels)
            self.bounds[depth] = self.bounds[-1]
            labels = children
            self._collect(labels, times, losses)
            if depth % LAYERS_PER_SLICE == 0:
                yield

    def _corners(self, times: Ints, losses: Ints) -> Bounds:
        """The known points, with one corner before the first, one between each two, and one after the last."""
        corners = np.tile(np.minimum(self.instance.limit, self.largest), (2 * len(times) + 1, 1))
        on, between = corners[1::2], corners[::2]
        on[:, TIME], on[:, LOSS] = times, losses
        between[:-1, TIME], between[1:, LOSS] = times - 1, losses - 1
        sums: Floats = np.einsum("rc,cs->rs", corners.astype(float), self.sums.weights)
        return np.ceil(sums + MARGIN).astype(np.int32)

    def _new_labels(self, sets: int, expected: int) -> Labels:
        rows, channels = expected + expected // 2 + 2 * self.instance.size, len(self.instance.limit)
        self._take(4 * sets + rows * (8 * channels + 4 * (ENDS + 1)))
        if rows > MOST_IN_LAYER:
            raise OutOfRoom
        return Labels(
            head=np.full(sets, NONE, np.int32),
            totals=np.empty((rows, channels), np.int64),
            links=np.empty((rows, ENDS + 1), np.int32),
            tally=np.array([0, NONE, 0, NONE, 0, 0], np.int64),
            pending=np.full(self.instance.size, NONE, np.int32),
        )

    def _grown(self, labels: Labels) -> Labels:
        used = int(labels.tally[USED])
        larger = self._new_labels(0, len(labels.links))
        larger.totals[:used], larger.links[:used] = labels.totals[:used], labels.links[:used]
        self.room += labels.totals.nbytes + labels.links.nbytes
        return labels._replace(totals=larger.totals, links=larger.links)

    def _collect(self, labels: Labels, times: Ints, losses: Ints) -> None:
        used = labels.tally[USED]
        self._trail.append(labels.links[:used, [PARENT, PART]])
        self._take(self._trail[-1].nbytes)
        loss, time = labels.totals[:used, LOSS], labels.totals[:used, TIME]
        known_losses = np.concatenate([[np.iinfo(np.int64).max], losses])
        as_fast, faster = (known_losses[times.searchsorted(time, side)] for side in ("right", "left"))
        rows = np.flatnonzero((labels.links[:used, ENDS] != 0) & (loss <= as_fast) & (loss < faster))
        if len(rows):
            # Of plans that tie, the first is kept. A label's row differs from run to run; its state and totals do not.
            rows = rows[np.lexsort((*labels.totals[rows].T, labels.links[rows, PART], labels.links[rows, ENDS]))]
            depth = np.full(len(rows), len(self._trail) - 1)
            found = np.concatenate([self._found, np.column_stack([loss[rows], time[rows], depth, rows])])
            found = found[np.lexsort((found[:, LOSS], found[:, TIME]))]
            self._found = found[np.append(True, found[1:, LOSS] < np.minimum.accumulate(found[:-1, LOSS]))]

    def steps_found(self) -> int:
        """The steps in all of the plans found."""
        return int(self._found[:, 2].sum())

    def plans(self) -> list[Parts]:
        """The plans found so far that the known front does not beat."""
        lengths, labels = self._found[:, 2], self._found[:, 3].copy()
        parts = np.zeros((len(lengths), lengths.max(initial=0)), np.uint16)
        for depth in range(parts.shape[1], 0, -1):
            reaching = lengths >= depth
            labels[reaching], parts[reaching, depth - 1] = self._trail[depth][labels[reaching]].T
        return [row[:length] for row, length in zip(parts, lengths, strict=True)]


def _new_layer(sets: int, steps: int, openings: bool) -> Layer:
    part, target, delay = np.empty(steps, np.uint16), np.empty(steps, np.uint32), np.empty(steps, np.int64)
    opening = np.empty(steps if openings else 0, np.int64)
    return Layer(np.zeros(sets, np.uint8), np.zeros(sets + 1, np.uint32), part, target, delay, opening)


def _size_of(labels: Labels) -> int:
    return labels.head.nbytes + labels.totals.nbytes + labels.links.nbytes


def kernel_calls(instance: Instance) -> list[Call]:
    """Each kernel with arguments of the right types."""
    frontier, layer, bounds = first_frontier(instance), _new_layer(1, 1, False), np.zeros((2, 2), np.int32)
    sums = Sums(np.zeros((2, 2)), bounds, bounds, bounds)
    labels = Labels(bounds[0], np.zeros((2, 2), np.int64), bounds, np.zeros(1, np.int64), bounds[0])
    return [
        (expand, (instance, new_marks(instance), frontier, layer, frontier, 0, 0)),
        (bound, (instance, sums, layer, layer, bounds, bounds, 0, 0)),
        (extend, (instance, sums, bounds, (layer, layer), bounds, labels, labels, 0)),
    ]
