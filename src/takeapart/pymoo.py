"""A product as a pymoo problem, with the operators of the published methods. It needs the extra `study`."""

from typing import Any

from numpy.typing import ArrayLike

from takeapart.extras import require_extra
from takeapart.model.errors import InputError, PlanError
from takeapart.model.job import make_job, with_settings
from takeapart.model.options import Options
from takeapart.model.plan import Plan
from takeapart.model.product import Product, require_product
from takeapart.solvers.infeasibility import blocked_requirement

require_extra("study", "takeapart.pymoo", "pymoo")

from takeapart.solvers.paper.nsga2.operators import (  # noqa: E402
    OrderSampling,
    PlaceMutation,
    PrecedenceCrossover,
    RouletteSelection,
    operators,
)
from takeapart.solvers.paper.nsga2.problem import JobProblem  # noqa: E402

__all__ = [
    "DisassemblyProblem",
    "OrderSampling",
    "PlaceMutation",
    "PrecedenceCrossover",
    "RouletteSelection",
    "operators",
]


class DisassemblyProblem(JobProblem):
    """The objectives are -profit and time, and the one constraint is the overdraft of the budgets.

    A solution is an order of the parts that can still come out, then a remove-or-keep flag for each.
    `what_ifs` are those of `takeapart.solve`, such as `stuck` and `within`.
    """

    def __init__(self, product: Product, **what_ifs: Any) -> None:
        require_product(product, "DisassemblyProblem")
        options = Options(**what_ifs)
        if options.asks_for_line:
            raise InputError("DisassemblyProblem is for one worker. Plan a line with takeapart.solve.")
        job = make_job(with_settings(product, options), options)
        if reason := blocked_requirement(job):
            raise PlanError(reason)
        if len(job.removable) == len(job.done):
            raise InputError("no part is left to remove, so there is nothing to search.")
        super().__init__(job)

    def front(self, solutions: ArrayLike | None) -> tuple[Plan, ...]:
        """The checked plans, by rising time, that are the best among `solutions`, such as a pymoo result's `X`."""
        return () if solutions is None else self._job.front(self._sequences(solutions))
