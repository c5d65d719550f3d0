"""Precedence from a second file."""

from pathlib import Path

from takeapart.formats.files import read_bytes
from takeapart.formats.reading import Reading, ReadOptions, name_of
from takeapart.formats.tables.cells.labels import Labels, labels_of
from takeapart.formats.tables.findings import Findings
from takeapart.formats.tables.product.entries import Entry
from takeapart.formats.tables.product.link_sheets import links_as_told, links_in_workbook, two_columns_of_parts
from takeapart.formats.tables.product.links import (
    Links,
    add_links,
)
from takeapart.formats.tables.product.matrices import matrix_kind
from takeapart.formats.tables.request import Request
from takeapart.formats.tables.sheet import Row, Sheet
from takeapart.formats.tables.sheets.workbook import read_sheets
from takeapart.formats.tables.structure.packed_links import unpacked
from takeapart.model.errors import InputError, inside, noted_in
from takeapart.model.product import with_caveat

_MOST_LINKS = 500_000


class LinksFile:
    """The file of links. Its problems and notices carry its name."""

    def __init__(self, request: Request, findings: Findings) -> None:
        self._request, self._findings, self._own = request, findings, Findings()
        self.sheets: list[Sheet] = []
        if (file := request.options.links) is None:
            return
        self._name = f"the links {name_of(file)}"
        try:
            content = read_bytes(file) if isinstance(file, Path) else file.content
            sheets = read_sheets(content, request.names_field, self._own, _MOST_LINKS, request.options.encoding)
        except InputError as error:
            raise inside(self._name, error) from None
        if fault := next((sheet.fault for sheet in sheets if sheet.fault), None):
            raise inside(self._name, InputError(fault))
        shown = [sheet for sheet in sheets if sheet.rows and not sheet.hidden] or sheets[:1]
        self.sheets = [unpacked(sheet, told=True) for sheet in shown]

    def links(self, labels: Labels, ids: list[str]) -> Links:
        """From the sheets that plainly hold links; failing that, from the likeliest."""
        if not self.sheets:
            return []
        request, own = self._request, self._own
        sheets = [sheet for sheet in self.sheets if not matrix_kind(sheet)]
        plain = [links_in_workbook(sheet, labels, ids, request, own) for sheet in sheets] if self.sheets[1:] else []
        links = [link for found in plain for link in found or ()]
        if all(found is None for found in plain):
            likeliest = next((sheet for sheet in sheets if two_columns_of_parts(sheet, labels)), self.sheets[0])
            links = links_as_told(likeliest, labels, ids, request, own)
        self._findings.problems += inside(self._name, InputError(*own.problems)).problems
        self._findings.notices += [noted_in(self._name, notice) for notice in own.notices]
        return links


def with_links(reading: Reading, options: ReadOptions) -> Reading:
    """The same for a product that is not from a table."""
    findings, parts = Findings(reading.notices), reading.product.parts
    entries = [
        Entry(part.id, Row(0, ()), fields={**dict(part), "ways": {name: dict(way) for name, way in part.ways.items()}})
        for part in parts
    ]
    add_links(
        entries, LinksFile(Request(options), findings).links(labels_of(reading.product), [part.id for part in parts])
    )
    findings.raise_problems()
    product = with_caveat(reading.product.replace(parts=[entry.fields for entry in entries]), "")
    return reading._replace(product=product, notices=tuple(findings.notices))
