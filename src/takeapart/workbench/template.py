"""A parts list with no parts yet, for someone who starts from nothing."""

from takeapart.formats.spreadsheets import Page, xlsx_bytes

# Each header, and the help that a spreadsheet shows at it.
_COLUMNS = {
    "Part": "One row for each part. Other cells call it by this name.",
    "Quantity": "How many pieces. Blank is 1.",
    "Time (s)": "The seconds that it takes to remove one piece. Leave the whole column blank to time it at the bench.",
    "Revenue": "What one piece earns once it is out. Name the currency in the header, as in Revenue (EUR).",
    "Cost": "What it costs to remove one piece, besides the time.",
    "After": "The parts that must come out first, with commas between them.",
    "Required": "Yes if it must come out, such as a battery.",
    "Tool": "The tool that removes it.",
    "Note": "Shown at the bench and on the step sheet.",
}
_TEXT = [at for at, header in enumerate(_COLUMNS) if header in ("Part", "After")]


def template_xlsx() -> bytes:
    return xlsx_bytes([Page("Parts", [list(_COLUMNS)], dict(enumerate(_COLUMNS.values())), _TEXT)])
