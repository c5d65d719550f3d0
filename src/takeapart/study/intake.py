"""A day's intake: the units to be planned, from a folder of products or from a table of units of one product."""

from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from takeapart.formats.files import read_bytes
from takeapart.formats.sources import load
from takeapart.formats.tables.findings import Findings
from takeapart.formats.tables.labels import OR, PART, Labels, Token
from takeapart.formats.tables.sheet import Cell, CellError, Row, Sheet, column_letters, folded, shown
from takeapart.formats.tables.workbook import read_sheets
from takeapart.model.errors import InputError, Problem, inside, quote, suggest
from takeapart.model.options import Options
from takeapart.model.product import Product
from takeapart.study.tasks import Run, Task, Tasks, failed

MOST_UNITS = 200_000

_HEADERS = {
    **dict.fromkeys(("unit", "unit id", "unit no", "id", "serial", "serial no", "serial number", "编号"), "unit"),
    **dict.fromkeys(("missing", "missing parts", "缺失"), "missing"),
    **dict.fromkeys(("stuck", "stuck parts", "卡住"), "stuck"),
    **dict.fromkeys(("required", "require", "required parts", "必拆"), "require"),
    **dict.fromkeys(("done", "已拆"), "done"),
}


class Unit(NamedTuple):
    name: str
    work: Task | Run  # a unit that cannot be read has failed already


def product_units(paths: Iterable[Path], options: Options, findings: Findings) -> Iterator[Unit]:
    for path in paths:
        try:
            reading = load(path)
        except InputError as error:
            yield Unit(path.name, failed(error))
        else:
            findings.notices += [f"{path.name}: {notice}" for notice in reading.notices]
            yield Unit(path.name, Tasks(reading.product).with_options(options))


def _field(header: str) -> str | None:
    return _HEADERS.get(folded(header.replace("_", " ")).rstrip(".:"))


def table_units(path: Path, product: Product, options: Options, findings: Findings) -> list[Unit]:
    """A row's parts are added to those that `options` names for all units."""
    try:
        sheet, header = _header(read_sheets(read_bytes(path), _field, findings, MOST_UNITS))
        columns = _columns(sheet, header, findings)
    except InputError as error:
        raise inside(str(path), error) from None
    labels, tasks = Labels((part.id, part.name) for part in product.parts), Tasks(product)
    units: list[Unit] = []
    first_row: dict[str, int] = {}
    for row in (each for each in sheet.rows if each.number > header.number):
        faults, changes = Findings(), dict[str, Any]()
        name = shown(row.at(columns["unit"])) if "unit" in columns else ""
        name = name or f"row {row.number}"
        if first_row.setdefault(name, row.number) != row.number:
            faults.refuse(sheet.place(row), f"the unit {quote(name)} is in row {first_row[name]} too.")
        if sheet.delimiter and len(row.cells) > len(header.cells):
            faults.refuse(sheet.place(row), "it has more cells than the header. Put a list in double quotes.")
        for field in sorted(columns.keys() - {"unit"}):
            place = sheet.place(row, shown(header.at(columns[field])))
            parts = faults.read(place, partial(_parts, labels), row.at(columns[field]))
            changes[field] = [*getattr(options, field), *(parts or ())]
        if faults.problems:
            units.append(Unit(name, failed(inside(str(path), InputError(*faults.problems)))))
        else:
            units.append(Unit(name, tasks.with_options(options.replace(**changes))))
    if not units:
        raise InputError(Problem(str(path), "there are no units below the header."))
    return units


def _header(sheets: list[Sheet]) -> tuple[Sheet, Row]:
    tops = [(sheet, row) for sheet in sheets for row in sheet.rows[:50]]
    counts = [len({_field(shown(cell)) for cell in row.cells} - {None}) for _, row in tops]
    if not any(counts):
        raise InputError('no header: expected the columns "unit", "missing", "stuck", "required" or "done".')
    return tops[counts.index(max(counts))]


def _columns(sheet: Sheet, header: Row, findings: Findings) -> dict[str, int]:
    columns: dict[str, int] = {}
    for column in sorted({column for row in sheet.rows if row.number >= header.number for column in row.filled()}):
        text = shown(header.at(column))
        if (field := _field(text)) in columns:
            raise InputError(Problem(sheet.place(header), f"two columns give {field}. Remove or rename {quote(text)}."))
        if field:
            columns[field] = column
        else:
            findings.note(
                "", f"the column {quote(text or column_letters(column))} is not used.{suggest(text, _HEADERS)}"
            )
    return columns


def _parts(labels: Labels, cell: Cell) -> list[str]:
    tokens = labels.tokens(cell)
    if Token(OR) in tokens:
        raise CellError(f'expected a list of parts, with no "or", got {quote(shown(cell))}.')
    return [token.part for token in tokens if token.kind == PART]
