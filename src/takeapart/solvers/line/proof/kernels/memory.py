"""The lines so far that the proof has been at.

Two of them have the same completions if they hold the same steps, their open stations begin and end with the same kinds
of step and have as many workers, and these have the same number or lie past every fixed one. If the earlier has used no
more stations, load, variance, loss and resources, each completion does as well after it. All of those have been dealt
with by then, since the search goes depth first.

The table is a cache: what is forgotten costs time and nothing else.
"""

import numpy as np

from takeapart.solvers.compiled.jit import inner, signed
from takeapart.solvers.line.proof.kernels.arrays import (
    FIRST,
    KIND,
    LAST,
    NONE,
    NUMBER,
    SPREAD,
    SQUARES,
    STORED,
    USED,
    WORKERS,
    Path,
    Problem,
)

# A row holds the steps; then workers, number and kinds; then stations, variance, squares and sums.
# It is empty if it has no workers.
KEY_COLUMNS, LABEL_COLUMNS = 2, 2
# So many slots in a row are tried.
PROBES = 6


@inner
def _mixed(hashed: np.uint64, word: int) -> np.uint64:
    hashed = (hashed ^ np.uint64(word)) * np.uint64(0x9E3779B97F4A7C15)
    return hashed ^ (hashed >> np.uint64(31))


@inner
def is_remembered(problem: Problem, path: Path, depth: int) -> bool:
    """Whether as good a line has been met. If not, this one is stored."""
    frame, table, words = path.frames[depth], path.table, len(path.taken)
    place = min(frame[NUMBER], problem.last_fixed + 1)
    if frame[FIRST] != NONE:
        place += (problem.steps[frame[FIRST], KIND] + 1 << 20) + (problem.steps[frame[LAST], KIND] << 40)
    hashed = _mixed(np.uint64(frame[WORKERS]), place)
    for word in path.taken:
        hashed = _mixed(hashed, word)
    home = signed(_mixed(hashed, 0) >> np.uint64(1)) % (len(table) - PROBES)
    label, sums, slot = words + KEY_COLUMNS, frame[SQUARES:], home
    for probe in range(home, home + PROBES):
        row = table[probe]
        if row[words] == 0:
            slot = probe
            break
        same = row[words] == frame[WORKERS] and row[words + 1] == place
        for word in range(words):
            same = same and row[word] == path.taken[word]
        if same:
            better = row[label] <= frame[USED] and row[label + 1] <= frame[SPREAD]
            worse = row[label] >= frame[USED] and row[label + 1] >= frame[SPREAD]
            for column in range(len(sums)):
                better = better and row[label + LABEL_COLUMNS + column] <= sums[column]
                worse = worse and row[label + LABEL_COLUMNS + column] >= sums[column]
            if better:
                return True
            if worse:
                slot = probe
                break
    row = table[slot]
    for word in range(words):
        row[word] = path.taken[word]
    row[words], row[words + 1], row[label], row[label + 1] = frame[WORKERS], place, frame[USED], frame[SPREAD]
    for column in range(len(sums)):
        row[label + LABEL_COLUMNS + column] = sums[column]
    path.status[STORED] += 1
    return False
