"""Small questions about lines with every feature on and off, and their true fronts by naive enumeration."""

import math
from decimal import Decimal
from itertools import combinations, combinations_with_replacement, pairwise
from math import prod
from random import Random
from statistics import NormalDist

from takeapart import Product
from takeapart.model.job import make_job, with_settings
from takeapart.model.line_job import make_line_job
from takeapart.model.options import Options
from tests.support import naive
from tests.support.naive import exact
from tests.support.products import nested_product, small_product, what_ifs

# The product of the documentation's first line.
BOARD_AND_MOTOR = {
    "tool_change": {"time": 2},
    "parts": [
        {"id": "screws", "quantity": 4, "time": 3, "spread": 1, "tool": "T10"},
        {"id": "lid", "time": 6, "revenue": 1, "after": ["screws"]},
        {"id": "board", "time": 10, "spread": 3, "revenue": 8, "after": ["lid"], "tool": "T10"},
        {"id": "motor", "time": 14, "spread": 4, "revenue": 5, "after": ["lid"]},
    ],
}


def line_question(seed, size=None):
    """The data of a product, and keywords of `solve` that ask for a line."""
    random = Random(f"line {seed}")
    size = size or random.randint(2, 5)
    data = random.choice([small_product, small_product, nested_product])(seed, size)
    keywords = what_ifs(data, seed) if random.random() < 0.4 else {}
    keywords.pop("done", None)
    if random.random() < 0.45:
        for key in ("changeover", "tool_change", "direction_change"):
            data.pop(key, None)
            keywords.pop(key, None)
    elif random.random() < 0.4:
        returns = [[random.choice([0, 0, 1, 2.5, 7]) for _ in range(size)] for _ in range(size)]
        data["changeover"] = data.get("changeover", {}) | {"return_time": returns}
    if random.random() < 0.5:
        data["obstructions"] = []
    steps = [each for part in data["parts"] for each in (part, *part.get("ways", {}).values())]
    cycle_time = random.choice([3, 6, 9, 9, 12, 12.5, 20, 40])
    fixing, spreading, grouping = (random.random() < chance for chance in (0.3, 0.3, 0.6))
    for step in steps:
        if fixing and random.random() < 0.3:
            step["fixed_station"] = random.randint(1, 3)
        if spreading and random.random() < 0.7:
            step["spread"] = random.choice([0.5, 1, 1.25, 3])
        if "time" in step and random.random() < 0.15:
            step["time"] = random.choice([cycle_time, cycle_time / 2, 2 * cycle_time])
        if not grouping and not any("ways" in part for part in data["parts"]):
            step.pop("after_any", None)
    terms = {"cycle_time": cycle_time, "stations": random.randint(1, 4)}
    keywords |= {key: terms[key] for key in random.choice([["cycle_time"], ["cycle_time"], ["stations"], terms])}
    if spreading:
        keywords["confidence"] = random.choice([0.5, 0.8, 0.95])
    return data, keywords | {"parallel": random.random() < 0.7}


def line_job(data, keywords):
    options = Options(**keywords)
    return make_line_job(make_job(with_settings(Product(**data), options), options), options)


class NaiveLines:
    """The rules of a line once more, on top of those for one worker."""

    def __init__(self, data, cycle_time=None, stations=None, confidence=0.5, parallel=True, **what_ifs):
        for key in what_ifs.keys() & {"tool_change", "direction_change"}:
            data = data | {key: data.get(key, {}) | {"time": what_ifs[key]}}
        self.data, self.step, self.what_ifs = data, naive.steps(data), what_ifs
        self.bare = {key: value for key, value in data.items() if "change" not in key}
        self.cycle_time, self.stations, self.parallel = cycle_time and exact(cycle_time), stations, parallel
        self.z, self.missing = NormalDist().inv_cdf(confidence), what_ifs.get("missing", ())
        self.index = {part["id"]: number for number, part in enumerate(data["parts"])}
        quantity = {part["id"]: part.get("quantity", 1) for part in data["parts"]}
        self.pieces = {name: prod(map(quantity.get, [name, *outer])) for name, outer in naive.around(data).items()}

    def margin(self, names):
        timed = [self.step[name] for name in names if self.step[name]["time"]]
        variance = sum(self.pieces[part["id"]] * int(exact(part.get("spread", 0)) * 10**6) ** 2 for part in timed)
        return Decimal(math.ceil(self.z * math.sqrt(variance))) / 10**6

    def changes(self, names):
        """Each changeover of a station, as a dict of time, cost and uses."""
        parts, matrices = [self.step[name] for name in names], self.data.get("changeover", {})
        for place, (first, second) in enumerate(pairwise([*parts, *parts[:1]]), 1):
            row, column = self.index[first["id"]], self.index[second["id"]]
            change = {}
            if row != column:
                change = {key: matrices[key][row][column] for key in ("time", "cost") if key in matrices}
                change["uses"] = {name: matrix[row][column] for name, matrix in matrices.get("uses", {}).items()}
            if place == len(parts) and "return_time" in matrices:
                change["time"] = matrices["return_time"][row][column]
            yield change
            for key in ("tool", "direction"):
                if first.get(key, "").strip().lower() != second.get(key, "").strip().lower():
                    yield self.data.get(f"{key}_change", {})

    def layouts(self, sequence):
        """Every way to cut it. Stations are left empty only where a fixed step might need that."""
        fixed = max((self.step[name].get("fixed_station", 0) for name in sequence), default=0)
        places = range(len(sequence) + 1)
        if not self.cycle_time:
            all_cuts = combinations_with_replacement(places, self.stations - 1)
        elif fixed:
            counts = range(len(sequence) + fixed - 1)
            all_cuts = (cuts for count in counts for cuts in combinations_with_replacement(places, count))
        else:
            all_cuts = (cuts for count in places for cuts in combinations(places[1:-1], count))
        for cuts in all_cuts:
            layout = [sequence[start:end] for start, end in pairwise([0, *cuts, len(sequence)])]
            numbered = ((name, number) for number, names in enumerate(layout, 1) for name in names)
            if all(self.step[name].get("fixed_station", number) == number for name, number in numbered):
                yield layout if sequence or not self.cycle_time else []

    def lines(self):
        """(profit, time, loads, workers, layout) of every feasible line."""
        data, stuck = self.data, self.what_ifs.get("stuck", ())
        required = {*self.what_ifs.get("require", ()), *(part["id"] for part in data["parts"] if part.get("required"))}
        required |= naive.can_come_out(data, (), stuck, self.missing) if self.what_ifs.get("complete") else set()
        required -= naive.absent(data, self.missing)
        totals = {}
        for sequence in naive.orders(data, (), stuck, self.missing):
            totals[sequence] = naive.totals(self.bare, sequence, self.missing)
            if required <= {*sequence, *(self.step[name]["id"] for name in sequence)}:
                ends = [totals[sequence[:count]][1] for count in range(len(sequence) + 1)]
                lengths = {name: end - start for name, (start, end) in zip(sequence, pairwise(ends), strict=True)}
                found = (self.line(layout, lengths, totals[sequence]) for layout in self.layouts(sequence))
                yield from filter(None, found)

    def line(self, layout, lengths, totals):
        profit, uses, loads, workers = totals[0], dict(totals[2]), [], []
        for names in layout:
            load = sum(map(lengths.get, names)) + self.margin(names)
            for change in self.changes(names):
                load += exact(change.get("time", 0))
                profit -= exact(change.get("cost", 0))
                for name, use in change.get("uses", {}).items():
                    uses[name] += exact(use)
            longest, count = max((lengths[name] + self.margin([name]) for name in names), default=0), 1
            while self.cycle_time and self.parallel and count * self.cycle_time < longest:
                count += 1
            if self.cycle_time and load > count * self.cycle_time:
                return None
            loads.append(load)
            workers.append(count)
        time, within = sum(workers) * (self.cycle_time or max(loads)), self.what_ifs.get("within")
        budgets = self.data.get("resources", {}) | self.what_ifs.get("budget", {})
        if sum(workers) > (self.stations or math.inf) or (within is not None and time > exact(within)):
            return None
        if any(most is not None and uses[name] > exact(most) for name, most in budgets.items()):
            return None
        return profit, time, loads, workers, tuple(layout)


def true_front(data, keywords):
    """The (profit, time) pairs that no feasible line beats, by rising time."""
    kept = []
    for time, loss in sorted({(time, -profit) for profit, time, *_ in NaiveLines(data, **keywords).lines()}):
        if not kept or -loss > kept[-1][0]:
            kept.append((-loss, time))
    return kept
