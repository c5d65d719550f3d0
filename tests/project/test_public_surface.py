"""Released programs rely on every line of public-surface.txt. Lines may be added; none may change or go."""

import dataclasses
import inspect

from pydantic import BaseModel
from typer.main import get_command

import takeapart
import takeapart.pymoo
from takeapart.cli import app
from tests.support.products import FIXTURES


def parameters(name, function):
    for place, each in enumerate(p for p in inspect.signature(function).parameters.values() if p.name != "self"):
        where = f" at {place}" * (each.kind is each.POSITIONAL_OR_KEYWORD)
        yield f"{name}({each.replace(annotation=each.empty)}){where}"


def members(name, kind):
    if issubclass(kind, BaseModel):
        yield from (f"{name}.{key}" + " required" * field.is_required() for key, field in kind.model_fields.items())
    if dataclasses.is_dataclass(kind):
        yield from (f"{name}.{field.name}" for field in dataclasses.fields(kind) if field.name[0] != "_")
    for owner in (each for each in kind.__mro__ if each.__module__.startswith("takeapart")):
        for key, member in vars(owner).items():
            if not key.startswith(("_", "model_")):
                yield f"{name}.{key}"
                yield from parameters(f"{name}.{key}", member) if inspect.isfunction(member) else ()


def python_surface():
    for module in (takeapart, takeapart.pymoo):
        for key in module.__all__:
            name, item = f"{module.__name__}.{key}", getattr(module, key)
            yield name
            yield from members(name, item) if inspect.isclass(item) else parameters(name, item)
    yield from parameters("takeapart.pymoo.DisassemblyProblem", takeapart.pymoo.DisassemblyProblem)


def command_surface():
    for name, command in get_command(app).commands.items():
        for each in command.params:
            label = each.opts[0] if each.opts[0].startswith("-") else each.name.upper()
            yield f"takeapart {name} {label}" + " ..." * each.multiple + " required" * each.required


def test_the_public_names_and_flags_are_the_pinned_ones():
    pinned = (FIXTURES / "public-surface.txt").read_text().splitlines()
    assert sorted({*python_surface(), *command_surface()}) == pinned
