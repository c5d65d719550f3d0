"""Simple assembly line balancing: every step is taken, in whole-number times, under plain precedence, with or
without setups between the steps of a station.

Both problems come down to one question: do so many stations suffice at such a cycle time? A greedy line (`greedy.py`)
that meets a simple bound (`bounds.py`) settles easy cases in plain Python. The rest go to a beam search over the sets
of steps that are left, station by station (`beam.py`), which is run ever wider (`lanes.py`). It branches, bounds and
remembers as Sewell and Jacobson (2012) do, so a beam that dropped nothing and found no line is a proof.
The rules that leave loads out, and their conditions, are in `kernels/loads.py`.
"""

from takeapart.solvers.line.balancing.driver import Balance, fewest_stations, shortest_cycle
from takeapart.solvers.line.balancing.graph import Setups, Steps

__all__ = ["Balance", "Setups", "Steps", "fewest_stations", "shortest_cycle"]
