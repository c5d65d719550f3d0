"""The page records only what happened, loses nothing, and needs no terminal."""

import re
import stat
import webbrowser
from decimal import Decimal
from pathlib import Path
from queue import Queue
from urllib.parse import urlsplit
from urllib.request import url2pathname

import openpyxl
from playwright.sync_api import expect

from takeapart import read
from takeapart.workbench.open_file import Source
from tests.support.held import hold
from tests.support.processes import PATIENCE, wait_until
from tests.support.workbench import at_rest, choose, download, enter, press, settle

TABLE = "Part,Time (min),Revenue (EUR),After\nlid,1,1,\nfan,2,3,lid\ncoil,4,5,lid\npump,3,6,coil\n"
CHAIN = "Part,Time (s),Revenue,After\n" + "".join(f"{b},1,1,{a}\n" for a, b in zip(" abcde", "abcdef", strict=True))


def opened(tab, workbench, view, text=TABLE):
    workbench.session.open(Source("list.csv", text.encode()))
    page = tab(view)
    settle(page)
    return page


def test_enter_and_space_mean_done_whatever_was_pressed_last(tab, workbench):
    page = opened(tab, workbench, "#bench", CHAIN)
    page.click("#missing")
    expect(page.locator("#step-part")).to_have_text("b")
    press(page, "Enter", then="c")
    page.focus("#missing")
    press(page, "Enter", then="d")
    press(page, " ", then="e")
    assert [entry.event for entry in workbench.session.state.log] == ["missing", "done", "missing", "done"]


def test_a_double_click_on_done_is_one_step(tab, workbench):
    page = opened(tab, workbench, "#bench", CHAIN)
    page.hover("#done")
    for count in (1, 2):
        page.mouse.down(click_count=count)
        page.mouse.up(click_count=count)
        settle(page)
    assert workbench.session.state.question.done == ("a",)


def test_neither_the_served_file_nor_a_refused_one_loses_any_work(tab, workbench, tmp_path):
    path = tmp_path / "list.csv"
    path.write_text(TABLE)
    workbench.session.open(Source(str(path)))
    workbench.session.mark("pump", "require")
    page = tab("#bench")
    settle(page)
    page.keyboard.press("d")
    page.set_input_files("#parts-file", path)
    expect(page.locator("#file-origin")).to_contain_text("read again each time")
    choose(page, "photo.csv", "not a list")
    expect(page.locator("#file-name")).to_have_text("photo.csv")
    page.click("#to-plan")
    expect(page.locator("#stale")).to_contain_text("photo.csv cannot be read, so this is still list.csv")
    expect(page.locator("#marks")).to_contain_text("pump is required")
    page.click("#to-file")
    page.get_by_role("button", name="Back to list.csv").click()
    expect(page.locator("#file-status")).to_contain_text("4 parts read")
    state = workbench.session.state
    assert (state.question.done, state.question.require, state.opened.source.origin) == (("lid",), ("pump",), "disk")


def test_fields_take_numbers_as_cells_do_and_the_rate_outlives_a_reload(tab, workbench):
    page = opened(tab, workbench, "#plan")
    for text, minutes in (("0,5", "0.5"), ("90 s", "1.5"), ("1:00:00", "60")):
        enter(page, "Time allowed (min)", text)
        assert workbench.session.state.question.within == Decimal(minutes)
    enter(page, "Time allowed (min)", "1,500")
    expect(page.locator("#ask-within-fault")).to_contain_text("ambiguous")
    assert workbench.session.state.question.within == 60
    enter(page, "Hourly rate (EUR)", "92,5 €/h")
    page.reload()
    expect(page.locator("#rate")).to_have_value("92.5")
    expect(page.locator("#rule")).to_contain_text("92.50 EUR per hour")


def test_the_browser_is_given_a_private_file_and_not_the_secret(browser, workbench, monkeypatch):
    given = Queue()
    monkeypatch.setattr(webbrowser, "open", given.put)
    workbench.open_browser()
    argument = given.get(timeout=PATIENCE)
    file = Path(url2pathname(urlsplit(argument).path))
    assert workbench.address.partition("secret=")[2] not in argument
    assert [stat.S_IMODE(each.stat().st_mode) for each in (file, file.parent)] == [0o600, 0o700]
    page = browser.new_page()
    page.goto(argument)
    page.get_by_role("button", name="Quit").click()
    expect(page.get_by_text("The workbench has ended")).to_be_visible()
    assert workbench.quitting.is_set()
    wait_until(lambda: not file.exists())
    page.close()


def test_the_chart_is_on_a_small_screen_and_a_stuck_lid_says_what_is_lost(tab, workbench):
    workbench.session.open(Source("example:pack"))
    first = at_rest(workbench.session).plan
    page = tab("#plan")
    expect(page.locator("#chart")).to_be_in_viewport(ratio=1)
    page.click("#to-bench")
    while page.inner_text("#step-part") != "Lid":
        page.keyboard.press("d")
        settle(page)
    page.keyboard.press("s")
    settle(page)
    lost = first.profit - workbench.session.state.plan.profit
    expect(page.locator("#setback")).to_contain_text(f"{lost:.2f} EUR lost")
    expect(page.locator("#setback")).to_contain_text("Out of reach, as Lid is stuck: Busbars")
    assert lost > 600
    assert not page.get_by_text("Proven optimal").is_visible()


def test_each_what_if_says_what_it_changed(tab, workbench):
    page = opened(tab, workbench, "#plan")
    page.select_option("#mark-part", "coil")
    page.click("#mark-stuck")
    expect(page.locator("#change p")).to_have_text(
        [
            "11.00 EUR lost: the profit goes from 15.00 EUR to 4.00 EUR. The time goes from 10 min to 3 min.",
            "Stuck: coil.",
            "Out of reach, as coil is stuck: pump.",
        ]
    )


def test_a_mend_is_a_button_and_no_message_names_a_flag(tab):
    page = tab()
    choose(page, "list.csv", TABLE.replace("Time (min)", "Zz7"))
    expect(page.locator("#problems .mend").first).to_contain_text("Zz7")
    assert "--" not in page.inner_text("#problems")
    page.locator("#problems .mend").first.click()
    expect(page.locator("#file-status")).to_contain_text("4 parts read")


def test_a_file_that_excel_holds_is_said_so_and_tried_again(tab, workbench, tmp_path, monkeypatch):
    path = tmp_path / "list.csv"
    path.write_text(TABLE)
    with monkeypatch.context() as patch:
        hold(patch, path, readable=False)
        workbench.session.open(Source(str(path)))
        page = tab()
        expect(page.locator("#file-status")).to_contain_text("Another program holds the file")
        expect(page.locator("#problems")).to_contain_text("Excel or OneDrive")
    expect(page.locator("#file-status")).to_contain_text("4 parts read")


def test_the_blank_template_opens_once_it_is_filled_in(tab, here):
    path = download(tab(), "blank template")
    book = openpyxl.load_workbook(path)
    book.active.append(["lid", 2, 5, 1])
    book.active.append(["fan", None, 7, 3, 0.5, "lid", "yes", "T10", "Mind the edge."])
    book.save(path)
    fan = read(path).parts[1]
    assert (fan.time, fan.after, fan.required, fan.tool, read(path).time_unit) == (7, ("lid",), True, "T10", "s")


def test_a_dropped_file_is_followed(context, tab, tmp_path):
    path = tmp_path / "list.csv"
    path.write_text(TABLE)
    page = tab()
    expect(page.locator("#choose")).to_be_visible()
    devtools = context.new_cdp_session(page)
    for kind in ("dragEnter", "dragOver", "drop"):
        data = {"items": [], "files": [str(path)], "dragOperationsMask": 1}
        devtools.send("Input.dispatchDragEvent", {"type": kind, "x": 300, "y": 300, "data": data})
    expect(page.locator("#file-origin")).to_contain_text("read again each time")
    page.reload()
    expect(page.locator("#file-origin")).to_contain_text("read again each time")
    path.write_text(TABLE + "belt,1,1,,\n")
    expect(page.locator("#file-status")).to_contain_text("5 parts read")


def test_recent_work_is_offered_and_can_be_deleted(tab, workbench, data_folder):
    page = opened(tab, workbench, "#bench")
    press(page, "d", then=re.compile("fan|coil"))
    page.click("#to-file")
    page.get_by_role("button", name="drill").click()
    expect(page.locator("#file-name")).to_have_text("example:drill")
    page.get_by_role("button", name="list.csv", exact=True).click()
    expect(page.locator("#log")).to_have_text("donelid")
    expect(page.locator("#view-bench")).to_be_visible()
    page.click("#to-file")
    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_label("Delete the work on list.csv").click()
    expect(page.locator("#recent")).to_be_hidden()
    assert list((data_folder / "work").iterdir()) == []
