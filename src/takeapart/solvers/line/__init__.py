"""Lines: which steps are taken, and at which station.

1. `scope.py` bars the steps that can never fit, and `causes.py` says why, if that leaves no line.
2. Where every step is taken and only time is at stake, `balancing/` does the rest.
3. Otherwise (`selective.py`) one worker's front gives a ceiling (`ceiling.py`). A plan of it that can be packed is
   proven best (`packing.py`), and roomy lines end here, with nothing compiled.
4. `search/` finds better lines where a gap is left, while `proof/` lowers the bound. `standing.py` keeps both.
5. `ties/` evens the loads.
"""

from takeapart.solvers.line.driver import LineOutcome, plan_lines
from takeapart.solvers.line.ties import nearest
from takeapart.solvers.line.unfit import notices

__all__ = ["LineOutcome", "nearest", "notices", "plan_lines"]
