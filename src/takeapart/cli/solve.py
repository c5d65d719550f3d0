"""`takeapart solve`."""

from contextlib import nullcontext
from typing import Annotated

import typer

from takeapart.cli import flags, reading
from takeapart.cli.running import solving_progress, stop_on_signal, without_blas
from takeapart.cli.streams import notify
from takeapart.model.errors import InputError


def solve(
    product: flags.ProductArgument,
    method: flags.Method = "auto",
    time_limit: flags.TimeLimit = None,
    iterations: flags.Iterations = None,
    seed: flags.Seed = 0,
    workers: Annotated[int | None, typer.Option(metavar="N", help="Threads. [default: all cores]")] = None,
    memory_limit: flags.MemoryLimit = None,
    require: flags.Require = None,
    complete: flags.Complete = False,
    stuck: flags.Stuck = None,
    missing: flags.Missing = None,
    done: flags.Done = None,
    within: flags.Within = None,
    budget: flags.Budget = None,
    tool_change: flags.ToolChange = None,
    direction_change: flags.DirectionChange = None,
    cycle_time: flags.CycleTime = None,
    stations: flags.Stations = None,
    at: flags.At = None,
    confidence: flags.Confidence = None,
    no_parallel: flags.NoParallel = False,
    population: Annotated[int | None, typer.Option(metavar="N", help="P of the published methods.")] = None,
    b1: Annotated[int | None, typer.Option(metavar="N", help="Scatter search: the most profitable members.")] = None,
    b2: Annotated[int | None, typer.Option(metavar="N", help="Scatter search: the fastest members.")] = None,
    b3: Annotated[int | None, typer.Option(metavar="N", help="Scatter search: the diverse members.")] = None,
    pick: flags.Pick = "profit",
    as_json: Annotated[bool, typer.Option("--json", help="Print the result file and nothing else.")] = False,
    out: flags.Out = None,
    column: reading.Column = None,
    sheet: reading.Sheet = None,
    links: reading.Links = None,
    flat: reading.Flat = False,
    encoding: reading.Encoding = None,
    times: reading.Times = None,
    time_unit: reading.TimeUnit = None,
) -> None:
    """Find the trade-off between profit and time, and the steps of one plan."""
    options = flags.make_options(
        method=method,
        time_limit=time_limit,
        iterations=iterations,
        seed=seed,
        workers=workers,
        memory_limit=memory_limit,
        require=require,
        complete=complete,
        stuck=stuck,
        missing=missing,
        done=done,
        within=within,
        budget=budget,
        tool_change=tool_change,
        direction_change=direction_change,
        cycle_time=cycle_time,
        stations=stations,
        at=at,
        confidence=confidence,
        parallel=not no_parallel,
        population=population,
        b1=b1,
        b2=b2,
        b3=b3,
    )
    how = reading.read_options(column, sheet, links, flat, encoding, times, time_unit)

    from takeapart.cli.presenting import check_delivery, deliver
    from takeapart.formats.sources import locate
    from takeapart.report.hints import hints
    from takeapart.solvers.solve import solve_with

    rule = check_delivery(pick, out or (), [locate(product), *how.paths()])
    flags.check_pick(rule, options)
    found = flags.load_product(product, options, how)
    loaded, options = found.product, found.without_untimed(options)
    notify(hints(loaded, options))
    with stop_on_signal() as stop:
        # pymoo does need SciPy.
        with solving_progress() as progress, nullcontext() if method == "nsga2" else without_blas():
            try:
                result = solve_with(loaded, options, progress=progress, stop=stop)
            except InputError as error:
                raise flags.as_flags(error) from None
        code = deliver(result, rule, out or (), as_json=as_json)
    raise typer.Exit(code)
