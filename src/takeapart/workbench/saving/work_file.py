"""The format of saved work. Every later release must open it."""

from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field, StrictStr

from takeapart.formats.files import read_bytes
from takeapart.formats.jsontext import parse_object
from takeapart.model.fields import Whole
from takeapart.model.options import Options
from takeapart.model.record import Record
from takeapart.workbench.question import LineQuestion
from takeapart.workbench.state import Event, Unit

FORMAT = 1
WORK_FILE = "work.json"

# The name of a file beside work.json. It is made of the content, so work.json never names a half-changed one.
Copy = Annotated[StrictStr, Field(pattern=r"^[0-9a-f]{16}\.copy$")]


class NewerFormatError(Exception):
    """A later release saved this. It is not damaged, and is left alone."""


class SavedFile(Record, init=False):
    name: str  # a whole path or an example; or, with a copy, the name of an upload
    copy_name: Copy | None = None


class SavedEntry(Record, init=False):
    event: Event
    name: str
    step: str
    logged: Whole = 0


class WorkFile(Record, init=False):
    """Beside it lie `times.csv`, the log of times, and `result.json`, the last answer."""

    format: Literal[1]
    source: SavedFile
    digest: str = ""  # of the content when it was last read
    is_result: bool = False
    some_parts: tuple[str, ...] = ()  # they tell a later version of the list from another list of the same name
    corrections: dict[str, Any] = Field(default_factory=dict)  # the fields of `ReadOptions`, but its files
    files: dict[str, SavedFile] = Field(default_factory=dict)  # and those
    measured: Copy | None = None
    question: Options = Field(default_factory=Options)
    line: LineQuestion = Field(default_factory=LineQuestion)
    rule: str = "profit"
    unit: Unit = Field(default_factory=Unit)
    log: tuple[SavedEntry, ...] = ()

    @property
    def is_blank(self) -> bool:
        """Whether the file was only opened."""
        about_file = {key: getattr(self, key) for key in ("format", "source", "digest", "is_result", "some_parts")}
        return self == WorkFile(**about_file)


def read_work_file(folder: Path) -> WorkFile:
    data = parse_object(read_bytes(folder / WORK_FILE))
    if type(version := data.get("format")) is int and version > FORMAT:
        raise NewerFormatError
    return WorkFile(**data)
