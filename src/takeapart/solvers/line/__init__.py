"""Lines: which steps are taken, and at which station."""

from takeapart.solvers.line.driver import LineOutcome, plan_lines

__all__ = ["LineOutcome", "plan_lines"]
