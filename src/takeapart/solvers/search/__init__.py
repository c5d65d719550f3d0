"""The search: simulated annealing on all cores, which finds good plans soon and proves nothing.

Each worker holds one plan and anneals it in short runs. A run has a goal (`goals.py`): a stretch of the front to aim
at, and prices that turn time and budgets into money, so that it minimises one number. It starts from a plan found
before or from a fresh choice of parts (`choosing.py`), which with matrices a beam search may first put in order
(`beams.py`). Its schedule (`schedules.py`) sets its length, temperatures and moves. The moves (`kernels/`) keep
precedence, and may overdraw a budget at its price. Every feasible plan met on the way is offered to an archive of
unbeaten plans, which the workers share after each round (`rounds.py`) and from which later runs start.
"""

from takeapart.solvers.search.repeatable import CutShort, repeatable_plan
from takeapart.solvers.search.rounds import RunEnded, Search

__all__ = ["CutShort", "RunEnded", "Search", "repeatable_plan"]
