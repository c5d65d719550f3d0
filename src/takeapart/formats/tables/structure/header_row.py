"""Which sheet holds the parts, and which of its rows is the header."""

import re

from takeapart.formats.tables.request import Request
from takeapart.formats.tables.sheet import Cell, Row, Sheet, folded, shown
from takeapart.formats.tables.vocabulary import is_word
from takeapart.model.errors import InputError, Mend, Message, listing, quote, suggest

# Titles and remarks above a header take fewer rows than this, and a header has fewer cells.
TOP_ROWS, _WIDEST = 200, 1000
# A table whose parts run across has a row for each field.
_MOST_FIELDS = 30
_LETTER = re.compile("[A-Za-z]")


def find_header(sheets: list[Sheet], request: Request) -> tuple[Sheet, Row]:
    """The row that comes nearest to a header, which may still lack a time."""
    if request.options.sheet is not None and sheets[0].name is not None:
        sheets = [_told_sheet(sheets, request.options.sheet)]
    # What is hidden, or has another name than Parts, is looked at only if that gives no table.
    tiers = [[sheet for sheet in sheets if not sheet.hidden], sheets]
    tiers.insert(0, [sheet for sheet in tiers[0] if is_word(sheet.name or "", "parts_sheet")])
    best = {id(sheet): _best_row(sheet, request) for sheet in sheets if sheet.rows}
    for tier in tiers:
        headed = [sheet for sheet in tier if sheet.rows and best[id(sheet)][0][:2] == (True, True)]
        if len(headed) > 1:
            others = [sheet for sheet in like_parts(tier, request) if not any(sheet is each for each in headed)]
            names = listing((quote(sheet.name) for sheet in (*headed, *others)), most=len(tier))
            message = f'the sheets {names} each hold a parts table. Name the one to be read "Parts".'
            raise InputError(Message(message, *map(on_sheet, [*headed, *others])))
        if headed:
            return headed[0], best[id(headed[0])][1]
        if not any(sheet.rows for sheet in tier):
            continue
        sheet = max((sheet for sheet in tier if sheet.rows), key=lambda sheet: best[id(sheet)][0])
        # A visible sheet with a flaw is not passed over for a hidden one.
        if tier is sheets or (tier is tiers[1] and best[id(sheet)][0][2] > 1):
            return sheet, best[id(sheet)][1]
    raise InputError("the table is empty.")


def like_parts(sheets: list[Sheet], request: Request) -> list[Sheet]:
    """Those with rows below a header that names a time or a label."""
    best = ((sheet, *_best_row(sheet, request)) for sheet in sheets if sheet.rows)
    return [sheet for sheet, merit, header in best if any(merit[:2]) and header.number < sheet.rows[-1].number]


def on_sheet(sheet: Sheet) -> Mend:
    return Mend(f"Sheet {sheet.name} holds the parts", {"sheet": sheet.name})


def _told_sheet(sheets: list[Sheet], name: str) -> Sheet:
    names = [sheet.name or "" for sheet in sheets]
    for sheet in sheets:
        if folded(sheet.name or "") == folded(name):
            return sheet
    hint = suggest(name, names) or f" The sheets are {listing(map(quote, names))}."
    raise InputError(f"there is no sheet {quote(name)}.{hint}")


def _best_row(sheet: Sheet, request: Request) -> tuple[tuple[bool, bool, int, int], Row]:
    """The row that names a time, a label, and then the most fields; and how it does in each."""

    def merit(row: Row) -> tuple[bool, bool, int, int]:
        texts = [cell for cell in row.cells[:_WIDEST] if isinstance(cell, str)]
        # Where B is said to hold the times of a table without a header, the row of the part B is still no header.
        has_figures = any(map(_is_number, row.cells[:_WIDEST]))
        headers = [text for text in texts if not (has_figures and _LETTER.fullmatch(text))]
        fields = {found.field for text in headers if (found := request.meaning(text))}
        # "Cycle time, 40" is a setting, and no header.
        lone = len(fields) == 1 and (len(texts) < len(row.filled()) or len(texts) == 1)
        label = bool(fields & {"id", "name", "outline"})
        return "time" in fields and not lone, label, 0 if lone else len(fields), len(set(texts))

    rows = sheet.rows[:TOP_ROWS]
    first = next((index for index, row in enumerate(rows) if merit(row)[:2] == (True, True)), None)
    # A better header can only stand close below a fitting one, as under a title block. Further down are the parts.
    best = max(rows if first is None else rows[first : first + 20], key=merit)
    if not merit(best)[2]:
        best = next((row for row in rows if len(row.filled()) > 1), rows[0])
        if _is_a_part(best, rows):
            return merit(best), Row(best.number - 1, ())
    return merit(best), best


def _is_a_part(first: Row, rows: list[Row]) -> bool:
    """Of a first row with no known header: it is mostly numbers, or has them where the next row has."""
    numbers = [number for number, cell in enumerate(first.cells) if _is_number(cell)]
    below = next((row for row in rows if row.number > first.number), first)
    alike = numbers and all(_is_number(below.at(number)) for number in numbers)
    return bool(alike) or len(numbers) > sum(isinstance(cell, str) for cell in first.cells) // 3


def runs_across(sheet: Sheet, request: Request) -> bool:
    """Whether the headers stand down the first column, as in many textbooks."""
    cells = [row.at(row.filled()[0]) for row in sheet.rows[:_MOST_FIELDS]]
    fields = [found.field if (found := request.meaning(shown(cell))) else None for cell in cells]
    return (
        len(cells) < _MOST_FIELDS and "time" in fields and fields[0] in ("id", "name") and len(sheet.rows[0].cells) > 3
    )


def _is_number(cell: Cell) -> bool:
    return shown(cell).replace(",", "").replace(".", "").isdecimal()
