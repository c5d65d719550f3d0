"""Where the command starts. It imports next to nothing until Ctrl-C is taken care of."""

import os
import signal
from types import FrameType

INTERRUPTED = 130


def main() -> None:
    # A job in the background is started with the signal ignored, and is to stay so.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, _interrupt)
    try:
        from takeapart import cli

        cli.main()
    except KeyboardInterrupt:
        raise SystemExit(INTERRUPTED) from None


def _interrupt(_number: int, frame: FrameType | None) -> None:
    """A library that is interrupted while it is imported may report a broken installation, so it is not told."""
    while frame:
        if frame.f_code.co_filename == "<frozen importlib._bootstrap>":
            os._exit(INTERRUPTED)
        frame = frame.f_back
    raise KeyboardInterrupt


if __name__ == "__main__":
    main()
