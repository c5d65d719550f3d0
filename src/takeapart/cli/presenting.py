"""How `solve` and `show` deliver a result."""

from collections.abc import Callable, Sequence
from pathlib import Path

from takeapart.cli.flags import as_flags
from takeapart.cli.streams import complain, console, pipe_was_closed, print_json, tell
from takeapart.formats.files import FileHeldError, check_target, free_name_beside
from takeapart.formats.result_json import result_json_pieces
from takeapart.model.errors import InputError, PlanError
from takeapart.model.picking import Rule, parse_rule, pick_index
from takeapart.model.result import Result
from takeapart.report.output import RESULT_WRITERS, write_result
from takeapart.report.terminal import print_result


def check_delivery(pick: str, targets: Sequence[Path], inputs: Sequence[Path | None]) -> Rule:
    """Refuses a wrong rule or an unwritable file before any time is spent."""
    for target in targets:
        check_target(target, RESULT_WRITERS, inputs)
    return rule_of(pick)


def rule_of(pick: str) -> Rule:
    try:
        return parse_rule(pick)
    except InputError as error:
        raise as_flags(error) from None


def deliver(result: Result, rule: Rule, targets: Sequence[Path], *, as_json: bool = False) -> int:
    """Writes and prints a result, and gives the exit code. No one failure keeps the rest from being delivered."""
    failures: list[Exception | str] = []
    chosen = None
    if result.plans:
        try:
            chosen = pick_index(result.plans, rule)
        except PlanError as error:
            failures.append(f"--pick: {error}")
    shown = len(result.plans) - 1 if result.plans and chosen is None else chosen
    written = []
    for target in targets:
        try:
            written.append(save(target, lambda path: write_result(result, path, shown)))
        except InputError as error:
            failures.append(error)
        else:
            if written[-1] != target:
                failures.append(saved_instead(target, written[-1]))
    try:
        if as_json:
            print_json(result_json_pieces(result))
        else:
            print_result(console(), result, chosen)
        if not pipe_was_closed():
            for target in written:
                tell(f"Wrote {target}")
    finally:
        for failure in failures:
            complain(failure)
    return 2 if failures else 0 if result.plans else 1


def save(target: Path, write: Callable[[Path], None]) -> Path:
    """Gives the file written: `target`, or one beside it if another program has taken hold of that during the run."""
    try:
        write(target)
    except FileHeldError:
        target = free_name_beside(target)
        write(target)
    return target


def saved_instead(target: Path, written: Path) -> str:
    """It counts as an error, since a script that went on to read `target` would get an old result."""
    return f"{target}: another program, such as Excel, holds it, so it is unchanged. The result is in {written}."
