"""A line on the terminal, in a notebook, in a workbook and in a CSV file."""

import csv
import io
from xml.etree.ElementTree import fromstring

import openpyxl
import pytest
from matplotlib.figure import Figure
from rich.console import Console

from takeapart import InputError, PlanError, Product, write
from takeapart.model.options import Options
from takeapart.report.hints import hints
from takeapart.report.line.figures import figures_of
from takeapart.report.line.words import remarks
from takeapart.report.summary import what_ifs
from takeapart.report.terminal import print_result
from tests.report.lines import BOARD, FRONT, long_line, named, result_with, with_everything


def printed(result, chosen=-1, encoding="utf-8", **settings):
    file = io.TextIOWrapper(io.BytesIO(), encoding)
    print_result(Console(file=file, color_system=None, **settings), result, range(len(result.plans))[chosen])
    file.seek(0)
    return file.read()


def sheets_of(result, **settings):
    write(result, "line.xlsx", **settings)
    return {sheet.title: sheet for sheet in openpyxl.load_workbook("line.xlsx")}


def test_the_figures_count_each_worker_and_take_no_margin_for_work():
    (figures,) = figures_of(result_with(BOARD, FRONT, cycle_time=11), [3])
    assert figures == pytest.approx((5, 11, 3600 / 11, 14 * 3600 / 11, 14 * 3600 / 55, 42 / 55, 2))
    (figures,) = figures_of(with_everything(), [0])
    assert (figures.stations, figures.efficiency, figures.bottleneck) == (5, pytest.approx(47 / 110), 2)


def test_hourly_figures_need_a_known_time_unit():
    (figures,) = figures_of(result_with(BOARD | {"time_unit": "TMU"}, FRONT, cycle_time=22), [3])
    assert figures[2:5] == (None, None, None)
    (figures,) = figures_of(result_with(BOARD | {"time_unit": "min"}, FRONT, cycle_time=30), [3])
    assert figures[2:5] == pytest.approx((2, 28, 28 / 3))


@pytest.mark.parametrize(
    ("terms", "row", "said"),
    [
        ({"cycle_time": 22}, 1, ["One more station would earn 8 EUR more a unit, or 1309.09 EUR an hour."]),
        ({"cycle_time": 22}, 3, ["One more station would earn nothing more."]),
        ({"cycle_time": 22, "bound": [(20, 0)]}, 3, ["No gain from one more station was found."]),
        ({"cycle_time": 22, "stations": 3}, 3, []),
        ({"cycle_time": 22, "within": 87}, 3, []),
        (
            {"cycle_time": 11},
            0,
            ["One more station would earn nothing more. 2 more would earn 1 EUR more a unit, or 327.27 EUR an hour."],
        ),
    ],
)
def test_what_one_more_station_earns_is_said_only_as_far_as_it_is_known(terms, row, said):
    assert list(remarks(result_with(BOARD, FRONT, **terms), row, ())) == said


def test_the_terminal_has_the_front_the_bound_the_stations_and_the_figures():
    shown = " ".join(printed(result_with(BOARD, FRONT, cycle_time=22)).split())
    for words in ("No line earns more", "4 14 66 3 22 4 <- picked", "2 3 motor 6 14 6", "efficiency 63.64%"):
        assert words in shown
    assert "Station 2 overruns most often: on 28% of units" in shown


@pytest.mark.parametrize(("encoding", "signs"), [("utf-8", "█▒Fx~·"), ("ascii", "#=Fx~.")])
@pytest.mark.parametrize("settings", [{}, {"force_terminal": True, "width": 60}])
def test_the_chart_of_loads_needs_no_colour_no_terminal_and_no_unicode(encoding, signs, settings):
    lines = printed(with_everything(), encoding=encoding, **settings).splitlines()
    header, *bars = (line for line in lines if line.endswith(("│", "|")))
    assert [bar.split()[:2] for bar in bars] == [["1", "1"], ["2", "2"], ["3", "1"], ["4", "1"]]
    assert set("".join(bar.split()[-1][:-1] for bar in bars)) == set(signs)
    assert {len(bar) for bar in bars} == {len(header)}
    assert len(header) <= settings.get("width", 100)


def test_the_front_is_drawn_against_what_varies_and_under_its_bound():
    result = result_with(BOARD, FRONT, [(0, 0), (9, 22), (15, 66)], cycle_time=22)
    assert all(each in printed(result, force_terminal=True) for each in ("stations", "○ bound", "15 │"))
    assert ">bound<" in str(result.plot())
    axes = result.plot(Figure().add_subplot())
    assert (axes.get_xlabel(), list(axes.lines[0].get_xdata())) == ("stations", [0, 1, 2, 3])
    axes = result_with(BOARD, ["|", "screws lid | board motor"], stations=2).plot(Figure().add_subplot())
    assert (axes.get_xlabel(), [list(line.get_xdata()) for line in axes.lines]) == ("cycle time (s)", [[0, 28]])


def test_the_loads_in_a_notebook(drill_result):
    result = with_everything()
    picture = fromstring(result.plot_loads(result.pick())._repr_svg_())
    titles = [title.text for title in picture.iterfind(".//{*}title")]
    assert (titles[3:6], "2 workers" in picture.itertext()) == (["lid: 6", "delay: 5", "motor: 14"], True)
    assert "<svg" in result._repr_html_()
    bars = result.plot_loads("profit", Figure().add_subplot()).patches
    assert sum(bar.get_height() for bar in bars) == pytest.approx(4 * 22)
    with pytest.raises(PlanError, match="for one worker"):
        drill_result.plot_loads(1)
    with pytest.raises(InputError, match="not one of the result's"):
        result.plot_loads(drill_result.pick())


def test_the_csv_holds_the_stations(here):
    write(result_with(BOARD, FRONT, cycle_time=11), "line.csv")
    *_, row = csv.DictReader((here / "line.csv").read_text().splitlines())
    headers = ("stations", "cycle_time", "workers", "loads", "station 2")
    assert [row[header] for header in headers] == ["5", "11", "2, 2, 1", "12, 20, 10", "lid,motor"]


def test_the_workbook_has_the_figures_the_loads_and_a_page_for_each_station(here):
    sheets = sheets_of(with_everything())
    assert [title for title in sheets if title.startswith("Station")] == [f"Station {n}" for n in (1, 2, 3, 4)]
    assert sheets["Station 2"].sheet_properties.pageSetUpPr.fitToPage
    assert [row[:2] for row in sheets["Station 2"].values][1:3] == [(2, "lid"), (3, "motor")]
    assert [sum(row[1:6]) for row in list(sheets["Loads"].values)[1:5]] == pytest.approx([22] * 4)
    assert [row[1] for row in sheets["Steps"].values] == ["station", 1, 2, 2, 4]
    assert ("stations", 5, None) in sheets["Figures"].values
    assert {("cycle time", "22 s"), ("message", "At least 5 stations are needed.")} <= {*sheets["Settings"].values}


def test_steps_that_outlast_the_cycle_get_a_notice_before_solving():
    def notices(**terms):
        return " ".join(hints(Product(**BOARD), Options(**terms)))

    assert "motor (14 s, 2 workers)" in notices(cycle_time=13)
    assert "motor" in notices(cycle_time=13, parallel=False)
    assert notices(cycle_time=14) == notices(cycle_time=13, stuck=["no such part"]) == ""


def test_the_terms_of_the_line_are_among_the_what_ifs():
    result = result_with(BOARD, [""], cycle_time=22, stations=3, at={"lid": 2}, confidence="97.5%", parallel=False)
    terms = ["22 s", "at most 3", "lid at station 2", "97.5%", "not allowed"]
    assert [words for _, words in what_ifs(result)] == terms


@pytest.mark.parametrize(
    "result",
    [
        result_with(BOARD, [""], cycle_time=5),
        result_with(BOARD, ["|"], stations=2),
        result_with({"time_unit": "s", "parts": [{"id": "cap", "time": 0, "revenue": 1}]}, ["cap|"], stations=2),
        result_with({"time_unit": "s", "parts": [{"id": "cap", "time": 0, "revenue": 1}]}, ["cap"], cycle_time=2),
        long_line(40),
    ],
)
def test_every_view_takes_an_empty_line_one_of_no_time_and_a_long_one(here, result):
    assert "Plan 1" in printed(result)
    assert "Figures" in sheets_of(result)
    assert fromstring(str(result.plot_loads(1))).tag.endswith("svg")
    assert result.plot_loads(1, Figure().add_subplot()).get_xlabel() == "station"


def test_users_text_stays_text(here):
    result = named("=<b>&A\x1b[2J$x^$")
    assert "\x1b" not in printed(result)
    assert "<b>" not in result._repr_html_()
    assert "<b>" in "".join(fromstring(str(result.plot_loads(1))).itertext())
    cells = [cell for sheet in sheets_of(result).values() for row in sheet.rows for cell in row]
    assert "f" not in {cell.data_type for cell in cells}
