"""Reading a file within the size limit, and writing one whole or not at all."""

import errno
import os
import secrets
import shutil
import sys
import time
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from takeapart.model.errors import InputError, Problem, listing, quote

# What is large may come in pieces, so that it is never held whole.
Content = bytes | str | Iterable[str]

MOST_BYTES = 256 * 2**20
TOO_LARGE = "is larger than the limit of 256 MB."
# A result lists every step of every plan, which for a long front of a long list is hundreds of megabytes.
MOST_RESULT_BYTES = 4096 * 2**20
_PIECE = 2**20
# A virus scanner or OneDrive holds a file for a moment after each change. These are the seconds between tries.
_PAUSES = (0.05, 0.15, 0.3)
_HELD = "another program, such as Excel or OneDrive, seems to hold it. Close it there, or let it sync, and try again"


class FileHeldError(InputError):
    """Another program holds the file. Nothing is wrong with its content, and a later try may work."""


def read_bytes(path: Path, most: int = MOST_BYTES) -> bytes:
    """The content of a file. Like every reader's, its errors leave naming the file to the caller."""
    try:
        with path.open("rb") as file:
            if (size := os.fstat(file.fileno()).st_size) > most:
                raise InputError(f"the file is larger than the limit of {most // 2**20:,} MB.")
            pieces = [file.read(size)]
            # A pipe or a device does not know its size, and may have no end.
            while size <= MOST_BYTES and (piece := file.read(_PIECE)):
                pieces.append(piece)
                size += len(piece)
    except FileNotFoundError:
        raise InputError("no such file.") from None
    except OSError as error:
        if _is_held(path, error, os.R_OK):
            raise FileHeldError(f"the file cannot be opened: {_HELD}.") from None
        raise InputError("this is a folder, not a file." if path.is_dir() else f"{_reason(error)}.") from None
    if len(pieces) > 1 and size > MOST_BYTES:
        raise InputError(f"the file {TOO_LARGE}")
    content = b"".join(pieces)
    if not content or content.isspace():
        raise InputError("the file is empty.")
    return content


def check_target(path: Path, suffixes: Collection[str], inputs: Iterable[Path | None] = ()) -> None:
    """Refuses, before any work is spent, a path that cannot be written or that is one of the `inputs`."""
    if path.suffix.lower() not in suffixes:
        kinds = listing(suffixes, "or")
        raise InputError(Problem(str(path), f"cannot write {quote(path.suffix)} files here. End the name in {kinds}"))
    with making(path):
        if path.exists():
            if any(source and source.exists() and path.samefile(source) for source in inputs):
                raise _unwritable(path, "it is an input of this run. Choose another name")
            if not path.is_file():
                raise _unwritable(path, "it is a folder" if path.is_dir() else "it is not an ordinary file")
            if not os.access(path, os.W_OK):
                raise _unwritable(path, "it is read-only")
            # Excel lets others read a file that it has open, but not write. This changes nothing in it.
            with _unless_held(path):
                path.open("r+b").close()
        if not path.parent.is_dir():
            raise _unwritable(path, f"there is no folder {path.parent}")
        probe = _draft_for(path)
        probe.touch(exist_ok=False)
        probe.unlink()


def write_whole(path: Path, content: Content) -> None:
    """Writes a draft beside the file and renames it, so that a failure leaves the old file, or none."""
    draft = _draft_for(path)
    try:
        with making(path):
            with draft.open("xb") as file:
                for piece in [content] if isinstance(content, bytes | str) else content:
                    file.write(piece if isinstance(piece, bytes) else piece.encode(errors="backslashreplace"))
                file.flush()
                os.fsync(file.fileno())
            with suppress(OSError):
                shutil.copymode(path, draft)
            _replace(path, draft)
    finally:
        with suppress(OSError):
            draft.unlink()


def free_name_beside(path: Path) -> Path:
    """Where to save what was meant for a file that is held: plan-2.xlsx for plan.xlsx, or the next free name."""
    names = (path.with_stem(f"{path.stem}-{number}") for number in count(2))
    return next(name for name in names if not os.path.lexists(name))


def make_folder(path: Path) -> None:
    with making(path):
        if path.exists() and not path.is_dir():
            raise _unwritable(path, "it is a file, and a folder is needed")
        path.mkdir(parents=True, exist_ok=True)


@contextmanager
def making(path: Path) -> Iterator[None]:
    """Names the file in any failure of the system. A workbook meets the disk already while it is put together."""
    try:
        yield
    except OSError as error:
        raise _unwritable(path, _reason(error)) from None


def encodable(text: str) -> str:
    """A file name that is not UTF-8 reaches Python with half surrogate pairs in it. They become escapes."""
    return text if text.isascii() else text.encode(errors="backslashreplace").decode()


def _replace(path: Path, draft: Path) -> None:
    for pause in _PAUSES:
        with suppress(FileHeldError), _unless_held(path):
            draft.replace(os.path.realpath(path))
            return
        time.sleep(pause)
    with _unless_held(path):
        draft.replace(os.path.realpath(path))


@contextmanager
def _unless_held(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if _is_held(path, error, os.W_OK):
            raise FileHeldError(Problem(str(path), f"cannot be written: {_HELD}.")) from None
        raise


def _is_held(path: Path, error: OSError, access: int) -> bool:
    """`open` on Windows does not pass on the system's own code, so the cause has to be inferred.

    A file that is open elsewhere gives "permission denied", although its permissions allow the access. One that
    OneDrive cannot fetch gives "invalid argument" on Windows, and a deadlock or a timeout on macOS.
    """
    signs = {errno.EACCES, errno.EBUSY, errno.EDEADLK, errno.ETIMEDOUT}
    if sys.platform == "win32":
        signs.add(errno.EINVAL)
    return error.errno in signs and os.access(path, access) and path.is_file()


def _draft_for(path: Path) -> Path:
    return Path(os.path.realpath(path)).with_name(f".takeapart-{secrets.token_hex(6)}.tmp")


def _unwritable(path: Path, reason: str) -> InputError:
    return InputError(Problem(str(path), f"cannot be written: {reason}."))


def _reason(error: OSError) -> str:
    return (error.strerror or str(error)).lower()
