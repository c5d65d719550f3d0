"""Reading a file again whenever it is saved."""

from contextlib import suppress
from pathlib import Path
from threading import Event

from takeapart.model.errors import InputError
from takeapart.workbench.session import Session

# A save counts once the file has stayed the same for this long, so that it is seldom read half-written.
LOOK_EVERY = 0.1

Stamp = tuple[int, int, int] | None


def follow(session: Session, ended: Event) -> None:
    """Runs until `ended` is set. Polling works on network drives too, and where a save replaces the file."""
    seen: list[Stamp] = []
    read: list[Stamp] = []
    while not ended.wait(LOOK_EVERY):
        opened = session.state.opened
        stamps = list(map(_stamp, opened.source.followed)) if opened else []
        if opened and stamps and stamps == seen and (stamps != read or opened.unreadable):
            with suppress(InputError):  # the work was closed just now
                session.read_again()
            read = stamps
        seen = stamps


def _stamp(path: Path) -> Stamp:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino
