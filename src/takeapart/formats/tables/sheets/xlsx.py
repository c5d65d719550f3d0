"""What the XML of an .xlsx file holds beyond the values that calamine reads."""

import io
import posixpath
import re
from functools import cache
from typing import IO
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from takeapart.formats.tables.sheet import MOST_CELLS, UNSAVED, error_cell
from takeapart.formats.tables.sheets.appearance import Appearance, Position, unit_in_format

# The unit and the indent of each style that has either, by the number that cells give.
Styles = dict[str | None, tuple[str, int]]

_TRUE = ("1", "true")
_MOST_COLUMNS = 16_384
_LOST_SHEET = re.compile(rb"""<(\w+:)?sheet\s[^<>]*\w:id=(""|'')[^<>]*(/>|>\s*</(\w+:)?sheet>)""")


def without_lost_sheets(archive: ZipFile) -> bytes | None:
    """A copy without the entries that lead to no sheet, as old macro workbooks have; None if it has none."""
    book = next((name for name in archive.namelist() if name.replace("\\", "/").lower() == "xl/workbook.xml"), None)
    if book is None or not _LOST_SHEET.search(xml := archive.read(book)):
        return None
    with ZipFile(content := io.BytesIO(), "w") as copy:
        for name in archive.namelist():
            copy.writestr(name, _LOST_SHEET.sub(b"", xml) if name == book else archive.read(name))
    return content.getvalue()


def xlsx_appearance(archive: ZipFile) -> dict[str, Appearance]:
    members = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
    book = fromstring(archive.read(members["xl/workbook.xml"]))
    links = fromstring(archive.read(members["xl/_rels/workbook.xml.rels"]))
    styles = _styles(fromstring(archive.read(members["xl/styles.xml"]))) if "xl/styles.xml" in members else {}
    targets = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")) for link in links}
    recalculates = any(each.get("fullCalcOnLoad") in _TRUE for each in book.iterfind("{*}calcPr"))
    looks = {}
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        link = next(value for key, value in sheet.items() if key.endswith("}id"))
        member = members[posixpath.normpath(targets[link]).lstrip("/").lower()]
        xml = archive.read(member)
        looks[sheet.attrib["name"]] = look = _plain_sheet(xml, styles) or _sheet(io.BytesIO(xml), styles, recalculates)
        look.hidden = sheet.get("state", "visible") != "visible"
    return looks


def _styles(root: Element) -> Styles:
    codes = {each.get("numFmtId"): each.get("formatCode", "") for each in root.iterfind("{*}numFmts/{*}numFmt")}
    styles: Styles = {}
    for number, style in enumerate(root.iterfind("{*}cellXfs/{*}xf")):
        unit = unit_in_format(codes.get(style.get("numFmtId"), ""))
        indent = sum(int(float(each.get("indent", 0))) for each in style.iterfind("{*}alignment"))
        if unit or indent:
            styles[str(number)] = unit, indent
    return styles


def _plain_sheet(xml: bytes, styles: Styles) -> Appearance | None:
    """Most large sheets hold only values. Searching them for anything else is much faster than parsing them."""
    marks = [b"<f>", b"<f ", b"<f/", b't="e"', b"t='", b":c ", b"<c>", b'hidden="1', b'hidden="true', b"hidden='"]
    if any(mark in xml for mark in marks) or any(f' s="{number}"'.encode() in xml for number in styles):
        return None
    cells = re.findall(rb'<c r="([A-Z]{1,3})([0-9]{1,9})"', xml)
    if not cells or len(cells) != len(re.findall(rb"<c\s", xml)):
        return None
    columns, rows = {letters for letters, _ in cells}, {digits for _, digits in cells}
    look = Appearance()
    look.reach(max(map(int, rows)) - 1, max(_column_number(letters.decode()) for letters in columns))
    # Blank cells that have a format count here, so a size that seems too large is looked at closely.
    return look if look.height * look.width < MOST_CELLS // 20 else None


def _sheet(file: IO[bytes], styles: Styles, recalculates: bool) -> Appearance:
    look = Appearance()
    formulas: dict[Position, str | None] = {}
    row = -1
    for _, element in iterparse(file):
        if element.tag.endswith("}row"):
            row = int(element.get("r", row + 2)) - 1
            _read_row(element, row, styles, look, formulas)
            element.clear()
        elif element.tag.endswith("}col") and element.get("hidden") in _TRUE:
            last = min(int(element.attrib["max"]), _MOST_COLUMNS)
            look.hidden_columns.update(range(int(element.attrib["min"]) - 1, last))
    # Some programs store 0 for every formula, and leave it to Excel to work them out.
    if recalculates and set(formulas.values()) == {"0"}:
        look.broken |= dict.fromkeys(formulas, UNSAVED)
    return look


def _read_row(
    element: Element, row: int, styles: Styles, look: Appearance, formulas: dict[Position, str | None]
) -> None:
    space = element.tag.removesuffix("row")
    formula_tag, value_tag = space + "f", space + "v"
    if element.get("hidden") in _TRUE:
        look.hidden_rows.add(row)
    digits = str(row + 1)
    column = last = -1
    for cell in element:
        reference = cell.get("r")
        column = _column_number(reference.removesuffix(digits)) if reference else column + 1
        if not len(cell):
            continue
        if column > last:
            last = column
        if styles and (style := styles.get(cell.get("s"))):
            if style[0]:
                look.units[row, column] = style[0]
            if style[1]:
                look.indents[row, column] = style[1]
        if cell.get("t") == "e":
            look.broken[row, column] = error_cell(cell.findtext(value_tag) or "")
        elif cell.find(formula_tag) is not None:
            value = cell.findtext(value_tag)
            if not value and (cell.get("t") != "str" or value is None):
                look.broken[row, column] = UNSAVED
            else:
                formulas[row, column] = value
    if last >= 0:
        look.reach(row, last)


@cache
def _column_number(letters: str) -> int:
    """Fails on a cell that names another row than the one it is in, since that could lie anywhere."""
    if not (letters.isascii() and letters.isalpha() and len(letters) <= 3):
        raise ValueError(letters)
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(letters.upper()[::-1])) - 1
