"""The log that the workbench appends to, and what a power cut can leave of its last line."""

import codecs
import csv
from typing import Literal

from takeapart.formats.spreadsheets import csv_bytes
from takeapart.formats.tables.sheet import protected, quoted

Outcome = Literal["done", "stuck", "missing"]

BENCH_COLUMNS = ["step", "time (s)", "overhead", "outcome", "unit"]
BENCH_HEADER = csv_bytes([BENCH_COLUMNS])


def bench_line(step: str, seconds: float, overhead: float, outcome: Outcome, unit: int | str) -> bytes:
    """One observation, always on one line. The overhead is in the product's unit of time, as the plan gives it."""
    is_plain = step.isprintable() and step[0] not in '"“' and protected(step, label=False) == step
    name = step if is_plain else quoted(step)
    line = csv_bytes([[name, round(seconds, 3), round(overhead, 6), outcome, " ".join(str(unit).split())]])
    return line.removeprefix(codecs.BOM_UTF8)


def whole_lines(content: bytes) -> bytes:
    """A log of the bench without a last line that was never finished, so that another can be appended.

    The bench ends every line, but an editor may not. So a last line without an end is kept if it reaches the last
    column: all that counts of it is then whole. Any other table is returned as it is.
    """
    # After a power cut, a file can have its new length and only zeros there.
    written = content.rstrip(b"\0")
    header = written.removeprefix(codecs.BOM_UTF8).partition(b"\n")[0]
    if header.rstrip() != BENCH_HEADER.rstrip():
        return content
    lines, end, last = written.rpartition(b"\n")
    return written + b"\n" if _is_whole(last) else lines + end


def _is_whole(line: bytes) -> bool:
    try:
        return len(next(csv.reader([line.decode()], strict=True), ())) >= len(BENCH_COLUMNS)
    except (UnicodeDecodeError, csv.Error):
        return False
