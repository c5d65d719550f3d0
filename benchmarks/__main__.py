"""Solves each product in a folder, evaluates every plan again, and prints the medians over the seeds.

Flags that are not listed here, such as --time-limit and --method, go to `takeapart solve`.
"""

import json
import re
import sys
import tempfile
from argparse import ArgumentParser
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from decimal import Decimal
from pathlib import Path
from statistics import fmean, median

import takeapart
from benchmarks.measuring import measure, print_header, print_row
from benchmarks.scoring import Points, content, score

SUFFIXES = (".json", ".sop", ".alb")


def main() -> None:
    parser = ArgumentParser("python -m benchmarks", description=__doc__, allow_abbrev=False)
    parser.add_argument("folder", type=Path, nargs="?", help="by default, the products beside this script")
    parser.add_argument("--only", default=".*", help="a regular expression for the whole name of a product")
    parser.add_argument("--seeds", type=int, default=3)
    # The folder comes first or not at all; else the value of a flag for `solve` would be taken for it.
    arguments = sys.argv[1:]
    if not arguments or arguments[0].startswith("-"):
        arguments.insert(0, str(Path(__file__).parent / "products"))
    given, flags = parser.parse_known_args(arguments)
    measure("solve", "example:drill", *flags)
    print_header("product", "status", "plans", "gap %", "worst gap %", "seconds", "peak MB")
    gaps = []
    # A child's peak memory counts that of its parent, so plans are checked in another process.
    with tempfile.TemporaryDirectory() as scratch, ProcessPoolExecutor(1) as checker:
        for source in sorted(given.folder.iterdir(), key=_natural):
            path = Path(scratch) / source.name.removesuffix(".xz")
            if path.suffix in SUFFIXES and re.fullmatch(given.only, path.stem):
                path.write_bytes(content(source))
                gaps += _product_row(path, given.folder.resolve(), given.seeds, flags, checker)
    if gaps:
        reached = sum(gap < 1e-12 for gap in gaps)
        print(f"\nMean gap {100 * fmean(gaps):.3f}%. As good as the best known on {reached} of {len(gaps)}.")


def _natural(path: Path) -> str:
    return re.sub(r"\d+", lambda digits: digits[0].zfill(9), path.name)


def _product_row(path: Path, folder: Path, seeds: int, flags: list[str], checker: ProcessPoolExecutor) -> list[float]:
    """Prints the row, and gives its gap if it has one."""
    runs = []
    for seed in range(seeds):
        run = measure("solve", path, "--json", "--seed", seed, *flags)
        status, seconds, points = checker.submit(_checked, path, run.output).result()
        runs.append((status, len(points), score(points, path.stem, folder), seconds, run.megabytes))
    statuses, plans, gaps, seconds, megabytes = zip(*runs, strict=True)
    verdict = ", ".join(status + f" {count}/{seeds}" * (count < seeds) for status, count in Counter(statuses).items())
    scores = ["", ""] if None in gaps else [f"{100 * pick(gaps):z.3f}" for pick in (median, max)]
    print_row(path.stem, verdict, f"{median(plans):.0f}", *scores, f"{median(seconds):.2f}", f"{median(megabytes):.0f}")
    return [] if None in gaps else [median(gaps)]


def _checked(path: Path, output: bytes) -> tuple[str, float, Points]:
    product, result = takeapart.read(path), json.loads(output, parse_float=Decimal)
    for saved in result["plans"]:
        if takeapart.evaluate(product, saved["sequence"]).exact != (saved["profit"], saved["time"], saved["uses"]):
            raise SystemExit(f"{path.name}: the totals of a plan are wrong: {saved}")
    points = [(float(plan["profit"]), float(plan["time"])) for plan in result["plans"]]
    return result["status"], float(result["seconds"]), points


if __name__ == "__main__":
    main()
