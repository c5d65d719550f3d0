"""Logs of observed times: one row for each time that a step was timed. They reach the model as a time and a spread.

`columns` finds the header, `durations` reads a cell, `log` gives the observations, `measuring` their statistics, and
`applying` puts those into a product. `bench` is the form in which the workbench writes a log.
"""

from takeapart.formats.observations.applying import with_times
from takeapart.formats.observations.bench import BENCH_HEADER, bench_line, whole_lines
from takeapart.formats.observations.measuring import Measured, Measurements, measure

__all__ = ["BENCH_HEADER", "Measured", "Measurements", "bench_line", "measure", "whole_lines", "with_times"]
