"""One run of the command in a process of its own, with its wall time and peak memory."""

import os
import subprocess
import sys
import tempfile
import time
from argparse import ArgumentTypeError
from pathlib import Path
from typing import NamedTuple

_IN_A_MEGABYTE = 2**20 if sys.platform == "darwin" else 2**10


class Measure(NamedTuple):
    seconds: float
    megabytes: float  # NaN where the system does not tell


def measure(*arguments: object, into: Path = Path(os.devnull), **environment: str) -> Measure:
    """What it prints goes `into` a file. This process must stay small: a child's peak memory counts its parent's."""
    command = [sys.executable, "-m", "takeapart", *map(str, arguments)]
    with into.open("wb") as output, tempfile.TemporaryFile() as errors:
        began = time.perf_counter()
        process = subprocess.Popen(command, stdout=output, stderr=errors, env=os.environ | environment)
        megabytes = float("nan")
        if hasattr(os, "wait4"):
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
            megabytes = usage.ru_maxrss / _IN_A_MEGABYTE
        code, seconds = process.wait(), time.perf_counter() - began
        errors.seek(0)
        if code not in (0, 1):
            raise SystemExit(f"{' '.join(command[2:])} failed:\n{errors.read().decode()}")
        return Measure(seconds, megabytes)


def own_peak() -> float:
    """The most megabytes that this process has held so far; NaN where the system does not tell."""
    if sys.platform == "win32":
        return float("nan")
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / _IN_A_MEGABYTE


def count(text: str) -> int:
    """The value of a flag such as --seeds."""
    if not text.isdecimal() or int(text) < 1:
        raise ArgumentTypeError(f"expected a whole number from 1, got {text}")
    return int(text)


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_header(*cells: str) -> None:
    print_row(*cells)
    print_row(*["---"] * len(cells))
