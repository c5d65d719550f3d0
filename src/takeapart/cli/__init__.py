"""The `takeapart` command. Each module holds one subcommand, and imports what is heavy only when it runs."""

import atexit
import gc
import sys
import traceback
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

import takeapart
from takeapart.cli import batch, check, convert, example, export, generate, serve, show, simulate, solve, study
from takeapart.cli.advice import refuse
from takeapart.cli.streams import complain, pipe_was_closed, prepare_streams
from takeapart.model.errors import InputError, TakeapartError

# Exit 1 says that there is no plan. The last three are the codes of sysexits.h and of the shell.
BAD_INPUT, INTERNAL_FAULT, INTERRUPTED, CLOSED_PIPE = 2, 70, 130, 141

_LINE_FLAGS = {"--cycle-time", "--stations", "--at", "--confidence", "--no-parallel"}
_OF_A_RESULT = ("show", "simulate")


class _Commands(TyperGroup):
    def resolve_command(self, ctx: Any, args: list[str]) -> Any:
        """The flags of a line are known, so "no such option" would mislead where a command cannot take them."""
        name, command, words = super().resolve_command(ctx, args)
        taken = {flag for parameter in command.params for flag in parameter.opts} if command else _LINE_FLAGS
        for flag in (word.partition("=")[0] for word in words):
            if flag in _LINE_FLAGS - taken:
                remedy = "Solve again with this flag." if name in _OF_A_RESULT else "solve and batch plan lines."
                raise InputError(f"{flag}: {name} cannot plan a line. {remedy}")
        return name, command, words

    def invoke(self, ctx: Any) -> Any:
        """Typer takes these two errors for the end of the user's input and output, and would exit 1."""
        try:
            return super().invoke(ctx)
        except (EOFError, BrokenPipeError) as error:
            raise RuntimeError(repr(error)) from error


app = typer.Typer(
    cls=_Commands,
    help="Which parts of an end-of-life product should come out, and in what order?",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command(short_help="Find the trade-off between profit and time.")(solve.solve)
app.command(short_help="Open the workbench in a browser.")(serve.serve)
app.command()(check.check)
app.command()(convert.convert)
app.command(short_help="Show a saved result, or write it in another form.")(show.show)
app.command(short_help="Run units through a plan, with times that vary.")(simulate.simulate)
app.command()(example.example)
app.command()(batch.batch)
app.command(short_help="Compare methods over products and seeds.")(study.study)
app.command()(generate.generate)
app.command(short_help="Write the integer programme as LP or MPS.")(export.export)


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
    except SystemExit as ending:
        sys.exit(ending.code or (CLOSED_PIPE if pipe_was_closed() else 0))
    except TakeapartError as error:
        refuse(error)
        sys.exit(BAD_INPUT)
    except MemoryError:
        complain("there is not enough memory for this input.")
        sys.exit(BAD_INPUT)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except OSError as error:
        complain(": ".join(filter(None, [str(error.filename or ""), (error.strerror or str(error)).lower()])) + ".")
        sys.exit(BAD_INPUT)
    except BaseException:  # A panic in a library that is written in Rust is no Exception.
        traceback.print_exc()
        complain("this is a fault in takeapart, not in your input. Please report it, with the lines above.")
        sys.exit(INTERNAL_FAULT)
