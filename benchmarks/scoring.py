"""How a front is scored against what is known of its product."""

import csv
import json
import lzma
from pathlib import Path

Points = list[tuple[float, float]]


def content(path: Path) -> bytes:
    return lzma.decompress(path.read_bytes()) if path.suffix == ".xz" else path.read_bytes()


def stored_front(path: Path) -> Points:
    """The (profit, time) points of a stored front, by rising time."""
    return [(point["profit"], point["time"]) for point in json.loads(content(path))["points"]]


def score(points: Points, name: str, folder: Path) -> float | None:
    """The gap to the product's front in `../fronts`, or the excess over its time in `best_known.csv`."""
    for path in (folder.parent / "fronts" / f"{name}.json{packing}" for packing in ("", ".xz")):
        if path.exists():
            return gap(points, stored_front(path))
    if points and (table := folder / "best_known.csv").exists():
        for row in csv.DictReader(table.read_text().splitlines()):
            if row["name"] == name:
                return points[0][1] / float(row["best_known"]) - 1
    return None


def gap(points: Points, stored: Points) -> float:
    """1 - the area of `points` over that of `stored`, from a corner a tenth of its ranges beyond `stored`."""
    profits, times = zip(*stored, strict=True)
    least = min(profits) - (max(profits) - min(profits) or 1) / 10
    latest = max(times) + (max(times) - min(times) or 1) / 10
    return 1 - _area(points, least, latest) / _area(stored, least, latest)


def _area(points: Points, least: float, latest: float) -> float:
    area, reached = 0.0, least
    for profit, time in sorted(points, key=lambda point: point[1]):
        if time < latest and profit > reached:
            area += (profit - reached) * (latest - time)
            reached = profit
    return area
