"""The one table reader: from sheets to a product, with every problem placed at its cell."""

from collections.abc import Iterator
from typing import Any

from takeapart.formats.reading import AS_IT_IS, Reading, ReadOptions, no_precedence
from takeapart.formats.tables.cells.figures import Figures
from takeapart.formats.tables.findings import Findings
from takeapart.formats.tables.product.arrows import links_of_arrows, links_of_told_arrows
from takeapart.formats.tables.product.cycle_time import note_cycle_time
from takeapart.formats.tables.product.finishing import finish_parts, gather_resources, placed, untimed_steps
from takeapart.formats.tables.product.hierarchy import apply_outline
from takeapart.formats.tables.product.link_sheets import links_in_columns, links_in_workbook
from takeapart.formats.tables.product.links import add_links, note_backward_lists
from takeapart.formats.tables.product.links_file import LinksFile
from takeapart.formats.tables.product.matrices import (
    is_changeover,
    is_return_time,
    matrix_kind,
    read_changeover,
    read_return_time,
)
from takeapart.formats.tables.product.missing_columns import no_ids, no_time, time_mends
from takeapart.formats.tables.product.outline import Outline, blank_spans, find_outline, without_idle_outlines
from takeapart.formats.tables.product.parents import apply_parents
from takeapart.formats.tables.product.part_rows import PartRows
from takeapart.formats.tables.product.settings import TEXTS, Setting, find_settings, read_settings, units_of
from takeapart.formats.tables.product.timing_columns import (
    check_points,
    note_doubts,
    note_worked_out,
    with_likeliest_alone,
    without_unreadable,
)
from takeapart.formats.tables.product.totals import drop_total_row
from takeapart.formats.tables.product.units import TIME_UNIT, Mention, set_units, with_unit_column
from takeapart.formats.tables.product.unread import unread_columns, unread_sheets
from takeapart.formats.tables.request import IGNORE, LINKS, Request
from takeapart.formats.tables.sheet import Cell, Place, Sheet, folded
from takeapart.formats.tables.sheets.workbook import TableFile
from takeapart.formats.tables.structure.columns import headed_table, settle_columns
from takeapart.formats.tables.structure.header_row import find_header, runs_across
from takeapart.formats.tables.structure.hidden import note_hidden
from takeapart.formats.tables.structure.link_blocks import split_off_links
from takeapart.formats.tables.structure.link_lists import link_lists
from takeapart.formats.tables.structure.packed_links import unpacked
from takeapart.formats.tables.structure.repeats import joined_repeats
from takeapart.formats.tables.structure.rows import part_rows
from takeapart.formats.tables.structure.run_on import with_run_on_links
from takeapart.formats.tables.structure.table import Table, describe_column
from takeapart.formats.tables.vocabulary import is_word
from takeapart.model.errors import InputError, Problem, listing, quote, suggest
from takeapart.model.product import MOST_PARTS, MOST_STEPS, Product, with_caveat


class TableReader:
    """Reads one file. What it has found stays in its attributes, also when it refuses the file."""

    def __init__(self, options: ReadOptions = AS_IT_IS) -> None:
        self._request, self._findings = Request(options), Findings()
        self.sheets: list[Sheet] = []
        self.table: Table | None = None
        self.outline: Outline | None = None

    def read(self, source: TableFile | Sheet) -> Reading:
        """The mends in its errors and notices are only proposed. `formats.opening` has them tried."""
        if isinstance(source, Sheet):
            return self._read_sheets([source])
        request = self._request
        return self._read_sheets(source.sheets(request.names_field, self._findings, request.options.encoding))

    def _read_sheets(self, sheets: list[Sheet]) -> Reading:
        self.sheets, request, findings = sheets, self._request, self._findings
        told = request.options.sheet
        if told is not None and not any(sheet.name for sheet in sheets):
            findings.note("", "this is no workbook, so the name of a sheet is of no use.")
        sheets = [sheet for sheet in sheets if request.told(sheet.name or "") != IGNORE]
        too_large = _too_large(sheets, request)
        settings_sheet = next((sheet for sheet in sheets if is_word(sheet.name or "", "settings_sheet")), None)
        matrices = [(sheet, kind) for sheet in sheets if (kind := matrix_kind(sheet))]
        others = [
            s for s in sheets if s is not settings_sheet and not matrix_kind(s) and folded(s.name or "") != "help"
        ]
        returns = next((sheet for sheet in others if sheet.rows and is_return_time(sheet.name or "")), None)
        others = [sheet for sheet in others if sheet is not returns]
        links_file = LinksFile(request, findings)
        chosen, header = find_header(sheets if told else others, request)
        parts_sheet, links_beside = split_off_links(chosen, header, request)
        others = [sheet for sheet in (*others, links_beside) if sheet and sheet is not chosen and sheet.rows]
        others = [unpacked(sheet, told=request.told(sheet.name or "") == LINKS) for sheet in others]
        header = next((row for row in parts_sheet.rows if row.number == header.number), header)
        table = self._parts_table(headed_table(parts_sheet, header, request, findings), [*others, *links_file.sheets])

        settings = find_settings(None if settings_sheet is chosen else settings_sheet, table, findings)
        figures = Figures(_figure_cells(table, settings, [sheet for sheet, _ in matrices]), table.sheet.delimiter)
        named = Mention(TIME_UNIT, request.options.time_unit, "")
        set_units([named, *units_of(settings), *(kind for _, kind in matrices)], table, figures, findings)
        table = without_unreadable(table, figures, findings)
        note_worked_out(table, findings)
        note_doubts(table, figures, findings)
        rows = PartRows(table, figures, findings)
        unused, unread = self._read_rows(rows, others, links_file)
        idle = {"help", *(folded(sheet.name) for sheet in unused if sheet.name and sheet.name != chosen.name)}
        note_hidden(rows.table, [sheet for sheet in sheets if folded(sheet.name or "") not in idle], findings)

        fields = read_settings(settings, figures, findings)
        fields["changeover"] = read_changeover(matrices, rows, figures, findings)
        if returns:
            fields["changeover"]["return_time"] = read_return_time(returns, rows, figures, findings)
        note_cycle_time(rows.table, sheets, figures, findings)
        fields |= {"time_unit": figures.time_unit, "currency": figures.currency}
        findings.notices += figures.assumptions()
        if figures.met_duration and table.sheet.name:
            caution = "Excel takes a typed 1:30 for ninety minutes; type 0:01:30 for ninety seconds."
            findings.note(table.sheet.place(), f"duration cells are read at their stored length. {caution}")
        untimed = untimed_steps(rows, request.options.times is not None, findings)
        product = self._product(fields, rows)
        if unread is not None and (unread := unread + too_large):
            product = with_caveat(product, no_precedence(unread))
        columns = tuple((column.header, describe_column(rows.table, column)) for column in rows.table.columns)
        return Reading(product, tuple(dict.fromkeys(findings.notices)), columns, untimed)

    def _parts_table(self, table: Table, others: list[Sheet]) -> Table:
        request, findings = self._request, self._findings
        self.table = table
        lists = [each for sheet in others for each in link_lists(sheet, request)]
        if unmet := request.unmet():
            headers = [column.header for column in table.columns]
            hint = suggest(unmet[0], headers) or f" The columns are {listing(map(quote, headers), most=30)}."
            raise InputError(f"there is no column {quote(unmet[0])}.{hint}")
        if not (table.first("time") and table.first("id", "name")) and runs_across(table.sheet, request):
            raise InputError(Problem(table.sheet.place(), "the parts run across the columns. Transpose the table."))
        check_points(table, findings)
        if not table.has_times():
            if request.options.times is None or not table.first("id", "name", "outline"):
                raise no_time(table, self.sheets, request)
            if mends := time_mends(table, request):
                findings.note(table.sheet.place(), 'there is no column "time".', *mends)
        table = with_run_on_links(table, findings)
        table = table._replace(rows=part_rows(table, findings, to_be_timed=request.options.times is not None))
        table = table._replace(rows=joined_repeats(table, findings))
        if not table.rows:
            raise InputError(Problem(table.sheet.place(), "there are no parts below the header."))
        if len(table.rows) > (MOST_STEPS + MOST_PARTS if table.first("way") else MOST_PARTS):
            message = f"there are {len(table.rows):,} parts, and the limit is {MOST_PARTS:,}."
            raise InputError(Problem(table.sheet.place(), message))
        links = [cell for each in lists for cell in each.cells()]
        self.table = table = settle_columns(table, links, findings)
        if error := no_ids(table, request):
            raise error
        self.table = with_likeliest_alone(with_unit_column(table), findings)
        return self.table

    def _read_rows(
        self, rows: PartRows, others: list[Sheet], links_file: LinksFile
    ) -> tuple[list[Sheet], list[str] | None]:
        """Returns the sheets that are not used; and if there is no precedence, all that might have held it."""
        request, findings = self._request, self._findings
        if not request.options.flat and not rows.table.first("inside"):
            self.outline = find_outline(rows.table, rows.entries, findings)
        if self.outline:
            blank_spans(rows, self.outline)
        rows.read()

        ids = [entry.id for entry in rows.entries]
        links = links_in_columns(rows, findings) + links_file.links(rows.labels, ids)
        links += links_of_told_arrows(rows, findings)
        unused = []
        for sheet in others:
            if (found := links_in_workbook(sheet, rows.labels, ids, request, findings)) is None:
                unused.append(sheet)
            links += found or []
        note_backward_lists(rows, findings)
        add_links(rows.entries, links)
        needs = (fields for entry in rows.entries for _, fields in entry.with_ways())
        # A link that could not be read is a link all the same.
        linked = any(fields.get("after") or fields.get("after_any") for fields in needs) or bool(findings.problems)
        if not linked and (arrows := links_of_arrows(rows, request, findings)):
            add_links(rows.entries, arrows)
            linked = True

        if rows.table.first("inside"):
            apply_parents(rows, findings)
        elif self.outline:
            apply_outline(rows, self.outline, findings)
        elif not request.options.flat and not findings.problems and not any(map(matrix_kind, self.sheets)):
            drop_total_row(rows, findings)
        self.table = rows.table = without_idle_outlines(rows.table, self.outline, request.options.flat)
        unread = unread_columns(rows.table, linked, findings)
        unread += unread_sheets(unused, rows, linked, request, findings)
        return unused, None if linked or any("inside" in entry.fields for entry in rows.entries) else unread

    def _product(self, fields: dict[str, Any], rows: PartRows) -> Product:
        findings = self._findings
        obstructions = finish_parts(rows, findings)
        fields["parts"] = [entry.fields for entry in rows.entries]
        fields["obstructions"] = [each for _, each in obstructions]
        gather_resources(fields, rows.table, findings)
        findings.problems.sort(key=lambda problem: _row_in(problem.place, rows.table.sheet))
        try:
            product = Product(**fields)
        except InputError as error:
            found = [placed(problem, rows, obstructions) for problem in error.problems if rows.entries]
            raise InputError(*findings.problems, *found) from None
        findings.raise_problems()
        return product


def _too_large(sheets: list[Sheet], request: Request) -> list[str]:
    """The sheets that were left unread for their size, as a caveat names them. One that is needed stops the reading."""
    for sheet in sheets:
        name = sheet.name or ""
        told = folded(name) == folded(request.options.sheet or "") or request.told(name) == LINKS
        parts = request.options.sheet is None and is_word(name, "parts_sheet")
        of_the_product = is_word(name, "settings_sheet") or is_changeover(name) or is_return_time(name)
        if sheet.fault and (told or parts or of_the_product):
            raise InputError(sheet.fault)
    return [f"the sheet {quote(sheet.name)}" for sheet in sheets if sheet.fault]


def _row_in(place: str, sheet: Sheet) -> int:
    return place.row or 0 if isinstance(place, Place) and place.sheet == sheet.name else 0


def _figure_cells(table: Table, settings: list[Setting], matrices: list[Sheet]) -> Iterator[Cell]:
    yield from table.figure_cells()
    yield from (setting.cell for setting in settings if setting.path[0] not in TEXTS)
    yield from (cell for sheet in matrices for row in sheet.rows[1:] for cell in row.cells[1:])
