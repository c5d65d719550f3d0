"""Which of the columns for spreads, stations and other forms of time are used, and what is said of them."""

from copy import copy

from takeapart.formats.tables.cells.figures import Figures
from takeapart.formats.tables.findings import Findings
from takeapart.formats.tables.product.timing import FORMS, Timing
from takeapart.formats.tables.product.units import set_units
from takeapart.formats.tables.product.ways import Fields
from takeapart.formats.tables.request import IGNORE, holding
from takeapart.formats.tables.sheet import shown
from takeapart.formats.tables.structure.headers import POINTS, SPREADS, TOLD, Meaning
from takeapart.formats.tables.structure.table import Column, Table
from takeapart.formats.tables.structure.time_forms import figures_in, money_before, only_rise
from takeapart.model.errors import listing, quote
from takeapart.model.numbers import LARGEST

# Fewer steps are often in the order of their times by chance.
_SELDOM_SORTED = 5


def with_likeliest_alone(table: Table, findings: Findings) -> Table:
    """A header such as Most likely is one of the time too. Where the columns beside it do not read, it serves alone."""
    likeliest = table.first("most_likely")
    if not likeliest or not (stated := likeliest.stated) or stated.field != "time":
        return table
    if any(meaning.rank <= stated.rank for _, meaning in table.of("time")) or _is_told(table.of(*POINTS)):
        return table
    figures, trial = Figures(table.figure_cells(), table.sheet.delimiter), Findings()
    points = table.with_meanings({column.number: None for column, _ in table.of(*SPREADS, "fixed_station")})
    set_units([], points, figures, Findings())
    for column, _ in table.of("time"):
        for row in (each for each in table.rows if each.at(column.number) is not None):
            trial.read(table.place(row, column), figures.time, row.at(column.number))
    if not (cause := next(map(str, trial.problems), None) or _first_fault(points, figures)):
        return table
    others = [column for column, _ in table.of("time", *POINTS) if column != likeliest]
    table = _not_used(table, others, f"{cause} Each time is that of {quote(likeliest.header)} alone.", findings)
    return table.with_meanings({likeliest.number: stated})


def _is_told(columns: list[tuple[Column, Meaning]]) -> bool:
    return any(meaning.rank == TOLD for _, meaning in columns)


def _not_used(table: Table, columns: list[Column], cause: str, findings: Findings) -> Table:
    names = listing(quote(column.header) for column in columns)
    subject = f"the columns {names} are" if columns[1:] else f"the column {names} is"
    findings.note(table.sheet.place(), f"{subject} not used. {cause[0].upper()}{cause[1:]}")
    return table.with_meanings({column.number: Meaning(IGNORE) for column in columns})


def without_unreadable(table: Table, figures: Figures, findings: Findings) -> Table:
    """Columns that would only add a spread or a station are not used unless they read as that, or are told to."""
    of_time = table.time_columns()
    for fields in (FORMS, SPREADS, ("fixed_station",)):
        columns = table.of(*fields)
        if not columns or columns[0] in of_time or _is_told(columns):
            continue
        numbers = [column.number for column, _ in columns]
        others = {each.number: None for each, _ in table.of(*FORMS, *SPREADS, "fixed_station")}
        alone = table.with_meanings({number: None for number in others if number not in numbers})
        if cause := _first_fault(alone, _after_the_times(table, figures)):
            table = _not_used(table, [column for column, _ in columns], cause, findings)
    return table


def _after_the_times(table: Table, figures: Figures) -> Figures:
    """A copy that knows the unit of time, even where only some cell of the times names it."""
    figures, unheeded = copy(figures), Findings()
    for column, _ in () if figures.time_unit else table.time_columns():
        for cell in table.cells(column):
            unheeded.read("", figures.time, cell)
    return figures


def _first_fault(table: Table, figures: Figures) -> str | None:
    timing, trial, unit = Timing(table, figures), Findings(), figures.time_unit
    for row in table.rows:
        fields: Fields = {}
        timing.add_to(fields, row, trial)
        if fields.get("spread", 0) > LARGEST:
            trial.refuse(table.sheet.place(row), "the spread is too large.")
        if trial.problems:
            return str(trial.problems[0])
    converts = table.of("time") and figures.time_unit != unit
    return "the times have no unit to convert these figures to." if converts else None


def check_points(table: Table, findings: Findings) -> None:
    """The user may have told only one of the two ends."""
    ends = table.of("optimistic", "pessimistic")
    if len(ends) == 1:
        findings.refuse(table.place(None, ends[0][0]), "three points need both an optimistic and a pessimistic time.")
        findings.raise_problems()


def note_doubts(table: Table, figures: Figures, findings: Findings) -> None:
    """Of columns that read well, but may not be meant so."""
    for column, meaning in table.of("observation"):
        if {shown(cell) for cell in table.cells(column)} - {""} == {"0"} and meaning.rank != TOLD:
            doubt = "it holds only zeros, and each counts as an observation."
            findings.note(table.place(None, column), doubt, holding(table.name_of(column), IGNORE))
    rising = [only_rise(figures_in(table, column)) for column, _ in table.of("observation")]
    if rising and all(rising) and len(table.rows) >= _SELDOM_SORTED:
        doubt = "the observations only rise from row to row. If the watch ran on, type the length of each step."
        findings.note(table.sheet.place(), doubt)
    for column, meaning in table.of(*SPREADS)[:1]:
        place, ignore = table.place(None, column), holding(table.name_of(column), IGNORE)
        if meaning.unit and meaning.unit != "%" and not figures.time_unit:
            findings.note(place, "the times name no unit, and are taken to be in the same one as this column.")
        if meaning.rank != TOLD and (money := money_before(table, column)):
            findings.note(place, f"it is read as the spread of the time, and not of {quote(money.header)}.", ignore)


def note_worked_out(table: Table, findings: Findings) -> None:
    if columns := [(column, meaning) for column, meaning in table.time_columns() if meaning.field in FORMS]:
        by_field = {meaning.field: quote(column.header) for column, meaning in columns}
        if "observation" in by_field:
            how = f"the mean of {listing((quote(column.header) for column, _ in columns), most=4)}"
        else:
            how = "({optimistic} + 4 x {most_likely} + {pessimistic}) / 6".format(**by_field)
        findings.note(table.sheet.place(), f"each time is {how}.")
