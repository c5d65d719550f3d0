"""Balances lines, checks each answer, and prints each row as it finishes. Exits 1 if two claims contradict."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from benchmarks.lines.compiling import run_compiling
from benchmarks.lines.fronts import FRONTS, run_fronts
from benchmarks.lines.tables import TABLES, VARIANTS, run_table
from benchmarks.measuring import count

SECTIONS = dict.fromkeys(TABLES, run_table) | dict.fromkeys(FRONTS, run_fronts) | {"compiling": run_compiling}
PEERS = ("didp", "cpsat")


def main() -> None:
    given, faults = _arguments(), []
    for name in given.sections or SECTIONS:
        print(f"\n## {', '.join([name, *given.variants])}\n", flush=True)
        if name in TABLES and not (given.data / "lines" / f"{name}.csv").exists():
            print(f"There is no lines/{name}.csv in {given.data}. Name the data folder with --data.")
            continue
        for fault in SECTIONS[name](name, given):
            print(f"WRONG: {fault}", flush=True)
            faults.append(fault)
    if faults:
        sys.exit("\n".join(["", *faults]))


def _arguments() -> Namespace:
    parser = ArgumentParser("python -m benchmarks.lines", description=__doc__, allow_abbrev=False)
    add, beside = parser.add_argument, Path(__file__).parents[3] / "shared" / "data"
    add("sections", nargs="*", metavar="SECTION", help=f"of {', '.join(SECTIONS)}; by default, all")
    add("--data", type=Path, default=beside, metavar="FOLDER", help="third-party data: lines/, products/ and fronts/")
    add("--only", default="", metavar="REGEX", help="only the cases whose name holds this")
    add("--every", type=count, default=1, metavar="N", help="only every Nth case")
    add("--seeds", type=count, default=1, metavar="N")
    add("--time-limit", type=float, default=10, metavar="SECONDS")
    add("--peers", nargs="*", choices=PEERS, default=PEERS, help="by default both; the flag alone gives none")
    add("--peer-every", type=count, default=1, metavar="N", help="peers run on every Nth of a table's chosen cases")
    add("--peer-limit", type=float, default=10, metavar="SECONDS", help="for one case, or for one whole front")
    variants = "disguises that keep the answers. Fronts are only shuffled, and peers always get whole numbers"
    add("--variants", nargs="+", choices=VARIANTS, default=[], help=variants)
    given = parser.parse_args()
    if unknown := [name for name in given.sections if name not in SECTIONS]:
        parser.error(f"no section {unknown[0]}. The sections are {', '.join(SECTIONS)}.")
    return given


if __name__ == "__main__":
    main()
