"""A workbench served from this process or from another, and a page on it."""

import subprocess
from contextlib import contextmanager
from pathlib import Path
from threading import Event, Thread

from playwright.sync_api import expect

from takeapart.workbench.bench.rounds import round_of
from takeapart.workbench.server import Workbench
from tests.support.processes import COMMAND, PATIENCE, wait_until


@contextmanager
def served(folder=None):
    workbench, ended = Workbench(folder=folder), Event()
    serving = Thread(target=workbench.serve, args=(ended.is_set,))
    serving.start()
    try:
        yield workbench
    finally:
        ended.set()
        serving.join()


@contextmanager
def killed_at_the_end(*arguments):
    """The address of a `takeapart serve` that is given no chance to tidy up."""
    command = [*COMMAND, "serve", "--no-browser", *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            yield server.stdout.readline().split()[-1]
        finally:
            server.kill()


def at_rest(session):
    """The state once no run is under way."""
    wait_until(lambda: not session.state.progress)
    return session.state


def record(session, event):
    """About the step that the bench shows."""
    step = round_of(session.state).ahead[0].step
    session.record(event, step, step)
    return at_rest(session)


def choose(page, name, text):
    page.set_input_files("#parts-file", {"name": name, "mimeType": "text/plain", "buffer": text.encode()})


def settle(page):
    page.wait_for_function("() => inStep() && isSettled()", timeout=1000 * PATIENCE)


def enter(page, label, text):
    page.get_by_label(label, exact=True).fill(text)
    page.keyboard.press("Enter")
    settle(page)


def press(page, key, then):
    page.wait_for_function("() => inStep()")
    page.keyboard.press(key)
    expect(page.locator("#step-part")).to_have_text(then)


def download(page, label):
    with page.expect_download() as arriving:
        page.get_by_role("button", name=label).click()
    arriving.value.save_as(arriving.value.suggested_filename)
    return Path(arriving.value.suggested_filename)
