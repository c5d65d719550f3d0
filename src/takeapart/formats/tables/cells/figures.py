"""Numbers, money and times, as people and spreadsheets write them."""

import re
from collections.abc import Iterable, Iterator
from datetime import date, time, timedelta
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from takeapart.formats.tables.cells.currencies import CURRENCY, is_currency, same_currency
from takeapart.formats.tables.cells.time_units import length_of, time_unit_of
from takeapart.formats.tables.sheet import Cell, CellError, WithUnit, folded, is_nothing, shown
from takeapart.formats.tables.vocabulary import is_word
from takeapart.model.errors import quote
from takeapart.model.numbers import SCALE, decimal, millionths

_DIGITS = re.compile(r"([0-9.,' ]*[0-9][.,]?)(e[-+]?[0-9]{1,3})?")
# A number whose decimal mark is a point, or a comma. Groups are of three digits, or of two as in India.
_WITH_MARK = {
    mark: re.compile(rf"([0-9]*|[1-9][0-9]{{0,2}}([{group}' ][0-9]{{2,3}})*[{group}' ][0-9]{{3}})([{mark}][0-9]*)?")
    for mark, group in (".,", ",.")
}
# Most numbers, and none whose point could part thousands.
_PLAIN = re.compile(r"-?[0-9]{1,12}(\.[0-9]{1,2})?")
_MONEY = re.compile(rf"(?<![a-z])({CURRENCY})(?![a-z])\.?")
_CLOCK = re.compile(r"(?:([0-9]+):(?=[0-5]?[0-9]:))?([0-9]+):([0-5][0-9](?:[.,][0-9]+)?)")
# Scheduling programs mark an estimate with a question mark.
_WITH_UNIT = re.compile(r"([0-9][0-9.,]*) ?([^\W\d]+)\.?\?? ?")
_SIGNS = str.maketrans({"−": "-", "–": "-", "—": "-", "’": "'", "。": "."})
_LONGEST = 60


class Figures:
    """Reads the figures of one file, which share a decimal mark, a currency and a time unit."""

    def __init__(self, cells: Iterable[Cell], delimiter: str | None) -> None:
        """`cells` are all those that hold figures: `0,5` in one of them tells what `1,234` means in another."""
        texts = {cell for cell in cells if isinstance(cell, str) and ("," in cell or "." in cell)}
        found = (_DIGITS.search(folded(text).lstrip("(-+ ")) for text in texts if len(text) <= _LONGEST)
        readings = [_readings(match[1].strip()) for match in found if match]
        self._marks = {mark for each in readings if len(each) == 1 for mark in each}
        # Where a semicolon parts the cells, the point is most often not the decimal mark.
        if not self._marks and delimiter != ";":
            self._usual = "."
        else:
            self._usual = next(iter(self._marks)) if len(self._marks) == 1 else ""
        self.currency: str | None = None
        self.time_unit: str | None = None
        self.clock_in_hours = False
        self.met_duration = False
        self._commas = delimiter == ","
        # An example of each, for the notices.
        self._plain_time = self._timed_without_unit = self._unsure_number = ""

    def assumptions(self) -> Iterator[str]:
        """What the figures read so far left open, and how it was settled."""
        if self._plain_time and self._timed_without_unit:
            unit = "seconds" if self.time_unit == "s" else self.time_unit
            both = f"{quote(self._plain_time)} is read as {unit}, beside {quote(self._timed_without_unit)}."
            yield f"the time {both} If it is not, name the unit in the header, as in Time (min)."
        if self._unsure_number:
            yield f"the point in {quote(self._unsure_number)} is read as a decimal mark. Drop it if it parts thousands."

    def number(self, cell: Cell) -> Decimal:
        if is_nothing(cell):
            return Decimal(0)
        if isinstance(cell, date | time | timedelta):
            raise CellError(f"expected a number, got the date or time {cell}. Format the cell as a number; retype it.")
        if isinstance(cell, str) and (number := _plain_number(cell)) is not None:
            return number
        if isinstance(cell, str | bool):
            return self._parse(shown(cell), shown(cell))
        return _checked(float(cell) if isinstance(cell, WithUnit) else cell)

    def amount(self, cell: Cell) -> Decimal:
        return _not_negative(self.number(cell), cell)

    def count(self, cell: Cell) -> int:
        text = (
            re.sub(r"^[x×] ?| ?([x×]|pcs?\.?|ea|stk\.?|szt\.?|шт\.?|個|개|个|件)$", "", folded(cell))
            if isinstance(cell, str)
            else cell
        )
        number = self.number(text or cell)
        if number < 1 or number % 1:
            mend = " Leave out a part that is not there." if number == 0 else ""
            raise CellError(f"expected a whole number of at least 1, got {quote(shown(cell))}.{mend}")
        return int(number)

    def money(self, cell: Cell) -> Decimal:
        if isinstance(cell, WithUnit):
            mark, _, measure = map(str.strip, cell.unit.partition("/"))
            if any(map(str.isalpha, measure)) and not is_word(measure, "piece"):
                raise CellError(f"expected the money for one piece, got {quote(_as_typed(cell))}.")
            if is_currency(mark):
                self._meet_currency(mark, _as_typed(cell))
        if not isinstance(cell, str) or not (match := _MONEY.search(text := folded(cell))):
            return self.number(cell)
        self._meet_currency(match[1].upper(), cell)
        rest = (text[: match.start()] + text[match.end() :]).strip()
        return Decimal(0) if is_nothing(rest) else self._parse(rest, cell)

    def _meet_currency(self, mark: str, text: str) -> None:
        if self.currency and is_currency(self.currency) and not same_currency(self.currency, mark):
            raise CellError(f"{quote(text)} is in {mark}, and other figures are in {self.currency}. Use one currency.")
        self.currency = self.currency or mark

    def time(self, cell: Cell) -> Decimal:
        if isinstance(cell, str) and (amount := _plain_number(cell)):
            self._plain_time = self._plain_time or cell
            return _not_negative(amount, cell)
        if (days := self._working_days(cell)) is not None:
            return days
        seconds = self._seconds(cell)
        if seconds == 0:
            return Decimal(0)
        if seconds is None:
            amount = self.amount(cell)
            self._plain_time = self._plain_time or (shown(cell) if amount else "")
            return amount
        if not self.time_unit:
            self.time_unit, self._timed_without_unit = "s", _as_typed(cell)
        if not (length := length_of(self.time_unit)):
            raise self._not_convertible(cell)
        return _not_negative(_checked(decimal(round(seconds * SCALE / length))), cell)

    def _working_days(self, cell: Cell) -> Decimal | None:
        """A number of days, weeks or months, which becomes the time unit; None for anything else."""
        if isinstance(cell, WithUnit):
            word, number = cell.unit, None
        elif isinstance(cell, str) and (match := _WITH_UNIT.fullmatch(folded(cell[:_LONGEST]))):
            word, number = match[2], match[1]
        else:
            return None
        if not (unit := time_unit_of(word)) or length_of(unit):
            return None
        amount = self.amount(cell) if number is None else self._parse(number, shown(cell))
        if amount and not self.time_unit:
            self.time_unit, self._timed_without_unit = unit, _as_typed(cell)
        if amount and time_unit_of(self.time_unit) != unit:
            raise self._not_convertible(cell)
        return amount

    def _not_convertible(self, cell: Cell) -> CellError:
        fault = f"{quote(_as_typed(cell))} cannot be converted to the time unit {quote(self.time_unit)}."
        if time_unit_of(self.time_unit):
            return CellError(f"{fault} A working day or week has no fixed length, so give all times in one unit.")
        return CellError(f"{fault} Type a plain number.")

    def _seconds(self, cell: Cell) -> Fraction | None:
        """The length of a clock time, a duration cell or a number with a unit; None for anything else."""
        if isinstance(cell, time):
            cell = timedelta(hours=cell.hour, minutes=cell.minute, seconds=cell.second, microseconds=cell.microsecond)
        if isinstance(cell, timedelta):
            self.met_duration = True
            # Stored as a fraction of a day, which is exact to a millisecond and no further.
            return Fraction(round(cell / timedelta(milliseconds=1)), 1000)
        if isinstance(cell, WithUnit) and (length := length_of(cell.unit)):
            return Fraction(self.amount(cell)) * length
        if not isinstance(cell, str) or len(cell) > _LONGEST:
            return None
        text = folded(cell)
        if clock := _CLOCK.fullmatch(text):
            seconds = 3600 * int(clock[1] or 0) + 60 * int(clock[2]) + Fraction(clock[3].replace(",", "."))
            return seconds * (60 if self.clock_in_hours and not clock[1] else 1)
        if ":" in text:
            raise CellError(f"expected a number, or a clock time as m:ss or h:mm:ss, got {quote(cell)}.")
        typed = _WITH_UNIT.findall(text)
        # Alone, m could be months. In 1h30m it cannot.
        if len(typed) > 1:
            typed = [(number, "min" if unit == "m" else unit) for number, unit in typed]
        pieces = [(number, length_of(unit)) for number, unit in typed]
        if pieces and all(length for _, length in pieces) and not _WITH_UNIT.sub("", text):
            return sum((Fraction(self._parse(number, cell)) * (length or 0) for number, length in pieces), Fraction())
        return None

    def _parse(self, text: str, whole: str) -> Decimal:
        if whole.startswith("="):
            raise CellError(f"{quote(whole)} is a formula with no saved value. Type its result.")
        text = folded(text[: _LONGEST + 1]).translate(_SIGNS).removesuffix(",-").removesuffix(".-")
        signed = re.fullmatch(r"\((.*)\)|-(.*)|(.*)-", text)
        digits = "".join(filter(None, signed.groups())) if signed else text.removeprefix("+")
        match = _DIGITS.fullmatch(digits.strip()) if len(text) <= _LONGEST else None
        if not match or not (readings := _readings(match[1])):
            raise CellError(f"expected a number, got {quote(whole)}.")
        if len(set(readings.values())) > 1:
            if not self._usual or not (self._marks or "." in digits):
                small, large = sorted(readings.values(), key=Decimal)
                fraction = small.replace(".", "," if "," in digits else ".")
                mend = f"Write {large}, or {fraction}0 for the fraction."
                raise CellError(f"{quote(whole)} is ambiguous: its mark may part thousands or decimals. {mend}")
            if not self._marks and not self._commas:
                self._unsure_number = whole
            readings = {self._usual: readings[self._usual]}
        return _checked(Decimal(("-" if signed else "") + readings.popitem()[1] + (match[2] or "")))


def _as_typed(cell: Cell) -> str:
    return f"{shown(cell)} {cell.unit}" if isinstance(cell, WithUnit) else shown(cell)


def _readings(digits: str) -> dict[str, str]:
    """The plain form of the digits, for each decimal mark that they can have."""
    return {
        mark: re.sub(f"[^0-9{mark}]", "", digits).replace(",", ".")
        for mark, pattern in _WITH_MARK.items()
        if pattern.fullmatch(digits)
    }


# A table is read again for each mend that is tried.
@lru_cache(maxsize=2**14)
def _plain_number(text: str) -> Decimal | None:
    return _checked(Decimal(text)) if _PLAIN.fullmatch(text) else None


def _checked(number: object) -> Decimal:
    try:
        return decimal(millionths(number))
    except ValueError as error:
        raise CellError(str(error)) from None


def _not_negative(number: Decimal, cell: Cell) -> Decimal:
    if number < 0:
        raise CellError(f"must not be negative, got {quote(shown(cell))}.")
    return number


def yes_or_no(cell: Cell) -> bool:
    word = folded(shown(cell))
    if word in ("1", "1.0") or is_word(word, "yes"):
        return True
    if word in ("0", "0.0") or is_word(word, "no") or is_nothing(cell):
        return False
    raise CellError(f"expected yes or no, got {quote(shown(cell))}.")
