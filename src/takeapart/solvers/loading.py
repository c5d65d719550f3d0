"""Getting kernels ready before the clock runs, in a way that a stop can cut short."""

from collections.abc import Callable, Iterable
from concurrent.futures import Future, wait
from threading import Event, Thread

from takeapart.kernels.jit import load
from takeapart.solvers.watch import REPORT_EVERY, Watch

Call = tuple[Callable[..., object], tuple[object, ...]]


def load_kernels(calls: Iterable[Call], watch: Watch) -> bool:
    """Loads or compiles each kernel for its arguments. False if the run was stopped first."""
    compiling = Event()
    loaded: Future[None] = Future()

    def work() -> None:
        try:
            for function, arguments in calls:
                load(function, arguments, compiling.set)
        except BaseException as error:
            loaded.set_exception(error)
        else:
            loaded.set_result(None)

    # The compiler cannot be interrupted, so it gets a thread that can be left behind.
    with watch.paused():
        Thread(target=work, daemon=True).start()
        while not wait([loaded], REPORT_EVERY).done:
            if compiling.is_set():
                watch.report("compiling")
            if watch.interrupted():
                return False
    loaded.result()
    return True
