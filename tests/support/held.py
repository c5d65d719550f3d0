"""A stand-in for Windows, where a file that another program has open is refused."""

import errno
import os
from pathlib import Path


def hold(monkeypatch, path, *, readable=True, code=errno.EACCES):
    """From now on the file cannot be written or replaced, as when Excel has it open."""
    held, real_open, real_replace = os.path.realpath(path), Path.open, Path.replace

    def refuse(other):
        if os.path.realpath(other) == held:
            raise OSError(code, os.strerror(code), str(other))

    def open_unless_held(self, mode="r", *arguments, **keywords):
        if not readable or mode not in ("r", "rb"):
            refuse(self)
        return real_open(self, mode, *arguments, **keywords)

    def replace_unless_held(self, target):
        refuse(target)
        return real_replace(self, target)

    monkeypatch.setattr(Path, "open", open_unless_held)
    monkeypatch.setattr(Path, "replace", replace_unless_held)
