"""The workbench's page. It is the report's sections, style sheet and scripts, with those beside this file."""

from takeapart.examples import example_paths
from takeapart.formats.files import MOST_BYTES
from takeapart.formats.preview import FIELDS
from takeapart.formats.sources import PRODUCT_SUFFIXES
from takeapart.report.page import render

_SCRIPTS = (
    *("connection", "controls", "fields", "changes", "status"),
    *("file", "following", "table", "recent"),
    *("ask", "ask_line", "moving", "simulation"),
    *("bench", "bench_buttons", "measured"),
    *("downloads", "main"),
)


def page_html(nonce: str) -> str:
    return render(
        "workbench/page/workbench.html",
        styles=[f"workbench/page/{name}.css" for name in ("workbench", "file", "plan", "bench")],
        scripts=[f"workbench/page/{name}.js" for name in _SCRIPTS],
        nonce=nonce,
        examples=list(example_paths()),
        suffixes=",".join(PRODUCT_SUFFIXES),
        settings={"fields": list(FIELDS.items()), "mostBytes": MOST_BYTES},
    )
