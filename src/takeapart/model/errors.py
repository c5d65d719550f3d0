"""The errors that takeapart raises, and the wording that they share."""

from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from typing import Any, NamedTuple, Self

Path = tuple[str | int, ...]


class Mend(NamedTuple):
    """Another way to read a file. A reader proposes it, and it is offered only once it has opened the whole file."""

    label: str  # what it tells the reader, as in "Stopwatch holds the times"
    changes: Mapping[str, Any]  # keywords of `read`, to be added to those that were given
    gives: str = ""  # as in "4 parts, 3 links, 85 s in all"


class Tip(NamedTuple):
    """An option that a reader cannot try, since its value is the user's or it is not one of reading."""

    label: str  # the start of a sentence, as in "If names look wrong"
    keyword: str
    value: str  # a figure, or a placeholder such as FILE


class Message(str):
    """The text of a problem or a notice, with what can be done about it. Each front end words that in its own way."""

    mends: tuple[Mend, ...]
    tips: tuple[Tip, ...]

    def __new__(cls, text: str, *advice: Mend | Tip) -> Self:
        message = super().__new__(cls, text)
        message.mends = tuple(each for each in advice if isinstance(each, Mend))
        message.tips = tuple(each for each in advice if isinstance(each, Tip))
        return message


def mends_of(text: str) -> tuple[Mend, ...]:
    return text.mends if isinstance(text, Message) else ()


def tips_of(text: str) -> tuple[Tip, ...]:
    return text.tips if isinstance(text, Message) else ()


class Problem(NamedTuple):
    """One thing wrong with the input.

    `place` is written for people. `path` locates the same spot in the product, as in `("parts", 3, "after")`,
    so that a reader can restate the place in the terms of its own format.
    """

    place: str
    message: str
    path: Path = ()

    @property
    def mends(self) -> tuple[Mend, ...]:
        """The likeliest first."""
        return mends_of(self.message)

    def __str__(self) -> str:
        return _encodable(f"{self.place}: {self.message}" if self.place else self.message)


def _encodable(text: str) -> str:
    """Half a surrogate pair, which JSON can spell, would make printing the message fail."""
    return text.encode(errors="backslashreplace").decode()


class TakeapartError(Exception):
    """The base of every error that takeapart raises on purpose."""


class InputError(TakeapartError, ValueError):
    """A file, a product or an option is wrong. `problems` holds the place and cause of each fault."""

    def __init__(self, *problems: Problem | str) -> None:
        super().__init__(*problems)
        self.problems = tuple(Problem("", each) if isinstance(each, str) else each for each in problems)
        self.advice: tuple[str, ...] = ()  # the mends, as whoever raises it has worded them

    def __str__(self) -> str:
        return "\n".join([*map(str, self.problems), *self.advice])


class PlanError(TakeapartError, ValueError):
    """A sequence is not a feasible plan, or there is no plan to pick. `problems` names each broken rule."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)


class InputWarning(UserWarning):
    """Something in a file was left out, or read in a way that its author should know about."""


def inside(place: str, error: InputError) -> InputError:
    """The same error, with `place` put before the place of every problem."""
    return type(error)(*(p._replace(place=f"{place}, {p.place}" if p.place else place) for p in error.problems))


def noted_in(place: str, notice: str) -> Message:
    """The same notice, with `place` put before it."""
    return Message(f"{place}: {notice}", *mends_of(notice), *tips_of(notice))


def quote(value: object, most: int = 60) -> str:
    """A user's text in double quotes, cut short so that a message stays readable."""
    text = _encodable(str(value)[: most + 1])
    return f'"{text[:most]}..."' if len(text) > most else f'"{text}"'


def suggest(word: str, known: Iterable[str]) -> str:
    """` Did you mean "x"?` for the known word nearest to `word`, or nothing if none is near."""
    # Comparing is quadratic in length, and nobody mistypes the tail of a long id and needs a hint.
    folded = {each[:60].casefold(): each for each in known}
    close = get_close_matches(word[:60].casefold(), folded, n=1)
    return f" Did you mean {quote(folded[close[0]])}?" if close else ""


def listing(words: Iterable[str], joint: str = "and", most: int = 8) -> str:
    """`a, b and c`, with the tail of a long list counted instead of named."""
    items = list(words)
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1} more"]
    return f"{', '.join(items[:-1])} {joint} {items[-1]}" if len(items) > 1 else "".join(items)
