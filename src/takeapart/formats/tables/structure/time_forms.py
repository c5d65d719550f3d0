"""Which columns of a table give its times in another form, or their spreads, and which only look as if they did."""

from itertools import pairwise
from statistics import fmean

from takeapart.formats.tables.cells.figures import Figures
from takeapart.formats.tables.findings import Findings
from takeapart.formats.tables.structure.form_headers import (
    DOUBTFUL,
    form_of,
    names_the_time,
    observations,
    three_points,
)
from takeapart.formats.tables.structure.headers import MONEY, POINTS, SPREADS, TOLD, Meaning, header_words, split_unit
from takeapart.formats.tables.structure.mentions import SAMPLE, label_key
from takeapart.formats.tables.structure.table import Column, Table
from takeapart.formats.tables.vocabulary import is_word, plain, words

# A standard time is near the mean time. Measured deviations reach about this share of it.
_WIDEST_DEVIATION = 0.8
# Three points give about the time that stands beside them. Allowances do not take it beyond the second ratio.
_NEAR, _FAR = 1.25, 5


def with_time_forms(table: Table) -> Table:
    """At most one form, and one column that gives the spread. What the user has told goes first."""
    if not table.of("observation"):
        table = table.with_meanings(_points(table))
    if not table.of(*POINTS, "observation"):
        table = table.with_meanings(_observations(table))
    if not (table.first("optimistic") and table.first("pessimistic")):
        alone = {column.number: found._replace(field="time") for column, found in table.of("most_likely")}
        table = table.with_meanings(alone)
    for fields in (SPREADS, ("fixed_station",)):
        if not table.of(*fields):
            table = table.with_meanings(_best_of(table, fields))
    if table.of(*SPREADS) and not table.has_times():
        means = [each for each in _open(table) if is_word(split_unit(each.header)[0], "mean")]
        table = table.with_meanings({each.number: Meaning("time", unit=split_unit(each.header)[1]) for each in means})
    return table


def _open(table: Table) -> list[Column]:
    """The columns whose headers are unknown, or may have been taken for the time too soon."""
    headed = (each for each in table.columns if table.header.at(each.number) is not None)
    return [each for each in headed if not each.meaning or (each.meaning.field == "time" and each.meaning.rank != TOLD)]


def _points(table: Table) -> dict[int, Meaning | None]:
    """Min, Mode and Max may be those of a price, if they follow it, or are nowhere near the times."""
    told = {column.number: found.field.replace("_", " ") for column, found in table.of(*POINTS)}
    found = three_points({each.number: each.header for each in _open(table)} | told)
    if len(found) < len(POINTS) and not table.of("time"):
        return {}
    columns = [each for each in table.columns if each.number in found]
    doubtful = any(meaning.rank == DOUBTFUL for meaning in found.values())
    if doubtful and not told and not any(each.meaning or names_the_time(each.header) for each in columns):
        # Letters such as a, m and b are used for nothing but times.
        worded = len(columns[0].header) > 2
        follows = worded and (_measures_else(_before(table, columns[0])) or money_before(table, columns[0]))
        if (follows or table.of("time")) and not _are_near_times(table, columns, _NEAR if follows else _FAR):
            return {}
    return {number: meaning for number, meaning in found.items() if number not in told}


def _are_near_times(table: Table, columns: list[Column], ratio: float) -> bool:
    """Whether the figures in these columns are, on the whole, within this ratio of those in the column of times."""
    if not (times := table.first("time")):
        return False
    figures = [figure for column in columns for figure in figures_in(table, column) if figure]
    own = [figure for figure in figures_in(table, times) if figure]
    return not figures or not own or 1 / ratio <= fmean(figures) / fmean(own) <= ratio


def _observations(table: Table) -> dict[int, Meaning | None]:
    """Columns that are called as the rows are make a matrix, and a watch that runs on gives no lengths."""
    found = observations({each.number: each.header for each in _open(table) if not each.meaning})
    if not (columns := [each for each in table.columns if each.number in found]):
        return {}
    labels = [*(column for column, _ in table.of("id", "name")), *table.columns[:1]]
    names = {label_key(cell) for column in labels for cell in table.cells(column)}
    if any(label_key(each.header) in names for each in columns):
        return {}
    by_column = [figures_in(table, each) for each in columns]
    readings = [figure for figures in by_column for figure in figures if figure]
    running = len(readings) > 2 * len(columns) and only_rise(readings)
    # Each step starts as the one above it ends.
    starts_and_ends = len(table.rows) > 2 and by_column[0][1:] == by_column[-1][:-1] and only_rise(by_column[-1])
    marks = set(readings) == {1} and len(readings) < sum(map(len, by_column))
    return {} if running or starts_and_ends or marks or not readings else dict(found)


def only_rise(figures: list[float]) -> bool:
    return all(earlier < later for earlier, later in pairwise(figures))


def _best_of(table: Table, fields: tuple[str, ...]) -> dict[int, Meaning | None]:
    found = ((each, form_of(each.header)) for each in _open(table))
    fitting = [(each, form) for each, form in found if form and form.field in fields and _is_meant(table, each, form)]
    fitting.sort(key=lambda pair: (pair[1].rank, bool(money_before(table, pair[0])), fields.index(pair[1].field)))
    return {column.number: form for column, form in fitting[:1]}


def _is_meant(table: Table, column: Column, form: Meaning) -> bool:
    if form.field == "fixed_station" or _is_called_spread(column):
        return form.rank != DOUBTFUL
    # Beside an actual time or a baseline, a variance is the difference from the plan, and CV that of the cost.
    if any(_has(each, "actual") for each in table.columns):
        return False
    if form.rank == DOUBTFUL:
        means = [each for each in _open(table) if each != column and _has(each, "mean") and not _measures_else(each)]
        # As pandas names them: time_mean, time_std.
        twins = means and all(is_word(header_words(each.header)[0], "time") for each in (column, means[0]))
        return bool(means) and _is_below(table, column, means[0], 1 if twins else _WIDEST_DEVIATION)
    if names_the_time(column.header) or (form.unit and form.unit != "%"):
        return True
    if money_before(table, column) and form.field != "coefficient_of_variation":
        return may_be_spread(table, column)
    return not _measures_else(_before(table, column))


def may_be_spread(table: Table, column: Column) -> bool:
    """For a column that is in doubt: it follows no other measure, and its figures are well below the times."""
    times, form = table.first("time", "most_likely", "observation"), form_of(column.header)
    if not times or not form or form.field not in SPREADS or _measures_else(_before(table, column)):
        return False
    return _is_below(table, column, times, _WIDEST_DEVIATION, 0.5 if form.field == "variance" else 1)


def _is_below(table: Table, column: Column, times: Column, share: float, power: float = 1) -> bool:
    return bool(sum(figure**power for figure in figures_in(table, column)) < share * sum(figures_in(table, times)))


def money_before(table: Table, column: Column) -> Column | None:
    """The column of money that this one follows, and may be about."""
    left = _before(table, column)
    is_money = left.meaning and left.meaning.field in MONEY
    return left if is_money and not names_the_time(column.header) and not _is_called_spread(column) else None


def _is_called_spread(column: Column) -> bool:
    return plain(split_unit(column.header)[0]) == "spread"


def _before(table: Table, column: Column) -> Column:
    return next((each for each in reversed(table.columns) if each.number < column.number), column)


def _measures_else(column: Column) -> bool:
    """Such as Mass (g) or Mean price, whose own deviation may follow it."""
    if column.meaning or form_of(column.header):
        return False
    name, unit = split_unit(column.header)
    others = [word for word in header_words(name) if not is_word(word, "mean")]
    if is_word(name, "other_measures"):
        return True
    return bool(others) and not names_the_time(name) and (_has(column, "mean") or unit is not None)


def _has(column: Column, key: str) -> bool:
    unspaced = any(word in plain(column.header) for word in words(key) if not word.isascii())
    return unspaced or any(is_word(word, key) for word in header_words(column.header))


def figures_in(table: Table, column: Column) -> list[float]:
    """Of a sample of its cells, with 0 for what is no time."""
    cells = [row.at(column.number) for row in table.rows[:SAMPLE]]
    figures = Figures(cells, table.sheet.delimiter)
    return [float(Findings().read("", figures.time, cell) or 0) for cell in cells]
