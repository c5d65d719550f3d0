"""One run of the solver, in a thread of its own, and the answers that it gives on the way and at its end."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from threading import Event, Thread
from time import perf_counter
from uuid import uuid4

from takeapart.model.errors import PlanError, TakeapartError
from takeapart.model.evaluation import evaluator
from takeapart.model.job import make_job, with_settings
from takeapart.model.line import Line
from takeapart.model.line_job import make_line_job
from takeapart.model.options import Options
from takeapart.model.picking import Rule, pick_index
from takeapart.model.plan import Plan
from takeapart.model.product import Product
from takeapart.model.result import Result, exact_bound
from takeapart.report.page.thinning import shown_rows
from takeapart.report.summary import thinned
from takeapart.solvers.clock import Progress
from takeapart.solvers.line import nearest
from takeapart.solvers.solve import solve_with
from takeapart.workbench.failures import in_page_words
from takeapart.workbench.open_file import fault
from takeapart.workbench.outline import Outline, outline_of

# A run that ends sooner than this shows no front so far, which would only flicker.
FIRST_GLIMPSE = 0.4
# A front so far is checked like any other while the search waits, so it is short and takes a tenth of the time.
GLIMPSE_PLANS, GLIMPSE_EVERY, GLIMPSE_SHARE = 300, 1.0, 0.1
# Someone has just moved a step, and waits. A short run gives a line to go on with, and the full one starts from that.
# If that line is poorer than the one before, it may only have lacked time, and is soon replaced by a second.
FIRST_LINE, SECOND_LINE = 0.3, 1.5
# Long enough for a stopped run to end the process that helps it compile.
WINDING_DOWN = 1.0


@dataclass(frozen=True, eq=False)
class Answer:
    product: Product  # as it was read
    asked: Options
    result: Result
    final: bool = True  # else it is the front so far
    stopped: bool = False  # by the user, before its time was up
    key: str = field(default_factory=lambda: uuid4().hex)  # tells a page whether it has seen this
    _picked: dict[Rule, int | None] = field(default_factory=dict)  # asked for with all news, and slow on a long front
    _outlines: dict[int, Outline] = field(default_factory=dict)  # likewise

    @cached_property
    def rows(self) -> list[int]:
        return shown_rows(self.result.plans)

    def pick(self, rule: Rule) -> int | None:
        """The row of the plan that the rule picks. Where none is fast enough, the fastest comes nearest."""
        if rule not in self._picked:
            try:
                self._picked[rule] = pick_index(self.result.plans, rule)
            except PlanError:
                self._picked[rule] = 0 if self.result.plans else None
        return self._picked[rule]

    def plan(self, rule: Rule) -> Plan | None:
        row = self.pick(rule)
        return None if row is None else self.result.plans[row]

    def outline(self, rule: Rule) -> Outline | None:
        if (row := self.pick(rule)) is None:
            return None
        if row not in self._outlines:
            self._outlines[row] = outline_of(self.result.plans[row])
        return self._outlines[row]

    def falls_short(self, before: Outline | None, rule: Rule) -> bool:
        """Whether its plan is poorer or slower than `before`, perhaps only because the run was cut short."""
        plan = self.plan(rule)
        if not before or not plan or self.result.status == "optimal" or (self.final and not self.stopped):
            return False
        bound = exact_bound(self.result)
        if plan.exact.profit < before.profit:
            return plan.exact[:2] not in bound[-1:]
        return plan.exact.time > before.time and plan.exact[:2] not in bound


def calling_by_name(result: Result) -> Result:
    """For a result that was read from a file, so that notices about it call parts by their names."""
    return replace(result, _job=replace(result._job, by_name=True))


# How it is going, an answer, or the reasons why there will be none.
News = Progress | Answer | tuple[str, ...]


class Run:
    def __init__(
        self,
        product: Product,
        options: Options,
        rule: Rule,
        earlier: Answer | None,
        unmatched: Answer | None,
        tell: Callable[["Run", News], None],
    ) -> None:
        """`earlier` is on screen. `unmatched` is the answer before it, if `earlier` fell short of that."""
        self.stopping = Event()
        self.is_wanted = True  # until another run takes its place
        self.earlier, self._unmatched = earlier, unmatched
        self._product, self._options, self._rule, self._tell = product, options, rule, tell
        self._next_glimpse = FIRST_GLIMPSE
        self._thread = Thread(target=self._solve, daemon=True)

    def start(self) -> None:
        self._thread.start()

    def wait(self) -> None:
        self._thread.join(WINDING_DOWN)

    def _solve(self) -> None:
        news: News
        try:
            news = self._for_a_line() if self._options.asks_for_line else self._for_one_worker()
        except TakeapartError as error:
            news = in_page_words(error)
        except Exception as error:
            news = (fault("Solving", error),)
        self._tell(self, news)

    def _run(self, options: Options, warm_start: Sequence[Plan], progress: Callable[[Progress], None]) -> Result:
        starts, stop = warm_start or None, self.stopping.is_set
        return solve_with(self._product, options, warm_start=starts, progress=progress, stop=stop, by_name=True)

    def _for_one_worker(self) -> Answer:
        """A search goes on from what it has found, so that two fronts differ by the question and not by luck."""
        earlier = self.earlier
        searched = earlier and earlier.product is self._product and earlier.result.status == "feasible"
        result = self._run(self._options, earlier.result.plans if earlier and searched else (), self._glimpse)
        return Answer(self._product, self._options, result, stopped=self.stopping.is_set())

    def _for_a_line(self) -> Answer:
        earlier = [each for each in (self._unmatched, self.earlier) if each and each.asked.asks_for_line]
        before = earlier[0].plan(self._rule) if earlier else None
        for seconds in (FIRST_LINE, SECOND_LINE):
            if (self._options.seconds_allowed or 0) <= seconds:
                break
            quick = self._lines(self._options.replace(time_limit=seconds), earlier)
            if quick.result.status in ("optimal", "infeasible") or self.stopping.is_set():
                return quick
            if line := quick.plan(self._rule):
                earlier.append(replace(quick, final=False, key=uuid4().hex))
                self._tell(self, earlier[-1])
                if not before or line.exact.profit >= before.exact.profit:
                    break
        return self._lines(self._options, earlier)

    def _lines(self, options: Options, earlier: list[Answer]) -> Answer:
        """`earlier` has the answers before this question, and then the quick ones to it, as far as there are any.

        Of the lines that tie with the picked one, that which moves the fewest steps takes its place.
        """
        names = evaluator(self._product).index.keys()
        starts = [line for each in earlier for line in each.result.plans if names >= set(line.sequence)]
        result = replace(self._run(options, starts, partial(self._tell, self)), options=self._options)
        answer = Answer(self._product, self._options, result, stopped=self.stopping.is_set())
        shown = [line for each in earlier if isinstance(line := each.plan(self._rule), Line)]
        row, picked = answer.pick(self._rule), answer.plan(self._rule)
        if not self.is_wanted or not shown or row is None or not isinstance(picked, Line):
            return answer
        # A proof that finds nothing better leaves the line on screen as it is.
        model = shown[-1] if shown[-1].exact[:2] == picked.exact[:2] else shown[0]
        job = make_line_job(result._job, self._options)
        line = nearest(job, picked, tuple(tuple(filter(job.rules.index.__contains__, each)) for each in model.stations))
        return replace(answer, result=replace(result, plans=(*result.plans[:row], line, *result.plans[row + 1 :])))

    def _glimpse(self, progress: Progress) -> None:
        self._tell(self, progress)
        if progress.seconds < self._next_glimpse or not progress.plans or self.stopping.is_set():
            return
        began, found = perf_counter(), progress._found()
        product = with_settings(self._product, self._options)
        job = make_job(product, self._options)
        if plans := job.front(found[row] for row in thinned(len(found), GLIMPSE_PLANS)):
            result = Result("feasible", plans, product, self._options, progress.seconds, 0, "", job)
            self._tell(self, Answer(self._product, self._options, result, final=False))
        self._next_glimpse = progress.seconds + max(GLIMPSE_EVERY, (perf_counter() - began) / GLIMPSE_SHARE)
