"""How the state follows from what the user did not do at the page: a file is read, or a run has news."""

from dataclasses import replace

from takeapart.formats.observations import BENCH_HEADER
from takeapart.formats.reading import AS_IT_IS
from takeapart.solvers.clock import Progress
from takeapart.workbench.open_file import Opened
from takeapart.workbench.question import questions_behind
from takeapart.workbench.solving import Answer, News, Run, calling_by_name
from takeapart.workbench.state import Entry, Move, Refusal, State

_STOPPED = "The search was stopped before it found one, so there may well be one."
_OUT_OF_TIME = "The search ran out of time, so there may still be one. Let it search for longer, and move it again."


def first_state(opened: Opened) -> State:
    """A result file brings its question and its answer."""
    state = State(opened=opened, basis=opened)
    if not (result := opened.result) or not opened.product or opened.source.all_options != AS_IT_IS:
        return state
    question, line = questions_behind(result)
    log = tuple(Entry("done", step, step, len(BENCH_HEADER)) for step in question.done)
    state = replace(state, question=question, line=line, log=log)
    return replace(state, answer=Answer(opened.product, state.asked, calling_by_name(result)))


def after_reading(state: State, opened: Opened) -> State:
    """Of the file that the work is on. If it is refused now, the work goes on with its last good version."""
    opened = opened.sharing(state.product)
    return replace(state, opened=opened, basis=opened if opened.product or not state.product else state.basis)


def after_news(state: State, run: Run, news: News) -> State:
    if isinstance(news, Progress):
        return replace(state, progress=news)
    if state.move and not (isinstance(news, Answer) and news.result.plans):
        return replace(state, move=None, refusal=_refusal(state.move, news), progress=None)
    if not isinstance(news, Answer):
        return replace(state, failure=news, progress=None)
    last = state.answer
    is_first = last is run.earlier
    # The first line of a run can be worked with while its proof goes on, so the next one is compared with it.
    worth_comparing = last and last.result.plans and (last.final or last.asked.asks_for_line) and not state.unmatched
    return replace(
        state,
        line=state.line_with_move,
        move=None,
        answer=news,
        earlier=last if is_first and worth_comparing else state.earlier,
        progress=None if news.final else state.progress,
    )


def _refusal(move: Move, news: Answer | tuple[str, ...]) -> Refusal:
    if not isinstance(news, Answer):
        return Refusal(move, news)
    if news.result.status == "infeasible":
        return Refusal(move, (news.result.message,))
    return Refusal(move, (_STOPPED if news.stopped else _OUT_OF_TIME,), certain=False)
