"""What the user has told the reader, and the mends that would tell it more."""

from takeapart.formats.reading import ReadOptions
from takeapart.formats.tables.cells.currencies import is_currency
from takeapart.formats.tables.cells.time_units import time_unit_of
from takeapart.formats.tables.sheet import folded
from takeapart.formats.tables.structure.form_headers import SURE, form_of
from takeapart.formats.tables.structure.headers import MONEY, TIMES, TOLD, Meaning, header_hint, meaning_of, split_unit
from takeapart.formats.tables.vocabulary import is_word
from takeapart.model.errors import InputError, Mend, listing, quote

IGNORE, LINKS = "ignore", "links"

FIELDS = {
    "id": "what other cells call the part",
    "name": "what the step sheet calls it",
    "quantity": "how many pieces",
    "time": "the time to remove one",
    "spread": "the standard deviation of that time",
    "variance": "the square of the spread",
    "coefficient of variation": "the spread as a share of the time",
    "optimistic": "the shortest of three estimates",
    "most likely": "the likeliest of three estimates",
    "pessimistic": "the longest of three estimates",
    "observation": "one of several measured times",
    "revenue": "what one earns once it is out",
    "cost": "what it costs to remove one",
    "residual": "what one is worth if it stays in",
    "after": "these come out first",
    "after any": "one of these comes out first",
    "before": "these come out later",
    "slowed by": "extra time while another part is in",
    "required": "it must come out",
    "tool": "the tool that removes it",
    "direction": "the direction in which it comes out",
    "fixed station": "on a line, the station at which it comes out",
    "inside": "the assembly that holds it",
    "level": "its depth in a bill of materials",
    "outline": "its outline number, such as 1.2",
    "way": "one of several ways to remove it",
    "shell value": "what an opened assembly earns by itself",
    "note": "shown on the step sheet",
    IGNORE: "not used",
}

# How the label of a mend says it.
_SAYINGS = {
    "id": "holds the ids",
    "name": "names the parts",
    "time": "holds the times",
    "observation": "holds observed times",
    "fixed station": "fixes the station of each step",
    "after": "lists the parts that come out first",
    "before": "lists the parts that come out later",
    "outline": "says which assembly holds each part",
    "from": "holds the events at which steps start",
    "to": "holds the events at which steps end",
    LINKS: "holds links, the earlier part first",
    IGNORE: "is left out",
}


def holding(header: str, field: str) -> Mend:
    """The mend which says that the column, or the sheet, of this name holds that field."""
    return Mend(f"{header} {_SAYINGS.get(field, f'holds the {field}')}", {"columns": {header: field}})


def without_links(header: str) -> Mend:
    return Mend(f"{header} holds no links", {"columns": {header: IGNORE}})


def flat(label: str) -> Mend:
    return Mend(label, {"flat": True})


class Request:
    def __init__(self, options: ReadOptions) -> None:
        self.options = options
        self._fields = {folded(header): field for header, field in options.columns}
        self._unmet = {folded(header): header for header, _ in options.columns}
        for header, field in options.columns:
            if not (_told_meaning(field) or folded(field) in (IGNORE, LINKS) or link_end(field)):
                hint = header_hint(field) or f" The fields are {listing(FIELDS, most=len(FIELDS))}."
                raise InputError(f"there is no field {quote(field)} for {quote(header)} to hold.{hint}")

    def told(self, header: str) -> str | None:
        """The field that the user gives to the column or the sheet of this name."""
        if not self._fields or (field := self._fields.get(folded(header))) is None:
            return None
        self._unmet.pop(folded(header), None)
        return folded(field) if folded(field) in (IGNORE, LINKS) else field

    def meaning(self, header: str, letters: str = "") -> Meaning | None:
        """The user may also name a column by its `letters`, for one whose header is missing or repeated."""
        if (field := self.told(header) or self.told(letters)) is None:
            return meaning_of(header)
        if (meaning := _told_meaning(field)) is None:
            return Meaning("event", TOLD, end) if (end := link_end(field)) else Meaning(IGNORE, TOLD)
        unit = split_unit(header)[1] or ""
        fits = is_currency(unit) if meaning.field in MONEY else meaning.field in TIMES and time_unit_of(unit)
        if meaning.field == "coefficient_of_variation" and "%" in header:
            unit, fits = "%", True
        return meaning._replace(rank=TOLD, unit=meaning.unit or (unit if fits else None))

    def names_field(self, header: str) -> bool:
        return bool(folded(header) in self._fields or meaning_of(header) or link_end(header))

    def unmet(self) -> list[str]:
        """The headers that the user gave, and that nothing has been found for."""
        return list(self._unmet.values())


def _told_meaning(field: str) -> Meaning | None:
    """Most likely is the time only if it stands alone. A single letter is a point only among the other two."""
    plain, form = meaning_of(field), form_of(field)
    if form and form.rank == SURE and (not plain or form.field == "most_likely"):
        return form
    return plain


def link_end(text: str) -> str | None:
    return next((end for end in ("from", "to") if is_word(text, f"link_{end}")), None)
