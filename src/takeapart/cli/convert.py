"""`takeapart convert`."""

from pathlib import Path
from typing import Annotated

import typer

from takeapart.cli import flags, reading
from takeapart.cli.streams import tell


def convert(
    source: Annotated[str, typer.Argument(metavar="SOURCE", help="A product in any format, or example:NAME.")],
    target: Annotated[Path, typer.Argument(metavar="TARGET", help="The .json, .xlsx or .csv file to write.")],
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
    """Write a product in another format. Nothing is lost, or nothing is written."""
    from takeapart.formats.sources import locate
    from takeapart.formats.targets import write_product

    options = flags.make_options(budget=budget, tool_change=tool_change, direction_change=direction_change)
    how = reading.read_options(column, sheet, links, flat, encoding, times, time_unit)
    write_product(flags.load_product(source, options, how).timed_product(), target, [locate(source), *how.paths()])
    tell(f"Wrote {target}")
