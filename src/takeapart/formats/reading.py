"""What a reader can be told about a file, and what comes of reading it."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from takeapart.model.errors import InputError, Mend, Message, Tip, listing, quote
from takeapart.model.options import Options
from takeapart.model.product import Product


class FileInMemory(NamedTuple):
    name: str
    content: bytes


class ReadOptions(NamedTuple):
    """What a file does not say by itself. Each field has a flag, and a keyword of `read`, of the same name."""

    columns: tuple[tuple[str, str], ...] = ()  # a header, and the field that its column holds, or "ignore"
    sheet: str | None = None  # where the parts are
    links: Path | FileInMemory | None = None  # more precedence
    flat: bool = False  # levels and outline numbers are labels
    encoding: str | None = None
    times: Path | FileInMemory | None = None  # a log of observations; with one, the list needs no times of its own
    time_unit: str | None = None  # of a product that names none

    def mended(self, mend: Mend) -> "ReadOptions":
        columns = dict(self.columns) | dict(mend.changes.get("columns", {}))
        changes: dict[str, Any] = {**mend.changes, "columns": tuple(columns.items())}
        return self._replace(**changes)

    def given(self) -> dict[str, Any]:
        """Those that are set, as keywords of `read`. A file is given by its name."""
        values = self._asdict() | {"columns": dict(self.columns)}
        for key, value in values.items():
            if isinstance(value, Path | FileInMemory):
                values[key] = name_of(value)
        return {key: value for key, value in values.items() if value not in (None, False, {})}

    def paths(self) -> list[Path]:
        """The files on the disk that they name. These are inputs too, and are never written over."""
        return [file for file in (self.links, self.times) if isinstance(file, Path)]

    def flags(self) -> list[str]:
        """The words of a command line that say the same."""
        return flags_for(self.given())


AS_IT_IS = ReadOptions()


def name_of(file: Path | FileInMemory) -> str:
    return file.name if isinstance(file, FileInMemory) else str(file)


def flags_for(keywords: Mapping[str, Any]) -> list[str]:
    """Keywords, such as the changes of a mend, as the words of a command line."""
    words = []
    for key, value in keywords.items():
        if key == "columns":
            words += [word for header, field in value.items() for word in ("--column", f"{header}={field}")]
        else:
            words += [f"--{key.replace('_', '-')}", *([] if value is True else [str(value)])]
    return words


class Reading(NamedTuple):
    product: Product
    notices: tuple[str, ...] = ()  # what was left out or assumed; see `mends_of` and `tips_of`
    columns: tuple[tuple[str, str], ...] = ()  # of a table: each header, and how it was understood
    untimed: tuple[str, ...] = ()  # the steps that have no time yet; the product holds 0 for them

    def timed_product(self) -> Product:
        """For a product that is handed on without this reading, where a 0 would pass for a time."""
        if self.untimed:
            steps = listing(map(quote, self.untimed))
            raise InputError(f"neither the list nor the log has a time for {steps}. Give one in either.")
        return self.product

    def without_untimed(self, options: Options) -> Options:
        """The same question, with the steps that have no time left out as stuck ones are."""
        settled = {*options.stuck, *options.missing, *options.done}
        stuck = [step for step in self.untimed if settled.isdisjoint((step, step.rpartition("/")[0]))]
        return options.replace(stuck=[*options.stuck, *stuck]) if stuck else options


def cycle_time_notice(figure: str) -> Message:
    """For a cycle time that a file states. `figure` is a plain number, in the product's unit of time."""
    text = f"the file gives a cycle time of {figure}, which is not taken by itself."
    return Message(text, Tip("To plan a line at that pace", "cycle_time", figure))


def no_precedence(unread: list[str]) -> str:
    """The caveat for a product that has no precedence, from a file of which these things were not read."""
    verb = "were" if len(unread) > 1 else "was"
    return f"No precedence was read, so the parts may come out in any order; {listing(unread, most=4)} {verb} not used."
