"""A result as one HTML file that needs no network. Its templates, style sheet and scripts lie beside this file.

The workbench shows a front with the same sections, style sheet and scripts.
"""

from collections.abc import Iterable
from importlib.resources import files

from jinja2 import Environment, FunctionLoader, StrictUndefined

from takeapart.model.numbers import plain
from takeapart.model.result import Result, Status
from takeapart.report.page.content import page_content
from takeapart.report.page.thinning import shown_rows
from takeapart.report.summary import headline, message_of, what_ifs

_STYLES = ("page", "line")
_SCRIPTS = (
    *("tools", "words", "plans", "chart", "graph", "tree", "details", "sheet"),
    *("timeline", "worker"),
    *("loads", "stations", "line"),
    "selection",
)

VERDICTS: dict[Status, tuple[str, str]] = {
    "optimal": ("Proven optimal", "No plan shown can be beaten: none earns more in the same time."),
    "feasible": ("Best found, not proven", "Every plan shown keeps to the rules given, but better ones may exist."),
    "infeasible": ("No plan exists", "It is proven that the requirements cannot all be met."),
    "unknown": ("No plan found", "One may still exist: allow the search more time."),
}


def result_html(result: Result, chosen: int | None) -> str:
    return render(
        "report/page/page.html",
        result=result,
        headline=headline(result),
        verdict=VERDICTS[result.status],
        what_ifs=list(what_ifs(result, by_name=True)),
        message=message_of(result),
        chosen=chosen,
        plan=None if chosen is None else result.plans[chosen],
        content=None if chosen is None else page_content(result, shown_rows(result.plans, chosen), chosen),
    )


def render(template: str, styles: Iterable[str] = (), scripts: Iterable[str] = (), **values: object) -> str:
    """A page with the report's style sheet and scripts, and after them its own. Paths start at the package."""
    environment = Environment(
        loader=FunctionLoader(_source), autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "ensure_ascii": False}
    environment.filters["plain"] = plain
    style = "\n".join(map(_source, [*(f"report/page/{name}.css" for name in _STYLES), *styles]))
    script = "\n".join(map(_source, [*(f"report/page/{name}.js" for name in _SCRIPTS), *scripts]))
    return environment.get_template(template).render(style=style, script=script, **values)


def _source(path: str) -> str:
    return files("takeapart").joinpath(path).read_text(encoding="utf-8")
