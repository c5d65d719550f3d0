"""`takeapart batch`."""

from __future__ import annotations

from collections import Counter, defaultdict
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from takeapart.cli import flags, reading
from takeapart.cli.advice import pass_on
from takeapart.cli.running import stop_on_signal
from takeapart.cli.streams import complain, console, tell
from takeapart.model.errors import InputError, listing

if TYPE_CHECKING:
    from takeapart.batch.summary import Row
    from takeapart.batch.units import Unit
    from takeapart.formats.reading import ReadOptions
    from takeapart.model.options import Options

# With the lines below it, the table then fits one screen.
_SHOWN_ROWS = 20


def batch(
    source: Annotated[
        str, typer.Argument(metavar="SOURCE", help="A folder of products; or one product, with --units.")
    ],
    units: Annotated[
        Path | None, typer.Option(metavar="TABLE", help="A row for each unit: unit, missing, stuck, required, done.")
    ] = None,
    out: Annotated[
        Path, typer.Option(metavar="FILE", help="The summary, .csv or .xlsx. Results go to a folder beside it.")
    ] = Path("batch.csv"),
    pick: flags.Pick = "profit",
    method: flags.Method = "auto",
    time_limit: flags.TimeLimit = None,
    iterations: flags.Iterations = None,
    seed: flags.Seed = 0,
    memory_limit: flags.MemoryLimit = None,
    require: flags.Require = None,
    complete: flags.Complete = False,
    within: flags.Within = None,
    budget: flags.Budget = None,
    tool_change: flags.ToolChange = None,
    direction_change: flags.DirectionChange = None,
    cycle_time: flags.CycleTime = None,
    stations: flags.Stations = None,
    at: flags.At = None,
    confidence: flags.Confidence = None,
    no_parallel: flags.NoParallel = False,
    workers: flags.Processes = None,
    scheduler: flags.Scheduler = None,
    column: reading.Column = None,
    sheet: reading.Sheet = None,
    links: reading.Links = None,
    flat: reading.Flat = False,
    encoding: reading.Encoding = None,
    times: reading.Times = None,
    time_unit: reading.TimeUnit = None,
) -> None:
    """Plan a day's intake into one summary table. Exits 1 if some unit has no plan."""
    options = flags.make_options(
        method=method,
        time_limit=time_limit,
        iterations=iterations,
        seed=seed,
        memory_limit=memory_limit,
        require=require,
        complete=complete,
        within=within,
        budget=budget,
        tool_change=tool_change,
        direction_change=direction_change,
        cycle_time=cycle_time,
        stations=stations,
        at=at,
        confidence=confidence,
        parallel=not no_parallel,
    )
    how = reading.read_options(column, sheet, links, flat, encoding, times, time_unit)

    from takeapart.batch.summary import COLUMNS, LINE_COLUMNS, plan_batch
    from takeapart.cli.many_runs import check_extras, shown_runner
    from takeapart.cli.presenting import rule_of, save, saved_instead
    from takeapart.formats.files import making, write_whole
    from takeapart.formats.spreadsheets import Page, csv_bytes, xlsx_bytes
    from takeapart.runner.runner import Runner

    rule, folder = rule_of(pick), out.parent / f"{out.stem}-runs"
    columns = LINE_COLUMNS if options.asks_for_line else COLUMNS
    flags.check_pick(rule, options)
    check_extras([method], scheduler)
    intake = _intake(source, units, out, options, how)
    with stop_on_signal() as stop:
        with shown_runner(Runner(folder, workers, scheduler), stop) as runner:
            rows = plan_batch(intake, rule, runner, columns)
        table = [columns, *(list(row.values()) for row in rows)]
        with making(out):
            content = csv_bytes(table) if out.suffix.lower() == ".csv" else xlsx_bytes([Page("Units", table)])
        written = save(out, partial(write_whole, content=content))
        _print(rows)
        if written != out:
            raise InputError(saved_instead(out, written))
        tell(f"Wrote {out}")
    raise typer.Exit(any(row["profit"] is None for row in rows))


def _intake(source: str, table: Path | None, out: Path, options: Options, how: ReadOptions) -> list[Unit]:
    from takeapart.batch.units import product_units, table_units
    from takeapart.cli.many_runs import products_in
    from takeapart.formats.files import check_target
    from takeapart.formats.sources import locate
    from takeapart.formats.tables.findings import Findings

    findings = Findings()
    if table is not None:
        check_target(out, (".csv", ".xlsx"), [locate(source), table, *how.paths()])
        found = flags.load_product(source, options, how)
        units = table_units(table, found, options, findings)
    elif Path(source).is_dir():
        # A summary that has its runs beside it is that of an earlier batch, and no product.
        files = products_in(Path(source), how.paths())
        paths = [path for path in files if not path.with_name(f"{path.stem}-runs").is_dir()]
        check_target(out, (".csv", ".xlsx"), [*paths, *how.paths()])
        if any(path.resolve().with_suffix("") == out.resolve().with_suffix("") for path in paths):
            raise InputError(f"{out}: a product of this batch has the same name. Choose another.")
        units = list(product_units(paths, options, findings, partial(reading.load, how=how)))
    else:
        raise InputError(f"{source}: expected a folder of products. For units of one product, add --units TABLE.")
    pass_on(findings.notices)
    return units


def _print(rows: list[Row]) -> None:
    from takeapart.report.summary import counted
    from takeapart.report.text import print_table, say

    out = console()
    shown = rows[:_SHOWN_ROWS] if out.is_terminal else rows
    of_line = ("stations", "cycle_time") if any("stations" in row for row in rows) else ()
    keys = ("unit", "status", "profit", "time", *of_line, "parts")
    print_table(out, {key: [str(r[key] if r[key] is not None else "") for r in shown] for key in keys}, left=keys[:2])
    counts = ", ".join(f"{count} {status}" for status, count in Counter(row["status"] for row in rows).items())
    say(out, f"{counted(len(rows), 'unit')}: {counts}", "bold")
    planned = defaultdict(list)
    for row in rows:
        if row["message"] and row["profit"] is not None:
            planned[row["message"]].append(str(row["unit"]))
    for message, names in planned.items():
        say(out, f"{listing(names, most=4)}: {message}")
    if untouched := [str(row["unit"]) for row in rows if row["parts"] == 0]:
        say(out, f"{listing(untouched, most=4)}: The picked plan removes nothing. --complete takes everything apart.")
    for row in rows:
        if row["profit"] is None and row["status"] != "not run":
            complain(f"{row['unit']}: {row['message'] or 'no plan was found.'}")
