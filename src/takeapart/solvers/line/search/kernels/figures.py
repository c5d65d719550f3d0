"""A line's job as arrays, which every annealer reads and none changes. All amounts are millionths."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from takeapart.solvers.compiled.jit import Ints, inner, signed

# Arrays of records, and one of their elements. Kernels take few arrays, since each one makes compiling slower.
Records = NDArray[Any]
Record = Any

NEEDS = 0  # step -> its needs. A need is met by any one of its members, and most have just one.
MEMBERS = 1  # need -> steps
SERVES = 2  # step -> the needs that it is a member of
BLOCKED_BY = 3  # step -> the parts that obstruct it
BLOCKS = 4  # step -> the steps that its part obstructs
RIVALS = 5  # step -> the other ways of its part
MATES = 6  # step -> some steps that cost little changeover beside it

# The `fixed` of a step that any station may take, and the `plane` of a channel that has no matrix.
NONE = -1


def record(whole: str, real: str = "") -> np.dtype[Any]:
    """A type of record, from the names of its whole and its real numbers."""
    fields = [(name, np.int64) for name in whole.split()] + [(name, np.float64) for name in real.split()]
    return np.dtype((np.record, fields), align=True)


# `holder` is the part that it is inside. `long` says that it may need several workers, and `margin` is that of the step
# alone. `spares` is the sum of the delays that its part causes. A variance can pass 64 bits, so it is kept in two
# pieces, each of which adds up without rounding.
STEP = record("part holder tool direction time opening fixed required long margin spares", "variance_high variance_low")
# What a change of tool and of direction adds, and the matrices between neighbours and for the return.
CHANNEL = record("limit changes tool direction plane return_plane")


class Figures(NamedTuple):
    """Steps are numbered in an order that respects precedence. The number `size` stands for no step."""

    size: int
    steps: Records  # [step]: STEP
    own: Ints  # [step, channel]
    channels: Records  # [channel]: CHANNEL
    matrices: Ints  # [plane, part, part]
    first: NDArray[np.uint32]  # [node, relation]: where its entries start; the next node's are where they end
    other: Ints  # [entry]
    detail: Ints  # [entry]: an obstruction's delay; for `SERVES`, the step that has the need
    quantile: float
    required: int  # how many parts
    pinned: int  # no step is fixed beyond this many stations
    paced: bool  # whether the cycle time is given. A line is then measured by its stations, else by its largest load.
    horizon: int  # the most that a line may measure


@inner
def entries(first: NDArray[np.uint32], relation: int, node: int) -> range:
    return range(signed(first[node, relation]), signed(first[node + 1, relation]))


@inner
def changeover(figures: Figures, channel: int, step: int, following: int, returning: bool) -> int:
    costs, first, second = figures.channels[channel], figures.steps[step], figures.steps[following]
    added = costs.tool * (first.tool != second.tool) + costs.direction * (first.direction != second.direction)
    plane = costs.return_plane if returning else costs.plane
    if plane != NONE:
        added += figures.matrices[plane, first.part, second.part]
    return signed(added)
