"""Compiled code on disk: where it is kept, how damage is survived, and whose turn it is to compile."""

import hashlib
import os
import pickle
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any
from zlib import crc32

import numba
from numba.core.caching import CompileResultCacheImpl, FunctionCache
from numba.core.serialize import dumps
from platformdirs import user_cache_path

# Several times what compiling takes. A process that keeps its turn for longer has probably been suspended.
LONGEST_WAIT = 180
# A wait ends this many seconds late at most, which is nothing beside compiling.
_TRY_EVERY = 0.1


def _cache_homes() -> Iterator[Path]:
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen) / "takeapart"
    with suppress(RuntimeError, KeyError, OSError):
        if (home := user_cache_path("takeapart", appauthor=False)).is_absolute():
            yield home
    with suppress(OSError):
        user = os.getuid() if hasattr(os, "getuid") else None
        shared = Path(tempfile.gettempdir()) / f"takeapart-{user}"
        shared.mkdir(mode=0o700, exist_ok=True)
        # The cache is code that gets run, so a folder that somebody else prepared will not do.
        status = shared.lstat()
        if user is None or (status.st_uid == user and not status.st_mode & 0o077):
            yield shared


def kernel_sources(file: Path | None = None) -> list[Path]:
    """The files whose code or constants can end up in any kernel, and in those of `file`. A test holds them to it."""
    compiled = Path(__file__).parent
    beside = file.parent.glob("*.py") if file and file.parent != compiled else ()
    return [compiled.parents[1] / "model" / "channels.py", *sorted(compiled.glob("*.py")), *sorted(beside)]


@cache
def _digest(*sources: Path) -> str:
    """Folders are named after the kernels' source, since Numba misses edits to a callee's file."""
    digest = hashlib.sha256(f"{numba.__version__} {numba.config.BOUNDSCHECK}".encode())
    for source in sources:
        digest.update(source.read_bytes())
    return digest.hexdigest()[:16]


@cache
def cache_folder() -> Path | None:
    """A folder that can be written. Each method's kernels have one of their own inside it."""
    for home in _cache_homes():
        with suppress(OSError):
            folder = home / _digest(*kernel_sources())
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
            return folder
    return None


class _CheckedEntries(CompileResultCacheImpl):  # type: ignore[misc]
    """A power cut can leave zeros inside a file. As machine code they would crash the process, hence the checksum."""

    def reduce(self, compiled: Any) -> tuple[int, bytes]:
        content = dumps(super().reduce(compiled))
        return crc32(content), content

    def rebuild(self, context: Any, entry: tuple[int, bytes]) -> Any:
        checksum, content = entry
        if crc32(content) != checksum:
            raise ValueError("the entry is damaged")
        return super().rebuild(context, pickle.loads(content))


class _KernelCache(FunctionCache):  # type: ignore[misc]
    """Whatever is wrong with the disk or with an entry costs one more compilation, and nothing else."""

    _impl_class = _CheckedEntries

    def load_overload(self, types: Any, context: Any) -> Any:
        try:
            return super().load_overload(types, context)
        except Exception:  # Unpickling a damaged file can raise anything.
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, types: Any, compiled: Any) -> None:
        with suppress(OSError, EOFError, pickle.UnpicklingError):
            super().save_overload(types, compiled)


def enable_caching(kernel: Any) -> None:
    """What Numba's method of this name does, with our folder and our kind of cache."""
    if (folder := cache_folder()) and not numba.config.DISABLE_JIT:
        own = folder / _digest(*kernel_sources(Path(kernel.py_func.__code__.co_filename)))
        before, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(own)
        try:
            with suppress(RuntimeError):
                kernel._cache = _KernelCache(kernel.py_func)
        finally:
            numba.config.CACHE_DIR = before


@contextmanager
def turn_to_compile() -> Iterator[None]:
    """Waits while another process fills the cache. Where files cannot be locked, each process compiles for itself."""
    with ExitStack() as held:
        if sys.platform != "win32" and (folder := cache_folder()):
            with suppress(OSError):
                _lock(held.enter_context((folder / "compiling.lock").open("ab")).fileno())
        yield


def _lock(file: int) -> None:
    import fcntl

    deadline = time.monotonic() + LONGEST_WAIT
    while time.monotonic() < deadline:
        with suppress(BlockingIOError):
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            return
        time.sleep(_TRY_EVERY)
