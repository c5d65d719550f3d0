"""What a first run costs, with an empty cache of compiled code."""

import json
import re
import tempfile
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path

from benchmarks.lines.fronts import find
from benchmarks.measuring import measure, print_header, print_row
from benchmarks.scoring import content

# Long enough for every method that `auto` would use to have started.
_SECONDS = 2
# They share one cache, so together they show all that is ever compiled for lines.
_LINES = [
    ("plain-100", "--cycle-time", 240),
    ("plain-300", "--cycle-time", 600),
    ("plain-100", "--cycle-time", 65, "--complete"),
    ("plain-30", "--cycle-time", 70),
    ("phone", "--cycle-time", 30),
    ("phone", "--cycle-time", 30, "--complete"),
    ("shop-100", "--stations", 6),
]


def run_compiling(_: str, given: Namespace) -> Iterator[str]:
    """Yields a complaint if one worker's first run compiles anything for lines."""
    print_header(
        "command", "whole command", "of which not solving", "kernels compiled", "of which for lines", "peak MB"
    )
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for name, *flags in _LINES:
            _first_run(name, flags, folder / "lines", given)
        if kernels := _first_run("phone", [], folder / "one-worker", given):
            yield f"one worker's first run compiles {len(kernels)} kernels for lines."


def _first_run(name: str, flags: list[object], cache: Path, given: Namespace) -> list[Path]:
    """Prints the row, and gives the kernels for lines that the run added to the cache."""
    command = " ".join(map(str, ["solve", name, *flags]))
    if not re.search(given.only, command):
        return []
    product, output = cache.with_name("product.json"), cache.with_name("result.json")
    product.write_bytes(content(find("products", name, given.data)))
    before = set(cache.rglob("*.nbi"))
    run = measure("solve", product, *flags, "--time-limit", _SECONDS, "--json", into=output, NUMBA_CACHE_DIR=str(cache))
    added = set(cache.rglob("*.nbi")) - before
    for_lines = [path for path in added if _is_for_lines(path)]
    seconds = [f"{run.seconds:.2f}", f"{run.seconds - json.loads(output.read_bytes())['seconds']:.2f}"]
    print_row(f"`{command}`", *seconds, len(added), len(for_lines), f"{run.megabytes:.0f}")
    return for_lines


def _is_for_lines(index: Path) -> bool:
    """Numba's index of a kernel holds the types of its arguments, and so their modules. A method has one folder."""
    return any(b"takeapart.solvers.line." in each.read_bytes() for each in index.parent.glob("*.nbi"))
