"""The open file as the page is told it: how it was read, what can be done about that, and what can be asked of it."""

from collections.abc import Iterable
from typing import Any

from takeapart.model.errors import Mend, Tip, mends_of, tips_of
from takeapart.model.evaluation import evaluator
from takeapart.model.options import DEFAULT_TIME_LIMIT
from takeapart.model.product import Product
from takeapart.model.units import seconds_in
from takeapart.workbench.open_file import Opened

# More than a screenful of problems hides the first, which often causes the rest.
MOST_PROBLEMS = 50


def file_view(opened: Opened, basis: Opened) -> dict[str, Any]:
    source, preview, numbered = opened.source, opened.preview, opened.mends

    def advice(mends: Iterable[Mend], tips: Iterable[Tip]) -> dict[str, Any]:
        return {
            "mends": [{"label": each.label, "gives": each.gives, "number": numbered.index(each)} for each in mends],
            "tips": [tip._asdict() for tip in tips],
        }

    files = {"links": source.options.links, "times": source.options.times}
    return {
        "name": source.label,
        "origin": source.origin,
        "isResult": opened.result is not None,
        "held": opened.held,
        "unreadable": opened.unreadable,
        "options": source.options._asdict() | {key: file and file.name for key, file in files.items()},
        "measured": source.measured is not None,
        "needsMeasured": opened.needs_measured,
        "problems": [each._asdict() | advice(each.mends, each.tips) for each in preview.problems[:MOST_PROBLEMS]],
        "problemCount": len(preview.problems),
        "notices": opened.notices,
        "noticeAdvice": [advice(mends_of(notice), tips_of(notice)) for notice in opened.notices],
        "sheets": preview.sheets,
        "sheet": preview.sheet,
        "columns": [column._asdict() for column in preview.columns],
        "rows": preview.rows,
        "outlined": preview.outlined,
        "headerRow": preview.header_row,
        "rowCount": preview.row_count,
        # The rest is of the file that the work is on, which is another while this one is refused.
        "work": {"name": basis.source.label, "stem": basis.source.stem, "isOther": not opened.continues(basis)},
        "product": basis.product and _product(basis.product) | {"untimed": basis.untimed, "hasTimes": basis.has_times},
    }


def _product(product: Product) -> dict[str, Any]:
    rules, seconds = evaluator(product), seconds_in(product.time_unit)
    return {
        "name": product.name,
        "timeUnit": product.time_unit,
        "currency": product.currency,
        "unitsPerHour": seconds and 3600 / seconds,
        "budgets": list(product.resources.items()),
        "toolChange": product.tool_change.time if len(set(rules.tools)) > 1 else None,
        "directionChange": product.direction_change.time if len(set(rules.directions)) > 1 else None,
        "timeLimit": DEFAULT_TIME_LIMIT,
        "linked": len({part for step, part in enumerate(rules.part_of) if rules.after[step] or rules.groups[step]}),
        "hasSpreads": any(step.figures.spread for step in rules.removals),
        "parts": [
            {"id": part.id, "name": part.name, "required": part.required, "ways": list(part.ways)}
            for part in product.parts
        ],
    }
