"""All saved work of one user: a folder for each piece, and a lock that keeps two workbenches out of one folder."""

import os
import secrets
import shutil
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from filelock import BaseFileLock, FileLock, Timeout
from platformdirs import user_data_path

from takeapart.formats.files import FileHeldError, making
from takeapart.model.errors import InputError
from takeapart.workbench.saving.work_file import WORK_FILE, NewerFormatError, WorkFile, read_work_file


def data_folder() -> Path:
    return Path(os.environ.get("TAKEAPART_DATA_DIR") or user_data_path("takeapart", appauthor=False))


class Piece(NamedTuple):
    folder: Path
    work: WorkFile
    saved: float  # when it last changed, in seconds since 1970


class Shelf:
    def __init__(self, folder: Path) -> None:
        self._work, self._damaged = folder / "work", folder / "damaged"
        self.notes: list[str] = []  # for the user, about what was found here

    def pieces(self) -> list[Piece]:
        """The newest first. A damaged one is set aside."""
        found = []
        for path in self._work.glob(f"*/{WORK_FILE}"):
            try:
                found.append(Piece(path.parent, read_work_file(path.parent), path.stat().st_mtime))
            except NewerFormatError:
                self._note("Some work was saved by a newer release of takeapart, and is not shown. Upgrade to open it.")
            except InputError as error:
                self.set_aside(path.parent, error)
            except OSError:
                continue  # another workbench has just deleted it
        return sorted(found, key=lambda piece: piece.saved, reverse=True)

    def new_folder(self) -> Path:
        folder = self._work / secrets.token_hex(6)
        for each in (self._work, folder):
            _make_private(each)
        return folder

    def lock(self, folder: Path) -> BaseFileLock | None:
        """None if another workbench has it. The system lets go of a lock when its process ends, however it ends."""
        # Beside the folder, since Windows can neither move nor delete a folder with an open file in it.
        lock = FileLock(folder.with_suffix(".lock"), mode=0o600, thread_local=False)
        with making(folder):
            try:
                lock.acquire(blocking=False)
            except Timeout:
                return None
        return lock

    def delete(self, folder: Path) -> None:
        if not (lock := self.lock(folder)):
            raise InputError("That work is open in another workbench. Quit that one first.")
        try:
            with making(folder):
                (folder / WORK_FILE).unlink(missing_ok=True)
                shutil.rmtree(folder)
        finally:
            _let_go(lock)

    def set_aside(self, folder: Path, error: InputError) -> None:
        """Nothing is thrown away: its log of times may well be whole."""
        with suppress(InputError, OSError):
            if isinstance(error, FileHeldError) or not (lock := self.lock(folder)):
                return
            try:
                _make_private(self._damaged)
                place = folder.rename(self._damaged / folder.name)
            finally:
                _let_go(lock)
            self._note(f"A piece of saved work was damaged, and is set aside in {place} ({error.problems[0]})")

    def _note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)


def _make_private(folder: Path) -> None:
    """On Windows the user's data folder is theirs alone already."""
    with making(folder):
        folder.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        folder.mkdir(mode=0o700, exist_ok=True)
        folder.chmod(0o700)


def _let_go(lock: BaseFileLock) -> None:
    """Of a folder that is gone."""
    lock.release()
    with suppress(OSError):
        Path(lock.lock_file).unlink()
