"""What a table's reader has to say, gathered so that all of it is said at once."""

from collections.abc import Callable, Iterable
from typing import TypeVar

from takeapart.formats.tables.sheet import Broken, Cell, CellError
from takeapart.model.errors import InputError, Mend, Message, Problem, Tip

Value = TypeVar("Value")


class Findings:
    def __init__(self, notices: Iterable[str] = ()) -> None:
        self.problems: list[Problem] = []
        self.notices = list(notices)

    def refuse(self, place: str, message: str, *advice: Mend | Tip) -> None:
        self.problems.append(Problem(place, Message(message, *advice)))

    def note(self, place: str, message: str, *advice: Mend | Tip) -> None:
        self.notices.append(Message(str(Problem(place, message)), *advice))

    def read(self, place: str, reader: Callable[[Cell], Value], cell: Cell) -> Value | None:
        """What `reader` makes of a cell; or None, with the problem recorded."""
        try:
            if isinstance(cell, Broken):
                raise CellError(cell.reason)
            return reader(cell)
        except CellError as error:
            self.refuse(place, str(error))
            return None

    def raise_problems(self) -> None:
        if self.problems:
            raise InputError(*self.problems)
