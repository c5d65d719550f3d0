"""Finding the saved work that belongs to a file, and keeping the work that is open."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from filelock import BaseFileLock

from takeapart.formats.reading import AS_IT_IS
from takeapart.model.errors import InputError
from takeapart.workbench.open_file import Opened, Source, read_source
from takeapart.workbench.saving.folder import Writer, source_in, state_in, work_of
from takeapart.workbench.saving.shelf import Piece, Shelf
from takeapart.workbench.saving.work_file import WorkFile
from takeapart.workbench.state import State

_TAKEN_UP = "Your earlier work on this file is taken up again. To begin anew, press “Start afresh” under Parts list."
_COPIED = "This work is open in another workbench too, so here you go on with a copy of it."


class Found(NamedTuple):
    state: State
    folder: Path


class Keeper:
    """Without a `folder` it keeps nothing and finds nothing."""

    def __init__(self, folder: Path | None) -> None:
        self._shelf = folder and Shelf(folder)
        self._writer: Writer | None = None
        self._lock: BaseFileLock | None = None
        self._kept: tuple[object, ...] = ()
        self.failure = ""  # why the last change could not be saved

    @property
    def key(self) -> str | None:
        """Of the work that is open."""
        return self._writer.folder.name if self._writer else None

    def pieces(self) -> list[Piece]:
        return self._shelf.pieces() if self._shelf else []

    def new_notes(self) -> tuple[str, ...]:
        if not self._shelf:
            return ()
        notes, self._shelf.notes = self._shelf.notes, []
        return tuple(notes)

    def find(self, source: Source) -> Found | None:
        """The newest work on this file. What `source` says of reading it goes before what was saved."""
        for piece in self.pieces():
            saved = piece.work.source
            if source.is_same_file(Source(saved.name, b"" if saved.copy_name else None)):
                found = self._load(piece, source)
                if found and found.state.basis and _fits(piece.work, found.state.basis):
                    return found if piece.work.is_blank else _with_note(found, _TAKEN_UP)
        return None

    def find_by_key(self, key: str) -> Found:
        found = self._load(self._piece(key), None)
        if not found:
            raise InputError("That work cannot be read.")
        return found

    def take_up(self, found: Found) -> State:
        """From now on the changes go to its folder; or to a new one, if another workbench has that."""
        assert self._shelf
        try:
            self._lock = self._shelf.lock(found.folder)
        except InputError:
            return found.state
        if not self._lock:
            return _with_note(found, _COPIED).state
        self._writer = Writer(found.folder, found.state.answer)
        return found.state

    def put_down(self) -> None:
        if self._writer:
            self._writer.finish()
        if self._lock:
            self._lock.release()
        self._writer, self._lock, self._kept = None, None, ()

    def keep(self, state: State) -> None:
        """A failure does not stop the work. The page says so, and the next change tries again."""
        kept = (
            state.basis,
            state.question,
            state.line,
            state.rule,
            state.unit,
            state.log,
            state.timings,
            state.settled,
        )
        if not self._shelf or not state.basis or list(map(id, kept)) == list(map(id, self._kept)):
            return
        self._kept = kept
        try:
            if not self._writer:
                worth_listing = state.product and state.basis.source.origin != "example"
                if not worth_listing and work_of(state)[0].is_blank:
                    return
                folder = self._shelf.new_folder()
                self._lock, self._writer = self._shelf.lock(folder), Writer(folder)
            self._writer.write(state)
            self.failure = ""
        except InputError as error:
            self.failure = f"Your work is not being saved. {error}"

    def delete(self, key: str) -> None:
        folder = self._piece(key).folder
        assert self._shelf
        self._shelf.delete(folder)

    def _piece(self, key: str) -> Piece:
        for piece in self.pieces():
            if piece.folder.name == key:
                return piece
        raise InputError("That work is no longer there.")

    def _load(self, piece: Piece, given: Source | None) -> Found | None:
        assert self._shelf
        try:
            source = source_in(piece.folder, piece.work)
            if given:
                told = {key: value for key, value in given.options._asdict().items() if value != getattr(AS_IT_IS, key)}
                source = replace(given, options=source.options._replace(**told), measured=source.measured)
            return Found(state_in(piece.folder, piece.work, read_source(source)), piece.folder)
        except InputError as error:
            self._shelf.set_aside(piece.folder, error)
            return None


def _fits(work: WorkFile, opened: Opened) -> bool:
    """Many lists are called parts.csv, and a result file that was written again answers another question."""
    if opened.digest == work.digest:
        return True
    if work.is_result or opened.result:
        return False
    if opened.source.origin != "upload" and opened.source.full_name == work.source.name:
        return True
    names = {part.name or part.id for part in opened.product.parts} if opened.product else set()
    return 2 * len(names.intersection(work.some_parts)) > len(work.some_parts)


def _with_note(found: Found, note: str) -> Found:
    return found._replace(state=replace(found.state, notes=(note,)))
