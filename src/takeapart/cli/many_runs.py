"""What `batch` and `study` share: a runner with a progress bar, and the products in a folder."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from takeapart.cli.running import progress_bar
from takeapart.cli.streams import tell
from takeapart.extras import require_extra
from takeapart.formats.sources import PRODUCT_SUFFIXES
from takeapart.model.errors import InputError, Problem
from takeapart.runner.runner import Runner
from takeapart.solvers.methods import check_method


def products_in(folder: Path, inputs: Iterable[Path]) -> list[Path]:
    """Hidden files, the lock files of office programs and the other `inputs`, such as links, are no products."""
    files = [path for path in sorted(folder.iterdir()) if path.is_file() and not path.name.startswith((".", "~$"))]
    others = {path.resolve() for path in inputs}
    files = [path for path in files if path.resolve() not in others]
    if paths := [path for path in files if path.suffix.lower() in PRODUCT_SUFFIXES]:
        return paths
    raise InputError(Problem(str(folder), "there is no product file in this folder."))


def check_extras(methods: Iterable[str], scheduler: str | None) -> None:
    if scheduler:
        require_extra("cluster", "--scheduler")
    for method in methods:
        check_method(method)


@contextmanager
def shown_runner(runner: Runner, stop: Callable[[], bool]) -> Iterator[Runner]:
    with progress_bar() as show:
        yield replace(
            runner, progress=lambda done, total: show(f"{done} of {total} runs", done / total), notify=tell, stop=stop
        )
