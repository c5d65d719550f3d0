"""The summary table of a batch: one row for each unit, with the plan that a rule picks."""

from collections.abc import Sequence
from functools import partial

from takeapart.batch.units import Unit
from takeapart.formats.files import encodable
from takeapart.formats.id_lists import joined
from takeapart.formats.spreadsheets import Value
from takeapart.model.errors import PlanError
from takeapart.model.picking import Rule, pick_point
from takeapart.runner.runner import Runner
from takeapart.runner.tasks import Run, Task

Row = dict[str, Value]

COLUMNS = ("unit", "status", "profit", "time", "parts", "plans", "sequence", "message", "result")
LINE_COLUMNS = (*COLUMNS[:4], "stations", "cycle_time", *COLUMNS[4:7], "layout", *COLUMNS[7:])
_NOT_RUN = Run("not run", "The batch was stopped. Run the same command again to go on.")


def plan_batch(units: Sequence[Unit], rule: Rule, runner: Runner, columns: Sequence[str] = COLUMNS) -> list[Row]:
    finished = runner.run([unit.work for unit in units if isinstance(unit.work, Task)], partial(_cells, rule))
    rows = []
    for name, work in units:
        row: Row = dict.fromkeys(columns) | {"unit": encodable(name)}
        if isinstance(work, Run):
            row |= _cells(rule, work)
        else:
            row |= finished.get(work.key) or _cells(rule, _NOT_RUN)
            if row["plans"] is not None:
                row["result"] = f"{runner.folder.name}/{runner.path(work).name}"
        rows.append(row)
    return rows


def _cells(rule: Rule, run: Run) -> Row:
    cells: Row = {"status": run.status, "message": run.message or None}
    if run.seconds is not None:
        cells["plans"] = len(run.points)
    if run.points:
        try:
            chosen = pick_point(run.points, rule, [line.size for line in run.lines])
            sequence, profit, time = run.points[chosen]
            cells |= {"profit": profit, "time": time, "parts": len(sequence), "sequence": joined(sequence)}
            if run.lines:
                (count, cycle_time), stations = run.lines[chosen]
                cells |= {"stations": count, "cycle_time": cycle_time, "layout": " | ".join(map(joined, stations))}
        except PlanError as error:
            cells["message"] = f"{error} {run.message}".rstrip()
    return cells
