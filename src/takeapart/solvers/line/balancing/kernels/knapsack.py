"""The heaviest load that fits a station, whatever the precedence."""

from takeapart.solvers.compiled.jit import Flags, Ints, kernel


@kernel
def heaviest_load(times: Ints, weights: Ints, best: Ints, improved: Flags, taken: Flags) -> int:
    """Gives its weight, and marks its steps in `taken`. Times are positive. `best` has an entry for each time from 0
    to the cycle time, and `improved` a row like it for each step."""
    cycle = len(best) - 1
    for room in range(cycle + 1):
        best[room] = 0
    for step in range(len(times)):
        time, weight = times[step], weights[step]
        if weight > 0:
            for room in range(cycle, time - 1, -1):
                heavier = best[room - time] + weight
                improved[step, room] = heavier > best[room]
                best[room] = max(best[room], heavier)
    room = cycle
    for step in range(len(times) - 1, -1, -1):
        taken[step] = weights[step] > 0 and times[step] <= room and improved[step, room] > 0
        room -= times[step] * taken[step]
    return best[cycle]
