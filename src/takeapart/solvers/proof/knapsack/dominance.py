"""Which rows of totals no other row of their state beats."""

import numpy as np

from takeapart.model.channels import FIRST_RESOURCE, LOSS, TIME
from takeapart.solvers.proof.knapsack.diagram import Flags, Ints, States

# Keys that are made of two numbers stay below this.
LARGEST_KEY = 2**62


def unbeaten(states: States, totals: Ints) -> Ints:
    """The places in `totals` [channel, label] to keep, by state and time. Of equal labels, one is kept.

    With several budgets, only labels that use the same of all but the first are compared. Keeping more is never wrong.
    """
    if not len(states):
        return np.zeros(0, np.int64)
    if len(totals) > FIRST_RESOURCE:
        return _unbeaten_with_budgets(states, totals)
    key = _joined(states.astype(np.int64), totals[TIME])
    order = np.argsort(key, kind="stable")
    loss = _joined(-states[order].astype(np.int64), totals[LOSS, order])
    order = order[np.append(True, loss[1:] < np.minimum.accumulate(loss)[:-1])]
    # Of those left with one state and time, the last has the least loss.
    kept: Ints = order[np.append(key[order[1:]] != key[order[:-1]], True)]
    return kept


def _joined(major: Ints, minor: Ints) -> Ints:
    """One number that sorts like each pair."""
    low = int(minor.min())
    span = int(minor.max()) - low + 1
    if span * (int(np.abs(major).max()) + 1) < LARGEST_KEY:
        return major * span + (minor - low)
    return major * len(minor) + _ranks(minor)


def _ranks(values: Ints) -> Ints:
    return np.unique(values, return_inverse=True)[1].astype(np.int64)


def _unbeaten_with_budgets(states: States, totals: Ints) -> Ints:
    """Divide and conquer on the rank of use: a lower rank and a higher one part company at exactly one bit."""
    kind = states.astype(np.int64)
    for uses in totals[FIRST_RESOURCE + 1 :]:
        kind = _ranks(_joined(kind, uses))
    order = np.lexsort((totals[FIRST_RESOURCE], totals[LOSS], _joined(kind, totals[TIME])))
    kind, loss, use = kind[order], _ranks(totals[LOSS, order]), _ranks(totals[FIRST_RESOURCE, order])
    everyone = np.ones(len(order), bool)
    beaten = _beaten_in_blocks(_joined(kind, use), loss, everyone, everyone)
    for bit in range(int(use.max()).bit_length()):
        higher = (use >> bit & 1) == 1
        beaten |= _beaten_in_blocks(_joined(kind, use >> bit + 1), loss, ~higher, higher)
    return order[~beaten]


def _beaten_in_blocks(block: Ints, loss: Ints, may_beat: Flags, may_lose: Flags) -> Flags:
    """Whether an earlier label of the same block has no more loss. Losses are ranks."""
    order = np.argsort(block, kind="stable")
    # Each block lies wholly below those before it, so that a running minimum starts afresh.
    floor = -np.cumsum(np.diff(block[order], prepend=0) != 0, dtype=np.int64) * (len(loss) + 1)
    least = np.minimum.accumulate(floor + np.where(may_beat, loss, len(loss))[order])
    beaten = np.zeros(len(loss), bool)
    beaten[order[1:]] = least[:-1] <= (floor + loss[order])[1:]
    return beaten & may_lose
