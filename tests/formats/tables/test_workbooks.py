import io
import shutil
import subprocess
from datetime import date, time, timedelta

import openpyxl
import pandas as pd
import pytest
import xlwt

from takeapart import InputError, InputWarning, read, write
from tests.support.products import FIXTURES
from tests.support.tables import product_in, reading, refusal, workbook

PARTS = [["id", "time", "after", "uses: gas"], [1, 5, None, 1], [2.0, 6, 1, 2]]


def test_settings_and_matrices_in_any_order():
    settings = [["Name", "Pump"], ["Time unit", "min"], ["Budget: Gas", 9], ["Tool change", "0:30"]]
    sheets = {"Parts": PARTS, "Settings": settings, "Changeover time": [[None, 2, 1], [1, 4, "-"], [2, None, 7]]}
    product = product_in(sheets)
    assert (product.name, product.resources, product.tool_change.time) == ("Pump", {"Gas": 9}, 0.5)
    assert (product.parts[1].id, product.parts[1].after, list(product.changeover.time)) == (
        "2",
        ("1",),
        [(0, 4), (7, 0)],
    )


def test_duration_cells_keep_their_length_with_a_notice():
    found = reading({"Sheet1": [["id", "time"], ["a", time(1, 30)], ["b", timedelta(seconds=90)]]})
    assert [part.time for part in found.product.parts] == [5400, 90]
    assert "ninety minutes" in found.notices[0]


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        ({"S": [*PARTS, [3, "=B2+B3"]]}, "sheet S, row 4, column time: the formula has no saved value"),
        ({"S": [*PARTS, [3, 1, date(2026, 1, 2)]]}, "sheet S, row 4, column after: Excel has turned the list into"),
        ({"S": [*PARTS, [3, 1, 1.2]]}, "turned into a decimal"),
        ({"S": [*PARTS, [3, "#DIV/0!"]]}, "holds the error #DIV/0!"),
        ({"S": PARTS, "T": PARTS}, 'Name the one to be read "Parts"'),
        ({"S": PARTS, "Settings": [["Tool chnge", 3]]}, 'Did you mean "tool change"?'),
        ({"S": PARTS, "Changeover cost": [[None, 1, 2], [1, 0, 1]]}, 'there is no row for "2"'),
    ],
)
def test_refusals(sheets, message):
    assert message in refusal(sheets)


def test_a_cell_far_away_is_refused_before_it_takes_the_memory():
    book, out = openpyxl.load_workbook(io.BytesIO(workbook({"S": PARTS}))), io.BytesIO()
    book.active["XFD1000000"] = 1
    book.save(out)
    assert "reaches to cell XFD1000000" in refusal(out.getvalue())


def test_an_old_excel_file():
    book, out = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Parts")
    for row, cells in enumerate(PARTS):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell)
    book.save(out)
    assert product_in(out.getvalue()) == product_in({"Parts": PARTS})


@pytest.mark.filterwarnings("ignore::takeapart.InputWarning")
@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_a_workbook_with_formulas_that_libreoffice_saved(suffix):
    assert read(FIXTURES / f"libreoffice.{suffix}") == read(FIXTURES / "format-1-product.json")


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_libreoffice_keeps_all_that_we_write(here):
    write(product := read("example:battery"), "ours.xlsx")
    profile = f"-env:UserInstallation={(here / 'profile').as_uri()}"
    subprocess.run(
        ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "saved", "ours.xlsx"], check=True
    )
    assert read("saved/ours.xlsx") == product


def test_records_and_data_frames():
    records = [{"id": 1, "time": 5, "uses": {"gas": 1}}, {"id": 2, "time": 6.0, "after": [1], "uses": {"gas": 2}}]
    frame = pd.DataFrame(PARTS[1:], columns=PARTS[0])
    assert read(records) == read(frame) == read(frame.set_index("id")) == product_in({"Parts": PARTS})
    with pytest.warns(InputWarning, match='"colour" is not used'):
        read(frame.assign(colour="red"))
    with pytest.raises(InputError, match="row 2, column time: the time is missing"):
        read(frame.assign(time=[1, None]))
