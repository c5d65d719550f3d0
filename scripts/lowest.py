"""Runs a short test at the lowest version of each dependency that pyproject.toml allows, in an environment of its own.

Arguments go to pytest, in place of that test.
"""

import re
import subprocess
import sys
import tomllib

from environment import ROOT, prepare

FOLDER = ROOT / ".venv-lowest"
EXTRAS = ("cpsat", "study", "cluster")
TEST_TOOLS = ("hypothesis", "jsonschema", "pandas", "playwright", "pytest", "xlwt")
# Between them, these use every dependency.
SHORT_TEST = (
    "tests/cli/test_commands.py",
    "tests/formats",
    "tests/report/test_views.py",
    "tests/runner/test_cluster.py",
    "tests/simulation/test_simulate.py",
    "tests/solvers/compiled/test_cache.py",
    "tests/solvers/line/test_lines.py",
    "tests/solvers/test_interrupts.py",
    "tests/solvers/test_solving.py::test_every_method_solves_the_drill_in_silence",
    "tests/study",
    "tests/workbench/test_server.py",
)


def pins() -> list[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    declared = project["dependencies"] + [each for name in EXTRAS for each in project["optional-dependencies"][name]]
    # A line with a marker only adds a ceiling for one platform.
    declared = [each for each in declared if ";" not in each]
    if unbounded := [each for each in declared if not re.fullmatch(r"[\w.\[\]-]+>=[\d.]+", each)]:
        sys.exit(f"Expected NAME>=VERSION in pyproject.toml, got {', '.join(unbounded)}.")
    return [each.replace(">=", "==") for each in declared]


python = prepare(f"[{','.join(EXTRAS)}]", FOLDER, [*pins(), *TEST_TOOLS])
sys.exit(subprocess.call([python, "-m", "pytest", "--quiet", *(sys.argv[1:] or SHORT_TEST)], cwd=ROOT))
