import sys

import numba
import pytest

from tests.support.processes import run
from tests.support.products import ROOT


@pytest.mark.skipif(bool(numba.config.BOUNDSCHECK), reason="this is that run")
def test_the_kernels_pass_their_tests_with_bounds_checking_on():
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider"]
    solvers = ROOT / "tests" / "solvers"
    kernel_tests = [solvers / "compiled" / "test_archive.py", *solvers.rglob("test_kernels.py")]
    kernel_tests.append(f"{solvers}/line/test_against_enumeration.py::test_the_ceiling_and_the_proof_by_themselves")
    done = run(
        *kernel_tests, command=command, env={"NUMBA_BOUNDSCHECK": "1", "LINE_QUESTIONS": "40"}, cwd=ROOT, timeout=900
    )
    assert done.returncode == 0, done.stdout
