"""From a draft to the archive, which keeps a line as its steps with the number `size` after each station."""

from takeapart.model.channels import FIRST_RESOURCE, LOSS
from takeapart.solvers.compiled.archive import Archive, improves, insert
from takeapart.solvers.compiled.jit import inner
from takeapart.solvers.line.search.kernels.draft import Draft, head, station_count
from takeapart.solvers.line.search.kernels.figures import Figures


@inner
def within_budgets(figures: Figures, draft: Draft) -> bool:
    within = True
    for channel in range(FIRST_RESOURCE, len(draft.sums)):
        within &= draft.sums[channel].total <= figures.channels[channel].limit
    return within


@inner
def _write(figures: Figures, draft: Draft) -> int:
    """With a cycle time, an empty station is left out unless a later one has a fixed step. Gives the length."""
    size = figures.size
    state, length, listed = draft.state[0], 0, 0
    for number in range(state.stations):
        if draft.stations[number].pinned or not figures.paced:
            listed = number + 1
    for number in range(state.stations):
        step = draft.nodes[head(size, number)].next
        if step < size or number < listed:
            while step < size:
                draft.written[length], step = step, draft.nodes[step].next
                length += 1
            draft.written[length] = size
            length += 1
    state.work += 100 + 4 * length
    return length


@inner
def offer_draft(figures: Figures, draft: Draft, archive: Archive) -> bool:
    """Offers the line if it is feasible, whatever the goal. Says whether the archive took it."""
    stations = draft.stations
    state, loss = draft.state[0], draft.sums[LOSS].total
    if state.lacking or (figures.paced and state.overloaded) or not within_budgets(figures, draft):
        return False
    measure = station_count(figures, draft) if figures.paced else stations[state.fullest].load
    state.work += 20
    # Mostly the station that was fullest the last time is enough to tell that the line is no better.
    if not figures.paced and improves(archive, loss, measure):
        for number in range(state.stations):
            if stations[number].load > measure:
                measure, state.fullest = stations[number].load, number
        state.work += state.stations
    if measure > figures.horizon or not improves(archive, loss, measure):
        return False
    insert(archive, loss, measure, draft.written[: _write(figures, draft)])
    state.work += archive.held[0]
    return True
