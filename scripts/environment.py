"""The checkout's own virtual environment, made on first use and again whenever pyproject.toml changes."""

import os
import subprocess
import sys
import venv
from pathlib import Path
from typing import NoReturn

ROOT = Path(__file__).resolve().parents[1]
FOLDER = ROOT / ".venv"
PYTHON = FOLDER / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def prepare(extras: str = "") -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("takeapart needs Python 3.11 or newer.")
    stamp, wanted = FOLDER / f"installed{extras}", (ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)
    if PYTHON.exists() and stamp.exists() and stamp.read_bytes() == wanted:
        return
    print(f"Installing takeapart{extras} into {FOLDER} ...", file=sys.stderr)
    if not PYTHON.exists():
        venv.create(FOLDER, with_pip=True, symlinks=os.name != "nt")
    flags = ["--quiet", "--no-compile", "--disable-pip-version-check"]
    install = [str(PYTHON), "-m", "pip", "install", *flags, "--editable", f".{extras}"]
    if subprocess.call(install, cwd=ROOT, stdout=sys.stderr):
        sys.exit("The installation failed.")
    # pip would compile to bytecode on one core, and the libraries' own tests as well.
    compiling = [str(PYTHON), "-m", "compileall", "-qq", "-j0", "-x", r"[/\\]tests[/\\]", FOLDER.name, "src"]
    subprocess.call(compiling, cwd=ROOT, stdout=sys.stderr)
    stamp.write_bytes(wanted)


def become(module: str, *arguments: str) -> NoReturn:
    """Hands this process over to a module of the environment, so that signals and the exit code are its own."""
    command = [str(PYTHON), "-m", module, *arguments]
    if os.name == "nt":
        sys.exit(subprocess.call(command))
    os.execv(PYTHON, command)
