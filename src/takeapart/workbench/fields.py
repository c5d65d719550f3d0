"""The fields of the page that take a number: how each is read, and what it sets."""

from collections.abc import Callable
from decimal import Decimal

from takeapart.model.errors import InputError, quote
from takeapart.model.picking import Rule, parse_rule
from takeapart.model.product import Product
from takeapart.workbench import typed, what_ifs
from takeapart.workbench.session import Session

Reader = Callable[[str, Product], Decimal | int]

_OF_QUESTION: dict[str, Reader] = {
    "within": typed.time,
    "tool_change": typed.time,
    "direction_change": typed.time,
    "time_limit": lambda text, _: typed.in_unit(text, "s"),
}
_OF_LINE: dict[str, Reader] = {
    "cycle_time": typed.time,
    "shift_units": lambda text, _: typed.count(text),
    "shift_hours": lambda text, _: typed.in_unit(text, "h"),
    "stations": lambda text, _: typed.count(text),
    "confidence": lambda text, _: typed.confidence(text),
}


def enter(session: Session, key: str, text: str, name: str = "") -> None:
    """A blank field takes back what it said. `name` is that of a budget."""
    product, text = session.state.product, text.strip()
    if product is None:
        raise InputError("Open a parts list first.")
    try:
        if key in _OF_QUESTION:
            session.ask(**{key: _OF_QUESTION[key](text, product) if text else None})
        elif key in _OF_LINE:
            session.change(what_ifs.ask_of_line, **{key: _OF_LINE[key](text, product) if text else None})
        elif key == "budget":
            session.ask(budget={**session.state.question.budget, name: typed.amount(text) if text else None})
        elif key == "rate":
            session.pick(parse_rule(f"rate={typed.rate(text, product):.15g}") if text else Rule("profit"))
        else:
            raise InputError(f"{quote(key)} cannot be set here.")
    except InputError as error:
        # The page shows it at its field, so it needs no place.
        raise InputError(*(problem.message for problem in error.problems)) from None
