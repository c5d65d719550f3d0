"""The command in a process of its own."""

import os
import subprocess
import sys
import time

import pytest

COMMAND = [sys.executable, "-m", "takeapart"]
# Only there to end a hang. Speed is the benchmarks' business.
PATIENCE = 240

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and resource limits")


def run(*arguments, command=COMMAND, env=None, **settings):
    settings = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"} | settings
    return subprocess.run(
        [*command, *map(str, arguments)], env=os.environ | (env or {}), **{"timeout": PATIENCE} | settings
    )


def python(code, *arguments, **settings):
    return run(*arguments, command=[sys.executable, "-c", code], **settings)


def limited(**limits):
    """A `preexec_fn` that sets resource limits, such as AS=2**30."""
    import resource

    return lambda: [resource.setrlimit(getattr(resource, f"RLIMIT_{key}"), (n, n)) for key, n in limits.items()]


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
