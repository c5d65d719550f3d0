"""Choosing among lines that tie in profit and time: the most even one, or the one nearest to an earlier line."""

from takeapart.solvers.line.ties.evening import even_loads, is_hard_to_even
from takeapart.solvers.line.ties.nearness import at_home, nearest

__all__ = ["at_home", "even_loads", "is_hard_to_even", "nearest"]
