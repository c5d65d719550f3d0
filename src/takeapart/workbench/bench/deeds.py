"""How each deed at the bench changes the state."""

from dataclasses import replace

from takeapart.formats.observations import BENCH_HEADER, bench_line
from takeapart.model.errors import InputError
from takeapart.model.evaluation import evaluator
from takeapart.workbench.bench.rounds import round_of
from takeapart.workbench.bench.stopwatch import Stopwatch
from takeapart.workbench.state import Entry, Event, State

_OVERTAKEN = "The plan has changed meanwhile, perhaps in another tab. Look at the step again."


def record(state: State, event: Event, step: str, name: str) -> State:
    """`step` is the one that the user was looking at, and `name` is that or its part."""
    course = round_of(state)
    if not state.product or not course.ahead or course.ahead[0].step != step:
        raise InputError(_OVERTAKEN)
    rules = evaluator(state.product)
    if name not in (step, rules.parts[rules.part_of[rules.index[step]]].id):
        raise InputError(_OVERTAKEN)
    seconds = state.watch.seconds if state.watch.has_run else None
    entry = Entry(event, name, step, len(state.timings), seconds, state.settled)
    unit, timings = state.unit, state.timings
    if seconds is not None:
        timings += bench_line(step, seconds, course.ahead[0].overhead, event, unit.number)
    if event != "done" and all(each.event == "done" for each in state.log):
        unit = unit.replace(begun=state.settled and state.settled.outline(state.rule))
    question, log = course.entered(state.question, entry), (*state.log, entry)
    return replace(state, question=question, log=log, unit=unit, timings=timings, watch=state.watch.lapped())


def undo(state: State, kept: int) -> State:
    """Takes back all that happened to this unit but the first `kept` entries, and their observations."""
    if kept >= len(state.log):
        return state
    first = state.log[kept]
    is_last = first.seconds is not None and kept == len(state.log) - 1
    watch = state.watch.put_back(first.step, first.seconds or 0.0) if is_last else Stopwatch()
    return replace(_rewound(state, kept), timings=state.timings[: first.logged], watch=watch)


def next_unit(state: State, timed: bool = True) -> State:
    """The observations stay. With `timed`, the stopwatch starts with the first step, unless it is paused."""
    unit = state.unit.replace(number=state.unit.number + bool(state.log), begun=None)
    return replace(_rewound(state, 0), unit=unit, watch=state.watch.lapped() if timed else Stopwatch())


def _rewound(state: State, kept: int) -> State:
    """With the answer of that moment, if it still holds, so that the same steps come again."""
    question, course = state.question, round_of(state)
    for entry in reversed(state.log[kept:]):
        question = course.taken_back(question, entry)
    rewound = replace(state, question=question, log=state.log[:kept])
    if kept >= len(state.log) or rewound.answered:
        return rewound
    restored = replace(rewound, answer=state.log[kept].answer, earlier=None, progress=None, failure=())
    return restored if restored.answered else rewound


def follow_station(state: State, number: int) -> State:
    return replace(state, unit=state.unit.replace(station=number), watch=state.watch.at(None))


def walk(state: State, on: bool) -> State:
    """Through the whole list, or through the plan. Either begins with a new unit."""
    if on == state.unit.walk:
        return state
    state = next_unit(state, timed=False)
    return replace(state, unit=state.unit.replace(walk=on))


def run_watch(state: State, on: bool) -> State:
    return replace(state, watch=state.watch.started() if on else state.watch.paused())


def forget_timings(state: State) -> State:
    log = tuple(entry._replace(logged=len(BENCH_HEADER), seconds=None) for entry in state.log)
    return replace(state, timings=BENCH_HEADER, log=log)


def with_watch_at_step(state: State) -> State:
    """Every new state passes through here, since a new plan changes the step as a press of Done does."""
    course = round_of(state)
    if course.tasks is None:
        return state
    watch = state.watch.at(course.ahead[0].step if course.ahead else None)
    return state if watch == state.watch else replace(state, watch=watch)
