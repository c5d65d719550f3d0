"""How long after a key press the changed answer is on screen, on ordinary lists of 100 rows. It needs Chromium."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from subprocess import DEVNULL, PIPE

from playwright.sync_api import Page

import takeapart
from benchmarks.measuring import print_header, print_row
from tests.support.browser import chromium

ROWS, REPEATS, STATIONS = 100, 5, 8

# By the page's own clock: from the key to the first frame that follows the drawing of a new answer.
_STOPWATCH = """(finished) => {
  const before = state.frontKey;
  window.elapsed = new Promise((resolve) => addEventListener("keydown", ({ timeStamp }) => {
    const look = () => state.refusal || state.frontKey !== before && !(finished && state.progress)
      ? setTimeout(() => resolve((performance.now() - timeStamp) / 1000))
      : requestAnimationFrame(look);
    look();
  }, { once: true }));
}"""
_MOVABLE = """(station) => {
  const step = shownSteps().findLast((each) => each.station <= station && each.removal.fixedStation === null);
  return [step.part.id, step.station];
}"""


def main() -> None:
    print_header("list", "change", "status", "median seconds", "worst seconds")
    with tempfile.TemporaryDirectory() as scratch, chromium() as browser:
        for kind in ("plain", "tooled", "bill"):
            path, product = Path(scratch) / "list.xlsx", takeapart.generate(ROWS, kind=kind)
            takeapart.write(product, path)
            command = [sys.executable, "-m", "takeapart", "serve", str(path), "--no-browser"]
            env = os.environ | {"TAKEAPART_DATA_DIR": str(Path(scratch, kind))}
            with subprocess.Popen(command, stdout=PIPE, stderr=DEVNULL, text=True, env=env) as server:
                try:
                    page = browser.new_page()
                    page.goto(server.stdout.readline().split()[-1] + "#plan")
                    page.wait_for_function("() => isSettled()", timeout=0)
                    for change, runs in _changes(page, product):
                        statuses, seconds = zip(*runs, strict=True)
                        verdict = ", ".join(sorted(set(statuses)))
                        print_row(kind, change, verdict, f"{median(seconds):.2f}", f"{max(seconds):.2f}")
                    page.close()
                finally:
                    server.terminate()


def _changes(page: Page, product: takeapart.Product) -> Iterator[tuple[str, list[tuple[str, float]]]]:
    turns = range(REPEATS)
    if product.tool_change.time:
        yield (
            "the time of a tool change",
            [_typed(page, "#ask-tool-change", int(product.tool_change.time) + 1 + turn) for turn in turns],
        )
    longest = int(page.evaluate("() => plans.at(-1).time"))
    yield "the time allowed", [_typed(page, "#ask-within", longest - turn) for turn in turns]
    yield "a part marked as required", [_required(page, part.id) for part in product.parts[-REPEATS:]]
    page.click("#to-bench")
    yield "Missing, at the bench", [_timed(page, "m") for _ in turns]
    page.click("#to-plan")
    page.click("#clear")
    page.check("#for-line")
    page.wait_for_function("() => inStep() && isSettled()", timeout=0)
    _typed(page, "#ask-cycle-time", longest // STATIONS)
    yield "a step moved to the next station", [_moved(page, turn) for turn in turns]


def _typed(page: Page, field: str, value: int) -> tuple[str, float]:
    page.fill(field, str(value))
    return _timed(page, "Enter")


def _required(page: Page, part: str) -> tuple[str, float]:
    page.select_option("#mark-part", part)
    page.focus("#mark-require")
    return _timed(page, "Enter")


def _moved(page: Page, turn: int) -> tuple[str, float]:
    """The last free step of a station, from the end of the line. Its new line counts, while a proof may follow."""
    page.wait_for_function("() => inStep()")
    part, station = page.evaluate(_MOVABLE, STATIONS - 1 - turn)
    page.select_option("#move-part", part)
    page.select_option("#move-station", str(station + 1))
    page.focus("#move")
    return _timed(page, "Enter", finished=False)


def _timed(page: Page, key: str, finished: bool = True) -> tuple[str, float]:
    page.evaluate(_STOPWATCH, finished)
    page.keyboard.press(key)
    seconds = page.evaluate("() => elapsed")
    return page.evaluate("() => (state.refusal ? 'refused' : state.front.status)"), seconds


if __name__ == "__main__":
    main()
