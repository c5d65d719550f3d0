"""Any file that holds tables, as sheets. Its content decides how it is read, since names such as .xls often lie."""

import io
from collections.abc import Callable, Iterator

from takeapart.formats.files import MOST_BYTES, TOO_LARGE
from takeapart.formats.tables.findings import Findings
from takeapart.formats.tables.sheet import MOST_ROWS, Sheet
from takeapart.formats.tables.sheets.appearance import Appearance, Grid, as_shown, too_large
from takeapart.formats.tables.sheets.delimited import read_delimited
from takeapart.formats.tables.sheets.encodings import decode_table
from takeapart.model.errors import InputError

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


class TableFile:
    """A file that may be read several times, with other options. A workbook is unpacked only once."""

    def __init__(self, content: bytes) -> None:
        self._content = content
        self._sheets: list[Sheet] = []
        self._findings = Findings()

    def sheets(self, is_header: Callable[[str], object], findings: Findings, encoding: str | None) -> list[Sheet]:
        if not self._sheets or self._sheets[0].name is None:
            self._findings = Findings()
            self._sheets = read_sheets(self._content, is_header, self._findings, encoding=encoding)
        findings.notices += self._findings.notices
        return self._sheets


def read_sheets(
    content: bytes,
    is_header: Callable[[str], object],
    findings: Findings,
    most: int = MOST_ROWS,
    encoding: str | None = None,
) -> list[Sheet]:
    if not content.startswith((_ZIP, _OLD_EXCEL)):
        return [read_delimited(decode_table(content, encoding, findings), is_header, most)]
    try:
        if content.startswith(_ZIP):
            grids = list(_zipped(content))
        else:
            from takeapart.formats.tables.sheets.xls import xls_sheets

            grids = list(xls_sheets(content))
    except (InputError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # A damaged file fails in any way, even with a panic in Rust, which is no Exception.
        advice = "Open it in Excel or LibreOffice and save it as .xlsx."
        raise InputError(f"the workbook is damaged, protected by a password, or no workbook. {advice}") from None
    sheets = [as_shown(name, grid, look, most, findings) for name, grid, look in grids]
    faults = [sheet.fault for sheet in sheets if sheet.fault]
    if faults and not any(sheet.rows for sheet in sheets):
        raise InputError(*faults)
    for fault in faults:
        findings.note(fault.place, f"it is not read: {fault.message}")
    return sheets


def _zipped(content: bytes) -> Iterator[tuple[str, Grid, Appearance]]:
    from zipfile import ZipFile

    from python_calamine import CalamineWorkbook, SheetTypeEnum

    from takeapart.formats.tables.sheets.ods import ods_appearance
    from takeapart.formats.tables.sheets.xlsx import without_lost_sheets, xlsx_appearance

    archive = ZipFile(io.BytesIO(content))
    if sum(member.file_size for member in archive.infolist()) > MOST_BYTES:
        raise InputError(f"unpacked, the workbook {TOO_LARGE}")
    if mended := without_lost_sheets(archive):
        content, archive = mended, ZipFile(io.BytesIO(mended))
    looks = ods_appearance(archive) if "content.xml" in archive.namelist() else xlsx_appearance(archive)
    faults = too_large(looks)
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    for name in (each.name for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet):
        if name in faults:
            yield name, [], Appearance(fault=faults[name])
            continue
        sheet, look = book.get_sheet_by_name(name), looks[name]
        look.merged = look.merged or sheet.merged_cell_ranges or []
        yield name, sheet.to_python(skip_empty_area=False), look
