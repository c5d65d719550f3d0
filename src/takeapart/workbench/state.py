"""All that the workbench knows at one moment. It lives on the server, so a reload loses nothing and tabs agree."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from takeapart.formats.observations import BENCH_HEADER
from takeapart.model.fields import Count, Flag
from takeapart.model.options import Options
from takeapart.model.picking import Rule
from takeapart.model.plan import Plan
from takeapart.model.product import Product
from takeapart.model.record import Record
from takeapart.solvers.clock import Progress
from takeapart.workbench.bench.stopwatch import Stopwatch
from takeapart.workbench.open_file import Opened
from takeapart.workbench.outline import Outline
from takeapart.workbench.question import LineQuestion, applicable
from takeapart.workbench.solving import Answer

Event = Literal["done", "stuck", "missing"]


class Entry(NamedTuple):
    """Something that happened at the bench, and what Undo goes back to."""

    event: Event
    name: str  # the step, or its part
    step: str
    logged: int  # the length of the log of times before it
    seconds: float | None = None  # on the stopwatch
    answer: Answer | None = None


class Unit(Record, init=False):
    """The unit of the product that is on the bench."""

    number: Count = 1
    station: Count = 1  # the one that is followed, on a line
    walk: Flag = False  # through the whole list, to time it, and not through the plan
    begun: Outline | None = None  # the plan before a part first proved stuck or missing


class Move(NamedTuple):
    """A step that was put at a station by hand. It is fixed there only once a line is found for that."""

    part: str
    station: int


class Refusal(NamedTuple):
    move: Move
    reasons: tuple[str, ...]
    certain: bool = True  # else the search ended with neither a line nor a proof that there is none


@dataclass(frozen=True)
class State:
    revision: int = 0
    opened: Opened | None = None  # the last reading of any file, good or bad
    basis: Opened | None = None  # the one that the work is on: the last good one, if there is any
    notes: tuple[str, ...] = ()  # about the saved work
    unsaved: str = ""  # why the last change could not be saved

    question: Options = field(default_factory=Options)
    line: LineQuestion = field(default_factory=LineQuestion)
    rule: Rule = field(default_factory=lambda: Rule("profit"))
    move: Move | None = None  # while it is tried
    refusal: Refusal | None = None  # of the last move

    unit: Unit = field(default_factory=Unit)
    log: tuple[Entry, ...] = ()  # of this unit
    timings: bytes = BENCH_HEADER  # the log of times, of all units
    watch: Stopwatch = field(default_factory=Stopwatch)

    answer: Answer | None = None
    earlier: Answer | None = None  # the last one with plans before the question changed
    progress: Progress | None = None  # while a run is under way
    failure: tuple[str, ...] = ()  # why the question has no answer

    @property
    def product(self) -> Product | None:
        return self.basis.product if self.basis else None

    @property
    def untimed(self) -> tuple[str, ...]:
        """The steps that have no time yet. Plans leave them out."""
        return self.basis.untimed if self.basis else ()

    @property
    def is_line(self) -> bool:
        return self.product is not None and self.line.applies_to(self.product)

    @property
    def line_with_move(self) -> LineQuestion:
        if self.move is None:
            return self.line
        return self.line.replace(fixed={**self.line.fixed, self.move.part: self.move.station})

    @cached_property
    def stated(self) -> Options:
        """What the user asks, as far as the product has it."""
        if self.product is None:
            return self.question
        return self.line_with_move.added_to(applicable(self.question, self.product), self.product)

    @cached_property
    def asked(self) -> Options:
        """What the solver is asked."""
        reading = self.basis and self.basis.preview.reading
        return reading.without_untimed(self.stated) if reading else self.question

    @property
    def settled(self) -> Answer | None:
        """The answer, unless it is one to an earlier question, or only the best so far."""
        return None if self.progress or self.failure else self.answer

    @property
    def chosen(self) -> int | None:
        return self.answer.pick(self.rule) if self.answer else None

    @property
    def plan(self) -> Plan | None:
        return self.answer.plan(self.rule) if self.answer else None

    @property
    def sequence(self) -> tuple[str, ...]:
        return self.plan.sequence if self.plan else ()

    @property
    def unmatched(self) -> Answer | None:
        """The earlier answer, for as long as a run that was cut short is all that speaks against its plan."""
        if self.answer and self.earlier and self.answer.falls_short(self.earlier.outline(self.rule), self.rule):
            return self.earlier
        return None

    @property
    def answered(self) -> bool:
        """Whether the answer still holds. Steps that follow the chosen plan call for no new one."""
        if not (self.settled and self.settled.final and self.product and self.settled.product is self.product):
            return False
        asked, wanted = self.settled.asked, self.asked
        if asked == wanted:
            return True
        went_on = wanted.done[: len(asked.done)] == asked.done and self.sequence[: len(wanted.done)] == wanted.done
        return went_on and asked == wanted.replace(done=asked.done)
