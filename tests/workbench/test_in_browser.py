"""The workbench as its user meets it."""

import json

from playwright.sync_api import expect

from takeapart import read, read_result
from takeapart.workbench.open_file import Source
from tests.support.browser import steps
from tests.support.workbench import choose, download, press

TABLE = """\
Part,Zz7,Revenue,After,Tool,Note
screws,5,0.1,,T10,
cover,3,1,screws,,Mind the clips.
motor,20,9,cover,T10,
magnet,30,4,motor,puller,
"""
BOLTED = {
    "format": 2,
    "parts": [
        {"id": "bolts", "ways": {"undo": {"time": 6}, "drill": {"time": 2, "cost": 0.5, "tool": "drill"}}},
        {"id": "module", "time": 10, "after": ["bolts"], "revenue": 30},
    ],
}


def test_from_an_unknown_header_to_the_downloads(tab, here):
    page = tab()
    choose(page, "my list.csv", TABLE)
    expect(page.locator("#file-status")).to_contain_text("problem")
    page.get_by_label("Zz7 holds").select_option("time (min)")
    expect(page.locator("#file-status")).to_contain_text("4 parts read")
    assert page.inner_text("#reading code") == 'takeapart solve "my list.csv" --column "Zz7=time (min)"'

    page.get_by_text("See the plans").click()
    expect(page.locator("#status")).to_contain_text("Proven optimal")
    assert steps(page) == ["screws", "cover", "motor", "magnet"]
    page.get_by_label("Time allowed (min)").fill("30")
    expect(page.locator("#profit")).to_have_text("10.1")
    assert page.locator("#chart .earlier").count()

    page.get_by_text("Work through this plan").click()
    expect(page.locator("#step-part")).to_have_text("screws")
    press(page, "d", then="cover")
    assert "Mind the clips." in page.inner_text("#step")
    press(page, "Enter", then="motor")
    press(page, "s", then="Ended short of the plan")
    page.reload()
    expect(page.locator("#log li")).to_have_text(["stuckmotor", "donecover", "donescrews"])

    page.click("#to-download")
    result = read_result(download(page, "Result (.json)"))
    assert (result.options.done, result.options.stuck, result.options.within) == (("screws", "cover"), ("motor",), 30)
    assert read(download(page, "Product (.xlsx)")) == result.product
    assert download(page, "Workbook").name == "my list-plans.xlsx"
    assert "Proven optimal" in download(page, "Report").read_text("utf-8")


def test_a_problem_is_shown_at_its_cell_and_text_stays_text(tab):
    markup = "</script><img src=x onerror=console.log(1)>"
    page = tab()
    choose(page, "a.csv", f"id,time,revenue,note\n{markup},1,1,{markup}\nb,{markup},1,\n")
    expect(page.locator("#preview tbody tr:nth-child(2) td:nth-child(3).faulty")).to_contain_text(markup)
    choose(page, "a.csv", f"id,time,revenue,note\n{markup},1,1,{markup}\n")
    page.get_by_text("See the plans").click()
    page.click("#to-bench")
    expect(page.locator("#step-part")).to_have_text(markup)
    assert page.locator("img").count() == 0


def test_a_file_that_comes_before_the_first_news_is_opened(tab):
    page, held = tab(), []
    page.route("**/news?*", lambda route: held.append(route), times=1)
    page.reload()
    choose(page, "a.csv", "id,time\na,1\n")
    while not held:
        page.wait_for_timeout(10)
    held[0].continue_()
    expect(page.locator("#file-status")).to_contain_text("1 part read")


def test_one_way_fails_in_one_tab_and_is_undone_in_another(tab, workbench):
    workbench.session.open(Source("bolted.json", json.dumps(BOLTED).encode()))
    first, second = tab("#bench"), tab("#bench")
    expect(first.locator("#step dd").first).to_have_text("undo")
    first.keyboard.press("w")
    expect(second.locator("#step dd").first).to_have_text("drill")
    assert workbench.session.state.question.stuck == ("bolts/undo",)
    press(second, "s", then="Nothing to remove")
    second.get_by_role("button", name="Undo").click()
    expect(first.locator("#step dd").first).to_have_text("drill")


def test_every_view_fits_a_tablet(tab, workbench):
    workbench.session.open(Source("example:pack"))
    page = tab("#plan")
    page.set_viewport_size({"width": 768, "height": 1024})
    expect(page.locator("#profit")).to_be_visible()
    for view in ("file", "plan", "bench", "download"):
        page.click(f"#to-{view}")
        expect(page.locator(f"#view-{view}")).to_be_focused()
        assert page.evaluate("() => document.documentElement.scrollWidth") <= 768
