"""The spread and the station of a row, and its time where other columns give it."""

from copy import copy
from decimal import Decimal
from fractions import Fraction
from itertools import chain
from math import sqrt
from statistics import mean, stdev

from takeapart.formats.tables.cells.figures import Figures
from takeapart.formats.tables.cells.time_units import length_of, time_unit_of
from takeapart.formats.tables.findings import Findings
from takeapart.formats.tables.product.ways import Fields
from takeapart.formats.tables.request import holding
from takeapart.formats.tables.sheet import Cell, CellError, Row, WithUnit, is_nothing, shown
from takeapart.formats.tables.structure.headers import POINTS, SPREADS, TOLD, Meaning
from takeapart.formats.tables.structure.table import Column, Table
from takeapart.model.errors import Message, listing, quote
from takeapart.model.fields import MOST_STATIONS
from takeapart.model.numbers import decimal, millionths, plain

FORMS = (*POINTS, "observation")
# No step varies this much. A larger coefficient is a percentage without its sign, or something else.
_WIDEST_VARIATION = 3


class Timing:
    def __init__(self, table: Table, figures: Figures) -> None:
        self._table, self._figures = table, figures
        self._points = [each for field in POINTS for each in table.of(field)]
        self._observations, self._spreads = table.of("observation"), table.of(*SPREADS)[:1]
        self._stations = table.of("fixed_station")
        # A header such as Most likely would be the time if it stood alone.
        likeliest = (column for column, _ in table.of("most_likely") if column.stated and column.stated.field == "time")
        self._instead = [holding(table.name_of(column), "time") for column in likeliest]

    def add_to(self, fields: Fields, row: Row, findings: Findings) -> None:
        """A time that the row has already stays."""
        known = len(findings.problems)
        time, spread = self._of_points(row, findings) if self._points else self._of_observations(row, findings)
        if self._instead and findings.problems[known:]:
            first = findings.problems[known]
            findings.problems[known] = first._replace(message=Message(first.message, *self._instead))
        if time is not None:
            fields.setdefault("time", _rounded(time))
        if spread:
            fields["spread"] = _rounded(spread)
        for column, meaning in self._spreads:
            if (figure := self._read(row, column, meaning, findings)) is not None:
                share = meaning.field == "coefficient_of_variation"
                fields["spread"] = _rounded(figure * Fraction(fields.get("time", 0)) if share else figure)
        for column, _ in self._stations:
            if not is_nothing(cell := row.at(column.number)):
                fields["fixed_station"] = findings.read(self._table.place(row, column), self._station, cell)

    def _of_points(self, row: Row, findings: Findings) -> tuple[Fraction | None, Fraction | None]:
        """Beside a column of times, the likeliest point may be lacking."""
        known = len(findings.problems)
        points = [(column, self._read(row, column, meaning, findings)) for column, meaning in self._points]
        given = [figure for _, figure in points if figure is not None]
        if len(findings.problems) > known:
            return Fraction(0), None
        if not given:
            dashes = all(row.at(column.number) is not None for column, _ in points)
            return (Fraction(0) if dashes else None), None
        if len(points) == len(POINTS) and len(given) == 1 and points[1][1] is not None:
            return given[0], None
        if blank := [column for column, figure in points if figure is None]:
            findings.refuse(self._table.place(row, blank[0]), "this point is missing. Give all, or only the likeliest.")
        elif given != sorted(given):
            column = points[0 if given[0] > given[1] else -1][0]
            figures = listing(plain(float(figure)) for figure in given)
            order = listing(quote(each.header) for each, _ in points)
            findings.refuse(self._table.place(row, column), f"the points are out of order: {order} are {figures}.")
        else:
            time = (given[0] + 4 * given[1] + given[2]) / 6 if len(given) == len(POINTS) else None
            return time, (given[-1] - given[0]) / 6
        return Fraction(0), None

    def _of_observations(self, row: Row, findings: Findings) -> tuple[Fraction | None, float | None]:
        known = len(findings.problems)
        cells = (self._read(row, column, meaning, findings) for column, meaning in self._observations)
        given = [figure for figure in cells if figure is not None]
        if len(findings.problems) > known:
            return Fraction(0), None
        return (mean(given) if given else None), (float(stdev(given)) if given[1:] else None)

    def _read(self, row: Row, column: Column, meaning: Meaning, findings: Findings) -> Fraction | None:
        """In the product's unit of time. A variance is given as its root."""
        if is_nothing(cell := row.at(column.number)):
            return None
        place = self._table.place(row, column)
        if meaning.field == "coefficient_of_variation":
            return findings.read(place, lambda cell: self._share(cell, meaning.unit == "%"), cell)
        if meaning.field == "variance":
            return findings.read(place, lambda cell: self._root(cell, meaning.unit), cell)
        return findings.read(place, lambda cell: self._time(cell, meaning.unit), cell)

    def _time(self, cell: Cell, unit: str | None) -> Fraction:
        if isinstance(cell, WithUnit) and not time_unit_of(cell.unit):
            raise CellError(f"expected a time, got {quote(f'{shown(cell)} {cell.unit}')}.")
        bare = not isinstance(cell, WithUnit) and shown(cell)[-1].isdecimal() and ":" not in shown(cell)
        return Fraction(self._figures.time(cell)) * (self._scale(unit) if bare else 1)

    def _root(self, cell: Cell, unit: str | None) -> Fraction:
        return Fraction(sqrt(self._figures.amount(cell))) * self._scale(unit)

    def _scale(self, unit: str | None) -> Fraction:
        own = self._figures.time_unit
        if not unit or not own or time_unit_of(unit) == time_unit_of(own):
            return Fraction(1)
        if (length := length_of(unit)) and (own_length := length_of(own)):
            return Fraction(length, own_length)
        raise CellError(f"{quote(unit)} cannot be converted to the time unit {quote(own)}.")

    def _share(self, cell: Cell, in_percent: bool) -> Fraction:
        """A workbook keeps a cell that shows 25% as 0.25."""
        signed = isinstance(cell, str) and cell.endswith("%")
        share = Fraction(self._figures.amount(shown(cell).rstrip("% \xa0\u202f") if signed else cell))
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


def _rounded(figure: Fraction | float) -> Decimal:
    return decimal(millionths(figure))


def without_unreadable(table: Table, figures: Figures, findings: Findings) -> Table:
    """Columns that would only add a spread or a station are not used unless they read as that, or are told to."""
    of_time = table.time_columns()
    for fields in (FORMS, SPREADS, ("fixed_station",)):
        columns = table.of(*fields)
        if not columns or columns[0] in of_time or any(meaning.rank == TOLD for _, meaning in columns):
            continue
        numbers = [column.number for column, _ in columns]
        others = {each.number: None for each, _ in table.of(*FORMS, *SPREADS, "fixed_station")}
        alone = table.with_meanings({number: None for number in others if number not in numbers})
        if cause := _first_fault(alone, copy(figures)):
            names = listing(quote(column.header) for column, _ in columns)
            subject = f"the columns {names} are" if columns[1:] else f"the column {names} is"
            findings.note(table.sheet.place(), f"{subject} not used. {cause[0].upper()}{cause[1:]}")
            table = table.with_meanings(dict.fromkeys(numbers, Meaning("ignore")))
    return table


def _first_fault(table: Table, figures: Figures) -> str | None:
    for cell in chain.from_iterable(table.cells(column) for column, _ in table.of("time")):
        Findings().read("", figures.time, cell)
    timing, trial, unit = Timing(table, figures), Findings(), figures.time_unit
    for row in table.rows:
        timing.add_to({}, row, trial)
        if trial.problems:
            return str(trial.problems[0])
    return None if figures.time_unit == unit else "the times have no unit to convert these figures to."


def check_points(table: Table, findings: Findings) -> None:
    """The user may have told only one of the two ends."""
    ends = table.of("optimistic", "pessimistic")
    if len(ends) == 1:
        findings.refuse(table.place(None, ends[0][0]), "three points need both an optimistic and a pessimistic time.")
        findings.raise_problems()


def note_worked_out(table: Table, findings: Findings) -> None:
    if columns := [(column, meaning) for column, meaning in table.time_columns() if meaning.field in FORMS]:
        by_field = {meaning.field: quote(column.header) for column, meaning in columns}
        if "observation" in by_field:
            how = f"the mean of {listing((quote(column.header) for column, _ in columns), most=4)}"
        else:
            how = "({optimistic} + 4 x {most_likely} + {pessimistic}) / 6".format(**by_field)
        findings.note(table.sheet.place(), f"each time is {how}.")
