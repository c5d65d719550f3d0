"""The spread and the station of a row, and its time where other columns give it."""

from decimal import Decimal

from takeapart.formats.tables.cells.figures import Figures
from takeapart.formats.tables.cells.time_units import length_of, time_unit_of
from takeapart.formats.tables.findings import Findings
from takeapart.formats.tables.product.ways import Fields
from takeapart.formats.tables.sheet import Broken, Cell, CellError, Row, WithUnit, is_nothing, shown
from takeapart.formats.tables.structure.headers import POINTS, SPREADS, Meaning
from takeapart.formats.tables.structure.table import Column, Table
from takeapart.model.errors import listing, quote
from takeapart.model.fields import MOST_STATIONS
from takeapart.model.numbers import LARGEST, decimal, millionths, plain

FORMS = (*POINTS, "observation")
# No step varies this much. A larger coefficient is a percentage without its sign, or something else.
_WIDEST_VARIATION = 3


class Timing:
    def __init__(self, table: Table, figures: Figures) -> None:
        self._table, self._figures = table, figures
        self._points = [each for field in POINTS for each in table.of(field)]
        self._observations, self._spreads = table.of("observation"), table.of(*SPREADS)[:1]
        self._stations = table.of("fixed_station")

    def add_to(self, fields: Fields, row: Row, findings: Findings) -> None:
        """A time that the row has already stays."""
        if self._points or self._observations:
            time, spread = self._of_points(row, findings) if self._points else self._of_observations(row, findings)
            if time is not None:
                fields.setdefault("time", _rounded(time))
            if spread:
                fields["spread"] = _rounded(spread)
        for column, meaning in self._spreads:
            if (figure := self._read(row, column, meaning, findings)) is not None:
                share = meaning.field == "coefficient_of_variation"
                fields["spread"] = _rounded(figure * fields.get("time", 0) if share else figure)
        for column, _ in self._stations:
            if not is_nothing(cell := row.at(column.number)):
                fields["fixed_station"] = findings.read(self._table.place(row, column), self._station, cell)

    def _of_points(self, row: Row, findings: Findings) -> tuple[Decimal | None, Decimal | None]:
        """Beside a column of times, the likeliest point may be lacking."""
        known = len(findings.problems)
        points = [(column, self._read(row, column, meaning, findings)) for column, meaning in self._points]
        given = [figure for _, figure in points if figure is not None]
        if len(findings.problems) > known:
            return Decimal(0), None
        if not given:
            dashes = all(row.at(column.number) is not None for column, _ in points)
            return (Decimal(0) if dashes else None), None
        if len(points) == len(POINTS) and len(given) == 1 and points[1][1] is not None:
            return given[0], None
        if blank := [column for column, figure in points if figure is None]:
            findings.refuse(self._table.place(row, blank[0]), "this point is missing. Give all, or only the likeliest.")
        elif given != sorted(given):
            column = points[0 if given[0] > given[1] else -1][0]
            order = listing(quote(each.header) for each, _ in points)
            fault = f"the points are out of order: {order} are {listing(map(plain, given))}."
            findings.refuse(self._table.place(row, column), fault)
        else:
            time = (given[0] + 4 * given[1] + given[2]) / 6 if len(given) == len(POINTS) else None
            return time, (given[-1] - given[0]) / 6
        return Decimal(0), None

    def _of_observations(self, row: Row, findings: Findings) -> tuple[Decimal | None, Decimal | None]:
        known = len(findings.problems)
        cells = (self._read(row, column, meaning, findings) for column, meaning in self._observations)
        given = [figure for figure in cells if figure is not None]
        if len(findings.problems) > known:
            return Decimal(0), None
        if len(given) < 2:
            return next(iter(given), None), None
        mean = sum(given, Decimal(0)) / len(given)
        squares = sum(((figure - mean) * (figure - mean) for figure in given), Decimal(0))
        return mean, (squares / (len(given) - 1)).sqrt()

    def _read(self, row: Row, column: Column, meaning: Meaning, findings: Findings) -> Decimal | None:
        """In the product's unit of time. A variance is given as its root."""
        if is_nothing(cell := row.at(column.number)):
            return None
        try:
            if isinstance(cell, Broken):
                raise CellError(cell.reason)
            if meaning.field == "coefficient_of_variation":
                return self._share(cell, meaning.unit == "%")
            if meaning.field == "variance":
                return self._converted(self._figures.amount(cell).sqrt(), meaning.unit)
            return self._time(cell, meaning.unit)
        except CellError as error:
            findings.refuse(self._table.place(row, column), str(error))
            return None

    def _time(self, cell: Cell, unit: str | None) -> Decimal:
        if isinstance(cell, WithUnit) and not time_unit_of(cell.unit):
            raise CellError(f"expected a time, got {quote(f'{shown(cell)} {cell.unit}')}.")
        time = self._figures.time(cell)
        bare = unit and not isinstance(cell, WithUnit) and shown(cell)[-1].isdecimal() and ":" not in shown(cell)
        return self._converted(time, unit) if bare else time

    def _converted(self, figure: Decimal, unit: str | None) -> Decimal:
        own = self._figures.time_unit
        if not unit or not own or unit == own or time_unit_of(unit) == time_unit_of(own):
            return figure
        if (length := length_of(unit)) and (own_length := length_of(own)):
            return figure * length / own_length
        raise CellError(f"{quote(unit)} cannot be converted to the time unit {quote(own)}.")

    def _share(self, cell: Cell, in_percent: bool) -> Decimal:
        """A workbook keeps a cell that shows 25% as 0.25."""
        signed = isinstance(cell, str) and cell.endswith("%")
        share = self._figures.amount(shown(cell).rstrip("% \xa0\u202f") if signed else cell)
        if signed or (in_percent and not (isinstance(cell, float) and cell < 1)):
            share /= 100
        if share > _WIDEST_VARIATION:
            raise CellError(f"expected a share of the time such as 0.25 or 25%, got {quote(shown(cell))}.")
        return share

    def _station(self, cell: Cell) -> int:
        number = Findings().read("", self._figures.number, cell)
        if number is None or number % 1 or not 1 <= number <= MOST_STATIONS:
            raise CellError(f"expected a station from 1 to {MOST_STATIONS:,}, got {quote(shown(cell))}.")
        return int(number)


def _rounded(figure: Decimal) -> Decimal:
    """One that is too large is left for the product to refuse, which names its place."""
    return figure if figure > LARGEST else decimal(millionths(figure))
