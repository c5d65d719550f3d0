"""The line that an annealer works on. It always respects precedence, but may be over any limit.

Each station is a ring of its steps through a head node. A step's `key` holds its station in the high bits and a label
that rises along the station in the low ones, so comparing keys tells which of two steps comes first.
"""

import math
from typing import NamedTuple

import numpy as np

from takeapart.model.channels import LOSS, TIME
from takeapart.solvers.compiled.jit import Ints, Parts, inner, signed
from takeapart.solvers.compiled.random_numbers import Stream
from takeapart.solvers.line.search.kernels.figures import (
    BLOCKED_BY,
    BLOCKS,
    MEMBERS,
    NONE,
    Figures,
    Record,
    Records,
    changeover,
    entries,
    record,
)

LABEL_BITS = 40
# The station and the key of a step that is not taken: later than all others.
OUT = 2**20
ABSENT = OUT << LABEL_BITS
# Labels are at most this far apart, which leaves room for the longest station.
SPACING = 2**25

# `target` is the station that the move under way gives the step, and else the one it has. `place` is in `Draft.pool`.
# `deadline` is the step that it must come before at its target. `luck` falls while adding or dropping it fails.
NODE = record("previous next key target place moved deadline", "luck")
# `work` is the load without the margin. An empty station has no `workers`. `long` and `pinned` count the steps that may
# need several workers and those that are fixed. `shift` is what the move under way is guessed to add to the load.
# `cursor` roves over the steps. `price` is that of each unit of overload. Only a saved copy needs its `number`.
STATION = record("size work load workers long pinned touched shift cursor number", "variance_high variance_low price")
# `taken` is the step that removes a part, and `opened` counts the parts directly inside it that are out.
PART = record("taken opened")
# `price` is that of each unit of loss, or of use beyond a budget; time has its prices at the stations. `before` is
# the total before the move under way, and `shift` what that is guessed to add.
SUM = record("total before shift", "price")
STATE = record(
    # The goal: so many stations, with so many workers in all, and this cycle time.
    "stations allowed cycle "
    # The line: its steps, the required parts that it lacks, its workers, and its stations that are overloaded.
    # `fullest` is the station that had the largest load when that was last looked for.
    "taken lacking workers overloaded fullest "
    # The move under way: its requests and the most that it may have, its moved steps and its touched stations.
    "requests most moved touched "
    # Counts. Work is in about nanoseconds.
    "moves work",
    # The price of each worker too many, and the share of a limit's price that is paid even within the limit.
    "worker_price thrift",
)
REQUEST = record("step station kind")
# Where a moved step was.
ORIGIN = record("step station previous")


class Draft(NamedTuple):
    state: Records  # [1]: STATE
    nodes: Records  # [step, then no step, then each station's head]: NODE
    stations: Records  # [station]: STATION
    parts: Records  # [part, then no part]: PART
    sums: Records  # [channel]: SUM
    pool: Ints  # the steps that are taken, and then the others
    requests: Records  # REQUEST
    moved: Records  # ORIGIN
    saved: Records  # the touched stations as they were
    written: Parts  # the line as the archive keeps it
    stream: Stream


def new_draft(figures: Figures, parts: int, stations: int, stream: Stream) -> Draft:
    size = figures.size
    return Draft(
        np.zeros(1, STATE),
        np.zeros(size + 1 + stations, NODE),
        np.zeros(stations, STATION),
        np.zeros(parts + 1, PART),
        np.zeros(len(figures.channels), SUM),
        np.zeros(size, np.int64),
        np.zeros(2 * size + 64, REQUEST),
        np.zeros(size, ORIGIN),
        np.zeros(stations, STATION),
        np.zeros(parts + stations, np.uint16),
        stream,
    )


@inner
def head(size: int, station: int) -> int:
    return size + 1 + station


@inner
def station_of(node: Record) -> int:
    return signed(node.key >> LABEL_BITS)


@inner
def met_at(figures: Figures, draft: Draft, need: int) -> int:
    """The key of the first step that meets a need."""
    key = signed(ABSENT)
    for entry in entries(figures.first, MEMBERS, need):
        key = min(key, draft.nodes[figures.other[entry]].key)
    return key


@inner
def delay_at(figures: Figures, draft: Draft, step: int, key: int) -> int:
    """The delay that a step meets if it has this key."""
    delay = 0
    for entry in entries(figures.first, BLOCKED_BY, step):
        if draft.nodes[draft.parts[figures.other[entry]].taken].key >= key:
            delay += figures.detail[entry]
    return delay


@inner
def detour(figures: Figures, draft: Draft, channel: int, step: int, previous: int, following: int) -> int:
    """What a step adds to the changeovers of a station, between two nodes."""
    opens, closes = previous > figures.size, following > figures.size
    if opens and closes:
        return changeover(figures, channel, step, step, opens)
    before = draft.nodes[previous].previous if opens else previous
    after = draft.nodes[following].next if closes else following
    added = changeover(figures, channel, before, step, opens) + changeover(figures, channel, step, after, closes)
    return added - changeover(figures, channel, before, after, opens or closes)


@inner
def overload(station: Record, shift: int, cycle: int) -> int:
    return signed(max(station.load + shift - max(station.workers, 1) * cycle, 0))


@inner
def touch(draft: Draft, station: int) -> None:
    """Must come before any change to a station."""
    stations = draft.stations
    if not stations[station].touched:
        state = draft.state[0]
        draft.saved[state.touched] = stations[station]
        draft.saved[state.touched].number = station
        stations[station].touched = 1
        state.touched += 1


@inner
def _note_taken(figures: Figures, draft: Draft, step: int, sign: int) -> None:
    nodes = draft.nodes
    state, facts = draft.state[0], figures.steps[step]
    draft.parts[facts.part].taken = step if sign > 0 else figures.size
    draft.parts[facts.holder].opened += sign
    state.lacking -= sign * facts.required
    edge, place = state.taken - (sign < 0), nodes[step].place
    draft.pool[place] = draft.pool[edge]
    nodes[draft.pool[edge]].place = place
    draft.pool[edge], nodes[step].place = step, edge
    state.taken += sign


@inner
def link(figures: Figures, draft: Draft, step: int, previous: int) -> None:
    """Puts a step after a node. `account` must follow, unless the sums are restored."""
    size = figures.size
    nodes, station = draft.nodes, station_of(draft.nodes[previous])
    following, low = nodes[previous].next, nodes[previous].key
    high = (station + 1) << LABEL_BITS if following > size else nodes[following].key
    nodes[step].previous, nodes[step].next = previous, following
    nodes[previous].next = nodes[following].previous = step
    nodes[step].key = low + min((high - low) >> 1, SPACING)
    if high - low < 2:
        node = nodes[head(size, station)].next
        while node < size:
            nodes[node].key = nodes[nodes[node].previous].key + SPACING
            node = nodes[node].next
            draft.state[0].work += 3
    _note_taken(figures, draft, step, 1)


@inner
def unlink(figures: Figures, draft: Draft, step: int) -> None:
    """Takes a step out. `account` must come first, unless the sums are restored."""
    nodes = draft.nodes
    node = nodes[step]
    nodes[node.previous].next, nodes[node.next].previous = node.next, node.previous
    node.key = ABSENT
    _note_taken(figures, draft, step, -1)


@inner
def account(figures: Figures, draft: Draft, step: int, sign: int) -> None:
    """Adds to the sums all that they have with a linked step and not without it; `sign` -1 takes that off."""
    nodes, parts = draft.nodes, draft.parts
    node, facts, sums = nodes[step], figures.steps[step], draft.sums
    number = station_of(nodes[step])
    touch(draft, number)
    station = draft.stations[number]
    for channel in range(len(sums)):
        added = figures.own[step, channel]
        if figures.channels[channel].changes:
            added += detour(figures, draft, channel, step, node.previous, node.next)
        if channel == TIME:
            station.work += sign * (added + delay_at(figures, draft, step, node.key))
        else:
            sums[channel].total += sign * added
    for entry in entries(figures.first, BLOCKS, step):
        blocked = figures.other[entry]
        if node.key < nodes[blocked].key < ABSENT:
            touch(draft, station_of(nodes[blocked]))
            draft.stations[station_of(nodes[blocked])].work -= sign * figures.detail[entry]
    if parts[facts.part].opened:
        sums[LOSS].total += sign * facts.opening
    if parts[facts.holder].opened == 1:
        sums[LOSS].total += sign * figures.steps[parts[facts.holder].taken].opening
    station.size += sign
    station.long += sign * facts.long
    station.pinned += sign * (facts.fixed != NONE)
    station.variance_high += sign * facts.variance_high
    station.variance_low += sign * facts.variance_low
    draft.state[0].work += 30 + 8 * len(sums) + 3 * len(entries(figures.first, BLOCKS, step))


@inner
def settle(figures: Figures, draft: Draft) -> float:
    """Works out the loads and workers of the touched stations. Gives the price of what they gained."""
    state, gained = draft.state[0], 0.0
    for index in range(state.touched):
        station = draft.stations[draft.saved[index].number]
        before, load = overload(station, 0, state.cycle), station.load
        state.workers -= station.workers
        station.load, station.workers = station.work, min(station.size, 1)
        if figures.quantile:
            station.load += math.ceil(figures.quantile * math.sqrt(station.variance_high + station.variance_low))
        step = draft.nodes[head(figures.size, draft.saved[index].number)].next
        for _ in range(station.size if station.long else 0):
            facts, node = figures.steps[step], draft.nodes[step]
            if facts.long:
                length = facts.time + facts.margin + delay_at(figures, draft, step, node.key)
                station.workers = max(station.workers, (length + state.cycle - 1) // state.cycle)
            step = node.next
            state.work += 4
        after = overload(station, 0, state.cycle)
        state.workers += station.workers
        state.overloaded += signed(after > 0) - signed(before > 0)
        gained += station.price * (after - before + state.thrift * (station.load - load))
    return gained


@inner
def station_count(figures: Figures, draft: Draft) -> int:
    """The workers, and the stations that must stay empty because a later one has a fixed step."""
    state = draft.state[0]
    count, held = state.workers, False
    for number in range(min(figures.pinned, state.stations) - 1, -1, -1):
        held |= draft.stations[number].pinned > 0
        count += held and not draft.stations[number].size
        state.work += 1
    return signed(count)
