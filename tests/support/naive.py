"""The model once more, as naively as it can be written, on the plain data of a product file."""

from decimal import Decimal
from itertools import pairwise


def exact(number):
    return Decimal(str(number))


def totals(data, sequence, missing=()):
    """(profit, time, uses) of a sequence, feasible or not."""
    parts = {part["id"]: part for part in data["parts"]}
    index = {name: number for number, name in enumerate(parts)}
    profit, time, uses = exact(0), exact(0), dict.fromkeys(data.get("resources", {}), exact(0))
    for name, part in parts.items():
        quantity = part.get("quantity", 1)
        if name in sequence:
            revenue = part.get("revenue", 0)
            revenue = max(revenue.values()) if isinstance(revenue, dict) else revenue
            profit += quantity * (exact(revenue) - exact(part.get("cost", 0)))
            time += quantity * exact(part["time"])
            for resource, use in part.get("uses", {}).items():
                uses[resource] += quantity * exact(use)
        elif name not in missing:
            profit += quantity * exact(part.get("residual", 0))
    for first, second in pairwise(sequence):
        row, column, matrices = index[first], index[second], data.get("changeover", {})
        changes = [{key: matrices[key][row][column] for key in ("time", "cost") if key in matrices}]
        changes[0]["uses"] = {name: matrix[row][column] for name, matrix in matrices.get("uses", {}).items()}
        for key in ("tool", "direction"):
            if parts[first].get(key, "").strip().lower() != parts[second].get(key, "").strip().lower():
                changes.append(data.get(f"{key}_change", {}))
        for change in changes:
            profit -= exact(change.get("cost", 0))
            time += exact(change.get("time", 0))
            for resource, use in change.get("uses", {}).items():
                uses[resource] += exact(use)
    for each in data.get("obstructions", []):
        if each["part"] in sequence and each["by"] not in (*missing, *sequence[: sequence.index(each["part"])]):
            time += exact(each["time"])
    return profit, time, uses


def can_follow(part, gone):
    return set(part.get("after", ())) <= gone and all(gone & set(group) for group in part.get("after_any", ()))


def orders(data, start=(), stuck=(), missing=()):
    """Every sequence that begins with `start` and respects precedence."""
    yield start
    gone = {*start, *missing}
    for part in data["parts"]:
        if part["id"] not in gone and part["id"] not in stuck and can_follow(part, gone):
            yield from orders(data, (*start, part["id"]), stuck, missing)


def front(data, require=(), complete=False, stuck=(), missing=(), done=(), within=None, budget=None, **changes):
    """The (profit, time) pairs that no feasible plan beats, by rising time."""
    data = data | {key: data.get(key, {}) | {"time": time} for key, time in changes.items()}
    sequences = list(orders(data, tuple(done), stuck, missing))
    required = {*require, *(part["id"] for part in data["parts"] if part.get("required"))} - set(missing)
    required |= set(max(sequences, key=len)) if complete else set()
    budgets = data.get("resources", {}) | (budget or {})
    points = []
    for sequence in filter(required.issubset, sequences):
        profit, time, uses = totals(data, sequence, missing)
        fits = all(most is None or uses[name] <= exact(most) for name, most in budgets.items())
        if fits and (within is None or time <= exact(within)):
            points.append((time, -profit))
    kept = []
    for time, loss in sorted(points):
        if not kept or -loss > kept[-1][0]:
            kept.append((-loss, time))
    return kept


def points(result):
    return [(plan.exact.profit, plan.exact.time) for plan in result.plans]
