"""The proof for products without changeovers. Order does not matter there, so the front is that of a knapsack.

1. `items.py` states the job as items and groups, and `splitting.py` rids them of loops.
2. `diagram.py` decides the items one by one. Choices that leave the same items open share a state, and in a good
   order (`orders.py`) there are few states, however many parts could come out at once.
3. `labels.py` carries totals through the diagram. It drops a label only if another in its state is as good, or if
   `bounds.py` shows that each of its completions is above all ceilings.
4. `front.py` raises the ceilings until no point that would improve the front lies above them.

It needs NumPy alone, so nothing is compiled.
"""

from takeapart.solvers.proof.knapsack.choices import Choices, Starts, free_start
from takeapart.solvers.proof.knapsack.driver import prove, solve_knapsack
from takeapart.solvers.proof.knapsack.graph import Node, bits_of, useful
from takeapart.solvers.proof.knapsack.items import Items
from takeapart.solvers.proof.knapsack.splitting import split, without_loops

__all__ = [
    "Choices",
    "Items",
    "Node",
    "Starts",
    "bits_of",
    "free_start",
    "prove",
    "solve_knapsack",
    "split",
    "useful",
    "without_loops",
]
