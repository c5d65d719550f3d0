"""How a front is scored against a stored one."""

import json
from pathlib import Path


def stored_front(path: Path):
    """The (profit, time) points of a stored front, by rising time."""
    return [(point["profit"], point["time"]) for point in json.loads(path.read_text())["points"]]


def gap(points, stored):
    """1 - the area of `points` over that of `stored`, from a corner a tenth of its ranges beyond `stored`."""
    profits, times = zip(*stored, strict=True)
    least = min(profits) - (max(profits) - min(profits)) / 10
    latest = max(times) + (max(times) - min(times)) / 10
    return 1 - _area(points, least, latest) / _area(stored, least, latest)


def _area(points, least, latest):
    area, reached = 0.0, least
    for profit, time in sorted(points, key=lambda point: point[1]):
        if time < latest and profit > reached:
            area += (profit - reached) * (latest - time)
            reached = profit
    return area
