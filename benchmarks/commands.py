"""The wall time and peak memory of whole commands: start-up, very large products, and a day's intake."""

import json
import re
import tempfile
from argparse import ArgumentParser
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from random import Random
from statistics import median

from benchmarks.measuring import measure, print_header, print_row
from benchmarks.scoring import content

UNITS = 1000


def main() -> None:
    parser = ArgumentParser("python -m benchmarks.commands", description=__doc__)
    parser.add_argument("--only", default="", metavar="REGEX", help="only the rows whose command holds this")
    only = parser.parse_args().only
    print_header("command", "seconds", "peak MB")
    with tempfile.TemporaryDirectory() as scratch:
        for label, repeats, arguments in _cases(Path(scratch)):
            if not re.search(only, label):
                continue
            runs = [measure(*arguments, NUMBA_CACHE_DIR=scratch) for _ in range(repeats)]
            print_row(label, f"{median(r.seconds for r in runs):.2f}", f"{median(r.megabytes for r in runs):.0f}")
        if (summary := Path(scratch) / "batch.csv").exists():
            rows = summary.read_text(encoding="utf-8").splitlines()[1:]
            print("\nUnits:", dict(Counter(row.split(",")[1] for row in rows)))


def _cases(folder: Path) -> Iterator[tuple[str, int, list[object]]]:
    yield "`--help`", 5, ["--help"]
    yield "`check example:drill`", 5, ["check", "example:drill"]
    table = folder / "wide.csv"
    table.write_text("\n".join(_wide_table(5000, 50)))
    yield "`check`, a table of 5,000 rows and 50 columns", 3, ["check", table]
    plain = {size: _unpacked(f"plain-{size}", folder) for size in (100, 1000)}
    yield "`solve plain-100`, with nothing compiled", 5, ["solve", plain[100]]
    report = ["--time-limit", 20, "--out", folder / "report.html"]
    yield "`solve plain-1000 --time-limit 20 --out report.html`", 1, ["solve", plain[1000], *report]
    yield "`solve example:phone`, first run", 1, ["solve", "example:phone"]
    yield "`solve example:phone`, later runs", 5, ["solve", "example:phone"]
    product = folder / "product.json"
    solving = ["solve", product, "--time-limit", 5]
    measure("generate", "--parts", 3000, "--kind", "shop", "--out", product)
    yield "`solve --time-limit 5`, 3,000 parts of a workshop", 1, solving
    for label, depth in (("in one chain", 1), ("with no precedence", 0)):
        product.write_text(json.dumps({"parts": list(_parts(5000, depth))}))
        yield f"`solve --time-limit 5`, 5,000 parts {label}", 1, solving
    units = folder / "units.csv"
    units.write_text("\n".join(["unit,missing,stuck,required", *_units(folder)]))
    batch = ["batch", "example:phone", "--units", units, "--out", folder / "batch.csv"]
    yield f"`batch`, {UNITS:,} different phones", 1, batch


def _unpacked(name: str, folder: Path) -> Path:
    path = folder / f"{name}.json"
    path.write_bytes(content(Path(__file__).parent / "products" / f"{name}.json.xz"))
    return path


def _wide_table(rows: int, columns: int) -> Iterator[str]:
    """Most columns are not understood, so their cells have to be judged: counts, prices, codes and remarks."""
    random = Random(0)
    known = ["Id", "Name", "Time (s)", "Revenue", "Predecessors", "Tool"]
    yield ",".join([*known, *(f"Field {number}" for number in range(columns - len(known)))])
    for row in range(1, rows + 1):
        cells = [row, f"Part {row}", random.randint(1, 60), random.randint(0, 999) / 100, random.randrange(row) or ""]
        cells.append(f"T{random.randrange(5)}")
        while len(cells) < columns:
            cells += [random.randint(1, 9), random.randint(0, 9999) / 100, f"A-{random.randrange(9999)}", "as drawn"]
        yield ",".join(map(str, cells[:columns]))


def _parts(count: int, depth: int) -> Iterator[dict[str, object]]:
    random = Random(0)
    for number in range(count):
        figures = {"time": random.randint(1, 30), "revenue": random.randint(-20, 100)}
        yield {"id": number, **figures, "after": list(range(max(number - depth, 0), number))}


def _units(folder: Path) -> list[str]:
    """No two are alike, so no run serves twice. Each has up to two parts missing, one stuck and one required."""
    random, rows = Random(0), set()
    measure("example", "phone", into=folder / "phone.json")
    ids = [part["id"] for part in json.loads((folder / "phone.json").read_bytes())["parts"]]
    while len(rows) < UNITS:
        one, two, stuck, required = (name * (random.random() < 0.5) for name in random.sample(ids, 4))
        rows.add(f"{' '.join(sorted([one, two])).strip()},{stuck},{required}")
    return [f"unit {number},{row}" for number, row in enumerate(sorted(rows), 1)]


if __name__ == "__main__":
    main()
