"""`takeapart export`."""

from pathlib import Path
from typing import Annotated

import typer

from takeapart.cli import flags, reading
from takeapart.cli.streams import complain, notify, tell
from takeapart.model.errors import InputError


def export(
    product: flags.ProductArgument,
    out: Annotated[Path, typer.Option(metavar="FILE", help="The .lp or .mps file to write.", show_default=False)],
    within: flags.Within = None,
    require: flags.Require = None,
    complete: flags.Complete = False,
    stuck: flags.Stuck = None,
    missing: flags.Missing = None,
    done: flags.Done = None,
    budget: flags.Budget = None,
    tool_change: flags.ToolChange = None,
    direction_change: flags.DirectionChange = None,
    column: reading.Column = None,
    sheet: reading.Sheet = None,
    links: reading.Links = None,
    flat: reading.Flat = False,
    encoding: reading.Encoding = None,
    times: reading.Times = None,
    time_unit: reading.TimeUnit = None,
) -> None:
    """Write the integer programme whose optimum is the most profit within a time."""
    options = flags.make_options(
        within=within,
        require=require,
        complete=complete,
        stuck=stuck,
        missing=missing,
        done=done,
        budget=budget,
        tool_change=tool_change,
        direction_change=direction_change,
    )
    how = reading.read_options(column, sheet, links, flat, encoding, times, time_unit)

    from takeapart.formats.files import check_target, write_whole
    from takeapart.formats.sources import locate
    from takeapart.model.job import make_job
    from takeapart.model.product import caveat_of
    from takeapart.solvers.infeasibility import blocked_requirement
    from takeapart.solvers.programme.formulation import Programme
    from takeapart.solvers.programme.lp_and_mps import PROGRAMME_LINES

    check_target(out, PROGRAMME_LINES, [locate(product), *how.paths()])
    found = flags.load_product(product, options, how)
    loaded, options = found.product, found.without_untimed(options)
    if caveat := caveat_of(loaded):
        notify([caveat])
    try:
        job = make_job(loaded, options)
    except InputError as error:
        raise flags.as_flags(error) from None
    if reason := blocked_requirement(job):
        complain(reason)
        raise typer.Exit(1)
    write_whole(out, "\n".join(PROGRAMME_LINES[out.suffix.lower()](Programme(job))) + "\n")
    tell(f"Wrote {out}")
    if out.suffix.lower() == ".mps":
        tell("It is a minimisation: the optimum is minus the profit.")
