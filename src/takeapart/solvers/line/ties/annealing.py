"""Annealing among lines that tie, in plain Python and with a fixed effort.

Steps are shifted and swapped, and dropped, added or taken by another way where that loses nothing. On the way a station
may be overloaded, at a price.
"""

import math
from collections.abc import Callable, Sequence
from random import Random

from takeapart.model.channels import LOSS, TIME
from takeapart.model.line import Layout, Line, exact_loads, size_of
from takeapart.model.numbers import millionths
from takeapart.solvers.line.scope import Scope
from takeapart.solvers.line.ties.arrangement import Arrangement, Figures, Relations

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


def usual_time(scope: Scope, line: Line) -> float:
    return float(millionths(sum(exact_loads(line))) / len(line.sequence)) or 1.0


class Annealing:
    """Among the lines with the stations of `line`, no more loss and no longer a cycle."""

    def __init__(
        self, relations: Relations, line: Line, cost: Cost, random: Random, home: dict[int, int] | None = None
    ) -> None:
        scope = self._scope = relations.scope
        self._relations, self._cost, self._random, self._home = relations, cost, random.random, home or {}
        self._cycle_time, self._stations = millionths(size_of(line).cycle_time), line.station_count
        self._limits = {LOSS: scope.rules.residual - millionths(line.exact.profit), **relations.limits}
        self._usual_time = usual_time(scope, line)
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
