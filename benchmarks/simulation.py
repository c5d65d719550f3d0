"""The wall time and peak memory of `takeapart simulate`, on a line of 10 stations and 100 steps."""

import json
import tempfile
from argparse import ArgumentParser
from pathlib import Path
from random import Random
from statistics import median

from benchmarks.measuring import measure, print_header, print_row

STATIONS, STEPS = 10, 100
# Units, the buffer, and how often the command is run.
RUNS = [(10_000, 0, 3), (100_000, 0, 5), (100_000, 5, 3), (1_000_000, 0, 1)]


def main() -> None:
    ArgumentParser("python -m benchmarks.simulation", description=__doc__).parse_args()
    print_header("units", "buffer", "seconds", "peak MB", "units an hour", "95% confidence")
    with tempfile.TemporaryDirectory() as scratch:
        product, result, output = (Path(scratch) / f"{name}.json" for name in ("product", "result", "output"))
        product.write_text(json.dumps({"time_unit": "s", "parts": _parts()}))
        measure("solve", product, "--stations", STATIONS, "--time-limit", 2, "--out", result)
        for units, buffer, repeats in RUNS:
            runs, texts = [], set()
            for _ in range(repeats):
                runs.append(measure("simulate", result, "--units", units, "--buffer", buffer, "--json", into=output))
                texts.add(output.read_text())
            if len(texts) > 1:
                raise SystemExit("The same seed gave other figures.")
            figures = json.loads(texts.pop())
            seconds, megabytes = map(median, zip(*runs, strict=True))
            least, most = figures["units_per_hour_range"]
            rates = [f"{figures['units_per_hour']:.2f}", f"{least:.2f} to {most:.2f}"]
            print_row(f"{units:,}", buffer, f"{seconds:.2f}", f"{megabytes:.0f}", *rates)


def _parts() -> list[dict[str, object]]:
    """One chain, each step with a deviation of 35 to 80% of its time."""
    random, parts = Random(0), []
    for number in range(STEPS):
        time = random.randint(3, 30)
        figures = {"time": time, "spread": round(time * random.uniform(0.35, 0.8), 2)}
        parts.append({"id": number, **figures, "required": True, "after": [number - 1] if number else []})
    return parts


if __name__ == "__main__":
    main()
