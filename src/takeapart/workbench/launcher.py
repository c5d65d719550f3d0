"""`takeapart-workbench`: the workbench for a double click, with no terminal to print to or to end it from."""

import os
import signal
import sys

from takeapart.workbench.open_file import Source
from takeapart.workbench.saving.shelf import data_folder
from takeapart.workbench.server import Workbench

# An open page is heard from every few seconds. This outlasts a browser that is slow to start or closed by mistake.
UNSEEN_FOR = 600.0


def main() -> None:
    """Its one argument, if any, is a file that was dropped on its icon."""
    # Under pythonw there are none, and libraries write to them all the same.
    for stream in ("stdout", "stderr"):
        if getattr(sys, stream) is None:
            setattr(sys, stream, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115, PTH123
    workbench = Workbench(folder=data_folder())
    for each in (signal.SIGINT, signal.SIGTERM):
        signal.signal(each, lambda *_: workbench.quitting.set())
    workbench.open_browser()
    if len(sys.argv) > 1:
        workbench.session.open(Source(os.path.realpath(sys.argv[1])))
    workbench.serve(lambda: False, UNSEEN_FOR)
    # A thread may still be inside the compiler, which an orderly exit would wait for or crash.
    os._exit(0)
