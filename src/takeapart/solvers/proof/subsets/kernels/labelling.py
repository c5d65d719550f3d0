"""The third pass, forwards: the beginnings of plans that could still lead to a point on or beyond the known front.

A corner is a point that would just equal or improve that front. A label lives while some corner passes all its bounds,
and no other label of its state is as good in every channel.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from takeapart.model.channels import LOSS, TIME
from takeapart.solvers.compiled.instance import Instance, changeover, copy, fits
from takeapart.solvers.compiled.jit import Ints, inner, kernel, signed, unsigned
from takeapart.solvers.proof.subsets.kernels.bounding import Bounds, Sums, round_down
from takeapart.solvers.proof.subsets.kernels.listing import Layer

# The columns of `Labels.links`. A label's corners are within LOW..HIGH, and those of its children are among them.
PARENT, PART, NEXT, LOW, HIGH, ENDS = range(6)
# The entries of `Labels.tally`: the rows in use, the first free one among them, the set and label being extended,
# the candidates tried, and the work spent.
USED, FREE, SET, LABEL, TRIED, WORK = range(6)
NONE = -1


class Labels(NamedTuple):
    """The labels of one layer, as a linked list for each set."""

    head: NDArray[np.int32]  # [set]
    totals: Ints  # [label, channel]
    links: NDArray[np.int32]  # [label, column]. ENDS is 1 + its set if it is a plan; else, and in a free row, 0
    tally: Ints
    pending: NDArray[np.int32]  # [step of the set being extended]: the list of its state


@inner
def _nearest_corner(corners: Bounds, values: Bounds, start: int, stop: int, way: int) -> int:
    """The first corner from `start` up to `stop` that passes every bound; else `stop`."""
    failed, count = 0, len(values)
    for corner in range(start, stop, way):
        # The sum that ruled out the last corner most often rules out this one.
        row = corners[unsigned(corner)]
        if values[unsigned(failed)] > row[unsigned(failed)]:
            continue
        worst = np.int32(0)
        for each in range(count):
            worst = max(worst, np.int32(values[each] - row[each]))
        if worst == 0:
            return corner
        failed = 0
        while values[unsigned(failed)] - row[unsigned(failed)] != worst:
            failed += 1
    return stop


@inner
def _survives(labels: Labels, state: int, totals: Ints) -> bool:
    """Whether no label of the state is as good as `totals`. Frees those that `totals` is as good as."""
    previous, label = NONE, signed(labels.pending[state])
    while label != NONE:
        held, following = labels.totals[unsigned(label)], signed(labels.links[unsigned(label), NEXT])
        better = worse = False
        for channel in range(len(totals)):
            better |= totals[channel] < held[channel]
            worse |= totals[channel] > held[channel]
        labels.tally[WORK] += 1
        if not better:
            return False
        if worse:
            previous = label
        else:
            if previous == NONE:
                labels.pending[state] = following
            else:
                labels.links[previous, NEXT] = following
            labels.links[label, NEXT], labels.links[label, ENDS], labels.tally[FREE] = labels.tally[FREE], 0, label
        label = following
    return True


@inner
def _new_row(labels: Labels) -> int:
    row = labels.tally[FREE]
    if row == NONE:
        labels.tally[USED] += 1
        return labels.tally[USED] - 1
    labels.tally[FREE] = labels.links[row, NEXT]
    return row


@inner
def _file_pending(layer: Layer, number: int, labels: Labels) -> None:
    """Moves the labels made from a set into the lists of the sets that they reach."""
    for step in range(layer.first[number], layer.first[number + 1]):
        state = step - layer.first[number]
        label, labels.pending[state] = labels.pending[state], NONE
        while label != NONE:
            following = labels.links[label, NEXT]
            labels.links[label, NEXT], labels.head[layer.target[step]] = labels.head[layer.target[step]], label
            label = following


@kernel
def extend(
    instance: Instance,
    sums: Sums,
    corners: Bounds,
    layers: tuple[Layer, Layer],
    bounds: Bounds,
    labels: Labels,
    children: Labels,
    work: int,
) -> None:
    """Extends `labels` by one step into `children`, until the layer ends, `work` is spent or the rows may run out."""
    layer, later = layers
    tally, base, values = children.tally, sums.spare[0], sums.spare[1]
    totals = children.totals[-1]
    work += tally[WORK]
    while tally[SET] < len(labels.head) and tally[WORK] < work and tally[USED] + instance.size < len(children.links):
        number = tally[SET]
        label = labels.head[number] if tally[LABEL] == NONE else tally[LABEL]
        tally[WORK] += 1
        if label == NONE:
            tally[SET] += 1
            continue
        held, last = labels.totals[label], labels.links[label, PART]
        for each in range(len(base)):
            total = 0.0
            for channel in range(len(held)):
                total += sums.weights[channel, each] * held[channel]
            base[each] = round_down(total)
        for step in range(layer.first[number], layer.first[number + 1]):
            part = layer.part[step]
            row = changeover(instance, last, part)
            change, rest = sums.change[row], bounds[step]
            for each in range(len(base)):
                values[each] = base[each] + change[each] + rest[each]
            tally[TRIED] += 1
            tally[WORK] += 16
            end = signed(labels.links[label, HIGH])
            low = _nearest_corner(corners, values, signed(labels.links[label, LOW]), end + 1, signed(1))
            if low > end:
                continue
            for channel in range(len(held)):
                totals[channel] = held[channel] + instance.own[part, channel] + instance.change[row, channel]
            totals[TIME] += layer.delay[step]
            totals[LOSS] += layer.opening[step] if len(layer.opening) else 0
            state = step - layer.first[number]
            if fits(instance, totals) and _survives(children, state, totals):
                child = _new_row(children)
                links = children.links[child]
                copy(totals, children.totals[child], len(totals))
                target = signed(layer.target[step])
                links[PARENT], links[PART], links[ENDS] = label, part, 1 + target if later.complete[target] else 0
                links[LOW], links[HIGH] = low, _nearest_corner(corners, values, end, low, signed(-1))
                links[NEXT], children.pending[state] = children.pending[state], child
        tally[LABEL] = labels.links[label, NEXT]
        if tally[LABEL] == NONE:
            _file_pending(layer, number, children)
            tally[SET] += 1
