"""Choosing among lines that tie in profit and time: the most even one, or the one nearest to an earlier line.

Both are sought by annealing, in plain Python and with a fixed effort. Steps are shifted and swapped, and dropped, added
or taken by another way where that loses nothing. On the way a station may be overloaded, at a price.
"""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from random import Random

from takeapart.model.channels import LOSS, TIME
from takeapart.model.errors import PlanError
from takeapart.model.line import Layout, Line, exact_loads, size_of
from takeapart.model.line_job import LineJob
from takeapart.model.numbers import millionths
from takeapart.solvers.line.arrangement import Arrangement, Figures, Relations
from takeapart.solvers.line.scope import Scope

# The moves for each pair of a line's steps, and the most for one line and for a whole front. Where the order within
# a station counts, there is more to choose from, and all three are so many times as high.
MOVES_PER_PAIR, MOST_MOVES, MOST_MOVES_IN_ALL, FOR_ORDER = 10, 3000, 12_000, 2
# A front of many lines may have so many moves for each step of each, up to this many in all.
LEAST_MOVES_PER_STEP, MOST_MOVES_FOR_MANY = 3, 60_000
# The moves of each run for the nearest line, and how many of those runs are short.
# A step at its earlier station counts -1 there, and any other so much.
NEAREST_MOVES, SHORT_RUNS, STRANGER = (1200, 1200, 1200, 4000, 8000), 3, 0.25
# The temperature falls from the first to the second, in units of what moving a usual step changes.
HOT, COLD = 0.6, 0.01
# Meanwhile the price of overloading a station by a usual step rises from the first to the second.
CHEAP, DEAR = 2, 60
# The shares of moves that start at an overloaded station if there is one, that are swaps, and that change the steps.
MENDING, SWAPS, CHOICES = 0.6, 0.55, 0.1
# The share of swaps whose second step is chosen by its time, from so many that come nearest.
AIMED, PARTNERS = 0.6, 3
# Two whole stations may change places in so many moves, over the steps that they have. That opens up other moves.
EXCHANGES = 0.3

# Of a station's number, its steps and its figures. A line's cost is the sum, and a usual move changes it by about 1.
Cost = Callable[[int, list[int], Figures], float]


def evened(scope: Scope, lines: Sequence[Line], share: float, seed: int, stop: Callable[[], bool]) -> list[Layout]:
    """For each line, one as good with the least sum of load² / workers that a share of the usual effort finds."""
    relations = Relations(scope)
    steps, factor = sum(len(line.sequence) for line in lines), FOR_ORDER if scope.order_counts else 1
    in_all = max(factor * MOST_MOVES_IN_ALL, min(LEAST_MOVES_PER_STEP * steps, MOST_MOVES_FOR_MANY))
    layouts = []
    for line in reversed(lines):
        count = len(line.sequence)
        if count and not stop() and (scope.order_counts or _optional_steps(scope) or not _is_even(scope, line)):
            moves = min(factor * MOVES_PER_PAIR * count**2, factor * MOST_MOVES, int(share * in_all * count / steps))
            annealing = _Annealing(relations, line, _squares(_usual_time(scope, line)), Random(seed))
            layouts.append(annealing.run(line.stations, moves)[1])
    return layouts


def nearest(job: LineJob, line: Line, earlier: Layout) -> Line:
    """Among the lines that tie with `line`, the one found to leave the most steps at their stations in `earlier`."""
    scope = Scope(job)
    rules, relations = scope.rules, Relations(scope)
    home = {rules.index[name]: number for number, names in enumerate(earlier) for name in names if name in rules.index}
    if not line.sequence:
        return line

    def strangers(number: int, steps: list[int], _: object) -> float:
        return sum([-1 if home.get(step) == number else STRANGER for step in steps])

    with suppress(PlanError):
        if (unchanged := job.line(earlier)).exact[:2] == line.exact[:2]:
            return unchanged
    annealing, start = _Annealing(relations, line, strangers, Random(0), home), _at_home(scope, line, home)
    # Unless that start is feasible, one more step must move. Longer runs are made only while none has found a line.
    enough = sum(strangers(number, rules.indices(names), None) for number, names in enumerate(start)) + 1 + STRANGER
    best = annealing.run(start, 0)
    for number, moves in enumerate(NEAREST_MOVES):
        if best[0] == math.inf or (best[0] > enough and number < SHORT_RUNS):
            best = min(best, annealing.run(start, moves, enough))
    best = min(best, annealing.run(line.stations, NEAREST_MOVES[0] if best[0] == math.inf else 0))
    found = job.line(best[1])
    return found if found.exact[:2] == line.exact[:2] else line


def _at_home(scope: Scope, line: Line, home: dict[int, int]) -> Layout:
    """The line's steps in their order, each as near to its earlier station as precedence and fixed stations allow."""
    rules, last = scope.rules, len(line.stations) - 1
    steps = rules.indices(line.sequence)
    place = {step: number for number, step in enumerate(steps)}
    needs = {
        step: [*rules.after[step], *(min(group & place.keys(), key=place.__getitem__) for group in rules.groups[step])]
        for step in steps
    }
    latest = {step: (scope.job.fixed[step] or last + 1) - 1 for step in steps}
    for step in reversed(steps):
        for earlier in needs[step]:
            latest[earlier] = min(latest[earlier], latest[step])
    stations: list[list[str]] = [[] for _ in line.stations]
    station_of: dict[int, int] = {}
    for step in steps:
        wanted = latest[step] if scope.job.fixed[step] else min(home.get(step, last), latest[step])
        station_of[step] = max([wanted, *(station_of[earlier] for earlier in needs[step])])
        stations[station_of[step]].append(rules.names[step])
    return tuple(map(tuple, stations))


def _optional_steps(scope: Scope) -> bool:
    return len(scope.outline.steps) > len(scope.outline.required)


def _is_even(scope: Scope, line: Line) -> bool:
    loads = exact_loads(line)
    return max(line.workers) == 1 and millionths(max(loads) - min(loads)) <= scope.unit(TIME) * (
        not any(scope.job.variances)
    )


def _usual_time(scope: Scope, line: Line) -> float:
    return float(millionths(sum(exact_loads(line))) / len(line.sequence)) or 1.0


def _squares(usual_time: float) -> Cost:
    return lambda _, __, figures: (figures.load / usual_time) ** 2 / figures.workers


class _Annealing:
    """Among the lines with the stations of `line`, no more loss and no longer a cycle."""

    def __init__(
        self, relations: Relations, line: Line, cost: Cost, random: Random, home: dict[int, int] | None = None
    ) -> None:
        scope = self._scope = relations.scope
        self._relations, self._cost, self._random, self._home = relations, cost, random.random, home or {}
        self._cycle_time, self._stations = millionths(size_of(line).cycle_time), line.station_count
        self._limits = {LOSS: scope.rules.residual - millionths(line.exact.profit), **relations.limits}
        self._usual_time = _usual_time(scope, line)
        # Steps that may be dropped or added without a loss, and those that have other ways.
        rules, outline = scope.rules, scope.outline
        losses = [
            (rules.channels[LOSS].own[step], step)
            for step in outline.steps
            if rules.part_of[step] not in outline.required
        ]
        self._alike: dict[int, list[int]] = {}
        for loss, step in losses:
            self._alike.setdefault(loss, []).append(step)
        self._choices = [
            step for loss, step in losses if not loss or len(self._alike[loss]) > 1 or LOSS in scope.changeovers
        ]
        self._choices += [step for ways in outline.ways.values() for step in ways if len(ways) > 1]

    def run(self, start: Layout, moves: int, enough: float = -math.inf) -> tuple[float, Layout]:
        """The least cost of a feasible line that was met, and that line; the cost is infinite if there was none."""
        line, random = Arrangement(self._relations, start), self._random
        figures = list(map(line.figures, range(len(start))))
        costs = [self._cost(number, line.stations[number], each) for number, each in enumerate(figures)]
        excess = {number: over for number, each in enumerate(figures) if (over := self._excess(each))}
        own, cost, workers = line.own_sums(), sum(costs), sum(each.workers for each in figures)
        changes = [sum(each.others[place] for each in figures) for place in range(len(self._relations.others))]
        feasible = not excess and workers == self._stations and self._within_limits(own, changes)
        best = (cost if feasible else math.inf), start
        for count in range(moves):
            chose = bool(self._choices) and random() < CHOICES
            if not (self._choose(line) if chose else self._rearrange(line, figures, excess)) or not line.is_in_order():
                line.undo()
                continue
            new = {number: line.figures(number) for number in line.touched()}
            new_costs = {number: self._cost(number, line.stations[number], each) for number, each in new.items()}
            rise, overload, new_workers, new_changes = 0.0, 0.0, workers, list(changes)
            for number, each in new.items():
                rise += new_costs[number] - costs[number]
                overload += self._excess(each) - excess.get(number, 0)
                new_workers += each.workers - figures[number].workers
                for place, added in enumerate(each.others):
                    new_changes[place] += added - figures[number].others[place]
            overload += abs(new_workers - self._stations) - abs(workers - self._stations)
            progress = count / moves
            allowed = -HOT * (COLD / HOT) ** progress * math.log(1 - random())
            if rise + CHEAP * (DEAR / CHEAP) ** progress * overload > allowed:
                line.undo()
                continue
            new_own = line.own_sums() if chose else own
            within = self._within_limits(new_own, new_changes)
            if not within and self._within_limits(own, changes):
                line.undo()
                continue
            line.keep()
            own, changes, workers, cost = new_own, new_changes, new_workers, cost + rise
            for number, each in new.items():
                figures[number], costs[number], excess[number] = each, new_costs[number], self._excess(each)
                if not excess[number]:
                    del excess[number]
            if within and not excess and workers == self._stations and cost < best[0] - 1e-9:
                best = cost, line.layout()
                if cost <= enough:
                    break
        return best

    def _excess(self, figures: Figures) -> float:
        """In usual steps. Even the least counts for something, since it is as hard to be rid of."""
        over = -figures.idle_time(self._cycle_time)
        return 0.1 + over / self._usual_time if over > 0 else 0

    def _within_limits(self, own: dict[int, int], changes: list[int]) -> bool:
        added = dict(zip(self._relations.others, changes, strict=True))
        return all(own[channel] + added.get(channel, 0) <= most for channel, most in self._limits.items())

    def _any(self, items: Sequence[int]) -> int:
        return items[int(self._random() * len(items))]

    def _rearrange(self, line: Arrangement, figures: list[Figures], excess: dict[int, float]) -> bool:
        random = self._random
        source = self._any(list(excess) if excess and random() < MENDING else range(len(line.stations)))
        if not line.stations[source]:
            return False
        if source and random() * (len(line.stations[source]) + len(line.stations[source - 1])) < EXCHANGES:
            line.exchange(source, source - 1)
            return not any(line.job.fixed[step] for step in (*line.stations[source], *line.stations[source - 1]))
        step = self._any(line.stations[source])
        first, last = line.window(step)
        target = self._home.get(step, source)
        if target == source or not first <= target <= last or random() < 0.5:
            if first == last and not self._scope.order_counts:
                return False
            target = self._any(range(first, last + 1))
        other = None
        if target != source and line.stations[target] and random() < SWAPS:
            aimed = random() < AIMED
            other = self._partner(line, step, target, figures) if aimed else self._any(line.stations[target])
        line.move(step, target, random())
        if other is not None:
            first, last = line.window(other)
            if not first <= source <= last:
                return False
            line.move(other, source, random())
        return True

    def _partner(self, line: Arrangement, step: int, target: int, figures: list[Figures]) -> int | None:
        """The step of the target station, or none, whose swap comes nearest to mending or levelling the two loads."""
        source, times = line.station_of[step], self._scope.rules.channels[TIME].own
        over, room = -figures[source].idle_time(self._cycle_time), figures[target].idle_time(self._cycle_time)
        wanted = (over + room) / 2 if over <= 0 or room >= over else room if room > 0 else over
        gaps = {other: abs(times[step] - times[other] - wanted) for other in line.stations[target]}
        for other in sorted(gaps, key=gaps.__getitem__)[:PARTNERS]:
            first, last = line.window(other)
            if first <= source <= last:
                return other if gaps[other] < abs(times[step] - wanted) else None
        return None

    def _choose(self, line: Arrangement) -> bool:
        """Drops a step, or adds one in place of its other way, of one with the same loss, or of none."""
        rules, outline = self._scope.rules, self._scope.outline
        step = self._any(self._choices)
        part, loss = rules.part_of[step], rules.channels[LOSS].own[step]
        if step in line.station_of:
            line.move(step, None)
            return part not in outline.required
        replaced = line.step_of.get(part, self._any(self._alike[loss]) if loss and loss in self._alike else step)
        if replaced in line.station_of:
            line.move(replaced, None)
        first, last = line.window(step)
        if first <= last:
            line.move(step, self._any(range(first, last + 1)), self._random())
        return first <= last
