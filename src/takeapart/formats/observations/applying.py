"""Measured times in place of those that a product came with."""

from takeapart.formats.observations.measuring import Measured, measure, place_of
from takeapart.formats.reading import Reading, ReadOptions
from takeapart.formats.tables.cells.time_units import length_of, time_unit_of
from takeapart.model.errors import InputError, Mend, Message, Problem, inside, listing, quote
from takeapart.model.parts import Part, step_name
from takeapart.model.ways import removals

_UNITS = {"s": "seconds", "min": "minutes", "h": "hours"}


def with_times(reading: Reading, options: ReadOptions) -> Reading:
    """Each step that the log of `options.times` has observed gets its time from there, and is no longer untimed."""
    if options.times is None:
        return reading
    product = reading.product
    steps, unit, notices = measure(product, options.times, options.encoding)
    if unit and not product.time_unit and _has_times(reading):
        raise InputError(Problem(place_of(options.times), _no_unit(unit)))
    try:
        product = product.replace(parts=[_timed(part, steps) for part in product.parts], time_unit=unit)
    except InputError as error:
        raise inside(place_of(options.times), error) from None
    untimed = tuple(step for step in reading.untimed if step not in steps)
    columns = (*reading.columns, (place_of(options.times), _in_words(steps))) if steps else reading.columns
    return reading._replace(product=product, notices=(*reading.notices, *notices), columns=columns, untimed=untimed)


def _in_words(steps: dict[str, Measured]) -> str:
    """How the figures were arrived at, for `takeapart check`."""
    words = f"time = the mean of the observations, for {listing(steps)}"
    if repeated := [step for step, measured in steps.items() if measured.spread is not None]:
        words += "; spread = their sample deviation" + (f", for {listing(repeated)}" * (len(repeated) < len(steps)))
    return words


def _has_times(reading: Reading) -> bool:
    """Whether any figure of the product would be misread if it took the log's unit."""
    product, changeover = reading.product, reading.product.changeover
    steps = [step.figures for step in removals(product.parts) if step.name not in reading.untimed]
    others = [product.tool_change.time, product.direction_change.time, changeover.time, changeover.return_time]
    return bool(steps or product.obstructions or any(others))


def _no_unit(unit: str) -> Message:
    """The likeliest unit is the log's own."""
    own = time_unit_of(unit) or unit
    units = dict.fromkeys([own, *_UNITS] if length_of(own) else [own])
    mends = (Mend(f"The product's times are in {_UNITS.get(each, each)}", {"time_unit": each}) for each in units)
    return Message(f"its times are in {quote(unit)}, and the product's have no unit, so they cannot be mixed.", *mends)


def _timed(part: Part, steps: dict[str, Measured]) -> Part:
    if not part.ways:
        return part.replace(**_figures(steps[part.id])) if part.id in steps else part
    observed = {name: steps[step] for name in part.ways if (step := step_name(part.id, name)) in steps}
    ways = {name: part.ways[name].replace(**_figures(measured)) for name, measured in observed.items()}
    return part.replace(ways={**part.ways, **ways})


def _figures(measured: Measured) -> dict[str, object]:
    """One observation says nothing of the spread, which then stays as it was."""
    return {"time": measured.time} if measured.spread is None else {"time": measured.time, "spread": measured.spread}
