import csv
import io
from xml.etree.ElementTree import fromstring

import openpyxl
import pytest
from matplotlib.figure import Figure
from rich.console import Console

from takeapart import Part, Product, read, solve, write
from takeapart.report.terminal import print_result
from tests.support.products import DRILL_FRONT


def test_the_csv_holds_the_front(here, drill_result):
    write(drill_result, "plans.csv", pick="fastest")
    rows = list(csv.DictReader((here / "plans.csv").read_text().splitlines()))
    assert [(float(row["profit"]), float(row["time"])) for row in rows] == DRILL_FRONT
    assert (rows[0]["sequence"], rows[0]["picked"], rows[0]["uses: energy"]) == ("hatch,cell", "yes", "1")


def test_the_workbook_holds_the_front_the_chosen_steps_and_the_settings(here, drill):
    write(solve(drill, stuck=["hatch"]), "plans.xlsx", pick=1)
    sheets = {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook("plans.xlsx")}
    assert [row[1:3] for row in sheets["Front"][1:]] == DRILL_FRONT[1:]
    assert [row[1] for row in sheets["Steps"][1:]] == ["screws", "case", "cell"]
    assert sheets["Left in"][1] == ("hatch", "hatch", 1, "yes")
    assert {("status", "optimal"), ("stuck", "hatch")} <= set(sheets["Settings"])


@pytest.mark.parametrize("suffix", ["json", "csv", "xlsx", "html"])
def test_a_result_with_no_plan_can_be_written(here, drill, suffix):
    write(solve(drill, within=1), f"none.{suffix}")
    assert (here / f"none.{suffix}").stat().st_size > 10


def test_a_terminal_gets_a_chart_and_a_thinned_table():
    console = Console(file=io.StringIO(), force_terminal=True, width=100)
    print_result(console, solve(read("example:phone")), 40)
    assert all(each in console.file.getvalue() for each in ("◆", "of 89 plans shown", "Plan 41:"))


def test_in_a_notebook(drill_result):
    assert drill_result._repr_html_().count("<tr") == 4
    assert fromstring(drill_result.plot()._repr_svg_()).tag.endswith("svg")
    axes = drill_result.plot(Figure().add_subplot())
    assert [(profit, time) for time, profit in axes.lines[0].get_xydata()] == DRILL_FRONT


def test_markup_in_a_notebook_is_text():
    result = solve(Product(name="<b>", time_unit="<i>", parts=[Part(id="<u>", time=1, revenue=1)]))
    assert not any(tag in result._repr_html_() + str(result.plot()) for tag in ("<b>", "<i>", "<u>"))
