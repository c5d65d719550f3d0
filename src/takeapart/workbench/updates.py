"""A state as the page is told it. The file and the front are large, so they go only to a page that lacks them."""

from typing import Any

from takeapart.model.evaluation import evaluator
from takeapart.model.line_job import make_line_job
from takeapart.report.hints import earns_or_requires
from takeapart.report.page import VERDICTS
from takeapart.report.page.content import page_content
from takeapart.report.summary import message_of, what_ifs
from takeapart.solvers.line import notices
from takeapart.workbench.bench.view import bench_view
from takeapart.workbench.changes import change
from takeapart.workbench.command_line import command_line
from takeapart.workbench.file_view import file_view
from takeapart.workbench.outline import Outline
from takeapart.workbench.question import MARKS
from takeapart.workbench.solving import Answer
from takeapart.workbench.state import State


def news(state: State, file_seen: str, front_seen: str) -> dict[str, Any]:
    opened, answer, progress, chosen = state.opened, state.answer, state.progress, state.chosen
    refusal = state.refusal
    before = state.earlier.outline(state.rule) if state.earlier and state.earlier is not answer else None
    setback = state.unit.begun if any(entry.event != "done" for entry in state.log) else None
    told: dict[str, Any] = {
        "revision": state.revision,
        "notes": state.notes,
        "unsaved": state.unsaved,
        "question": state.question.model_dump(),
        "line": state.line.model_dump() | {"applies": state.is_line, "cycle": state.stated.cycle_time},
        "move": state.move and state.move._asdict(),
        "refusal": refusal and refusal.move._asdict() | {"reasons": refusal.reasons, "certain": refusal.certain},
        "rule": state.rule._asdict(),
        "log": [[entry.event, entry.name] for entry in state.log],
        "bench": bench_view(state),
        "timings": state.timings.count(b"\n") - 1,
        "chosen": chosen,
        "before": before and {"profit": before.profit, "time": before.time},
        "change": _change_from(before, state),
        "setback": _change_from(setback, state) if state.settled else None,
        "progress": progress and {"stage": progress.stage, "seconds": progress.seconds, "fraction": progress.fraction},
        "failure": state.failure,
        "remarks": _remarks(state),
        "command": command_line(state),
        "fileKey": opened.key if opened else "",
        "frontKey": "",
    }
    if told["fileKey"] != file_seen:
        told["file"] = opened and state.basis and file_view(opened, state.basis)
    if answer:
        # A thinned front is sent anew when the rule picks a plan that it leaves out.
        extra = [] if chosen is None or chosen in answer.rows else [chosen]
        told["frontKey"] = f"{answer.key}{extra}"
        if told["frontKey"] != front_seen:
            told["front"] = _front(answer, sorted([*answer.rows, *extra]), chosen, state.earlier)
    else:
        told["front"] = None
    return told


def _change_from(before: Outline | None, state: State) -> dict[str, Any] | None:
    if not before or not state.answer or not (after := state.answer.outline(state.rule)):
        return None
    doubt = {
        "fallsShort": state.answer.falls_short(before, state.rule),
        "proven": state.answer.result.status == "optimal",
    }
    return change(before, after, state.answer, state.untimed) | doubt


def _remarks(state: State) -> list[str]:
    if not state.product:
        return []
    rules, remarks = evaluator(state.product), []
    named = [*(name for mark in MARKS for name in getattr(state.question, mark)), *state.line.fixed]
    if gone := [name for name in named if not rules.knows(name)]:
        remarks.append(f"Marked, but no longer in the file: {', '.join(gone)}.")
    if not earns_or_requires(state.product, state.stated):
        remarks.append(
            "No part has a revenue and none is required, so the best plan is to remove nothing. "
            "Tick “Take everything apart”, or mark a part as required."
        )
    return remarks


def _front(answer: Answer, rows: list[int], chosen: int | None, earlier: Answer | None) -> dict[str, Any]:
    result = answer.result
    comparable = earlier and earlier is not answer and _axis(earlier) == _axis(answer)
    behind = [earlier.result.plans[row] for row in earlier.rows] if earlier and comparable else []
    return {
        "final": answer.final,
        "status": result.status,
        "verdict": VERDICTS[result.status],
        "message": message_of(result),
        "notices": notices(make_line_job(result._job, answer.asked)) if answer.asked.asks_for_line else [],
        "whatIfs": list(what_ifs(result, by_name=True)),
        "content": page_content(result, rows, chosen) if result.plans else None,
        "earlier": [[plan.time, plan.profit] for plan in behind],
    }


def _axis(answer: Answer) -> tuple[object, ...]:
    """Two fronts are drawn together only where their times stand for the same: seconds, stations or cycle times."""
    asked = answer.asked
    return answer.product.time_unit, asked.cycle_time, asked.stations if asked.cycle_time is None else None
