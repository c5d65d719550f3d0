"""Which parts of an end-of-life product should come out, and in what order?

The names below are the public interface. Each is imported when it is first used, so the command starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from takeapart.formats.sources import read
    from takeapart.generator import generate
    from takeapart.library import Result, read_result, solve
    from takeapart.model.description import Change, Changeover, Obstruction
    from takeapart.model.errors import InputError, InputWarning, PlanError, TakeapartError
    from takeapart.model.evaluation import evaluate
    from takeapart.model.line import Line, Station
    from takeapart.model.parts import Part, Way
    from takeapart.model.plan import Plan, Step
    from takeapart.model.product import Product
    from takeapart.report.output import write
    from takeapart.simulation import Simulation, simulate
    from takeapart.solvers.clock import Progress
    from takeapart.study.indicators import Indicators, indicators

__version__ = "0.1.0"

__all__ = [
    "Change",
    "Changeover",
    "Indicators",
    "InputError",
    "InputWarning",
    "Line",
    "Obstruction",
    "Part",
    "Plan",
    "PlanError",
    "Product",
    "Progress",
    "Result",
    "Simulation",
    "Station",
    "Step",
    "TakeapartError",
    "Way",
    "evaluate",
    "generate",
    "indicators",
    "read",
    "read_result",
    "simulate",
    "solve",
    "write",
]

_MODULE_OF = {
    "Change": "takeapart.model.description",
    "Changeover": "takeapart.model.description",
    "Indicators": "takeapart.study.indicators",
    "InputError": "takeapart.model.errors",
    "InputWarning": "takeapart.model.errors",
    "Line": "takeapart.model.line",
    "Obstruction": "takeapart.model.description",
    "Part": "takeapart.model.parts",
    "Plan": "takeapart.model.plan",
    "PlanError": "takeapart.model.errors",
    "Product": "takeapart.model.product",
    "Progress": "takeapart.solvers.clock",
    "Result": "takeapart.library",
    "Simulation": "takeapart.simulation",
    "Station": "takeapart.model.line",
    "Step": "takeapart.model.plan",
    "TakeapartError": "takeapart.model.errors",
    "Way": "takeapart.model.parts",
    "evaluate": "takeapart.model.evaluation",
    "generate": "takeapart.generator",
    "indicators": "takeapart.study.indicators",
    "read": "takeapart.formats.sources",
    "read_result": "takeapart.library",
    "simulate": "takeapart.simulation",
    "solve": "takeapart.library",
    "write": "takeapart.report.output",
}


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _MODULE_OF:
            raise AttributeError(f"module 'takeapart' has no attribute {name!r}")
        globals()[name] = found = getattr(import_module(_MODULE_OF[name]), name)
        return found
