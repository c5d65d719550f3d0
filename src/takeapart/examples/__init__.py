"""The products that ship with the package."""

from pathlib import Path

from takeapart.model.errors import InputError, listing, quote, suggest


def example_paths() -> dict[str, Path]:
    files = sorted(Path(__file__).parent.iterdir())
    return {path.stem: path for path in files if path.suffix in (".json", ".csv", ".xlsx")}


def example_path(name: str) -> Path:
    paths = example_paths()
    if name not in paths:
        raise InputError(f"no example {quote(name)}.{suggest(name, paths) or f' There are {listing(paths)}.'}")
    return paths[name]
