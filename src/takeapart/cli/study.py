"""`takeapart study`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from takeapart.cli import flags, reading
from takeapart.cli.running import stop_on_signal
from takeapart.cli.streams import complain, console, notify, tell
from takeapart.formats.id_lists import split
from takeapart.model.errors import InputError, quote

if TYPE_CHECKING:
    from takeapart.formats.reading import ReadOptions
    from takeapart.model.options import Options
    from takeapart.study.experiment import Entry, Trial

_METHODS = ["scatter", "nsga2", "auto"]
# What the summary does without, in this order, on a narrow terminal. The files hold it all.
_SPARED = ("evaluations", "spread D", "spacing S", "IGD+")


def study(
    products: Annotated[
        list[str] | None,
        typer.Argument(metavar="[PRODUCT]...", help="Product files, folders of them, or example:NAME."),
    ] = None,
    preset: Annotated[str | None, typer.Option(metavar="paper", help="Repeat both experiments of the paper.")] = None,
    methods: Annotated[
        list[str] | None,
        typer.Option(
            "--method", metavar="NAME", help="Repeatable; the first is the baseline. [default: scatter, nsga2, auto]"
        ),
    ] = None,
    seeds: Annotated[int, typer.Option(metavar="N", min=1, help="Runs of each method on each product.")] = 10,
    seed: Annotated[int, typer.Option(metavar="N", help="The first seed.")] = 0,
    time_limit: flags.TimeLimit = None,
    iterations: flags.Iterations = None,
    memory_limit: flags.MemoryLimit = None,
    complete: flags.Complete = False,
    outside: Annotated[
        Path | None, typer.Option(metavar="TABLE", help="Plans of your own method: product, method, seed, sequence.")
    ] = None,
    out: Annotated[Path, typer.Option(metavar="FOLDER", help="Where tables, figures and runs go.")] = Path("study"),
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
    """Compare methods over products and seeds, with tables and figures."""
    options = flags.make_options(
        time_limit=time_limit,
        iterations=iterations,
        memory_limit=memory_limit,
        complete=complete,
    )
    how = reading.read_options(column, sheet, links, flat, encoding, times, time_unit)

    from takeapart.cli.many_runs import check_extras, products_in, shown_runner
    from takeapart.extras import require_extra
    from takeapart.formats.files import check_target, make_folder
    from takeapart.formats.sources import locate
    from takeapart.formats.tables.findings import Findings

    require_extra("study", "takeapart study")

    from takeapart.runner.runner import Runner
    from takeapart.study.experiment import conduct
    from takeapart.study.imported_plans import outside_trials
    from takeapart.study.outputs import TABLES

    sources: list[str] = []
    for source in products or ():
        sources += map(str, products_in(Path(source), how.paths())) if Path(source).is_dir() else [source]
    entries = _entries(sources, preset, [name for text in methods or () for name in split(text)], options, how)
    check_extras({each.method for entry in entries for each in entry.methods}, scheduler)
    findings = Findings()
    others = outside_trials(outside, entries, findings) if outside else []
    notify(findings.notices)
    make_folder(out)
    for name in TABLES:
        check_target(out / name, (".csv", ".md"), [*map(locate, sources), outside, *how.paths()])
    with stop_on_signal() as stop:
        with shown_runner(Runner(out / "runs", workers, scheduler), stop) as runner:
            trials = conduct(entries, range(seed, seed + seeds), runner)
        if stop():
            tell(f"Stopped with {len(trials)} runs saved. Run the same command again to go on.")
    _conclude(entries, trials + others, out, claims=bool(preset))
    raise typer.Exit(any(trial.run.status == "error" for trial in trials))


def _entries(
    sources: list[str], preset: str | None, methods: list[str], options: Options, how: ReadOptions
) -> list[Entry]:
    from takeapart.formats.sources import locate
    from takeapart.study.experiment import Entry, distinct_names, paper_entries

    if preset is not None:
        if preset != "paper":
            raise InputError(f"--preset: expected paper, got {quote(preset)}.")
        if sources or methods:
            raise InputError("--preset: it sets the products and the methods, so name none.")
        return paper_entries(options)
    if not sources:
        raise InputError("name the products to study, or use --preset paper.")
    try:
        each = [options.replace(method=method) for method in dict.fromkeys(methods or _METHODS)]
    except InputError as error:
        raise flags.as_flags(error) from None
    names = distinct_names(sources, [locate(source).stem for source in sources])
    readings = [flags.load_product(source, options, how) for source in sources]
    return [
        Entry(name, found.product, list(map(found.without_untimed, each)))
        for name, found in zip(names, readings, strict=True)
    ]


def _conclude(entries: list[Entry], trials: list[Trial], out: Path, *, claims: bool) -> None:
    from takeapart.formats.files import write_whole
    from takeapart.report.text import print_table, say
    from takeapart.study.analysis import LEGEND, run_records, shown_tables, summary_records
    from takeapart.study.outputs import caveats, study_files

    runs = list(run_records(entries, trials))
    summary = list(summary_records(runs))
    for name, content in study_files(entries, trials, runs, summary, claims):
        write_whole(out / name, content)
    screen = console()
    say(screen, LEGEND)
    for columns in shown_tables(summary, claims):
        say(screen)
        print_table(screen, columns, left=columns, spared=_SPARED)
    for remark in caveats(entries):
        say(screen, remark)
    for failure in dict.fromkeys(
        f"{t.product}, {t.method}: {t.run.message}" for t in trials if t.run.status == "error"
    ):
        complain(failure)
    tell(f"Wrote tables and figures to {out}")
