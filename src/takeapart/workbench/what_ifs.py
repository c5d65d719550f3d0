"""How each deed of the Plan view changes the state."""

from dataclasses import replace
from typing import Any

from takeapart.model.errors import InputError, quote
from takeapart.model.evaluation import evaluator
from takeapart.model.options import Options
from takeapart.model.picking import Rule
from takeapart.workbench.bench.deeds import next_unit
from takeapart.workbench.bench.rounds import round_of
from takeapart.workbench.question import MARKS, Mark, marked
from takeapart.workbench.state import Move, State


def ask(state: State, **changes: Any) -> State:
    return replace(state, question=state.question.replace(**changes))


def mark(state: State, name: str, kind: Mark | None) -> State:
    """A part has one mark at most. One that was made at the bench can be changed here too."""
    question = state.question
    for each in MARKS:
        question = marked(question, each, name, each == kind)
    if kind in ("stuck", "missing"):
        state = free(state, name)
    log = tuple(entry for entry in state.log if entry.event == "done" or entry.name != name)
    return replace(state, question=question, log=log)


def pick(state: State, rule: Rule) -> State:
    """A pick from one kind of front says nothing of another, so there is no change to tell after that."""
    asked = [answer.asked for answer in (state.earlier, state.answer) if answer]
    kinds = {(each.asks_for_line, each.cycle_time is None) for each in asked}
    return replace(state, rule=rule, earlier=state.earlier if len(kinds) == 1 else None)


def clear(state: State) -> State:
    """Back to the product as it is in the file. The line that is asked for stays, and what happened at the bench."""
    question, course = Options(), round_of(state)
    for entry in state.log:
        question = course.entered(question, entry)
    return replace(state, question=question, line=state.line.replace(fixed={}))


def ask_of_line(state: State, **changes: Any) -> State:
    """A cycle time and a shift say the same thing, so the one that is given last counts."""
    if changes.get("cycle_time") is not None:
        changes |= {"shift_units": None}
    if changes.get("shift_units") is not None:
        changes |= {"cycle_time": None}
    line = state.line.replace(**changes)
    Options(stations=1, cycle_time=line.cycle_time, confidence=line.confidence)  # refuses what no line can be asked
    changed = replace(state, line=line)
    if changed.is_line == state.is_line and (line.stations is None) == (state.line.stations is None):
        return changed
    # A number in the rule was about another kind of front.
    rule = state.rule if state.rule.name in ("profit", "fastest", "knee", "rate") else Rule("profit")
    if changed.is_line != state.is_line and state.log and not state.unit.walk:
        state = next_unit(state, timed=False)
    return replace(state, line=line, rule=rule)


def move(state: State, part: str, station: int) -> State:
    if not state.product or not state.is_line:
        raise InputError("Only a step of a line can be moved.")
    if part not in evaluator(state.product).part_index:
        raise InputError(f"There is no part {quote(part)}.")
    if state.move:
        raise InputError("The last move is still being planned.")
    state.line.replace(fixed={part: station})  # refuses a number that no station has
    return state if state.line.fixed.get(part) == station else replace(state, move=Move(part, station))


def free(state: State, part: str) -> State:
    fixed = {name: station for name, station in state.line.fixed.items() if name != part}
    return replace(state, line=state.line.replace(fixed=fixed))
