"""The three kinds of round at the bench: one worker's plan, a station of a line, and a walk through the whole list."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from heapq import heappop, heappush
from itertools import chain
from typing import NamedTuple

from takeapart.model.channels import TIME
from takeapart.model.evaluation import Evaluator, evaluator
from takeapart.model.line import Line
from takeapart.model.numbers import SCALE
from takeapart.model.options import Options
from takeapart.model.parts import step_name
from takeapart.model.plan import Step
from takeapart.workbench.question import marked
from takeapart.workbench.state import Entry, State


class Task(NamedTuple):
    """A step as the bench shows it. The rest of what there is to say of it is in the product."""

    step: str
    time: float | None  # with its delay; None where it has no time yet
    overhead: float = 0.0  # the changeover and the delay that the plan allows for
    changeover: float = 0.0
    assembly: str | None = None
    destination: str | None = None


class Round:
    """The steps of one unit at one place. This one has none, as while there is no plan to trust."""

    kind = "none"

    def __init__(self, state: State) -> None:
        self.state = state

    @cached_property
    def tasks(self) -> list[Task] | None:
        """Those that are done and those to come. None while they are not known."""
        return None

    @cached_property
    def ahead(self) -> list[Task]:
        done = {entry.step for entry in self.state.log if entry.event == "done"}
        return [task for task in self.tasks or () if task.step not in done]

    @property
    def fallen(self) -> list[tuple[str, int | None]]:
        """The steps, each with its station, that cannot be taken in this unit since another is stuck or missing."""
        return []

    def entered(self, question: Options, entry: Entry) -> Options:
        """The question to plan for after this has happened."""
        return question

    def taken_back(self, question: Options, entry: Entry) -> Options:
        return question


class OneWorker(Round):
    """What happens becomes part of the question, so the rest is planned again."""

    kind = "worker"

    @cached_property
    def tasks(self) -> list[Task] | None:
        plan = self.state.plan
        return list(map(_task, plan.steps)) if plan and self.state.settled else None

    def entered(self, question: Options, entry: Entry) -> Options:
        if entry.event == "done":
            return question.replace(done=(*question.done, entry.step))
        return marked(question, entry.event, entry.name, True)

    def taken_back(self, question: Options, entry: Entry) -> Options:
        if entry.event == "done":
            return question.replace(done=question.done[:-1])
        return marked(question, entry.event, entry.name, False)


class AtStation(Round):
    """The other stations go on as they are, so the line stays, less the steps that can no longer be taken."""

    kind = "station"

    @cached_property
    def _line(self) -> Line | None:
        plan = self.state.plan
        return plan if isinstance(plan, Line) and self.state.settled else None

    @cached_property
    def _possible(self) -> set[str]:
        assert self._line and self.state.product
        rules = evaluator(self.state.product)
        return {rules.names[step] for step in _Progress(rules, self.state).take(rules.indices(self._line.sequence))}

    @cached_property
    def tasks(self) -> list[Task] | None:
        if self._line is None:
            return None
        steps = (
            step for each in self._line.workstations if each.number == self.state.unit.station for step in each.steps
        )
        return [task for task in map(_task, steps) if task.step in self._possible]

    @property
    def fallen(self) -> list[tuple[str, int | None]]:
        if self._line is None:
            return []
        kept = self._possible | {entry.step for entry in self.state.log}
        stations = enumerate(self._line.stations, 1)
        return [(step, number) for number, steps in stations for step in steps if step not in kept]


class Walk(Round):
    """Every part that can come out, by the first of its ways, and in the order of the list where precedence allows."""

    kind = "walk"

    @cached_property
    def tasks(self) -> list[Task] | None:
        assert self.state.product
        rules, untimed = evaluator(self.state.product), set(self.state.untimed)
        done = rules.indices(each.step for each in self.state.log if each.event == "done" and each.step in rules.index)
        progress = _Progress(rules, self.state)
        tasks, last = [], None
        for step in chain(progress.take(done), progress.take_all()):
            changeover, delay = (0 if last is None else rules.changeover(TIME, last, step)), progress.delay_of(step)
            time = None if rules.names[step] in untimed else (rules.channels[TIME].own[step] + delay) / SCALE
            tasks.append(Task(rules.names[step], time, (changeover + delay) / SCALE, changeover / SCALE))
            last = step
        return tasks

    @property
    def fallen(self) -> list[tuple[str, int | None]]:
        assert self.state.product
        if all(entry.event == "done" for entry in self.state.log):
            return []
        rules = evaluator(self.state.product)
        steps = [*(task.step for task in self.tasks or ()), *(entry.step for entry in self.state.log)]
        met = {rules.part_of[rules.index[step]] for step in steps if step in rules.index}
        return [(part.id, None) for index, part in enumerate(rules.parts) if index not in met]


def round_of(state: State) -> Round:
    if state.product is None:
        return Round(state)
    if state.unit.walk:
        return Walk(state)
    return AtStation(state) if state.is_line else OneWorker(state)


def _task(step: Step) -> Task:
    name, overhead = step_name(step.part, step.way), step.changeover + step.delay
    return Task(name, step.time + step.delay, overhead, step.changeover, step.assembly, step.destination)


class _Progress:
    """A unit as steps are taken from it. A missing part is out from the start, with all that is inside it."""

    def __init__(self, rules: Evaluator, state: State) -> None:
        def marked_as(event: str, asked: Iterable[str]) -> set[int]:
            names = [*asked, *(entry.name for entry in state.log if entry.event == event)]
            return {step for name in filter(rules.knows, names) for step in rules.steps_named(name)}

        self._rules, self._stuck = rules, marked_as("stuck", state.question.stuck)
        missing = {rules.part_of[step] for step in marked_as("missing", state.question.missing)}
        self._out = {part for part in range(len(rules.parts)) if missing & {part, *rules.tree.around(part)}}
        self._taken = {step for part in self._out for step in rules.steps_of[part]}

    def delay_of(self, step: int) -> int:
        return sum(delay for part, delay in self._rules.delays[step].items() if part not in self._out)

    def take(self, steps: Iterable[int]) -> Iterator[int]:
        """Those of these that can be taken in their turn."""
        rules = self._rules
        for step in steps:
            if step in self._stuck or rules.part_of[step] in self._out:
                continue
            if rules.after[step] <= self._taken and all(group & self._taken for group in rules.groups[step]):
                self._out.add(rules.part_of[step])
                self._taken.add(step)
                yield step

    def take_all(self) -> Iterator[int]:
        """Each time the first in the list that can be taken. One that cannot yet is tried again after what it needs."""
        rules, waiting = self._rules, defaultdict(list)
        for step, (after, groups) in enumerate(zip(rules.after, rules.groups, strict=True)):
            for needed in after.union(*groups):
                waiting[needed].append(step)
        untried = list(range(len(rules.names)))
        while untried:
            for step in self.take([heappop(untried)]):
                yield step
                for later in waiting[step]:
                    heappush(untried, later)
