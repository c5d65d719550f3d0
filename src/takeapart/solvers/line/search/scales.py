"""A product's own scales. All prices and temperatures are multiples of these, so units do not matter."""

import math

import numpy as np

from takeapart.model.channels import FIRST_RESOURCE, LOSS, TIME
from takeapart.solvers.line.search.kernels.figures import BLOCKED_BY, NONE
from takeapart.solvers.line.search.packing import Packed

# A matrix is judged by about so many of its rows.
SAMPLE_ROWS = 50


class Scales:
    def __init__(self, packed: Packed) -> None:
        figures, channels = packed.figures, packed.figures.channels
        self.parts, self.paced, self.horizon = packed.parts, figures.paced, figures.horizon
        delays = figures.detail[figures.first[0, BLOCKED_BY] : figures.first[-1, BLOCKED_BY]]
        sample = figures.matrices[:, :: packed.parts // SAMPLE_ROWS + 1]
        tables = [sample[[plane for plane in (each.plane, each.return_plane) if plane != NONE]] for each in channels]

        # [channel]: what a changeover adds, roughly.
        self.changes = np.array([np.abs(table).sum(dtype=float) / max(table.size, 1) for table in tables])
        self.changes += np.abs(channels["tool"]) + np.abs(channels["direction"])
        # [channel]: what a step adds, roughly.
        self.typical = np.abs(figures.own).sum(axis=0, dtype=float) / max(figures.size, 1) + self.changes / 2
        self.typical[LOSS] += np.abs(figures.steps["opening"]).mean()
        self.typical[TIME] += delays.sum(dtype=float) / (figures.size + 1) + figures.steps["margin"].mean()
        self.typical[self.typical == 0] = 1
        # [channel]: a first guess at what it is worth. A budget may well not bind.
        self.usual_prices = self.typical[LOSS] / self.typical
        self.usual_prices[FIRST_RESOURCE:] /= 4

        # The least by which two measures differ.
        times = np.concatenate([figures.own[:, TIME], delays, tables[TIME].ravel()])
        common = math.gcd(int(np.gcd.reduce(times, initial=0)), int(channels[TIME].tool), int(channels[TIME].direction))
        self.unit = 1 if figures.paced or figures.steps["margin"].any() else max(common, 1)
        # The time that one more unit of measure gives the line, and the measure that one more step takes.
        self.span = packed.cycle_time or packed.stations
        self.stride = max(float(self.typical[TIME]) / self.span, self.unit)
