import pytest

from takeapart import write
from tests.support.browser import BROWSER, chromium


@pytest.fixture(scope="module")
def browser():
    if not BROWSER:
        pytest.skip("Chromium is not installed")
    with chromium() as browser:
        yield browser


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
