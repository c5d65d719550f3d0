"""The report in a real browser."""

from dataclasses import replace

from takeapart import Part, Product, solve
from takeapart.report.page import thinning
from tests.support.browser import steps
from tests.support.earnings import assembly_earnings
from tests.support.products import nested_product, small_product

MODULES = Product(
    parts=[
        {"id": "bolts", "quantity": 4, "ways": {"undo": {"time": 6}, "drill": {"time": 2, "cost": 0.5}}},
        {"id": "module", "quantity": 2, "time": 10, "after": ["bolts"], "whole": {"reuse": 30}, "revenue": 1},
        {"id": "cell", "inside": "module", "quantity": 6, "time": 5, "revenue": 6, "residual": 1},
        {"id": "board", "inside": "module", "time": 1, "whole": 3, "residual": 0.5, "cost": 0.1},
        {"id": "chip", "inside": "board", "quantity": 2, "time": 4, "revenue": 2, "residual": 0.2},
    ]
)


def test_every_way_to_select_a_plan(opened, drill_result):
    fastest, middle, richest = (list(plan.sequence) for plan in drill_result.plans)
    page = opened(drill_result, pick=2)
    assert "Proven" in page.inner_text("#status")
    assert steps(page) == middle
    page.keyboard.press("ArrowRight")
    assert steps(page) == richest
    page.fill("#within", "36")
    assert steps(page) == fastest
    page.fill("#rate", "36")
    assert steps(page) == richest
    page.fill("#rate", "3600")
    assert steps(page) == fastest
    box = page.locator("#chart").bounding_box()
    page.mouse.click(box["x"] + box["width"] - 20, box["y"] + 20)
    assert steps(page) == richest
    assert "8.7" in page.inner_text("#profit")
    assert "Tape the terminals." in page.inner_text("#steps")
    assert "hatch" in page.inner_text("#left-in")


def test_the_script_lays_out_the_same_steps_as_the_plain_evaluation(opened):
    for data in (make(seed, 9) for seed in range(5) for make in (small_product, nested_product)):
        result = solve(Product(**data | {"resources": dict.fromkeys(data["resources"])}))
        shown = opened(result).evaluate(
            "plans.map(plan => stepsOf(plan).map(s => [s.start, s.changeover, s.delay, s.profit]))"
        )
        assert shown == [[[s.start, s.changeover, s.delay, s.profit] for s in plan.steps] for plan in result.plans]


def test_markup_shows_as_text(opened):
    name = "</script><img src=x onerror=console.log(1)> 电池 מנוע"
    page = opened(solve(Product(name=name, parts=[Part(id=name, time=1, revenue=1, note=name, tool=name)])))
    assert (page.inner_text("h1"), steps(page), page.locator("img").count()) == (name, [name], 0)


def test_at_phone_width_and_on_paper(opened, drill_result):
    page = opened(drill_result)
    page.set_viewport_size({"width": 360, "height": 700})
    page.wait_for_function("document.documentElement.scrollWidth <= 360")
    page.emulate_media(media="print")
    assert (page.is_visible("#steps"), page.is_visible("#left-in"), page.is_visible("#chart")) == (True, True, False)


def test_a_result_with_no_plan_says_why(opened, drill):
    assert "need at least 19 s" in opened(solve(drill, within=1)).inner_text("#status")


def test_ways_and_assemblies_agree_with_the_plain_evaluation(opened):
    result = solve(MODULES)
    page = opened(result, pick="fastest")
    shown = page.evaluate("plans.map(plan => stepsOf(plan).map(s => [s.removal.way, s.fate, s.destination, s.profit]))")
    assert shown == [[[s.way, s.assembly, s.destination, s.profit] for s in plan.steps] for plan in result.plans]
    for plan in result.plans[1:]:
        page.click("#next")
        for name, earnings in assembly_earnings(result._job.rules, plan.sequence).items():
            line = page.locator(f"#tree [data-part={name}] > details > summary")
            assert float(line.locator(".earns").inner_text()) == float(earnings.profit)
            assert earnings.fate in line.inner_text()
            assert earnings.fate in page.inner_text(f"#steps [data-part={name}]")


def test_nothing_claims_more_than_the_status(opened, drill_result):
    page = opened(replace(drill_result, message="A column was left unread."))
    assert "A column was left unread." in page.inner_text("#status")
    assert "earns the most" in page.inner_text("#richer")
    page = opened(replace(drill_result, status="feasible"))
    assert page.inner_text("#richer") == "None was found, but one may exist."
    page.fill("#within", "1")
    assert "No plan found is that fast" in page.inner_text("#remark")
    page.fill("#rate", "1")
    assert "best plan found" in page.inner_text("#remark")


def test_a_thinned_front_says_so_and_keeps_its_bound(opened, monkeypatch):
    monkeypatch.setattr(thinning, "MOST_PLANS", 10)
    result = solve(Product(parts=[Part(id=n, time=2**n, revenue=2**n) for n in range(6)]))
    page = opened(result, pick=3)
    rows = page.evaluate("plans.map(plan => plan.row)")
    lost = max(row - max(each for each in rows if each <= row) for row in range(64))
    assert f"{len(rows)} of its 64 plans. One that is left out earns at most {lost} more" in page.inner_text("#thinned")
    assert (page.inner_text("#plan-title"), len(rows) < 14, rows[-1]) == ("Plan 3 of 64", True, 63)
    assert page.inner_text("#richer-title") == "The next richer plan shown"


def test_figures_are_in_the_shop_floors_words(opened):
    lid = Part(id="p1", name="Lid", time=3223, revenue=63.6)
    product = Product(time_unit="s", currency="EUR", parts=[lid, Part(id="p2", name="Pump", time=1)])
    page = opened(solve(product, stuck=["p2"]))
    assert (page.inner_text("#profit"), page.inner_text("#time")) == ("63.60 EUR", "54 min")
    assert ("54 min" in page.inner_text("#steps"), page.inner_text(".what-ifs")) == (True, "Stuck: Pump")
    times = {
        0: "0 s",
        0.25: "0.25 s",
        119: "119 s",
        150: "2 min 30 s",
        599.9: "10 min",
        3599: "1 h",
        4800: "1 h 20 min",
    }
    assert page.evaluate("times => times.map(asTime)", list(times)) == list(times.values())
    assert page.evaluate("[0.004, -1e-9, -1234.5].map(asMoney)") == ["0.004 EUR", "0.00 EUR", "-1,234.50 EUR"]
    assert page.evaluate("asLoad(118.437)") == "118.44 s"


def test_a_field_reads_a_decimal_comma_and_says_what_it_cannot_read(opened):
    parts = [Part(id="clip", time=0.4, revenue=1), Part(id="case", time=4, revenue=1)]
    page = opened(solve(Product(time_unit="min", parts=parts)))
    page.locator("#within").press_sequentially("0,5")
    assert (steps(page), page.inner_text("#remark")) == (["clip"], "The richest plan within 0.5 min.")
    page.fill("#rate", "5,,")
    assert (steps(page), "cannot be read" in page.inner_text("#remark")) == (["clip"], True)
    typed = {"0,500": 0.5, "1,500": 1500, "1.234,5": 1234.5, "1 234": 1234, "2 min 30 s": 2.5, "1h": 60, "3 min": 3}
    typed |= dict.fromkeys(["", "-1", "1,2,3", "1 2", "5 days", "1e999"])
    assert page.evaluate("texts => texts.map((text) => typedTime(text) || null)", list(typed)) == list(typed.values())
