"""Starting a draft from a sequence of steps."""

from takeapart.solvers.compiled.archive import Archive
from takeapart.solvers.compiled.jit import Ints, inner, kernel
from takeapart.solvers.line.search.kernels.draft import (
    ABSENT,
    LABEL_BITS,
    OUT,
    Draft,
    account,
    head,
    link,
    met_at,
    overload,
    settle,
    station_count,
    unlink,
)
from takeapart.solvers.line.search.kernels.figures import NEEDS, NONE, Figures, entries
from takeapart.solvers.line.search.kernels.offering import offer_draft, within_budgets
from takeapart.solvers.line.search.kernels.placing import best_place, tidy

# In place of a station: the best place at the first station where the step fits. If it fits nowhere it goes to the
# emptiest station, or with `IF_IT_FITS` it is left in unless it is required.
IF_IT_FITS, ANYWHERE = -1, -2


@inner
def _clear(figures: Figures, draft: Draft) -> None:
    """The caller has zeroed the stations."""
    nodes, parts, size = draft.nodes, draft.parts, figures.size
    state = draft.state[0]
    state.taken = state.workers = state.overloaded = 0
    state.lacking = figures.required
    for step in range(size + 1):
        nodes[step].key, nodes[step].target, nodes[step].place = ABSENT, OUT, step
    for step in range(size):
        draft.pool[step], nodes[step].luck = step, 1.0
    for part in range(len(parts)):
        parts[part].taken, parts[part].opened = size, 0
    for number in range(state.stations):
        node = nodes[head(size, number)]
        node.previous = node.next = head(size, number)
        node.key = number << LABEL_BITS
    for channel in range(len(draft.sums)):
        draft.sums[channel].total = 0
    state.work += 5 * (size + state.stations)


@inner
def _earliest(figures: Figures, draft: Draft, step: int) -> int:
    """The first station that can take a step; `OUT` if none can."""
    key = 0 if draft.parts[figures.steps[step].part].taken == figures.size else ABSENT
    for entry in entries(figures.first, NEEDS, step):
        key = max(key, met_at(figures, draft, figures.other[entry]))
    return key >> LABEL_BITS


@inner
def _next_with_room(figures: Figures, draft: Draft, step: int, first: int, last: int) -> int:
    """The first of these stations whose load leaves the step's own time, or else one beyond the last."""
    state, facts = draft.state[0], figures.steps[step]
    for number in range(first, last + 1):
        state.work += 2
        if facts.long or not overload(draft.stations[number], facts.time, state.cycle):
            return number
    return last + 1


@inner
def _emptiest(draft: Draft, first: int, last: int) -> int:
    emptiest = first
    for number in range(first, last + 1):
        emptiest = number if draft.stations[number].load < draft.stations[emptiest].load else emptiest
        draft.state[0].work += 2
    return emptiest


@inner
def _take(figures: Figures, draft: Draft, step: int, wanted: int) -> None:
    state, facts, given = draft.state[0], figures.steps[step], wanted >= 0
    first, last = max(_earliest(figures, draft, step), facts.fixed), state.stations - 1
    last = last if facts.fixed == NONE else min(facts.fixed, last)
    number = min(max(wanted, first), last) if given else _next_with_room(figures, draft, step, first, last)
    needed = facts.required or wanted == ANYWHERE
    while first <= last and (number <= last or needed):
        forced = given or number > last
        number = _emptiest(draft, first, last) if number > last else number
        previous = draft.nodes[head(figures.size, number)].previous
        if not given:
            previous = best_place(figures, draft, step, number, figures.size, 0.0)
        link(figures, draft, step, previous)
        account(figures, draft, step, 1)
        settle(figures, draft)
        fits = not overload(draft.stations[number], 0, state.cycle) and station_count(figures, draft) <= state.allowed
        if forced or (fits and (facts.required or within_budgets(figures, draft))):
            draft.nodes[step].target = number
            return
        account(figures, draft, step, -1)
        unlink(figures, draft, step)
        settle(figures, draft)
        if fits:
            return
        number = _next_with_room(figures, draft, step, number + 1, last)


@kernel
def lay(figures: Figures, draft: Draft, archive: Archive, steps: Ints, stations: Ints, offering: bool) -> None:
    """Takes each step that precedence allows by then, as the last of its station, or of the first that it may have.

    With `offering`, every line on the way is offered, and not only the last.
    """
    _clear(figures, draft)
    for index in range(len(steps) + 1):
        if offering or index == len(steps):
            offer_draft(figures, draft, archive)
        if index < len(steps):
            _take(figures, draft, steps[index], stations[index])
        tidy(draft)
