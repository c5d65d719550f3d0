"""The bench as the page is told it."""

from typing import Any

from takeapart.model.channels import setting
from takeapart.model.evaluation import Evaluator, evaluator
from takeapart.model.line import Line
from takeapart.workbench.bench.rounds import Task, round_of
from takeapart.workbench.state import State

# As many as fit beside the log.
MOST_COMING = 6


def bench_view(state: State) -> dict[str, Any] | None:
    if state.product is None:
        return None
    rules, course = evaluator(state.product), round_of(state)
    tasks, ahead = course.tasks, course.ahead
    told: dict[str, Any] = {
        "kind": course.kind,
        "unit": state.unit.number,
        "station": state.unit.station,
        "stations": list(map(len, state.plan.stations)) if isinstance(state.plan, Line) else [],
        "known": tasks is not None,
        "count": len(tasks or ()),
        "left": len(ahead),
        "timeLeft": sum((task.time or 0) + task.changeover for task in ahead),
        "step": None,
        "coming": [
            [task.step, rules.removals[rules.index[task.step]].figures.tool] for task in ahead[1:][:MOST_COMING]
        ],
        "fallen": course.fallen,
        "watch": {"mode": state.watch.mode, "seconds": state.watch.seconds, "hasRun": state.watch.has_run},
    }
    if tasks and ahead:
        place = tasks.index(ahead[0])
        told["step"] = _card(rules, ahead[0], tasks[place - 1] if place else None)
    return told


def _card(rules: Evaluator, task: Task, before: Task | None) -> dict[str, Any]:
    _, part, way, figures = rules.removals[rules.index[task.step]]
    last = rules.removals[rules.index[before.step]].figures if before else figures
    return {
        **task._asdict(),
        **figures.model_dump(include={"id", "name", "tool", "direction", "note", "inside", "required"}),
        "way": way,
        "pieces": rules.pieces[part],
        "newTool": setting(last.tool) != setting(figures.tool),
        "newDirection": setting(last.direction) != setting(figures.direction),
    }
