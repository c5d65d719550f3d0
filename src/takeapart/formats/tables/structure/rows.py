"""Which rows below a header are parts, and which are totals, titles, remarks or left blank."""

from decimal import Decimal
from itertools import pairwise

from takeapart.formats.tables.cells.figures import Figures
from takeapart.formats.tables.findings import Findings
from takeapart.formats.tables.request import link_end
from takeapart.formats.tables.sheet import Row, is_nothing, is_total, shown, speaks_of_total
from takeapart.formats.tables.structure.headers import CATALOGUE_NUMBER, ID, PRECEDENCE, meaning_of
from takeapart.formats.tables.structure.mentions import share_known, telling
from takeapart.formats.tables.structure.ragged import check_width
from takeapart.formats.tables.structure.row_numbers import numbers_of_rows
from takeapart.formats.tables.structure.table import Table
from takeapart.formats.tables.vocabulary import is_word
from takeapart.model.errors import listing, quote

_LISTS = (*PRECEDENCE, "slowed_by")
# A label, a figure and its unit.
_WIDEST_REMARK = 3


def part_rows(table: Table, findings: Findings, *, to_be_timed: bool) -> list[Row]:
    """In a list that is `to_be_timed`, a row with nothing but its id is a part, unless the others have names."""
    table = table._replace(rows=_without_second_table(table, findings))
    table = table._replace(rows=_without_totals(table, findings))
    table = table._replace(rows=_without_remarks(table, table.rows, findings))
    usual = max(table.header.width, min((row.width for row in table.rows), default=0))
    lists = [column.number for column, _ in table.of(*_LISTS)]
    # Between tabs, a cell beyond the header is a side note: no list has a tab in it.
    for row in table.rows if table.sheet.delimiter in (",", ";") else ():
        check_width(table.sheet, table.header, row, findings, lists, usual)
    for step in (_without_side_notes, _without_titles, _without_figures_below):
        table = table._replace(rows=step(table, findings))
    if not to_be_timed or table.first("name"):
        table = table._replace(rows=_without_blank_forms(table, findings))
    return _without_nameless(table, findings)


def name_rows(numbers: list[int]) -> str:
    return ("rows " if len(numbers) > 1 else "row ") + listing(map(str, numbers))


def _without_second_table(table: Table, findings: Findings) -> list[Row]:
    """After a gap, a header with neither times nor links, such as that of the resources in a project's export."""
    for index, (above, row) in enumerate(pairwise(table.rows), 1):
        if row.number > above.number + 1 and not any(map(str.isdecimal, shown(table.time_cell(row)))):
            fields = {found.field for cell in row.cells if (found := meaning_of(shown(cell)))}
            if {"id", "name"} <= fields and fields.isdisjoint(("time", *PRECEDENCE)):
                return _without(table, table.rows[index:], "as another table", findings)
    return table.rows


def _without_totals(table: Table, findings: Findings) -> list[Row]:
    """A bare Total is enough. Any other row must also hold the sum of the times above it, or since the last sum."""
    labels = [column.number for column, _ in table.of("id", "name")]
    words = [column.number for column, _ in table.of(*_LISTS, "tool", "direction")]
    ids = [column.number for column, meaning in table.of("id") if meaning.rank <= CATALOGUE_NUMBER]
    figures = Figures(table.figure_cells(), table.sheet.delimiter)
    kept: list[Row] = []
    summed = 0  # how many of those are in the sums; most tables need none
    whole = stretch = Decimal(0)
    for row in table.rows:
        named = [row.at(number) for number in labels if row.at(number) is not None]
        # An index column may run on through the totals row.
        label = next((cell for cell in named if not shown(cell).isdecimal()), None) or row.cells[row.filled()[0]]
        # Such as Summe, or Total (min).
        word = shown(label).partition("(")[0]
        total = is_total(label) or ((is_word(word, "total") or is_total(word)) and not table.is_like_ours())
        if not total and not speaks_of_total(label) and (named or row is not table.rows[-1]):
            kept.append(row)
            continue
        *above, time = (Findings().read("", figures.time, table.time_cell(each)) or 0 for each in (*kept[summed:], row))
        summed, whole, stretch = len(kept), whole + sum(above), stretch + sum(above)
        numbered = any(row.at(number) not in (None, label) for number in ids)
        bare = all(is_nothing(row.at(number)) or row.at(number) == label for number in words)
        sums = len(kept) > 1 and time > 0 and time in (whole, stretch)
        unnamed_last = bare and labels and not named and row is table.rows[-1]
        if (bare and total and not numbered) or (sums and (total or speaks_of_total(label) or unnamed_last)):
            findings.note(table.sheet.place(row), "it is a totals row, and is not read as a part.")
            stretch = Decimal(0)
            continue
        if speaks_of_total(label):
            doubt = f"{quote(shown(label))} is read as a part. Delete the row if it holds totals."
            findings.note(table.sheet.place(row), doubt)
        kept.append(row)
    return kept


def _without_remarks(table: Table, rows: list[Row], findings: Findings) -> list[Row]:
    """Remarks are lone cells that follow the table after a gap."""
    end = len(rows)
    while end > 1 and len(rows[end - 1].filled()) == 1:
        end -= 1
    while 0 < end < len(rows) and rows[end].number == rows[end - 1].number + 1:
        end += 1
    for row in rows[end:]:
        findings.note(table.sheet.place(row), f"{quote(shown(row.cells[-1]))} is taken for a remark, not a part.")
    return rows[:end]


def _without_side_notes(table: Table, findings: Findings) -> list[Row]:
    """Rows that have text only beside the table, where nothing is read."""
    used = [each.number for each in table.columns if each.meaning and each.meaning.field not in ("note", "ignore")]
    if not table.first("id", "name", "outline"):
        used.append(table.columns[0].number)
    aside = [row for row in table.rows if all(row.at(number) is None for number in used)]
    return _without(table, aside, "as notes beside the table", findings)


def _without_titles(table: Table, findings: Findings) -> list[Row]:
    """One text alone in its row: merged across, or where the other rows have a number for an id."""
    # In an outline, such a row may be a heading.
    if table.first("level", "outline") or table.is_like_ours():
        return table.rows
    labels = [column.number for column, _ in table.of("id", "name")]
    lone = [row for row in table.rows if row.cells.count(None) == len(row.cells) - 1]
    worded = [row for row in lone if any(map(str.isalpha, shown(row.cells[-1])))]
    ids, skipped = table.first("id"), {row.number for row in lone}
    others = [shown(row.at(ids.number)) for row in table.rows if row.number not in skipped] if ids else []
    numbered = others and all(text[:1].isdecimal() for text in others)
    titles = [row for row in worded if row.number in table.sheet.banners or (numbered and len(row.cells) - 1 in labels)]
    return _without(table, titles, "as a title", findings)


def _without_blank_forms(table: Table, findings: Findings) -> list[Row]:
    """Rows of a template that were never filled in: they have a running number, and at most the zeros of formulas."""
    ids = [column.number for column, _ in table.of("id")]
    others = [each.number for each in table.columns if each.meaning and each.number not in ids]

    def is_blank(row: Row) -> bool:
        numbers = all(row.at(number) is None or shown(row.at(number)).isdecimal() for number in ids)
        zeros = all(shown(row.at(each)) in ("", "0", "-") for each in others)
        return table.time_cell(row) is None and numbers and zeros

    end = len(table.rows)
    while end > 1 and is_blank(table.rows[end - 1]):
        end -= 1
    return _without(table, table.rows[end:], "as not filled in", findings)


def _without_nameless(table: Table, findings: Findings) -> list[Row]:
    """What is left in a form, such as a time with nothing to call it by. Under a header such as id, that is a slip."""
    labels = [column for column, _ in table.of("id", "name", "outline")]
    if not labels or table.first("way") or any(meaning.rank <= ID for _, meaning in table.of("id")):
        return table.rows
    signs = [*labels, *(column for column, _ in table.of(*_LISTS, "level", "inside", "event"))]
    signs += [column for column in table.columns[:1] if not column.stated]
    signs += [column for column in table.columns if link_end(column.header)]
    nameless = [row for row in table.rows if all(row.at(column.number) is None for column in signs)]
    if not nameless or 2 * len(nameless) > len(table.rows):
        return table.rows
    links = telling(cell for column, _ in table.of(*PRECEDENCE) for cell in table.cells(column))
    if nameless != table.rows[-len(nameless) :] and share_known(links, numbers_of_rows(table)):
        doubt = f"there is no name in {name_rows([row.number for row in nameless])}."
        findings.note(table.sheet.place(), f"{doubt} Each row is read as a part, since the links may count the rows.")
        return table.rows
    return _without(table, nameless, "for want of a name or an id", findings)


def _without_figures_below(table: Table, findings: Findings) -> list[Row]:
    """After a gap below parts that are all numbered, rows such as "Cycle time, 40"."""
    if not (ids := table.first("id")):
        return table.rows
    numbered = [any(map(str.isdecimal, shown(cell))) for cell in table.cells(ids)]
    end = numbered.index(False) if False in numbered else 0
    if end < 2 or any(numbered[end:]) or table.rows[end].number == table.rows[end - 1].number + 1:
        return table.rows
    below = table.rows[end:]
    linked = any(row.at(column.number) is not None for row in below for column, _ in table.of(*_LISTS))
    if linked or any(len(row.filled()) > _WIDEST_REMARK for row in below):
        return table.rows
    return _without(table, below, "as standing below the table", findings)


def _without(table: Table, dropped: list[Row], why: str, findings: Findings) -> list[Row]:
    numbers = [row.number for row in dropped]
    if not numbers:
        return table.rows
    verb = "are" if len(numbers) > 1 else "is"
    findings.note(table.sheet.place(), f"{name_rows(numbers)} {verb} passed over {why}.")
    gone = set(numbers)
    return [row for row in table.rows if row.number not in gone]
