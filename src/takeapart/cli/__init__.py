"""The `takeapart` command. Each module holds one subcommand, and imports what is heavy only when it runs."""

import atexit
import gc
import sys
from typing import Annotated

import typer

import takeapart
from takeapart.cli import batch, check, convert, example, export, generate, show, solve, study
from takeapart.cli.streams import complain, prepare_streams
from takeapart.model.errors import TakeapartError

BAD_INPUT, INTERRUPTED = 2, 130

app = typer.Typer(
    help="Which parts of an end-of-life product should come out, and in what order?",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for module in (solve, check, convert, show, example, batch, study, generate, export):
    app.command()(getattr(module, module.__name__.rpartition(".")[2]))


def _print_version(asked: bool) -> None:
    if asked:
        print(f"takeapart {takeapart.__version__}")
        raise typer.Exit


@app.callback()
def _common(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    pass


def main() -> None:
    prepare_streams()
    # Importing and compiling make millions of objects that live on, and looking them over again and again is slow.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    try:
        try:
            app(prog_name="takeapart")
        finally:
            sys.stdout.flush()
    except TakeapartError as error:
        complain(error)
        sys.exit(BAD_INPUT)
    except MemoryError:
        complain("there is not enough memory for this input.")
        sys.exit(BAD_INPUT)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except OSError as error:
        complain(": ".join(filter(None, [str(error.filename or ""), (error.strerror or str(error)).lower()])) + ".")
        sys.exit(BAD_INPUT)
