import ast
from graphlib import TopologicalSorter

from tests.support.products import ROOT

SOURCE = ROOT / "src"
MODULES = {
    ".".join(path.relative_to(SOURCE).with_suffix("").parts).removesuffix(".__init__"): path
    for path in SOURCE.rglob("*.py")
    if path != SOURCE / "takeapart/__init__.py"
}
LAYERS = [
    *("shell", "model", "extras", "generator", "examples", "formats", "solvers", "simulation", "report", "library"),
    *("runner", "study", "batch", "pymoo", "workbench", "cli", "__main__"),
]


def imports():
    """(module, what it imports) for every import below the top of the package, late or only for types too."""
    for module, path in MODULES.items():
        tree = ast.parse(path.read_text(encoding="utf-8"))
        for node in ast.walk(tree):
            if isinstance(node, ast.Import):
                yield from ((module, each.name) for each in node.names)
            elif isinstance(node, ast.ImportFrom):
                for name in (f"{node.module}.{each.name}" for each in node.names):
                    yield module, name if name in MODULES else node.module


def test_imports_run_one_way():
    own = {pair for pair in imports() if pair[1].startswith("takeapart.")}
    assert [pair for pair in own if LAYERS.index(pair[0].split(".")[1]) < LAYERS.index(pair[1].split(".")[1])] == []
    graph = {module: {other for user, other in own if user == module} for module, _ in own}
    assert set(TopologicalSorter(graph).static_order()) >= graph.keys()  # a loop raises


def test_the_model_knows_no_arrays_and_no_files():
    used = {other.split(".")[0] for module, other in imports() if module.startswith("takeapart.model")}
    assert "pydantic" in used
    assert not used & {"numba", "numpy", "os", "io", "pathlib"}
