"""Remarks on a run that is valid, but probably not what its user meant."""

from collections.abc import Iterator
from decimal import Decimal

from takeapart.model.errors import InputError
from takeapart.model.job import make_job, with_settings
from takeapart.model.line_job import make_line_job
from takeapart.model.options import Options
from takeapart.model.parts import best_value
from takeapart.model.product import Product
from takeapart.model.ways import removals


def hints(product: Product, options: Options) -> Iterator[str]:
    if not earns_or_requires(product, options):
        yield (
            "no part has revenue and none is required, so the best plan is to remove nothing. "
            "Use --complete to take everything apart, or --require ID to reach one part."
        )
    if options.asks_for_line:
        yield from _line_notices(product, options)


def _line_notices(product: Product, options: Options) -> list[str]:
    """Nothing for a question that is wrong: solving refuses that, and says why."""
    from takeapart.solvers.line import notices  # it needs NumPy

    try:
        return notices(make_line_job(make_job(with_settings(product, options), options), options))
    except InputError:
        return []


def earns_or_requires(product: Product, options: Options) -> bool:
    """Where this is False, removing nothing is certainly the whole front."""
    if options.complete or options.require or options.done or any(part.required for part in product.parts):
        return True
    for step in removals(product.parts):
        part = step.figures
        if part.best_revenue > 0 or part.residual < 0 or part.cost < 0 or best_value(part.whole or Decimal(0)) > 0:
            return True
    if product.tool_change.cost < 0 or product.direction_change.cost < 0:
        return True
    costs = product.changeover.cost
    return costs is not None and min(map(min, costs.rows)) < 0
