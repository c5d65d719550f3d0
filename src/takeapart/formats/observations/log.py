"""The observations in a log, each with the step that it is of."""

from collections import defaultdict
from typing import NamedTuple

from takeapart.formats.observations.bench import whole_lines
from takeapart.formats.observations.columns import LogTable, find_table, heading_of
from takeapart.formats.observations.durations import Durations
from takeapart.formats.tables.cells.labels import labels_of
from takeapart.formats.tables.findings import Findings
from takeapart.formats.tables.sheet import Cell, CellError, Row, is_nothing, shown
from takeapart.formats.tables.sheets.workbook import read_sheets
from takeapart.formats.tables.vocabulary import plain
from takeapart.formats.text import decode_unicode
from takeapart.model.errors import InputError, listing, quote
from takeapart.model.parts import step_name
from takeapart.model.product import Product

# Years of timing every step of every unit at one bench.
MOST_OBSERVATIONS = 500_000


class Observation(NamedTuple):
    time: float  # of all pieces, less the overhead
    place: str


class Log(NamedTuple):
    observations: dict[str, list[Observation]]  # by step
    time_unit: str | None


class _Steps:
    """Finds steps by id, or failing that by name."""

    def __init__(self, product: Product) -> None:
        self._labels = labels_of(product)
        self._ways = {part.id: [step_name(part.id, way) for way in part.ways] for part in product.parts}

    def named(self, cell: Cell) -> str:
        """A step, or a part with all its ways."""
        if cell is None:
            raise CellError("the step is missing. Give the id or the name of a part.")
        return self._labels.one(cell)

    def one(self, cell: Cell) -> str:
        name = self.named(cell)
        steps = self._ways.get(name) or [name]
        if len(steps) > 1:
            ways = listing(map(quote, steps), "or")
            raise CellError(f"{quote(shown(cell))} has several ways. Name the one that was timed: {ways}.")
        return steps[0]


def read_log(content: bytes, product: Product, encoding: str | None, findings: Findings) -> Log:
    """Raises `InputError` with every problem found. Notices go to `findings`."""
    whole = whole_lines(content)
    if len(whole) < len(content.rstrip(b" \t\r")) and content[len(whole) :].strip(b"\0"):
        last = whole.count(b"\n") + 1
        findings.note(f"row {last}", "the last line is cut short, as by a power cut, and is left out.")
    # The encoding is told for the parts list, and a log of the bench is UTF-8 whatever that is in.
    encoding = None if encoding and _is_unicode(whole) else encoding
    table = find_table(read_sheets(whole, heading_of, findings, MOST_OBSERVATIONS, encoding), findings)
    if table.sheet.delimiter and not whole.rstrip(b"\0").endswith((b"\n", b"\r")):
        _note_short_ending(table, findings)
    steps, durations = _Steps(product), Durations(table, product.time_unit)
    observations: dict[str, list[Observation]] = defaultdict(list)
    for row in _counted_rows(table, steps, findings):
        place = table.place(row, "time")
        step = findings.read(table.place(row, "step"), steps.one, table.cell(row, "step"))
        time = findings.read(place, durations.time, table.cell(row, "time"))
        overhead: float | None = 0.0
        if (cell := table.cell(row, "overhead")) is not None:
            overhead = findings.read(table.place(row, "overhead"), durations.overhead, cell)
        if step is not None and time is not None and overhead is not None:
            observations[step].append(Observation(time - overhead, place))
    findings.raise_problems()
    findings.notices += durations.assumptions()
    if not observations:
        findings.note("", "it holds no observation that counts, so no time is changed.")
    return Log(dict(observations), durations.unit if observations else product.time_unit)


def _is_unicode(content: bytes) -> bool:
    try:
        decode_unicode(content)
    except InputError:
        return False
    return True


def _counted_rows(table: LogTable, steps: _Steps, findings: Findings) -> list[Row]:
    """Those that are done and have a time. The others must still name a part."""
    counted, blank = [], []
    odd: dict[str, Row] = {}  # the first row of each unknown outcome
    for row in table.rows:
        outcome = table.cell(row, "outcome")
        word = plain(shown(outcome))
        is_done = word == "done" or is_nothing(outcome)
        if is_done and not is_nothing(table.cell(row, "time")):
            counted.append(row)
        elif (step := table.cell(row, "step")) is not None:
            findings.read(table.place(row, "step"), steps.named, step)
            if is_done:
                blank.append(str(row.number))
            elif word not in ("stuck", "missing"):
                odd.setdefault(shown(outcome), row)
    if blank:
        findings.note(f"{'rows' if blank[1:] else 'row'} {listing(blank)}", "there is no time, so nothing is counted.")
    if odd:
        place = table.place(next(iter(odd.values())), "outcome")
        words = listing(map(quote, odd), "or")
        findings.note(place, f'rows with the outcome {words} are left out. Only "done" and blank ones count.')
    return counted


def _note_short_ending(table: LogTable, findings: Findings) -> None:
    """For a last line with no end. People leave that off too, so only one that is also short is in doubt."""
    widths = [row.width for row in (table.header, *table.rows)]
    if table.rows and widths[-1] < min(widths[:-1]):
        doubt = "the last line has fewer cells than the others, and no line end. Check that it was not cut short."
        findings.note(table.sheet.place(table.rows[-1]), doubt)
