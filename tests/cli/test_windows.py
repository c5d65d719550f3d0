"""What only Windows or an Intel Mac would show, with stand-ins for them; and Ctrl-C before the command has started."""

import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from takeapart import read_result
from takeapart.solvers import solve
from tests.support.held import hold
from tests.support.processes import python
from tests.support.products import ROOT

# Ctrl-C comes while a module is imported, which turns it into another error, as NumPy's and pydantic's do.
CTRL_C_AT_IMPORT = """
import runpy, signal, sys

class Interrupter:
    def find_spec(self, name, *_):
        if name == "{module}":
            try:
                signal.raise_signal(signal.SIGINT)
            except KeyboardInterrupt:
                raise ImportError("the installation is broken")

signal.signal(signal.SIGINT, signal.default_int_handler)
sys.meta_path.insert(0, Interrupter())
runpy.run_module("takeapart", run_name="__main__")
"""
# Every process that a script waits for meets Ctrl-C, and then ends with the code 7.
SCRIPT = f"""
import pathlib, platform, signal, subprocess, sys, venv
sys.path.insert(0, {str(ROOT / "scripts")!r})
import environment

signal.signal(signal.SIGINT, signal.default_int_handler)
subprocess.call = lambda *_, **__: signal.raise_signal(signal.SIGINT) or 7
venv.create = lambda *_, **__: print("made")
"""


def test_an_out_that_is_open_in_excel_is_refused_before_solving(cli, monkeypatch):
    Path("plan.xlsx").write_text("old")
    hold(monkeypatch, "plan.xlsx")
    monkeypatch.setattr(solve, "solve_with", lambda *_, **__: pytest.fail("it was solved"))
    code, out, err = cli("solve", "example:drill", "--out", "plan.xlsx")
    assert (code, out) == (2, "")
    assert err.startswith("error: plan.xlsx: cannot be written: another program, such as Excel")


def test_an_out_that_is_opened_during_the_run_loses_no_result(cli, monkeypatch, drill_result):
    def solve_while_excel_opens_it(*_, **__):
        hold(monkeypatch, "plan.json")
        return drill_result

    Path("plan.json").write_text("old")
    monkeypatch.setattr(solve, "solve_with", solve_while_excel_opens_it)
    code, _, err = cli("solve", "example:drill", "--out", "plan.json", "--out", "plan.csv")
    assert (code, Path("plan.json").read_text(), Path("plan.csv").exists()) == (2, "old", True)
    assert err.endswith("so it is unchanged. The result is in plan-2.json.\n")
    assert read_result("plan-2.json").plans == drill_result.plans


@pytest.mark.parametrize("module", ["typer", "pydantic"])
def test_ctrl_c_during_an_import_ends_in_silence(module):
    done = python(CTRL_C_AT_IMPORT.format(module=module), "solve", "example:drill")
    assert (done.returncode, done.stderr) == (130, "")


def test_ctrl_c_during_the_installation_ends_in_silence_and_the_next_run_mends_it(here):
    for name in ("bin/python", "Scripts/python.exe"):
        Path(name).parent.mkdir()
        Path(name).touch()
    done = python(SCRIPT + "environment.prepare(folder=pathlib.Path.cwd())")
    assert (done.returncode, done.stdout, "Traceback" in done.stderr) == (130, "made\n", False)


def test_on_windows_the_script_waits_for_the_command_that_ctrl_c_ends():
    done = python(SCRIPT + "sys.platform = 'win32'; environment.become('takeapart')")
    assert (done.returncode, done.stderr) == (7, "")


def test_an_intel_mac_is_told_which_python_it_needs():
    mac = "sys.platform, sys.version_info, platform.machine = 'darwin', (3, 14), lambda: 'x86_64'"
    assert "Python 3.11 to 3.13" in python(f"{SCRIPT}{mac}; environment.prepare()").stderr


@pytest.mark.parametrize(
    ("system", "machine", "package", "version", "allowed"),
    [
        ("darwin", "x86_64", "numba", "0.62.1", True),
        ("darwin", "x86_64", "numba", "0.63.0", False),
        ("darwin", "arm64", "numba", "0.63.0", True),
        ("linux", "x86_64", "numba", "0.63.0", True),
        ("win32", "AMD64", "numpy", "1.26.4", False),
    ],
)
def test_the_versions_that_each_platform_may_get(system, machine, package, version, allowed):
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]
    platform = {"sys_platform": system, "platform_machine": machine}
    needs = [need for need in map(Requirement, declared) if not need.marker or need.marker.evaluate(platform)]
    assert all(version in need.specifier for need in needs if need.name == package) == allowed
