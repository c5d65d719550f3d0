"""The search for a front of lines, for any job: annealing on the stations themselves.

A run has one goal, a number of stations and a cycle time. Its line always respects precedence, but may overload a
station or overdraw a budget, at a price that rises for as long as it does. Every feasible line on the way is offered to
an archive, from which later runs start, for their own goal or a neighbouring one.
"""

from takeapart.solvers.line.search.rounds import LineSearch

__all__ = ["LineSearch"]
