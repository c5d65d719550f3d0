"""One piece of work on the disk: a state written to its folder as it changes, and read back."""

import os
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from hashlib import sha256
from pathlib import Path
from threading import Lock, Thread
from typing import Any

from pydantic import TypeAdapter, ValidationError

from takeapart.formats.files import MOST_RESULT_BYTES, Content, making, read_bytes, write_whole
from takeapart.formats.jsontext import to_json
from takeapart.formats.observations import BENCH_HEADER, whole_lines
from takeapart.formats.reading import AS_IT_IS, FileInMemory, ReadOptions
from takeapart.formats.result_json import parse_result, result_json_pieces
from takeapart.model.errors import InputError, TakeapartError
from takeapart.model.job import with_settings
from takeapart.model.picking import parse_rule
from takeapart.model.product import Product, caveat_of
from takeapart.workbench.open_file import Opened, Source
from takeapart.workbench.question import rule_text
from takeapart.workbench.saving.work_file import FORMAT, WORK_FILE, SavedEntry, SavedFile, WorkFile
from takeapart.workbench.solving import Answer, calling_by_name
from takeapart.workbench.state import Entry, State

TIMES_FILE, RESULT_FILE = "times.csv", "result.json"
# An answer of more steps than this would take a second to write after every change. It is solved again instead.
MOST_STEPS_KEPT = 200_000
# Enough to tell two lists apart.
SOME_PARTS = 20


def source_in(folder: Path, work: WorkFile) -> Source:
    def content_of(copy: str | None) -> bytes | None:
        content = None if copy is None else read_bytes(folder / copy, MOST_RESULT_BYTES)
        if content is not None and _copy_name(content) != copy:
            raise InputError("the copy of a file is not as it was saved.")
        return content

    def file_of(saved: SavedFile) -> Path | FileInMemory:
        content = content_of(saved.copy_name)
        return Path(saved.name) if content is None else FileInMemory(saved.name, content)

    files = {key: file_of(saved) for key, saved in work.files.items()}
    try:
        options = TypeAdapter(ReadOptions).validate_python(work.corrections)._replace(**files)  # type: ignore[arg-type]
    except (ValidationError, ValueError, TypeError):
        raise InputError("the corrections cannot be read.") from None
    return Source(work.source.name, content_of(work.source.copy_name), options, content_of(work.measured))


def state_in(folder: Path, work: WorkFile, opened: Opened) -> State:
    state = State(
        opened=opened,
        basis=opened,
        question=work.question,
        line=work.line,
        rule=parse_rule(work.rule),
        unit=work.unit,
        log=tuple(Entry(each.event, each.name, each.step, each.logged) for each in work.log),
        timings=_timings_in(folder),
    )
    return replace(state, answer=_answer_in(folder, opened.product)) if opened.product else state


def _timings_in(folder: Path) -> bytes:
    path = folder / TIMES_FILE
    timings = whole_lines(read_bytes(path)) if path.exists() else BENCH_HEADER
    if not timings.startswith(BENCH_HEADER):
        raise InputError("the log of times has lost its header.")
    return timings


def _answer_in(folder: Path, product: Product) -> Answer | None:
    """It brings back the very plan that was being followed. Without it nothing is lost but the time to solve."""
    with suppress(TakeapartError):
        result = parse_result(read_bytes(folder / RESULT_FILE))
        if result.product == with_settings(product, result.options) and caveat_of(product) in result.message:
            return Answer(product, result.options, calling_by_name(result))
    return None


def _some_parts(product: Product | None) -> tuple[str, ...]:
    return tuple(part.name or part.id for part in product.parts[:SOME_PARTS]) if product else ()


class Writer:
    """Writes what has changed since the last time. All but the answer is on the disk when `write` returns."""

    def __init__(self, folder: Path, answer: Answer | None = None) -> None:
        self.folder = folder
        self._work: WorkFile | None = None
        self._timings: bytes | None = None
        self._answer = answer
        self._writing_answer = Lock()
        self._threads: list[Thread] = []

    def write(self, state: State) -> None:
        work, copies = work_of(state)
        with making(self.folder):
            # The observation goes first: a crash in between can repeat a step, but cannot lose what was measured.
            self._write_timings(state.timings)
            if work != self._work:
                self._write_work(work, copies)
        if state.settled and state.settled.final and state.settled is not self._answer:
            self._answer = state.settled
            self._threads = [*filter(Thread.is_alive, self._threads), Thread(target=self._write_answer, daemon=True)]
            self._threads[-1].start()

    def finish(self) -> None:
        for thread in self._threads:
            thread.join()

    def _write_timings(self, timings: bytes) -> None:
        path, written = self.folder / TIMES_FILE, self._timings
        if timings == written:
            return
        self._timings = None  # a failure may leave half a line
        if written is not None and timings.startswith(written):
            with path.open("ab") as file:
                file.write(timings[len(written) :])
                file.flush()
                os.fsync(file.fileno())
        else:
            _write_private(path, timings)
        self._timings = timings

    def _write_work(self, work: WorkFile, copies: dict[str, bytes]) -> None:
        for name, content in copies.items():
            if not (self.folder / name).exists():
                _write_private(self.folder / name, content)
        _write_private(self.folder / WORK_FILE, to_json(work) + "\n")
        self._work = work
        for path in self.folder.glob("*.copy"):
            if path.name not in copies:
                path.unlink()

    def _write_answer(self) -> None:
        with self._writing_answer, suppress(TakeapartError, OSError):
            answer, path = self._answer, self.folder / RESULT_FILE
            if answer and sum(len(plan.sequence) for plan in answer.result.plans) <= MOST_STEPS_KEPT:
                _write_private(path, result_json_pieces(replace(answer.result, options=answer.asked)))
            else:
                path.unlink()


def work_of(state: State) -> tuple[WorkFile, dict[str, bytes]]:
    """With the contents of the copies that it names."""
    assert state.basis
    copies: dict[str, bytes] = {}

    def copy_of(content: bytes | None) -> str | None:
        if content is None:
            return None
        copies[_copy_name(content)] = content
        return _copy_name(content)

    source = state.basis.source
    corrections: dict[str, Any] = {}
    files: dict[str, SavedFile] = {}
    for key, value in source.options._asdict().items():
        if isinstance(value, Path):
            files[key] = SavedFile(name=str(value.absolute()))
        elif isinstance(value, FileInMemory):
            files[key] = SavedFile(name=value.name, copy_name=copy_of(value.content))
        elif value != getattr(AS_IT_IS, key):
            corrections[key] = value
    work = WorkFile(
        format=FORMAT,
        source=SavedFile(name=source.full_name, copy_name=copy_of(source.content)),
        digest=state.basis.digest,
        is_result=state.basis.result is not None,
        some_parts=_some_parts(state.product),
        corrections=corrections,
        files=files,
        measured=copy_of(source.measured),
        question=state.question,
        line=state.line,
        rule=rule_text(state.rule),
        unit=state.unit,
        log=[SavedEntry(event=each.event, name=each.name, step=each.step, logged=each.logged) for each in state.log],
    )
    return work, copies


@lru_cache(maxsize=4)
def _copy_name(content: bytes) -> str:
    return f"{sha256(content).hexdigest()[:16]}.copy"


def _write_private(path: Path, content: Content) -> None:
    write_whole(path, content)
    path.chmod(0o600)
    # A new name outlives a power cut only once its folder is written too. Windows cannot open a folder.
    with suppress(OSError):
        descriptor = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
