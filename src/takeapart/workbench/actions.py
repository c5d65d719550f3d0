"""What the page can ask the server to do, each checked before it is done. None of them takes a path."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import Any, Literal

from pydantic import NonNegativeInt, PositiveInt, StrictBool, ValidationError, validate_call

from takeapart.examples import example_path
from takeapart.formats.files import read_bytes
from takeapart.formats.observations import BENCH_HEADER
from takeapart.formats.reading import FileInMemory
from takeapart.model.errors import InputError, quote
from takeapart.model.picking import parse_rule
from takeapart.workbench import what_ifs
from takeapart.workbench.bench import deeds
from takeapart.workbench.fields import enter
from takeapart.workbench.open_file import Source
from takeapart.workbench.question import Mark
from takeapart.workbench.session import Session
from takeapart.workbench.state import Event

_ASKABLE = ("within", "tool_change", "direction_change", "time_limit", "complete")


def act(session: Session, action: str, arguments: dict[str, Any]) -> None:
    if action not in _ACTIONS:
        raise InputError(f"no action {quote(action)}.")
    try:
        _ACTIONS[action](session, **arguments)
    except ValidationError as error:
        raise InputError(*(f"{action}: {each['msg']}: {each['loc']}." for each in error.errors())) from None


def receive(session: Session, role: str, name: str, content: bytes) -> None:
    """An upload. A file of a name that is open keeps its corrections, and is followed on if it is the very same."""
    if role != "parts":
        return session.read_again(**{role: FileInMemory(name, content)})
    upload, state = Source(name, content), session.state
    for opened in (state.opened, state.basis):
        if opened and upload.is_same_file(opened.source):
            with suppress(InputError):
                if opened.source.origin == "disk" and read_bytes(Path(opened.source.name)) == content:
                    return session.open(opened.source)
            return session.open(replace(opened.source, name=name, content=content))
    return session.open(upload)


# The parts list.


def _example(session: Session, name: str) -> None:
    example_path(name)
    source, basis = Source(f"example:{name}"), session.state.basis
    session.open(basis.source if basis and basis.source.name == source.name else source)


def _column(session: Session, header: str, field: str | None) -> None:
    """Without a field, the reader decides again."""
    told = session.state.opened.source.options.columns if session.state.opened else ()
    others = tuple(pair for pair in told if pair[0] != header)
    session.read_again(columns=(*others, (header, field)) if field else others)


def _sheet(session: Session, name: str) -> None:
    """What was said of the columns was said of another sheet."""
    session.read_again(sheet=name, columns=())


def _encoding(session: Session, name: str | None) -> None:
    session.read_again(encoding=name)


def _flat(session: Session, on: bool) -> None:
    session.read_again(flat=on)


def _drop_links(session: Session) -> None:
    session.read_again(links=None)


def _take_back(session: Session, key: Literal["times", "time_unit"]) -> None:
    session.read_again(**{key: None})


def _mend(session: Session, file: str, number: NonNegativeInt) -> None:
    """`file` is the key of the reading whose mends the user saw."""
    opened = session.state.opened
    if not opened or opened.key != file or number >= len(opened.mends):
        raise InputError("The file has changed meanwhile. Look at it again.")
    session.reread(lambda source: replace(source, options=source.options.mended(opened.mends[number])))


def _read_again(session: Session) -> None:
    session.read_again()


def _go_back(session: Session) -> None:
    """From a file that was refused to the one that the work is on."""
    if basis := session.state.basis:
        session.open(basis.source)


def _dismiss(session: Session) -> None:
    session.change(lambda state: replace(state, notes=(), refusal=None))


# The plan.


def _ask(session: Session, key: str, value: StrictBool | Decimal | None) -> None:
    if key not in _ASKABLE:
        raise InputError(f"{quote(key)} cannot be set here.")
    session.ask(**{key: value})


def _budget(session: Session, name: str, amount: Decimal | None) -> None:
    session.ask(budget={**session.state.question.budget, name: amount})


def _mark(session: Session, name: str, mark: Mark | None) -> None:
    session.mark(name, mark)


def _clear(session: Session) -> None:
    session.change(what_ifs.clear)


def _pick(session: Session, rule: str) -> None:
    session.pick(parse_rule(rule))


def _line(session: Session, key: Literal["on", "parallel"], value: StrictBool) -> None:
    session.change(what_ifs.ask_of_line, **{key: value})


def _move(session: Session, part: str, station: PositiveInt) -> None:
    session.change(what_ifs.move, part, station)


def _free(session: Session, part: str) -> None:
    session.change(what_ifs.free, part)


# The bench.


def _record(session: Session, event: Event, step: str, name: str) -> None:
    session.record(event, step, name)


def _undo(session: Session, kept: NonNegativeInt) -> None:
    session.undo(kept)


def _next_unit(session: Session) -> None:
    session.change(deeds.next_unit)


def _station(session: Session, number: PositiveInt) -> None:
    session.change(deeds.follow_station, number)


def _walk(session: Session, on: StrictBool) -> None:
    session.change(deeds.walk, on)


def _watch(session: Session, on: StrictBool) -> None:
    session.change(deeds.run_watch, on)


def _time_it(session: Session) -> None:
    """With a log, even an empty one, a list needs no times."""
    session.reread(lambda source: replace(source, measured=BENCH_HEADER))
    if session.state.opened and session.state.opened.product:
        session.change(deeds.walk, True)


def _plan_as_listed(session: Session) -> None:
    session.reread(lambda source: replace(source, measured=None))


def _forget_timings(session: Session) -> None:
    session.change(deeds.forget_timings)


_UNCHECKED: dict[str, Callable[..., None]] = {
    "example": _example,
    "column": _column,
    "sheet": _sheet,
    "encoding": _encoding,
    "flat": _flat,
    "drop-links": _drop_links,
    "take-back": _take_back,
    "mend": _mend,
    "read-again": _read_again,
    "go-back": _go_back,
    "resume": Session.resume,
    "delete": Session.delete,
    "start-afresh": Session.start_afresh,
    "dismiss": _dismiss,
    "enter": enter,
    "ask": _ask,
    "budget": _budget,
    "mark": _mark,
    "clear": _clear,
    "pick": _pick,
    "line": _line,
    "move": _move,
    "free": _free,
    "solve": Session.solve_again,
    "stop": Session.stop,
    "record": _record,
    "undo": _undo,
    "next-unit": _next_unit,
    "station": _station,
    "walk": _walk,
    "watch": _watch,
    "time-it": _time_it,
    "plan-with-measured": Session.plan_with_measured,
    "plan-as-listed": _plan_as_listed,
    "forget-timings": _forget_timings,
}
_ACTIONS = {name: validate_call(config={"arbitrary_types_allowed": True})(each) for name, each in _UNCHECKED.items()}
