"""The report of a line in a real browser."""

import re

import pytest

from takeapart import Product, solve
from takeapart.report.page import line_content
from tests.report.lines import BOARD, FRONT, long_line, named, result_with, with_everything
from tests.support.browser import steps
from tests.support.lines import line_question

STATIONS = """plans.map((plan) => stationsOf(plan).map((station) => [
  station.workers, station.load, station.returnTime, station.margin, station.idleTime,
  station.steps.map((step) => [step.start, step.changeover, step.delay, step.end, step.profit])]))"""


def stations_of(line):
    for station in line.workstations:
        steps = [[step.start, step.changeover, step.delay, step.end, step.profit] for step in station.steps]
        yield [station.workers, station.load, station.return_time, station.margin, station.idle_time, steps]


def pages_of(page):
    return len(re.findall(rb"/Type /Page\b", page.pdf()))


def test_the_script_lays_out_the_same_stations_as_the_plain_evaluation(opened):
    results = [solve(Product(**data), iterations=0, **terms) for data, terms in map(line_question, range(14))]
    results = [with_everything(), *(result for result in results if result.plans)]
    assert len(results) > 5
    for result in results:
        assert opened(result).evaluate(STATIONS) == [list(stations_of(line)) for line in result.plans]


def test_the_chart_tells_its_blocks_apart_and_every_stack_reaches_the_cycle_time(opened):
    page = opened(with_everything())
    assert page.inner_text("#loads-legend").split("\n")[:5] == ["step", "delay", "margin", "idle", "fixed step"]
    assert page.get_attribute("[data-station='4'] .fixed", "data-part") == "board"
    assert "2 workers" in page.text_content("[data-station='2']")
    heights = """(stations) => stations.map((station) => [...station.querySelectorAll("rect:not(.column)")]
      .reduce((sum, block) => sum + block.height.baseVal.value, 0))"""
    assert page.locator("[data-station]").evaluate_all(heights) == pytest.approx([320] * 4)
    assert "overruns most often" in page.inner_text("#overrun")


def test_picking_a_line_shows_its_figures(opened, monkeypatch):
    monkeypatch.setattr(line_content, "MOST_STEPS_WITH_OVERRUNS", 1)
    page = opened(result_with(BOARD, FRONT, cycle_time=22))
    page.evaluate("addEventListener('pick', (event) => (window.rule = event.detail))")
    assert ("No line earns more" in page.inner_text("#status"), page.locator(".bound").count()) == (True, 0)
    page.fill("#within", "2")
    assert (steps(page), page.evaluate("rule")) == (["screws", "lid", "board"], "stations=2")
    figures = ["2", "22 s", "163.64", "1,472.73 EUR", "736.36 EUR", "72.7 %", "Station 1"]
    assert page.locator("#line-figures dd").all_inner_texts() == figures
    assert "It would earn 5.00 EUR more a unit, or 818.18 EUR an hour." in page.inner_text("#richer")
    assert "Simulate this line" in page.inner_text("#overrun")
    page.click("#fastest")
    assert (page.inner_text("#steps"), page.inner_text("#stations")) == ("Remove nothing.", "0")


def test_lines_on_given_stations_are_drawn_against_their_cycle_time(opened):
    page = opened(result_with(BOARD, ["|", "screws | lid", "screws lid | board motor"], [(14, 0)], stations=2))
    page.evaluate("addEventListener('pick', (event) => (window.rule = event.detail))")
    assert all(words in page.text_content("#chart") for words in ("Cycle time (s)", "bound"))
    page.click("#previous")
    assert (page.evaluate("rule"), "16 s longer" in page.inner_text("#richer")) == ("cycle=12", True)
    page.click("#previous")
    assert "NaN" not in page.inner_html("main")


@pytest.mark.parametrize("count", [2, 60, 500])
def test_every_station_is_on_the_chart_and_within_the_screen(opened, count):
    page = opened(long_line(count))
    edges = "(all) => all.map((each) => each.getBoundingClientRect().right <= innerWidth)"
    assert page.locator("[data-station]").evaluate_all(edges) == [True] * count
    assert ("p1-1" in page.locator("#loads text").all_text_contents()) == (count < 500)


def test_each_station_is_printed_on_one_page_after_the_whole_line(opened):
    assert [pages_of(opened(result)) for result in (with_everything(), long_line(2, 50))] == [5, 3]


def test_markup_shows_as_text(opened):
    name = "</script><img/src=x/onerror=console.log(1)>"
    page = opened(named(name))
    assert (steps(page), page.get_attribute("#loads .step", "data-part")) == ([name], name)
    assert page.locator("img").count() == 0
