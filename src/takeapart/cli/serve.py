"""`takeapart serve`."""

import os
from typing import Annotated

import typer

from takeapart.cli import flags, reading
from takeapart.cli.running import stop_on_signal
from takeapart.cli.streams import tell
from takeapart.model.errors import InputError, Problem


def serve(
    product: Annotated[
        str | None,
        typer.Argument(metavar="[PRODUCT]", help="A product or a result. It is read again whenever it is saved."),
    ] = None,
    port: Annotated[
        int, typer.Option(metavar="N", min=0, max=65535, show_default=False, help="[default: any free port]")
    ] = 0,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the address.")] = False,
    column: reading.Column = None,
    sheet: reading.Sheet = None,
    links: reading.Links = None,
    flat: reading.Flat = False,
    encoding: reading.Encoding = None,
    times: reading.Times = None,
    time_unit: reading.TimeUnit = None,
) -> None:
    """Open the workbench in a browser: from a parts list to the last step."""
    from takeapart.formats.reading import AS_IT_IS
    from takeapart.formats.sources import locate
    from takeapart.workbench.open_file import Source
    from takeapart.workbench.saving.shelf import data_folder
    from takeapart.workbench.server import Workbench

    options = reading.read_options(column, sheet, links, flat, encoding, times, time_unit)
    if product is None and options != AS_IT_IS:
        raise InputError("the flags for reading a table need a PRODUCT to read.")
    source = None if product is None else Source(product, options=options)
    if source:
        locate(source.name)
        # What is wrong inside a file is mended with the page open, but a wrong name cannot be.
        for path in source.followed:
            if not path.is_file():
                raise InputError(Problem(str(path), "this is no ordinary file." if path.exists() else "no such file."))
    try:
        workbench = Workbench(port, data_folder())
    except InputError as error:
        raise flags.as_flags(error) from None
    with stop_on_signal() as stop:
        print(f"The workbench is at {workbench.address}", flush=True)
        tell("Leave this running while you work. Ctrl-C ends it.")
        if not no_browser:
            workbench.open_browser()
        if source:
            workbench.session.open(source)
        workbench.serve(stop)
    if workbench.session.has_compiled:
        # After Quit. A thread may still be inside the compiler, which an orderly exit would wait for or crash.
        os._exit(0)
