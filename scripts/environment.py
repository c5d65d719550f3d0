"""The checkout's own virtual environment, made on first use and again whenever pyproject.toml changes."""

import os
import platform
import signal
import subprocess
import sys
import venv
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NoReturn

ROOT = Path(__file__).resolve().parents[1]
FOLDER = ROOT / ".venv"
INTERRUPTED = 130


def python_in(folder: Path) -> str:
    return str(folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))


@contextmanager
def _quiet_on_ctrl_c() -> Iterator[None]:
    try:
        yield
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)


@_quiet_on_ctrl_c()
def prepare(extras: str = "", folder: Path = FOLDER, others: Sequence[str] = ()) -> str:
    """Installs the checkout with these extras, and any `others` beside it. Gives the environment's Python."""
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("takeapart needs Python 3.11 or newer.")
    if sys.version_info >= (3, 14) and sys.platform == "darwin" and platform.machine() == "x86_64":
        sys.exit("On an Intel Mac, takeapart needs Python 3.11 to 3.13: Numba has no wheel there for a newer one.")
    python, stamp = python_in(folder), folder / f"installed{extras}"
    wanted = (ROOT / "pyproject.toml").read_bytes() + bytes(ROOT) + " ".join(others).encode()
    if Path(python).exists() and stamp.exists() and stamp.read_bytes() == wanted:
        return python
    print(f"Installing takeapart{extras} into {folder} ...", file=sys.stderr)
    # pip comes last, so an environment whose making was cut short has none.
    if not Path(python).exists() or not Path(python).with_stem("pip").exists():
        venv.create(folder, with_pip=True, symlinks=os.name != "nt")
    flags = ["--quiet", "--no-compile", "--prefer-binary", "--disable-pip-version-check"]
    install = [python, "-m", "pip", "install", *flags, "--editable", f".{extras}", *others]
    if subprocess.call(install, cwd=ROOT, stdout=sys.stderr):
        sys.exit("The installation failed.")
    # pip would compile to bytecode on one core, and the libraries' own tests as well.
    compiling = [python, "-m", "compileall", "-qq", "-j0", "-x", r"[/\\]tests[/\\]", folder.name, "src"]
    # After Ctrl-C, each of its processes would print a traceback.
    subprocess.call(compiling, cwd=ROOT, stdout=sys.stderr, stderr=subprocess.DEVNULL)
    stamp.write_bytes(wanted)
    return python


def become(module: str, *arguments: str) -> NoReturn:
    """Hands this process over to a module of the environment, so that signals and the exit code are its own."""
    command = [python_in(FOLDER), "-m", module, *arguments]
    if sys.platform == "win32":
        # Windows cannot replace a process. Ctrl-C reaches both, and this one must wait while the other saves its plans.
        signal.signal(signal.SIGINT, lambda *_: None)
        sys.exit(subprocess.call(command))
    os.execv(command[0], command)
