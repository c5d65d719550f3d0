"""Precedence from outside the `after` column: successors, lists of links, and 0/1 matrices."""

import re
from collections import defaultdict
from functools import partial
from typing import NamedTuple

from takeapart.formats.tables.cells.expressions import Groups, parse_needs, parse_successors
from takeapart.formats.tables.cells.labels import Labels, names_nobody
from takeapart.formats.tables.cells.link_types import check_link
from takeapart.formats.tables.findings import Findings
from takeapart.formats.tables.product.entries import Entry
from takeapart.formats.tables.product.part_rows import PartRows, add_needs
from takeapart.formats.tables.request import holding
from takeapart.formats.tables.sheet import Cell, CellError, Row, Sheet, column_letters, folded, shown
from takeapart.formats.tables.structure.headers import TOLD
from takeapart.formats.tables.structure.link_lists import LinkList
from takeapart.formats.tables.structure.ragged import check_width
from takeapart.formats.tables.vocabulary import is_word
from takeapart.model.errors import quote

Links = list[tuple[str, Groups]]  # a part or a way, and what it needs

# Titles above a matrix take fewer rows than this.
_TOP_ROWS = 10


class LinkMatrix(NamedTuple):
    sheet: Sheet
    columns: dict[int, str]  # the part of each
    rows: list[tuple[Row, str]]


def add_links(entries: list[Entry], links: Links) -> None:
    """These, and those of the column `before`. A link that is there already is not repeated."""
    named = {name: fields for entry in entries for name, fields in entry.with_ways()}
    successors: Links = [(later, [(name,)]) for name, fields in named.items() for later in fields.pop("before", ())]
    needs = defaultdict[str, Groups](list)
    for later, groups in successors + links:
        needs[later] += groups
    for later, groups in needs.items():
        fields = named[later]
        there = {*((name,) for name in fields.get("after", ())), *fields.get("after_any", ())}
        add_needs(fields, [group for group in dict.fromkeys(groups) if group not in there])


def note_backward_lists(rows: PartRows, findings: Findings) -> None:
    """Precedence, Before and After are used in both senses. Links that all go against the rows may be the other."""
    places = {entry.id: index for index, entry in enumerate(rows.entries)}
    for field, other, sense in (("after", "before", "first"), ("before", "after", "later")):
        for column, meaning in rows.table.of(field)[:1]:
            if meaning.rank == TOLD or rows.table.is_like_ours():
                continue
            named = ((places[entry.id], name) for entry in rows.entries for name in entry.fields.get(field, ()))
            against = [(places.get(name, index) > index) == (field == "after") for index, name in named]
            if len(against) > 1 and all(against):
                doubt = f"the parts that it names are taken to come out {sense}, against the order of the rows."
                findings.note(rows.table.place(None, column), doubt, holding(rows.table.name_of(column), other))


def read_link_list(listed: LinkList, labels: Labels, findings: Findings) -> Links:
    """The links of type OR that lead to one part are one group."""
    links: Links = []
    alternatives = defaultdict[str, list[str]](list)
    kind_column, lag_column = map(listed.column, ("link_type", "lag"))
    if listed.of_parts:
        for column in (listed.earlier, listed.later):
            if listed.header.at(column) is None:
                place = listed.sheet.place(None, column_letters(column))
                findings.note(place, "it has no header, and is read as more of the list to its left.")
    read_needs = partial(parse_needs, labels=labels, any_of=listed.any_of)
    read_laters = partial(parse_successors, labels=labels)
    for index, row in enumerate(listed.rows()):
        ends = row.at(listed.earlier), row.at(listed.later)
        if not check_width(listed.sheet, listed.header, row, findings):
            continue
        if None in ends:
            if index:
                _note_lone_end(listed, row, labels, findings)
            continue
        groups = findings.read(listed.place(row, listed.earlier), read_needs, ends[0]) or []
        laters = findings.read(listed.place(row, listed.later), read_laters, ends[1]) or []
        kind, lag = (None if column is None else row.at(column) for column in (kind_column, lag_column))
        if is_word(shown(kind), "or"):
            for later in laters:
                alternatives[later] += [name for group in groups for name in group]
            continue
        try:
            _check_kind(" to ".join(map(shown, ends)), kind, lag)
        except CellError as error:
            findings.refuse(listed.sheet.place(row), str(error))
        links += [(later, groups) for later in laters]
    return links + [(later, [tuple(dict.fromkeys(names))]) for later, names in alternatives.items() if names]


def _note_lone_end(listed: LinkList, row: Row, labels: Labels, findings: Findings) -> None:
    """A part may have no links. But where the first column is the blank one, it may stand for the part above."""
    left, right = sorted((listed.earlier, listed.later))
    named = Findings().read("", labels.tokens, row.at(right))
    if row.at(left) is None and named:
        doubt = f"it is blank, so {quote(shown(row.at(right)))} gets no link here. Fill it in, if one is meant."
        findings.note(listed.place(row, left), doubt)


def _check_kind(link: str, kind: Cell, lag: Cell) -> None:
    """A column called type may also say how two parts are joined, which changes nothing."""
    word = folded(shown(kind)).removeprefix("pr_")
    of_a_schedule = is_word(word, "other_links") or bool(re.match("(start|finish).*(start|finish)", word))
    check_link(link, word if of_a_schedule else "", any(digit in shown(lag) for digit in "123456789"))


def find_link_matrix(sheet: Sheet, labels: Labels) -> LinkMatrix | None:
    """A square of cells whose rows and columns are labelled with parts, or nearly all of them are."""

    def part(cell: Cell) -> str | None:
        return Findings().read("", labels.find_cell, cell)

    for header in sheet.rows[:_TOP_ROWS]:
        rows = [row for row in sheet.rows if row.number > header.number]
        side = min((row.filled()[0] for row in rows), default=0)
        # The corner may be left out of a text file, or hold anything.
        cells = {number: cell for number, cell in enumerate(header.cells) if number > side and cell is not None}
        columns = {number: found for number, cell in cells.items() if (found := part(cell))}
        if len(set(columns.values())) == len(columns) > max(1, len(cells) - 3, len(cells) // 2):
            named = [(row, found) for row in rows if (found := part(row.at(side)))]
            parts = {name for _, name in named}
            if len(parts) == len(named) and 2 * len(parts.intersection(columns.values())) > max(len(rows), len(cells)):
                return LinkMatrix(sheet, columns, named)
    return None


def read_link_matrix(matrix: LinkMatrix, findings: Findings) -> Links:
    """The row comes out before the column. The diagonal says nothing."""
    pairs = {}
    rows, columns = {part: row for row, part in matrix.rows}, {part: number for number, part in matrix.columns.items()}
    for row, earlier in matrix.rows:
        for number, later in matrix.columns.items():
            if (cell := row.at(number)) in (None, 0, "0") or earlier == later:
                continue
            # Some give each link twice: as 1 one way, and as -1 the other.
            mirror = rows[later].at(columns[earlier]) if later in rows and earlier in columns else None
            if (shown(cell), shown(mirror)) == ("-1", "1"):
                continue
            place = matrix.sheet.place(row, column_letters(number))
            if findings.read(place, _is_marked, cell):
                pairs[earlier, later] = place
    for (earlier, later), place in pairs.items():
        if (later, earlier) in pairs:
            both = f"{quote(earlier)} is marked before {quote(later)}, and also after it."
            findings.refuse(place, f"{both} A matrix of contacts gives no order.")
            return []
    if pairs:
        (earlier, later), place = next(iter(pairs.items()))
        example = f"{quote(earlier)} comes out before {quote(later)}"
        findings.note(place, f"the matrix is read as row before column, so {example}. If not, transpose it.")
    return [(later, [(earlier,)]) for earlier, later in pairs]


def _is_marked(cell: Cell) -> bool:
    text = shown(cell)
    if text in ("1", "1.0") or is_word(text, "yes"):
        return True
    if text != "-1" and (names_nobody(cell) or text == "0.0" or is_word(text, "no")):
        return False
    raise CellError(f"expected 1 or x for a link, and 0 or a blank for none, got {quote(text)}.")
