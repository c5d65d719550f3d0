"""Listening on the loopback address, until the user ends it."""

import asyncio
import errno
import secrets
import socket
from collections.abc import Callable
from pathlib import Path
from threading import Event, Thread

import uvicorn

from takeapart.model.errors import InputError, Problem
from takeapart.workbench.browser import Doorway
from takeapart.workbench.file_watcher import follow
from takeapart.workbench.guard import Guard
from takeapart.workbench.routes import application
from takeapart.workbench.session import Session

# How often the wish to stop is looked at, and how long a request under way may then still take.
LOOK_EVERY, GRACE = 0.1, 1.0


class Workbench:
    """It takes the port at once, so its `address` can be opened before `serve` is called. Port 0 is any free one.

    Work is kept in `folder`. Without one, it lasts only as long as the workbench.
    """

    def __init__(self, port: int = 0, folder: Path | None = None) -> None:
        try:
            self._socket = socket.create_server(("127.0.0.1", port))
        except OSError as error:
            cause = "is in use" if error.errno == errno.EADDRINUSE else "may not be used"
            raise InputError(Problem("port", f"{port} {cause}. Choose another, or leave the flag out.")) from None
        # Else an answer's body waits some 40 ms for its headers to be acknowledged.
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        secret, port = secrets.token_urlsafe(24), self._socket.getsockname()[1]
        self.address = f"http://127.0.0.1:{port}/?secret={secret}"
        self.session = Session(folder)
        self.quitting = Event()
        self._guard = Guard(application(self.session, self.quitting), secret, port)
        self._doorway = Doorway(self.address)

    def open_browser(self) -> None:
        self._doorway.open()

    def serve(self, stop: Callable[[], bool], unseen_for: float | None = None) -> None:
        """Returns once `stop` says so, at Quit, or when no page has been heard from for `unseen_for` seconds.

        The server has a thread of its own, and so leaves signals to the caller.
        """
        config = uvicorn.Config(self._guard, lifespan="off", ws="none", proxy_headers=False, log_config=None)
        server, ended = uvicorn.Server(config), Event()
        serving = Thread(target=self._listen, args=(server,), daemon=True)
        serving.start()
        Thread(target=follow, args=(self.session, ended), daemon=True).start()
        # The silence is added up look by look, so that the hours for which a laptop sleeps do not count.
        heard, silence = 0, 0.0
        while serving.is_alive() and not stop() and not self.quitting.wait(LOOK_EVERY):
            silence = silence + LOOK_EVERY if self._guard.admitted == heard else 0.0
            if heard := self._guard.admitted:
                self._doorway.close()
            if unseen_for is not None and silence >= unseen_for:
                break
        ended.set()
        server.should_exit = True
        self.session.close()
        self._doorway.close()
        serving.join(GRACE)

    def _listen(self, server: uvicorn.Server) -> None:
        """On Windows uvicorn would take the Proactor loop, which stops listening if a connection drops too early."""
        with asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as runner:
            runner.run(server.serve([self._socket]))
