import pytest
from playwright.sync_api import expect

from tests.support.browser import BROWSER, chromium
from tests.support.processes import PATIENCE
from tests.support.workbench import served


@pytest.fixture(scope="module")
def browser():
    if not BROWSER:
        pytest.skip("Chromium is not installed")
    expect.set_options(timeout=1000 * PATIENCE)
    with chromium() as browser:
        yield browser


@pytest.fixture
def workbench(data_folder):
    with served(data_folder) as workbench:
        yield workbench


@pytest.fixture
def context(browser):
    """Any console error, or request to another machine, fails the test. A refusal or a killed server does not."""
    context, complaints = browser.new_context(viewport={"width": 1024, "height": 768}, has_touch=True), []
    context.on("console", lambda message: "Failed to load resource" in message.text or complaints.append(message.text))
    context.on("weberror", lambda error: complaints.append(error.error))
    context.on("request", lambda request: "//127.0.0.1:" in request.url or complaints.append(request.url))
    yield context
    context.close()
    assert complaints == []


@pytest.fixture
def tab(context, workbench):
    def open_tab(view=""):
        page = context.new_page()
        page.goto(workbench.address + view)
        return page

    return open_tab
