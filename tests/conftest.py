import sys
from typing import NamedTuple
from uuid import uuid4

import pytest

import takeapart
from takeapart.cli import main


class Answer(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture(autouse=True)
def data_folder(tmp_path_factory, monkeypatch):
    """Where a workbench keeps its work, also one in another process. It is never the user's own."""
    folder = tmp_path_factory.getbasetemp() / "data" / uuid4().hex
    monkeypatch.setenv("TAKEAPART_DATA_DIR", str(folder))
    return folder


@pytest.fixture
def here(tmp_path, monkeypatch):
    """An empty working folder."""
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def cli(here, capsys, monkeypatch):
    """Runs the command in this process."""

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["takeapart", *map(str, arguments)])
        with pytest.raises(SystemExit) as ending:
            main()
        return Answer(int(ending.value.code or 0), *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def drill():
    return takeapart.read("example:drill")


@pytest.fixture(scope="session")
def drill_result(drill):
    return takeapart.solve(drill)


def pytest_collection_modifyitems(items):
    """The run with bounds checking compiles kernels of its own, so it goes first, while the others compile theirs."""
    items.sort(key=lambda item: item.path.name != "test_bounds.py")
