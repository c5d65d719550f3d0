"""All changeovers of a job as tables, for the methods that look them up by the million."""

import numpy as np
from numpy.typing import NDArray

from takeapart.model.channels import TIME
from takeapart.model.matrix import Matrix
from takeapart.solvers.line.scope import Scope

Ints = NDArray[np.int64]

# With more steps, the tables can take gigabytes.
MOST_STEPS = 1000


def changeover_tables(scope: Scope, steps: list[int], channels: list[int]) -> tuple[list[int], Ints, Ints]:
    """The kind of each step; and between kinds, the changeovers in each channel and the times of return."""
    rules = scope.rules
    figures = [rules.channels[channel] for channel in scope.changeovers]
    by_part = any(channel.matrix for channel in figures) or (TIME in scope.changeovers and rules.return_times)
    by_tool, by_direction = any(each.tool_change for each in figures), any(each.direction_change for each in figures)
    keys = [
        (rules.part_of[step] if by_part else 0, rules.tools[step] * by_tool, rules.directions[step] * by_direction)
        for step in steps
    ]
    kinds = {key: kind for kind, key in enumerate(dict.fromkeys(keys))}
    parts, tools, directions = np.array(list(kinds)).T
    changeovers = np.zeros((len(kinds), len(kinds), len(channels)), np.int64)
    returns = np.zeros((len(kinds), len(kinds)), np.int64)
    for number, channel in enumerate(channels):
        if channel in scope.changeovers:
            _, matrix, tool_change, direction_change = rules.channels[channel]
            changes = tool_change * (tools[:, None] != tools) + direction_change * (directions[:, None] != directions)
            changeovers[:, :, number] = changes
            if matrix is not None:
                changeovers[:, :, number] += _between(matrix, parts) * (parts[:, None] != parts)
            if channel == TIME:
                returns[:] = changeovers[:, :, number]
                if rules.return_times is not None:
                    returns[:] = changes + _between(rules.return_times, parts)
    return [kinds[key] for key in keys], changeovers, returns


def _between(matrix: Matrix, parts: Ints) -> Ints:
    return np.array([matrix.rows[part] for part in parts], np.int64)[:, parts]
