"""Opening the page in the user's browser."""

import html
import tempfile
import webbrowser
from pathlib import Path
from threading import Thread

_FORWARDING = """<!doctype html>
<meta charset="utf-8">
<meta http-equiv="refresh" content="0; url={address}">
<title>takeapart workbench</title>
<p><a href="{address}">Open the workbench</a></p>
"""


class Doorway:
    """Every user of a machine can read a program's arguments, and the address holds the secret.

    So the browser is given a file that leads to the address, in a folder that only this user can read.
    """

    def __init__(self, address: str) -> None:
        self._address = address
        self._folder: tempfile.TemporaryDirectory[str] | None = None

    def open(self) -> None:
        # A browser that is installed as a snap sees neither /tmp nor the hidden folders of the home.
        snaps = Path.home() / "snap"
        self._folder = tempfile.TemporaryDirectory(
            prefix="takeapart-", dir=Path.home() if snaps.is_dir() else None, ignore_cleanup_errors=True
        )
        page = Path(self._folder.name, "workbench.html")
        page.touch(mode=0o600)
        page.write_text(_FORWARDING.format(address=html.escape(self._address)), encoding="utf-8")
        # Some browsers return only when they are closed.
        Thread(target=webbrowser.open, args=(page.as_uri(),), daemon=True).start()

    def close(self) -> None:
        if self._folder:
            self._folder.cleanup()
            self._folder = None
