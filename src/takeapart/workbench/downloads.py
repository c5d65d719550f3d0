"""The files that the page offers."""

from takeapart.formats.targets import PRODUCT_WRITERS
from takeapart.model.job import with_settings
from takeapart.model.options import Options
from takeapart.model.product import Product
from takeapart.report.output import RESULT_WRITERS
from takeapart.workbench.bench.measured import whole_log
from takeapart.workbench.state import State
from takeapart.workbench.template import template_xlsx


def download(state: State, what: str, suffix: str) -> bytes | str | None:
    """None if there is no such thing, or not yet."""
    reading = state.basis and state.basis.preview.reading
    if (what, suffix) == ("template", ".xlsx"):
        return template_xlsx()
    if (what, suffix) == ("times", ".csv") and reading:
        return whole_log(state)
    if what == "product" and suffix in PRODUCT_WRITERS and reading:
        return PRODUCT_WRITERS[suffix](_with_fixed_steps(reading.timed_product(), state))
    if what == "result" and suffix in RESULT_WRITERS and state.settled:
        return RESULT_WRITERS[suffix](state.settled.result, state.chosen)
    return None


def _with_fixed_steps(product: Product, state: State) -> Product:
    """A step that was moved by hand is required at its station."""
    fixed = {part: station for part, station in state.stated.at.items() if part in state.line.fixed}
    if not fixed:
        return product
    product = with_settings(product, Options(stations=max(fixed.values()), at=fixed))
    return product.replace(parts=[part.replace(required=True) if part.id in fixed else part for part in product.parts])
