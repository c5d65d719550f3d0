"""The `takeapart solve` that gives what the page shows."""

from collections.abc import Iterator

from takeapart.formats.id_lists import joined
from takeapart.model.numbers import plain
from takeapart.model.options import Options
from takeapart.shell import typed
from takeapart.workbench.question import MARKS, rule_text
from takeapart.workbench.state import State


def command_line(state: State) -> str:
    if not state.opened or not state.basis:
        return ""
    if not state.opened.continues(state.basis):
        state = State(opened=state.opened, basis=state.opened)
    assert state.opened
    source = state.opened.source
    # A result file cannot be solved, but the product that is downloaded from it can.
    name = f"{source.stem}-understood.json" if state.opened.result else source.name
    words = ["takeapart", "solve", f"./{name}" if name.startswith("-") else name, *source.all_options.flags()]
    # Steps that have followed the plan are not part of the question that it answers.
    words += _what_ifs(state.stated.replace(done=state.settled.asked.done) if state.settled else state.stated)
    if state.rule.name != "profit":
        words += ["--pick", rule_text(state.rule)]
    return typed(*words)


def _what_ifs(question: Options) -> Iterator[str]:
    for key in ("cycle_time", "stations", "confidence", "within", "tool_change", "direction_change", "time_limit"):
        if (value := getattr(question, key)) is not None:
            yield from (f"--{key.replace('_', '-')}", plain(value))
    if not question.parallel:
        yield "--no-parallel"
    for name, station in question.at.items():
        yield from ("--at", f"{name}={station}")
    for name, amount in question.budget.items():
        yield from ("--budget", f"{name}={'none' if amount is None else plain(amount)}")
    if question.complete:
        yield "--complete"
    for mark in MARKS:
        for name in getattr(question, mark):
            yield from (f"--{mark}", name)
    if question.done:
        yield from ("--done", joined(question.done))
