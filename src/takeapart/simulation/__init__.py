"""Units running through a plan whose times vary. It takes a plan and a product, and knows no solver.

`stations` turns the plan into the `work` at each station, `flow` moves units through them, and `experiment` measures
that in batches.
"""

from takeapart.simulation.figures import Simulation
from takeapart.simulation.running import DEFAULT_UNITS, simulate, simulate_plan
from takeapart.simulation.stations import overruns

__all__ = ["DEFAULT_UNITS", "Simulation", "overruns", "simulate", "simulate_plan"]
