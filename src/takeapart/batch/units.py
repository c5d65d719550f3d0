"""A day's intake: the units to be planned, from a folder of products or from a table of units of one product."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from takeapart.formats.reading import Reading
from takeapart.formats.tables.cells.expressions import parse_list
from takeapart.formats.tables.cells.labels import labels_of
from takeapart.formats.tables.findings import Findings
from takeapart.formats.tables.sheet import shown
from takeapart.formats.tables.structure.ragged import check_width
from takeapart.formats.tables.structure.simple_table import read_simple_table
from takeapart.model.errors import InputError, inside, noted_in, quote
from takeapart.model.options import Options
from takeapart.runner.tasks import Run, Task, Tasks, failed

MOST_UNITS = 200_000

_HEADERS = {
    **dict.fromkeys(("unit", "unit id", "unit no", "id", "serial", "serial no", "serial number", "编号"), "unit"),
    **dict.fromkeys(("missing", "missing parts", "missing part", "缺失"), "missing"),
    **dict.fromkeys(("stuck", "stuck parts", "stuck part", "卡住"), "stuck"),
    **dict.fromkeys(("required", "require", "required parts", "required part", "必拆"), "require"),
    **dict.fromkeys(("done", "已拆"), "done"),
}


class Unit(NamedTuple):
    name: str
    work: Task | Run  # a unit that cannot be read has failed already


def product_units(
    paths: Iterable[Path], options: Options, findings: Findings, read: Callable[[Path], Reading]
) -> Iterator[Unit]:
    for path in paths:
        try:
            reading = read(path)
        except InputError as error:
            yield Unit(path.name, failed(error))
        else:
            findings.notices += [noted_in(path.name, notice) for notice in reading.notices]
            yield Unit(path.name, Tasks(reading.product).with_options(reading.without_untimed(options)))


def table_units(path: Path, reading: Reading, options: Options, findings: Findings) -> list[Unit]:
    """A row's parts are added to those that `options` names for all units."""
    try:
        sheet, header, columns, rows = read_simple_table(path, _HEADERS, MOST_UNITS, findings)
    except InputError as error:
        raise inside(str(path), error) from None
    labels, tasks = labels_of(reading.product), Tasks(reading.product)
    units: list[Unit] = []
    first_row: dict[str, int] = {}
    for row in rows:
        faults, changes = Findings(), dict[str, Any]()
        name = shown(row.at(columns["unit"])) if "unit" in columns else ""
        name = name or f"row {row.number}"
        if first_row.setdefault(name, row.number) != row.number:
            faults.refuse(sheet.place(row), f"the unit {quote(name)} is in row {first_row[name]} too.")
        check_width(sheet, header, row, faults)
        for field in sorted(columns.keys() - {"unit"}):
            place = sheet.place(row, shown(header.at(columns[field])))
            parts = faults.read(place, partial(parse_list, labels=labels), row.at(columns[field]))
            changes[field] = [*getattr(options, field), *(parts or ())]
        if faults.problems:
            units.append(Unit(name, failed(inside(str(path), InputError(*faults.problems)))))
        else:
            try:
                units.append(Unit(name, tasks.with_options(reading.without_untimed(options.replace(**changes)))))
            except InputError as error:
                units.append(Unit(name, failed(inside(f"{path}, {sheet.place(row)}", error))))
    return units
