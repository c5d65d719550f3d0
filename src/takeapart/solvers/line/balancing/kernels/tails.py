"""Johnson's bound on the end of the line that a step and its followers take up."""

from takeapart.solvers.compiled.jit import Ints, kernel
from takeapart.solvers.line.balancing.kernels.candidates import has


@kernel
def find_tails(
    times: Ints, cycle: int, followers: Ints, order: Ints, behind: Ints, ranked: Ints, start: int, stop: int
) -> None:
    """Lay the stations end to end, and push each load to the back of its station. `behind[step]` becomes a bound on
    the time between the step's end and the line's. `order` has each step after its followers, and this does those
    from `start` to `stop`. `ranked` holds the steps done so far, by falling `behind`.

    The followers that each have at least some time behind them lie one after another before that time. And a step
    that would then lie across two stations must end with the earlier one.
    """
    for done in range(start, stop):
        step, work, least = order[done], 0, 0
        for place in range(done):
            other = ranked[place]
            if has(followers[step], other):
                work += times[other]
                least = max(least, work + behind[other])
        if least % cycle + times[step] > cycle:
            least += cycle - least % cycle
        behind[step], place = least, done
        while place and behind[ranked[place - 1]] < least:
            ranked[place] = ranked[place - 1]
            place -= 1
        ranked[place] = step
