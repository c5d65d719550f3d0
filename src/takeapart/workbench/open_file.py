"""The file that is open, and what its reader made of it."""

import os
from dataclasses import dataclass, field, replace
from hashlib import sha256
from pathlib import Path, PurePath
from typing import Literal, Self
from uuid import uuid4

from takeapart.formats.files import MOST_BYTES, MOST_RESULT_BYTES, FileHeldError, read_bytes
from takeapart.formats.jsontext import parse_object
from takeapart.formats.preview import Preview, PreviewProblem, preview
from takeapart.formats.product_json import product_json
from takeapart.formats.reading import AS_IT_IS, FileInMemory, Reading, ReadOptions
from takeapart.formats.result_json import parse_result
from takeapart.formats.sources import locate
from takeapart.model.errors import InputError, Mend, mends_of
from takeapart.model.evaluation import evaluator
from takeapart.model.product import Product, caveat_of
from takeapart.model.result import Result
from takeapart.workbench.question import product_behind


@dataclass(frozen=True)
class Source:
    """A file on the disk or an example, by the `name` that a command takes; or an upload, with its `content`."""

    name: str
    content: bytes | None = None
    options: ReadOptions = AS_IT_IS
    measured: bytes | None = None  # the log of times, as it was when the user chose to plan with it

    @property
    def origin(self) -> Literal["upload", "example", "disk"]:
        if self.content is not None:
            return "upload"
        return "example" if self.name.startswith("example:") else "disk"

    @property
    def label(self) -> str:
        return PurePath(self.name).name

    @property
    def stem(self) -> str:
        """What the names of downloads begin with."""
        return PurePath(self.name.removeprefix("example:")).stem

    @property
    def full_name(self) -> str:
        """It finds the file from any folder."""
        return os.path.realpath(self.name) if self.origin == "disk" else self.name

    @property
    def followed(self) -> list[Path]:
        """The user's own files, which are read again when they are saved."""
        others = [each for each in self.options if isinstance(each, Path)]
        return [Path(self.name), *others] if self.origin == "disk" else others

    @property
    def all_options(self) -> ReadOptions:
        if self.measured is None:
            return self.options
        return self.options._replace(times=FileInMemory(f"{self.stem}-times.csv", self.measured))

    def is_same_file(self, other: "Source") -> bool:
        """A browser tells only the name of a file, and not its folder."""
        if "upload" in (self.origin, other.origin):
            return self.label == other.label
        return self.full_name == other.full_name


@dataclass(frozen=True)
class Opened:
    source: Source
    preview: Preview
    digest: str = ""  # of the content
    unreadable: bool = False  # so it is worth another try
    held: bool = False  # it is unreadable because Excel or OneDrive holds it
    needs_measured: bool = False  # the list has no times of its own to go back to
    result: Result | None = field(default=None, compare=False)  # of a result file
    key: str = field(default_factory=lambda: uuid4().hex, compare=False)  # tells a page whether it has seen this

    @property
    def product(self) -> Product | None:
        return self.preview.reading.product if self.preview.reading else None

    @property
    def untimed(self) -> tuple[str, ...]:
        return self.preview.reading.untimed if self.preview.reading else ()

    @property
    def has_times(self) -> bool:
        """For any step at all."""
        return self.product is not None and len(self.untimed) < len(evaluator(self.product).names)

    @property
    def notices(self) -> tuple[str, ...]:
        return self.preview.reading.notices if self.preview.reading else ()

    @property
    def mends(self) -> list[Mend]:
        """Those of the problems and of the notices, each once."""
        found = [mend for problem in self.preview.problems for mend in problem.mends]
        found += [mend for notice in self.notices for mend in mends_of(notice)]
        return [mend for place, mend in enumerate(found) if found.index(mend) == place]

    def continues(self, other: "Opened") -> bool:
        """Whether the work on the other goes on with this. A result that was written again answers another question."""
        is_new_result = self.result is not None and self.digest != other.digest
        return self.source.is_same_file(other.source) and not is_new_result and not self._is_namesake(other)

    def _is_namesake(self, other: "Opened") -> bool:
        """Many lists are called parts.csv, and an upload has no folder to tell it by. Most of its parts are others."""
        if "upload" not in (self.source.origin, other.source.origin) or self.digest == other.digest:
            return False
        if not self.product or not other.product:
            return False
        own, others = ({part.name or part.id for part in each.parts} for each in (self.product, other.product))
        return 2 * len(own & others) < min(len(own), len(others))

    def sharing(self, product: Product | None) -> Self:
        """With this very product if its own is equal, so that the answers for that one still hold."""
        reading = self.preview.reading
        if not reading or not product or (product, caveat_of(product)) != (reading.product, caveat_of(reading.product)):
            return self
        return replace(self, preview=self.preview._replace(reading=reading._replace(product=product)))


def read_source(source: Source) -> Opened:
    """Whatever is wrong with the file becomes a problem of its preview."""
    try:
        path = locate(source.name) if source.content is None else Path(source.name)
        most = MOST_RESULT_BYTES if path.suffix.lower() == ".json" else MOST_BYTES
        content = read_bytes(path, most) if source.content is None else source.content
    except InputError as error:
        return Opened(source, _refused(error), unreadable=True, held=isinstance(error, FileHeldError))
    opened = Opened(source, Preview(None), sha256(content).hexdigest())
    try:
        if path.suffix.lower() == ".json" and _is_result(content):
            return _as_result(opened, parse_result(content))
        return _as_product(opened, content, path.suffix)
    except InputError as error:
        return replace(opened, preview=_refused(error))
    except Exception as error:
        return replace(opened, preview=_refused(InputError(fault("Reading the file", error))))


def _is_result(content: bytes) -> bool:
    return b'"plans"' in content and "parts" not in parse_object(content)


def _as_result(opened: Opened, result: Result) -> Opened:
    if opened.source.all_options == AS_IT_IS:
        return replace(opened, preview=Preview(Reading(product_behind(result))), result=result)
    seen = preview(product_json(result.product).encode(), ".json", opened.source.all_options)
    return replace(opened, preview=seen, result=result)


def _as_product(opened: Opened, content: bytes, suffix: str) -> Opened:
    source = opened.source
    seen = preview(content, suffix, source.all_options)
    held = not seen.reading and any(_is_held(each) for each in source.options if isinstance(each, Path))
    needs_measured = source.measured is not None and not preview(content, suffix, source.options).reading
    return replace(opened, preview=seen, unreadable=held, held=held, needs_measured=needs_measured)


def _is_held(path: Path) -> bool:
    """The reader itself opens a file of links or of times, and that can be held too."""
    try:
        read_bytes(path)
    except InputError as error:
        return isinstance(error, FileHeldError)
    return False


def _refused(error: InputError) -> Preview:
    return Preview(None, tuple(PreviewProblem(str(problem)) for problem in error.problems))


def fault(doing: str, error: Exception) -> str:
    """What the page says of a failure that is not the user's, and that the server outlives."""
    if isinstance(error, MemoryError):
        return f"{doing} took more memory than there is."
    return f"{doing} failed through a fault in takeapart ({type(error).__name__}: {error})."
