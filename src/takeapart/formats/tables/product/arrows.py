"""A network of arrows: each row leads from one event to another, and waits for the rows that lead to its start."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import takewhile

from takeapart.formats.tables.findings import Findings
from takeapart.formats.tables.product.entries import Entry
from takeapart.formats.tables.product.links import Links
from takeapart.formats.tables.product.part_rows import PartRows
from takeapart.formats.tables.request import IGNORE, Request, flat, holding, link_end
from takeapart.formats.tables.sheet import Cell
from takeapart.formats.tables.structure.headers import Meaning
from takeapart.formats.tables.structure.link_lists import link_ends
from takeapart.formats.tables.structure.mentions import label_key
from takeapart.formats.tables.structure.table import Column
from takeapart.model.errors import quote

Arrows = dict[str, tuple[int, int]]  # the first and the last event of each part

# 1-2 or (1,2). Without its brackets, 1,2 could be a decimal.
_ARROW = re.compile(r"([0-9]{1,9})(?:[-–→]|->)([0-9]{1,9})|\(([0-9]{1,9})[-–,;]([0-9]{1,9})\)")
# Fewer rows fit the pattern by chance.
_FEWEST = 3


def links_of_arrows(rows: PartRows, request: Request, findings: Findings) -> Links:
    """For a table with no other precedence. The events are in two columns such as from and to, or in one as 1-2."""
    table = rows.table
    if table.is_like_ours() or len(rows.entries) < _FEWEST:
        return []
    for columns in _event_columns(rows, request):
        arrows = _arrows(rows.entries, columns)
        if not _is_network(arrows) or _are_clock_readings(arrows, rows.entries) or not (links := _links(arrows)):
            continue
        first = columns[0]
        mend = flat(f"{first.header} holds only labels") if first.meaning else holding(table.name_of(first), IGNORE)
        findings.note(table.place(None, first), _as_read(links), mend)
        rows.table = table.with_meanings({each.number: Meaning("event") for each in columns if not each.meaning})
        return links
    return []


def links_of_told_arrows(rows: PartRows, findings: Findings) -> Links:
    """Where the user has said that a column holds events. Any labels will do then, in any order."""
    table = rows.table
    if not (told := {meaning.key: column for column, meaning in table.of("event")}):
        return []
    ends = {link_end(column.header): column for column in table.columns if not column.meaning} | told
    if "from" not in ends or "to" not in ends:
        findings.refuse(table.place(None, next(iter(told.values()))), 'an arrow needs a column "from" and one "to".')
        return []
    arrows = {}
    for entry in rows.entries:
        start, end = (label_key(entry.row.at(ends[key].number)) for key in ("from", "to"))
        if not start or not end:
            findings.refuse(table.place(entry.row, ends["to" if start else "from"]), "the event is missing.")
        arrows[entry.id] = start, end
    rows.table = table.with_meanings({ends[key].number: Meaning("event", key=key) for key in ("from", "to")})
    if links := _links(arrows):
        findings.note(table.place(None, ends["from"]), _as_read(links))
    else:
        findings.refuse(table.place(None, ends["from"]), "no row starts at an event at which another ends.")
    return links


def are_events(starts: list[Cell], ends: list[Cell]) -> bool:
    """Whether two columns make a network."""
    pairs = (_arrow(f"{label_key(start)}-{label_key(end)}") for start, end in zip(starts, ends, strict=True))
    rising = takewhile(lambda pair: pair and pair[0] < pair[1], pairs)
    arrows = {str(number): pair for number, pair in enumerate(rising) if pair}
    return len(arrows) == len(starts) >= _FEWEST and _is_network(arrows)


def _as_read(links: Links) -> str:
    later, groups = links[0]
    return f"the rows are read as arrows between events, so {quote(groups[0][0])} comes out before {quote(later)}."


def _event_columns(rows: PartRows, request: Request) -> Iterator[list[Column]]:
    unused = {column.number: column for column in rows.table.columns if not column.meaning}
    if (ends := link_ends(rows.table.header, request)) and all(number in unused for number in ends):
        yield [unused[number] for number in ends]
    if not request.options.flat:
        yield from ([column] for column, _ in rows.table.of("id", "name"))
    yield from ([column] for column in unused.values() if not column.stated)


def _arrows(entries: list[Entry], columns: list[Column]) -> Arrows:
    """Empty unless every row has one."""
    arrows = {}
    for entry in entries:
        if not (arrow := _arrow("-".join(label_key(entry.row.at(column.number)) for column in columns))):
            return {}
        arrows[entry.id] = arrow
    return arrows


def _arrow(text: str) -> tuple[int, int] | None:
    if not (match := _ARROW.fullmatch(text.replace(" ", ""))):
        return None
    start, end = filter(None, match.groups())
    return int(start), int(end)


def _is_network(arrows: Arrows) -> bool:
    """By custom the events are numbered upwards, from a single first one, and no two arrows join the same two."""
    pairs = set(arrows.values())
    first_events = {start for start, _ in pairs} - {end for _, end in pairs}
    return all(start < end for start, end in pairs) and len(first_events) == 1 and len(pairs) == len(arrows)


def _are_clock_readings(arrows: Arrows, entries: list[Entry]) -> bool:
    """Such as from 0 to 5, beside a time of 5."""
    return [end - start for start, end in arrows.values()] == [entry.fields.get("time") for entry in entries]


def _links(arrows: Mapping[str, tuple[object, object]]) -> Links:
    arriving = defaultdict[object, list[tuple[str, ...]]](list)
    for part, (_, end) in arrows.items():
        arriving[end].append((part,))
    return [(part, arriving[start]) for part, (start, _) in arrows.items() if start in arriving]
