"""Products of which a line need not remove everything. Each run is the whole command, in a process of its own."""

import json
import re
import tempfile
from argparse import Namespace
from bisect import bisect_right
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

from benchmarks.measuring import measure, print_header, print_row
from benchmarks.scoring import Points, content, gap, stored_front

CYCLE, STATIONS = "--cycle-time", "--stations"


class Question(NamedTuple):
    product: str
    flag: str
    number: int

    @property
    def name(self) -> str:
        return f"{self.product}-{'c' if self.flag == CYCLE else 'm'}{self.number}"


def _questions(flag: str, text: str) -> list[Question]:
    return [Question(product, flag, int(number)) for product, number in (each.split(":") for each in text.split())]


FRONTS = {
    "lists": _questions(CYCLE, "plain-30:70 plain-100:240 plain-100:90 plain-300:600 bare-tonge-70:234"),
    "changeovers": _questions(CYCLE, "tooled-50:150 tooled-100:300 phone:30 paper-50:80 shop-100:300"),
    "large": _questions(CYCLE, "plain-1000:600") + _questions(STATIONS, "plain-100:4 b737-1459:10"),
    "stations": _questions(
        STATIONS, "plain-30:3 plain-300:8 bare-tonge-70:6 tooled-50:4 phone:5 paper-50:5 shop-100:6"
    ),
}


def find(kind: str, name: str, data: Path) -> Path | None:
    """Among the `products` or the `fronts` that ship, or else those of the data folder."""
    places = (Path(__file__).parents[1] / kind / f"{name}.json.xz", data / kind / f"{name}.json")
    return next((path for path in places if path.exists()), None)


def run_fronts(name: str, given: Namespace) -> Iterator[str]:
    """Prints a row for each question and seed. Yields every contradiction that it meets."""
    gaps = ("gap %", "gap to its bound %", "worst point to its bound %")
    print_header("front", "status", "lines", *gaps, "seconds", "whole command", "peak MB", "CP-SAT")
    questions = [question for question in FRONTS[name] if re.search(given.only, question.name)]
    with tempfile.TemporaryDirectory() as scratch:
        for question in questions[:: given.every]:
            if (source := find("products", question.product, given.data)) is None:
                print_row(question.name, "the product is not in the data folder")
                continue
            for seed in range(given.seeds):
                yield from _row(question, source, Path(scratch), seed, given)


def _row(question: Question, source: Path, folder: Path, seed: int, given: Namespace) -> Iterator[str]:
    path, output = folder / "product.json", folder / "result.json"
    _apart(_unpack, source, path, seed if "shuffled" in given.variants else None)
    flags = [question.flag, question.number, "--seed", seed, "--time-limit", given.time_limit]
    run = measure("solve", path, "--json", *flags, into=output)
    status, seconds, points, bound = _apart(_read_result, output)
    known: dict[str, Points] = {"takeapart": points}
    bounds: dict[str, Points] = {"takeapart": points if status == "optimal" else bound}
    stored, peer = find("fronts", question.name, given.data), ""
    if stored:
        known["the stored front"] = stored_front(stored)
        if json.loads(content(stored))["proven"]:
            bounds["the stored front"] = stored_front(stored)
    asks_peer = stored and "cpsat" in given.peers
    if asks_peer and (found := _apart(_peer, path, question.number, given.peer_limit, seed)):
        known["CP-SAT"], proven, tried, took = found
        short = gap(known["CP-SAT"], stored_front(stored))
        peer = f"gap {100 * short:z.3f}%, {len(proven)} of {tried} proven, {took:.1f} s"
        if any(_best_within(points, time) > profit for profit, time in proven):
            yield f"{question.name}: takeapart has a line beyond one that CP-SAT has proven the richest."
    gaps = [gap(points, stored_front(stored)) if stored else None]
    gaps += [gap(points, bound), _worst_shortfall(points, bound)] if points else [None, None]
    percents = ("" if each is None else f"{100 * each:z.3f}" for each in gaps)
    figures = [f"{seconds:.2f}", f"{run.seconds:.2f}", f"{run.megabytes:.0f}"]
    print_row(question.name, status, len(points), *percents, *figures, peer)
    for bounder, ceiling in bounds.items():
        for finder, lines in known.items():
            if beyond := [(profit, time) for profit, time in lines if profit > _best_within(ceiling, time)]:
                yield f"{question.name}: {finder} has the line {beyond[0]}, beyond the bound of {bounder}."


def _best_within(points: Points, time: float) -> float:
    count = bisect_right(points, time, key=lambda point: point[1])
    return points[count - 1][0] if count else float("-inf")


def _worst_shortfall(points: Points, bound: Points) -> float:
    """The most that the bound allows above any one line at its time, as a share of the bound's range of profit."""
    return max(_best_within(bound, time) - profit for profit, time in points) / (bound[-1][0] - bound[0][0] or 1)


def _apart(function: Callable[..., Any], *arguments: object) -> Any:
    """A child's peak memory counts that of its parent, so whatever is large is done in another process."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def _unpack(source: Path, target: Path, shuffling_seed: int | None) -> None:
    product = json.loads(content(source))
    product.pop("name", None)
    if shuffling_seed is not None:
        order = Random(shuffling_seed).sample(range(len(product["parts"])), len(product["parts"]))
        product["parts"] = [product["parts"][index] for index in order]
        changeover = product.get("changeover", {})
        for matrices in (changeover, changeover.get("uses", {})):
            for key, rows in matrices.items():
                if isinstance(rows, list):
                    matrices[key] = [[rows[i][j] for j in order] for i in order]
    target.write_text(json.dumps(product))


def _read_result(output: Path) -> tuple[str, float, Points, Points]:
    """Reading a result evaluates each of its lines again."""
    import takeapart

    result = takeapart.read_result(output)
    points, bound = ([(float(each.profit), float(each.time)) for each in of] for of in (result.plans, result.bound))
    return result.status, result.seconds, points, bound


def _peer(path: Path, cycle_time: int, time_limit: float, seed: int) -> tuple[Points, Points, int, float] | None:
    import takeapart
    from benchmarks.lines.cpsat import front, is_plain

    product = takeapart.read(path)
    return tuple(front(product, cycle_time, time_limit, seed)) if is_plain(product, cycle_time) else None
