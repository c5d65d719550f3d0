"""The report in a real browser."""

import shutil

import pytest
from playwright.sync_api import sync_playwright

from takeapart import Part, Product, solve, write
from tests.support.products import small_product

BROWSER = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
QUIET = ["gpu", "quic", "background-networking", "component-update", "sync"]


@pytest.fixture(scope="module")
def browser():
    if not BROWSER:
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        flags = ["--no-first-run", *(f"--disable-{each}" for each in QUIET)]
        yield playwright.chromium.launch(executable_path=BROWSER, args=flags)


@pytest.fixture
def opened(browser, tmp_path):
    """Opens the report of a result. Any console error or request fails the test."""
    page, complaints, path = browser.new_page(offline=True), [], tmp_path / "report.html"
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", complaints.append)
    page.on("request", lambda request: request.url == path.as_uri() or complaints.append(request.url))

    def open_report(result, **settings):
        write(result, path, **settings)
        page.goto(path.as_uri())
        return page

    yield open_report
    page.close()
    assert complaints == []


def steps(page):
    return page.locator("#steps tbody tr[data-part]").evaluate_all("rows => rows.map(row => row.dataset.part)")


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
    for seed in range(8):
        data = small_product(seed, 9)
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
