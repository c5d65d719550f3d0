"""Solves each product in a folder, evaluates every plan again, and prints the medians over the seeds.

Flags that are not listed here, such as --time-limit and --method, go to `takeapart solve`.
"""

import json
import re
import sys
import tempfile
import warnings
from argparse import ArgumentParser, Namespace
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from decimal import Decimal
from pathlib import Path
from statistics import fmean, median

import takeapart
from benchmarks.measuring import count, measure, print_header, print_row
from benchmarks.scoring import Points, content, score

SUFFIXES = (".json", ".sop", ".alb", ".txt")


def main() -> None:
    parser = ArgumentParser("python -m benchmarks", description=__doc__, allow_abbrev=False)
    parser.add_argument("folder", type=Path, nargs="?", help="by default, the products beside this script")
    parser.add_argument("--only", default=".*", help="a regular expression for the whole name of a product")
    parser.add_argument("--every", type=count, default=1, metavar="N", help="only every Nth of those products")
    parser.add_argument("--seeds", type=count, default=3)
    parser.add_argument("--peer", type=float, default=20, help="CP-SAT's seconds for each list; 0 leaves it out")
    # The folder comes first or not at all; else the value of a flag for `solve` would be taken for it.
    arguments = sys.argv[1:]
    if not arguments or arguments[0].startswith("-"):
        arguments.insert(0, str(Path(__file__).parent / "products"))
    given, flags = parser.parse_known_args(arguments)
    measure("solve", "example:phone", *flags)
    print_header("product", "status", "plans", "gap %", "worst gap %", "seconds", "peak MB", "CP-SAT")
    gaps = []
    # A child's peak memory counts that of its parent, so plans are checked in another process.
    with tempfile.TemporaryDirectory() as scratch, ProcessPoolExecutor(1, initializer=_quieten) as checker:
        for source in _sources(given.folder, given.only)[:: given.every]:
            path = Path(scratch) / source.name.removesuffix(".xz")
            path.write_bytes(content(source))
            gaps += _product_row(path, given, flags, checker)
    if gaps:
        reached = sum(gap < 1e-12 for gap in gaps)
        print(f"\nMean gap {100 * fmean(gaps):.3f}%. As good as the best known on {reached} of {len(gaps)}.")


def _quieten() -> None:
    warnings.simplefilter("ignore", takeapart.InputWarning)


def _sources(folder: Path, only: str) -> list[Path]:
    unpacked = {source: Path(source.name.removesuffix(".xz")) for source in sorted(folder.iterdir(), key=_natural)}
    return [source for source, path in unpacked.items() if path.suffix in SUFFIXES and re.fullmatch(only, path.stem)]


def _natural(path: Path) -> str:
    return re.sub(r"\d+", lambda digits: digits[0].zfill(9), path.name)


def _product_row(path: Path, given: Namespace, flags: list[str], checker: ProcessPoolExecutor) -> list[float]:
    """Prints the row, and gives its gap if it has one."""
    runs, folder, seeds = [], given.folder.resolve(), given.seeds
    for seed in range(seeds):
        output = path.with_suffix(".result")
        run = measure("solve", path, "--json", "--seed", seed, *flags, into=output)
        status, seconds, points = checker.submit(_checked, path, output).result()
        runs.append((status, len(points), score(points, path.stem, folder), seconds, run.megabytes))
    statuses, plans, gaps, seconds, megabytes = zip(*runs, strict=True)
    verdict = ", ".join(status + f" {times}/{seeds}" * (times < seeds) for status, times in Counter(statuses).items())
    scores = ["", ""] if None in gaps else [f"{100 * pick(gaps):z.3f}" for pick in (median, max)]
    peer = checker.submit(_peer, path, given.peer, points if status == "optimal" else None).result()
    figures = [f"{median(plans):.0f}", *scores, f"{median(seconds):.2f}", f"{median(megabytes):.0f}"]
    print_row(path.stem, verdict, *figures, peer)
    return [] if None in gaps else [median(gaps)]


def _checked(path: Path, output: Path) -> tuple[str, float, Points]:
    product, result = takeapart.read(path), json.loads(output.read_bytes(), parse_float=Decimal)
    for saved in result["plans"]:
        if takeapart.evaluate(product, saved["sequence"]).exact != (saved["profit"], saved["time"], saved["uses"]):
            raise SystemExit(f"{path.name}: the totals of a plan are wrong: {saved}")
    points = [(float(plan["profit"]), float(plan["time"])) for plan in result["plans"]]
    return result["status"], float(result["seconds"]), points


def _peer(path: Path, time_limit: float, proven: Points | None) -> str:
    """How far CP-SAT gets, once. Every point that it proves must be on a front that was proven here."""
    if not time_limit:
        return ""
    from benchmarks.peer import is_list, run_peer

    if not is_list(product := takeapart.read(path)):
        return ""
    points, complete, seconds = run_peer(product, time_limit)
    if proven is not None and points != (proven if complete else proven[len(proven) - len(points) :]):
        raise SystemExit(f"{path.name}: CP-SAT has proven another front.")
    return f"{seconds:.1f} s" if complete else f"{len(points)} plans in {time_limit:g} s"


if __name__ == "__main__":
    main()
