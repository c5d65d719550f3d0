"""Where compiled code is kept."""

import ast
import os
import sys
from concurrent.futures import ThreadPoolExecutor

from takeapart.solvers.compiled.cache import kernel_sources
from tests.support.processes import posix_only, python, run
from tests.support.products import ROOT

FOLDER = "from takeapart.solvers.compiled.cache import cache_folder; print(cache_folder())"
COMPILE = """
from takeapart.solvers.compiled.archive import absorb, new_archive
absorb(new_archive(3), new_archive(3))
print(sum(absorb.stats.cache_hits.values()))
"""
LOAD = """
from takeapart.solvers.clock import Clock
from takeapart.solvers.compiled.archive import absorb, new_archive
from takeapart.solvers.compiled.loading import load_kernels
call = (absorb, (new_archive(3), new_archive(3)))
assert load_kernels([call], Clock(None))
print(sum(absorb.stats.cache_hits.values()))
"""
DAMAGE = """
from takeapart.solvers.compiled.cache import cache_folder
from takeapart.solvers.compiled.jit import kernel

def doubled(number):
    return 2 * number

def hits():
    compiled = kernel(doubled)
    assert compiled(21) == 42
    return sum(compiled.stats.cache_hits.values())

hits()
for pattern in ("*.nbi", "*.nbc"):
    for damage in (lambda old: b"", lambda old: old[: len(old) // 2], lambda old: old[:100] + bytes(99) + old[199:]):
        (path,) = cache_folder().rglob(pattern)
        path.write_bytes(damage(path.read_bytes()))
        print(hits(), hits())
"""


def homeless(here):
    """Nobody can make a folder inside a file, not even root."""
    (here / "file").touch()
    return dict.fromkeys(("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"), str(here / "file")) | {"TMPDIR": str(here)}


@posix_only
def test_without_a_home_it_is_a_private_temporary_folder(here):
    private = here / f"takeapart-{os.getuid()}"
    assert python(FOLDER, env=homeless(here)).stdout.startswith(str(private))
    assert private.stat().st_mode & 0o777 == 0o700


@posix_only
def test_with_nowhere_safe_to_write_the_kernels_still_run(here):
    (here / f"takeapart-{os.getuid()}").mkdir()
    (here / f"takeapart-{os.getuid()}").chmod(0o777)
    assert python(FOLDER + COMPILE, env=homeless(here)).stdout == "None\n0\n"


def test_of_two_first_runs_at_once_only_one_compiles(here):
    def compile_once(_):
        return python(LOAD, env={"NUMBA_CACHE_DIR": str(here)})

    with ThreadPoolExecutor() as pool:
        answers = sorted((done.stdout, done.stderr) for done in pool.map(compile_once, range(2)))
    assert answers == [("0\n", ""), ("1\n" if os.name == "posix" else answers[1][0], "")]


def test_a_damaged_entry_is_compiled_again(here):
    (here / "damage.py").write_text(DAMAGE)
    done = run("damage.py", command=[sys.executable], env={"NUMBA_CACHE_DIR": str(here)})
    assert (done.stdout.split(), done.stderr) == (["0", "1"] * 6, "")


def test_a_program_with_no_interpreter_to_start_compiles_by_itself(here):
    code = "import sys; sys.executable = None" + LOAD.replace("[call]", "[call, call]")
    assert python(code, env={"NUMBA_CACHE_DIR": str(here)}).stdout == "0\n"


def files_used_by_kernels(path):
    """The file itself if it holds compiled code, and the files of the names that this code imports."""
    tree = ast.parse(path.read_text("utf-8"))
    functions = [node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)]
    compiled = [each for each in functions if {"kernel", "inner"} & set(map(ast.unparse, each.decorator_list))]
    # A constant of the file may be made from one that it imports.
    users = [*compiled, *(node for node in tree.body if isinstance(node, ast.Assign))] if compiled else []
    used = {node.id for user in users for node in ast.walk(user) if isinstance(node, ast.Name)}
    yield from [path] if compiled else []
    for node in tree.body:
        ours = isinstance(node, ast.ImportFrom) and node.module.startswith("takeapart")
        if ours and used & {each.name for each in node.names}:
            yield ROOT / "src" / f"{node.module.replace('.', '/')}.py"


def test_the_key_covers_every_file_that_ends_up_in_a_kernel():
    used = {path: set(files_used_by_kernels(path)) for path in (ROOT / "src").rglob("*.py")}
    assert any(ROOT / "src/takeapart/model/channels.py" in files for files in used.values())
    assert [path for path, files in used.items() if not files <= set(kernel_sources(path))] == []
