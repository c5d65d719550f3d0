"""Lines and measured times, the whole way."""

import csv
import json
import shlex
from dataclasses import replace
from pathlib import Path

from playwright.sync_api import expect

from takeapart import read, read_result, solve
from takeapart.solvers.solve import solve_with
from takeapart.workbench import solving
from takeapart.workbench.open_file import Source
from tests.support.processes import wait_until
from tests.support.products import front_of
from tests.support.workbench import choose, download, enter, killed_at_the_end, press, settle

MARKUP = "<img src=x onerror=console.log(1)>"
TABLE = f"""\
ID,Name,Time (s),Revenue (EUR),After
screws,,12,0.5,
lid,,6,1,screws
board,{MARKUP},10,8,lid
motor,,14,5,lid
"""


def on_screen(page):
    read_off = "all => all.map(each => [...each.querySelectorAll('[data-part]')].map(step => step.dataset.part))"
    return page.locator("#loads [data-station]").evaluate_all(read_off)


def block(page, part):
    return page.locator(f"#loads [data-part={part}]")


def as_a_line(page, cycle_time):
    page.get_by_label("A line").check()
    enter(page, "Cycle time (s)", cycle_time)


def test_from_a_table_to_a_line_with_a_moved_step_and_its_downloads(tab, here, cli):
    Path("list.csv").write_text(TABLE)
    page = tab()
    choose(page, "list.csv", TABLE)
    page.get_by_text("See the plans").click()
    page.get_by_label("A line").check()
    enter(page, "Hours a shift", "5,5")
    enter(page, "Or units a shift", "900")
    expect(page.locator("#cycle-time")).to_have_text("22 s")
    expect(page.locator("#loads")).to_be_in_viewport(ratio=1)
    assert len(on_screen(page)) == 3

    block(page, "motor").hover()
    page.mouse.down()
    page.mouse.move(500, 300, steps=3)
    page.locator("#further").hover()
    page.mouse.up()
    expect(page.locator("#marks")).to_contain_text("motor is fixed at station 4")
    settle(page)
    expect(page.locator("#change")).to_contain_text("It takes 1 station more: 4.")
    expect(page.locator("#change")).to_contain_text("→ 4)")
    line = on_screen(page)
    assert line[3] == ["motor"]

    page.reload()
    expect(page.locator("#loads .fixed")).to_have_attribute("data-part", "motor")
    assert on_screen(page) == line
    assert page.locator("img").count() == 0

    page.click("#to-download")
    result = read_result(download(page, "Result (.json)"))
    assert list(map(list, result.pick().stations)) == line
    assert front_of(solve(read(download(page, "Product (.xlsx)")), cycle_time=22)) == front_of(result)
    by_command = json.loads(cli(*shlex.split(page.inner_text("#view-download .command code"))[1:], "--json").out)
    assert [(plan["profit"], plan["time"]) for plan in by_command["plans"]] == [
        (p.profit, p.time) for p in result.plans
    ]


def test_a_move_by_touch_or_keyboard_is_refused_with_its_reason_or_can_be_freed(tab, workbench):
    workbench.session.open(Source("list.csv", TABLE.encode()))
    page = tab("#plan")
    as_a_line(page, "22")
    line = on_screen(page)
    block(page, "motor").tap()
    expect(page.locator("#move-part")).to_have_value("motor")
    page.select_option("#move-station", "1")
    page.tap("#move")
    expect(page.locator("#move-refusal")).to_contain_text("motor cannot go to station 1.")
    settle(page)
    assert "--" not in page.inner_text("#move-refusal")
    assert (on_screen(page), workbench.session.state.line.fixed) == (line, {})

    page.select_option("#move-station", "4")
    page.press("#move", "Enter")
    expect(page.locator("#loads .fixed")).to_have_count(1)
    page.press("#free", "Enter")
    expect(page.locator("#stations")).to_have_text("3")
    expect(page.locator("#loads .fixed")).to_have_count(0)


def test_a_run_that_is_cut_short_neither_prices_a_move_nor_calls_it_impossible(tab, workbench, monkeypatch):
    def until_stopped(product, options, *, stop, **rest):
        wait_until(stop)
        plans = solve_with(product, options.replace(time_limit=None), **rest).plans[:1] if "lid" in options.at else ()
        return replace(solved, status="feasible" if plans else "unknown", plans=plans, _bound=None)

    workbench.session.open(Source("list.csv", TABLE.encode()))
    page = tab("#plan")
    as_a_line(page, "22")
    solved = workbench.session.state.answer.result
    monkeypatch.setattr(solving, "solve_with", until_stopped)
    for part, box, text in (("motor", "move-refusal", "No line was found"), ("lid", "change", "costs is not known")):
        page.select_option("#move-part", part)
        page.select_option("#move-station", "1")
        page.evaluate("scrollTo(0, 300)")
        page.click("#move")
        expect(page.locator("#running")).to_be_visible()
        page.keyboard.press("Escape")
        expect(page.locator(f"#{box}")).to_contain_text(text)
        expect(page.locator(f"#{box}")).to_be_in_viewport()
        settle(page)
    assert "EUR" not in page.inner_text("#change")


def test_at_a_station_a_stuck_part_says_which_later_steps_fall_away(tab, workbench):
    workbench.session.open(Source("list.csv", TABLE.replace("lid,,6", "lid,,12").encode()))
    page = tab("#plan")
    as_a_line(page, "14")
    answer = workbench.session.state.answer
    page.click("#to-bench")
    page.get_by_role("button", name="Station 2").click()
    expect(page.locator("#step-part")).to_have_text("lid")
    press(page, "s", then="Ended short at station 2")
    station = next(number for number, steps in enumerate(answer.result.pick().stations, 1) if "board" in steps)
    expect(page.locator("#fallen")).to_contain_text("lid is stuck. 2 later steps cannot be taken.")
    expect(page.locator("#fallen")).to_contain_text(f"At station {station}: {MARKUP}.")
    press(page, "n", then="lid")
    assert workbench.session.state.answer is answer


def test_a_list_without_times_is_timed_killed_planned_as_a_line_and_simulated(context, here):
    Path("list.csv").write_text("Part,Revenue,After\nfan,3,lid\nlid,1,\ncoil,5,lid\n")
    page = context.new_page()
    with killed_at_the_end("list.csv") as address:
        page.goto(address)
        page.get_by_role("button", name="Time it at the bench").click()
        expect(page.locator("#step-part")).to_have_text("lid")
        for start in ("Enter", "n"):
            press(page, start, then="lid")
            expect(page.locator("#pause")).to_contain_text("Pause")
            for following in ("fan", "coil", "Finished"):
                press(page, "Enter", then=following)
            expect(page.locator("#step").get_by_text("See the plans")).to_be_visible()

    with killed_at_the_end("list.csv") as address:
        page.goto(address + "#bench")
        expect(page.locator("#measured-times td:last-child")).to_have_text(["2", "2", "2"])
        rows = list(csv.DictReader(download(page, "Download the log").read_text().splitlines()))
        assert [(row["step"], row["unit"]) for row in rows] == [(s, u) for u in "12" for s in ("lid", "fan", "coil")]
        page.get_by_role("button", name="Plan with the measured times").click()
        expect(page.locator("#measured-use")).to_have_text("The plans use these times.")
        page.click("#to-plan")
        page.get_by_label("A line").check()
        enter(page, "Stations", "2")
        assert sorted(step for station in on_screen(page) for step in station) == ["coil", "fan", "lid"]
        page.get_by_role("button", name="Simulate").click()
        expect(page.locator("#flow")).to_contain_text("units an hour (95% confidence")
        expect(page.locator("#simulated tbody tr")).to_have_count(2)
        expect(page.locator("#simulated")).to_contain_text("independently")
        page.get_by_text("Work through this line").click()
        expect(page.get_by_role("button", name="Station 2")).to_be_visible()
