"""The one state of a workbench. Each deed makes a new one, which is saved, and which starts a run if it needs one."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from threading import Condition, RLock
from typing import Any

from takeapart.formats.observations import BENCH_HEADER
from takeapart.model.errors import InputError
from takeapart.model.picking import Rule
from takeapart.solvers.clock import Progress
from takeapart.workbench import what_ifs
from takeapart.workbench.bench import deeds
from takeapart.workbench.bench.measured import whole_log
from takeapart.workbench.bench.rounds import round_of
from takeapart.workbench.open_file import Opened, Source, read_source
from takeapart.workbench.question import Mark
from takeapart.workbench.saving.keeper import Found, Keeper
from takeapart.workbench.saving.shelf import Piece
from takeapart.workbench.solving import Answer, News, Run
from takeapart.workbench.state import Event, State
from takeapart.workbench.transitions import after_news, after_reading, first_state


class Session:
    def __init__(self, folder: Path | None = None) -> None:
        """Work is kept in `folder`, if there is one."""
        self.state = State()
        self._keeper = Keeper(folder)
        self._changed = Condition()
        # Reading takes a while, so it has a lock of its own and leaves the state free.
        self._reading = RLock()
        self._run: Run | None = None
        # The compiler goes on after its run is cancelled, and the next run waits for it in silence.
        self._compiling = False
        self.has_compiled = False
        self._closed = False

    def newer_than(self, revision: int, patience: float) -> State:
        with self._changed:
            self._changed.wait_for(lambda: self.state.revision > revision, patience)
            return self.state

    def change(self, deed: Callable[..., State], *arguments: Any, **keywords: Any) -> None:
        """Makes the state `deed(state, ...)`, and plans again if the answer no longer holds.

        A run for the same question goes on, and a question that has failed is not asked again.
        """
        with self._changed:
            old, new = self.state, deed(self.state, *arguments, **keywords)
            if new.product is old.product and new.asked == old.asked and not new.settled:
                self._publish(new)
            else:
                self._pose(replace(new, refusal=None) if new.asked != old.asked else new)

    # Files.

    def open(self, source: Source) -> None:
        """The same file keeps its work. Another brings its own saved work, or starts afresh."""
        with self._reading:
            basis = self.state.basis
            again = read_source(source) if basis and source.is_same_file(basis.source) else None
            if basis and again and again.continues(basis):
                self._show(again)
            elif found := self._keeper.find(source):
                self._take_up(found)
            else:
                self._show(again or read_source(source))

    def read_again(self, **options: Any) -> None:
        """Reads the open file once more, with these fields of its `ReadOptions` changed."""
        self.reread(lambda source: replace(source, options=source.options._replace(**options)))

    def reread(self, change: Callable[[Source], Source]) -> None:
        with self._reading:
            if not self.state.opened:
                raise InputError("Open a parts list first.")
            self._show(read_source(change(self.state.opened.source)))

    def _show(self, opened: Opened) -> None:
        """Another file ends the work on this one only once it can be read."""
        with self._changed:
            state = self.state
            if opened == state.opened:
                return
            if state.basis and opened.continues(state.basis):
                self.change(after_reading, opened)
            elif state.product and not opened.product:
                self._publish(replace(state, opened=opened))
            else:
                self._begin(first_state(opened))

    # Saved work.

    def recent(self) -> tuple[list[Piece], str | None]:
        """With the key of the work that is open."""
        with self._reading:
            pieces = self._keeper.pieces()
            if notes := self._keeper.new_notes():
                self.change(lambda state: replace(state, notes=tuple(dict.fromkeys(state.notes + notes))))
            return pieces, self._keeper.key

    def resume(self, key: str) -> None:
        with self._reading:
            if key != self._keeper.key:
                self._take_up(self._keeper.find_by_key(key))

    def delete(self, key: str) -> None:
        with self._reading, self._changed:
            if key == self._keeper.key:
                self._begin(State())
            self._keeper.delete(key)

    def start_afresh(self) -> None:
        """With the same corrections. The work so far stays among the recent."""
        with self._reading:
            if basis := self.state.basis:
                opened = read_source(replace(basis.source, measured=None))
                with self._changed:
                    self._begin(first_state(opened))

    def _take_up(self, found: Found) -> None:
        with self._changed:
            self._keeper.put_down()
            self._pose(self._keeper.take_up(found))

    def _begin(self, state: State) -> None:
        self._keeper.put_down()
        self._pose(replace(state, notes=state.notes + self._keeper.new_notes()))

    # Questions, and the bench.

    def ask(self, **changes: Any) -> None:
        self.change(what_ifs.ask, **changes)

    def mark(self, name: str, mark: Mark | None) -> None:
        self.change(what_ifs.mark, name, mark)

    def pick(self, rule: Rule) -> None:
        self.change(what_ifs.pick, rule)

    def record(self, event: Event, step: str, name: str) -> None:
        """A list that had no times at all is planned with the measured ones as soon as a unit is finished."""
        self.change(deeds.record, event, step, name)
        state = self.state
        waiting = state.basis and not state.basis.has_times
        if waiting and state.unit.walk and state.timings != BENCH_HEADER and not round_of(state).ahead:
            self.plan_with_measured()

    def undo(self, kept: int) -> None:
        self.change(deeds.undo, kept)

    def plan_with_measured(self) -> None:
        if basis := self.state.basis:
            self.reread(lambda _: replace(basis.source, measured=whole_log(self.state)))

    # Runs.

    def solve_again(self) -> None:
        with self._changed:
            self._start(self.state)

    def stop(self) -> None:
        """The run ends with the plans that it has."""
        with self._changed:
            if self._run:
                self._run.stopping.set()

    def close(self) -> None:
        """Ends the run, lets go of every page that waits for news, and of the saved work."""
        with self._changed:
            run = self._run
            self._cancel()
            self._publish(self.state)
            self._closed = True
            self._keeper.put_down()
        if run:
            run.wait()

    def _pose(self, state: State) -> None:
        if state.answered:
            self._cancel()
            self._publish(replace(state, line=state.line_with_move, move=None))
        else:
            self._start(state)

    def _start(self, state: State) -> None:
        self._cancel()
        if product := state.product:
            starting = Progress("compiling" if self._compiling else "searching", 0.0, None, 0)
            state = replace(state, progress=starting, failure=())
            self._run = Run(product, state.asked, state.rule, state.answer, state.unmatched, self._hear)
            self._run.start()
        self._publish(state)

    def _cancel(self) -> None:
        if self._run:
            self._run.is_wanted = False
        self.stop()
        self._run = None

    def _hear(self, run: Run, news: News) -> None:
        with self._changed:
            if run is not self._run:
                return
            if isinstance(news, Progress):
                self._compiling = news.stage == "compiling"
                self.has_compiled |= self._compiling
            elif isinstance(news, Answer) and news.result.plans:
                self._compiling = False
            state = after_news(self.state, run, news)
            if state.refusal is not self.state.refusal:
                self._pose(state)
            else:
                self._publish(state)

    def _publish(self, state: State) -> None:
        state = deeds.with_watch_at_step(state)
        if not self._closed:
            self._keeper.keep(state)
        self.state = replace(state, revision=self.state.revision + 1, unsaved=self._keeper.failure)
        self._changed.notify_all()
