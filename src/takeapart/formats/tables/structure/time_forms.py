"""Which columns of a table give its times in another form, or their spreads, and which only look as if they did."""

from itertools import pairwise

from takeapart.formats.tables.cells.figures import Figures
from takeapart.formats.tables.findings import Findings
from takeapart.formats.tables.structure.form_headers import DOUBTFUL, form_of, observations, three_points
from takeapart.formats.tables.structure.headers import POINTS, SPREADS, TOLD, Meaning, header_words, split_unit
from takeapart.formats.tables.structure.mentions import SAMPLE, label_key
from takeapart.formats.tables.structure.table import Column, Table
from takeapart.formats.tables.vocabulary import is_word, plain, words

# A standard time is near the mean time. Measured deviations reach about this share of it.
_WIDEST_DEVIATION = 0.8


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
    told = {column.number: found.field.replace("_", " ") for column, found in table.of(*POINTS)}
    found = three_points({each.number: each.header for each in _open(table)} | told)
    if len(found) < len(POINTS) and not table.of("time"):
        return {}
    return {number: meaning for number, meaning in found.items() if number not in told}


def _observations(table: Table) -> dict[int, Meaning | None]:
    """Columns that are called as the rows are make a matrix, and a watch that runs on gives no lengths."""
    found = observations({each.number: each.header for each in _open(table) if not each.meaning})
    columns = [each for each in table.columns if each.number in found]
    labels = [*(column for column, _ in table.of("id", "name")), *table.columns[:1]]
    names = {label_key(cell) for column in labels for cell in table.cells(column)} if found else set()
    if any(label_key(each.header) in names for each in columns):
        return {}
    readings = [figure for each in columns for figure in _figures(table, each) if figure]
    running = len(readings) > 2 * len(columns) and all(earlier < later for earlier, later in pairwise(readings))
    return {} if running or not readings else dict(found)


def _best_of(table: Table, fields: tuple[str, ...]) -> dict[int, Meaning | None]:
    found = ((each, form_of(each.header)) for each in _open(table))
    fitting = [(each, form) for each, form in found if form and form.field in fields and _is_meant(table, each, form)]
    fitting.sort(key=lambda pair: (pair[1].rank, fields.index(pair[1].field)))
    return {column.number: form for column, form in fitting[:1]}


def _is_meant(table: Table, column: Column, form: Meaning) -> bool:
    if form.field == "fixed_station" or plain(split_unit(column.header)[0]) == "spread":
        return form.rank != DOUBTFUL
    # Beside an actual time or a baseline, a variance is the difference from the plan, and CV that of the cost.
    if any(_has(each, "actual") for each in table.columns):
        return False
    if form.rank == DOUBTFUL:
        means = [each for each in _open(table) if each != column and _has(each, "mean") and not _measures_else(each)]
        # As pandas names them: time_mean, time_std.
        twins = means and all(is_word(header_words(each.header)[0], "time") for each in (column, means[0]))
        widest = 1 if twins else _WIDEST_DEVIATION
        return bool(means) and sum(_figures(table, column)) < widest * sum(_figures(table, means[0]))
    left = table.columns[max(table.columns.index(column) - 1, 0)]
    of_the_time = any(word in plain(column.header) for word in words("time") if len(word) > 3 or not word.isascii())
    return of_the_time or not _measures_else(left)


def _measures_else(column: Column) -> bool:
    """Such as Mass (g) or Mean price, whose own deviation may follow it."""
    if column.meaning:
        return False
    others = [word for word in header_words(split_unit(column.header)[0]) if not is_word(word, "mean")]
    return bool(others) and (_has(column, "mean") or split_unit(column.header)[1] is not None)


def _has(column: Column, key: str) -> bool:
    unspaced = any(word in plain(column.header) for word in words(key) if not word.isascii())
    return unspaced or any(is_word(word, key) for word in header_words(column.header))


def _figures(table: Table, column: Column) -> list[float]:
    cells = table.cells(column)[:SAMPLE]
    figures = Figures(cells, table.sheet.delimiter)
    return [float(Findings().read("", figures.time, cell) or 0) for cell in cells]
