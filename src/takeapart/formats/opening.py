"""One file on its way to a product: its reader, what the options add to that, and the trial of its mends."""

from __future__ import annotations

from typing import TYPE_CHECKING

from takeapart.formats.mending import Mender
from takeapart.formats.product_json import parse_product
from takeapart.formats.reading import Reading, ReadOptions
from takeapart.formats.research import BY_SUFFIX, research_parser
from takeapart.model.errors import InputError, listing, quote
from takeapart.model.units import seconds_in

if TYPE_CHECKING:
    from takeapart.formats.tables.product.assembling import TableReader
    from takeapart.formats.tables.sheet import Sheet
    from takeapart.formats.tables.sheets.workbook import TableFile

TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
PRODUCT_SUFFIXES = (".json", *BY_SUFFIX, *TABLE_SUFFIXES)

_ONLY_FOR_TABLES = {"columns": "columns", "sheet": "a sheet", "flat": "flat levels", "encoding": "an encoding"}
# So many cells of a matrix take as long to read as one row of parts.
_CELLS_IN_A_ROW = 50
# And so many cells of the parts table add as much again.
_FIELDS_IN_A_ROW = 15


class Opening:
    def __init__(self, content: bytes | Sheet, suffix: str = "") -> None:
        self._source: TableFile | Sheet | Reading
        if not isinstance(content, bytes):
            self._source = content
        elif suffix.lower() in TABLE_SUFFIXES and research_parser(content) is None:
            from takeapart.formats.tables.sheets.workbook import TableFile

            self._source = TableFile(content)
        else:
            self._source = _parsed(content, suffix)
        self.reader: TableReader | None = None  # of a table, as the first reading left it

    def read(self, options: ReadOptions) -> Reading:
        """Every mend in its notices, or in its error, has been seen to open the file."""
        try:
            reading = self._read(options)
        except InputError as error:
            raise Mender(self._read, options, self._size()).refusal(error) from None
        return _noting_untimed(Mender(self._read, options, self._size()).reading(reading))

    def _read(self, options: ReadOptions) -> Reading:
        if isinstance(self._source, Reading):
            reading = _as_told(self._source, options)
        else:
            from takeapart.formats.tables.product.assembling import TableReader

            reader = TableReader(options)
            self.reader = self.reader or reader
            reading = reader.read(self._source)
        if options.times is not None:
            from takeapart.formats.observations import with_times

            reading = with_times(reading, options)
        return reading

    def _size(self) -> int:
        if isinstance(self._source, Reading):
            return len(self._source.product.parts)
        rows = [row for sheet in self.reader.sheets for row in sheet.rows] if self.reader else []
        table = self.reader.table if self.reader else None
        fields = len(table.rows) * len(table.columns) if table else 0
        return len(rows) + sum(len(row.cells) for row in rows) // _CELLS_IN_A_ROW + fields // _FIELDS_IN_A_ROW


def _parsed(content: bytes, suffix: str) -> Reading:
    if suffix.lower() == ".json":
        return Reading(parse_product(content))
    if parser := research_parser(content) or BY_SUFFIX.get(suffix.lower()):
        return parser(content)
    raise InputError(f"cannot read {quote(suffix)} files. Use {listing(PRODUCT_SUFFIXES, 'or', most=12)}")


def _as_told(reading: Reading, options: ReadOptions) -> Reading:
    """For a product that is not from a table, whose reader takes no options."""
    if options.links is not None:
        from takeapart.formats.tables.product.links_file import with_links

        reading = with_links(reading, options)
    if (told := options.time_unit) and not (own := reading.product.time_unit):
        reading = reading._replace(product=reading.product.replace(time_unit=told))
    elif told and (seconds_in(own) or own) != (seconds_in(told) or told):
        raise InputError(f"its time unit is {quote(own)}, so it cannot be {quote(told)}.")
    if idle := [words for key, words in _ONLY_FOR_TABLES.items() if key in options.given()]:
        notice = f"this is no table, so what was said of {listing(idle)} is of no use."
        reading = reading._replace(notices=(*reading.notices, notice))
    return reading


def _noting_untimed(reading: Reading) -> Reading:
    if not reading.untimed:
        return reading
    verbs = "have no time yet, so plans leave them" if reading.untimed[1:] else "has no time yet, so plans leave it"
    return reading._replace(notices=(*reading.notices, f"{listing(map(quote, reading.untimed))} {verbs} out."))
