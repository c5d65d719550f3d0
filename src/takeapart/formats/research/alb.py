"""Line balancing files in `<sections>`: those for assembly (.alb), and those for disassembly that extend them."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from takeapart.formats.reading import Reading, cycle_time_notice, no_precedence
from takeapart.formats.text import decode_unicode, number_on_line
from takeapart.model.errors import InputError, Message, Problem, Tip, listing, quote
from takeapart.model.numbers import LARGEST, plain
from takeapart.model.product import MOST_PARTS, Product, with_caveat

Lines = list[tuple[int, str]]
Parts = dict[str, dict[str, Any]]

_AND, _OR = "1", "2"
# These say nothing about the product, so they cannot hide its precedence.
_ABOUT_THE_LINE = ("<cycle time>", "<order strength>", "<number of stations>", "<optimal salbp-1 value>", "<rand seed>")


def parse_alb(content: bytes) -> Reading:
    """Each step takes the sections that it reads out of `sections`. What is left gets a notice."""
    sections = _sections(decode_unicode(content, lenient=True))
    for name in ("<number of tasks>", "<task times>", "<end>"):
        if name not in sections:
            raise InputError(f"there is no {name} section: the file is cut short, or not an .alb file.")
    del sections["<end>"]
    parts = _tasks(sections)
    _add_values(sections, parts)
    linked = _add_precedence(sections.pop("<precedence relations>", []), parts)
    obstructions = list(_obstructions(sections, parts))
    changeover = _setups(sections, parts)
    product = Product(parts=list(parts.values()), obstructions=obstructions, changeover=changeover)
    notices = list(_line_notices(sections))
    left = [name for name, lines in sections.items() if lines]
    if not linked and (unread := [name for name in left if name not in _ABOUT_THE_LINE]):
        product = with_caveat(product, no_precedence(unread))
    if left:
        notices.append(f"{listing(left, most=len(left))} {'are' if len(left) > 1 else 'is'} passed over.")
    return Reading(product, tuple(notices))


def _sections(text: str) -> dict[str, Lines]:
    sections: dict[str, Lines] = {}
    current: Lines = []
    for line, row in enumerate(map(str.strip, text.split("\n")), 1):
        if row.startswith("<"):
            current = sections.setdefault(" ".join(row.casefold().split()), [])
        elif row:
            current.append((line, row))
    return sections


def _tasks(sections: dict[str, Lines]) -> Parts:
    parts: Parts = {}
    for line, text in sections.pop("<task times>"):
        task, time = _words(line, text, "a task and its time, as in 1 14", 2)
        if task in parts:
            raise InputError(Problem(f"line {line}", f"task {quote(task)} is repeated."))
        parts[task] = {"id": task, "time": number_on_line(time, line), "after": [], "after_any": []}
    if [number_on_line(text, line) for line, text in sections.pop("<number of tasks>")] != [len(parts)]:
        raise InputError(Problem("<number of tasks>", f"it does not match the {len(parts)} tasks under <task times>."))
    if len(parts) > MOST_PARTS:
        raise InputError(f"there are {len(parts):,} parts, and the limit is {MOST_PARTS:,}.")
    return parts


def _add_values(sections: dict[str, Lines], parts: Parts) -> None:
    """Values make it a choice which tasks to do. Without them, all are to be done."""
    for part in parts.values():
        part["required"] = not sections.get("<recycling value>")
    for name, field in (("<recycling value>", "revenue"), ("<cost of performing task>", "cost"), ("<hazardous>", "")):
        for line, text in sections.pop(name, []):
            task, word = _words(line, text, "a task and a number, as in 1 14", 2)
            part, number = parts[_known(task, line, parts)], number_on_line(word, line)
            if field:
                part[field] = number
            elif number:
                part["required"] = True


def _add_precedence(lines: Lines, parts: Parts) -> bool:
    """A third number tells AND from OR. The OR predecessors of a task are one group."""
    for line, text in lines:
        earlier, later, *kind = _words(line, text, "two tasks, as in 1,2", 2, 3)
        part = parts[_known(later, line, parts)]
        if kind == [_OR]:
            part["after_any"] = part["after_any"] or [[]]
            part["after_any"][0].append(_known(earlier, line, parts))
        elif kind in ([], [_AND]):
            part["after"].append(_known(earlier, line, parts))
        else:
            raise InputError(Problem(f"line {line}", f"expected 1 for AND or 2 for OR, got {quote(kind[0])}."))
    return bool(lines)


def _obstructions(sections: dict[str, Lines], parts: Parts) -> Iterator[dict[str, Any]]:
    # In disassembly, the second task takes longer while the first is still to be done.
    for first, second, time in _timed_pairs(sections.pop("<sequence dependencies>", []), parts):
        yield {"part": second, "by": first, "time": time}
    # In assembly, the time is lost if the first is done before the second.
    for first, second, time in _timed_pairs(sections.pop("<sequence dependent time increments>", []), parts):
        yield {"part": first, "by": second, "time": time}


def _line_notices(sections: dict[str, Lines]) -> Iterator[str]:
    """A line is planned only when the user asks for one, so the file's own terms are just offered."""
    if cycle_time := _take_figure(sections, "<cycle time>"):
        yield cycle_time_notice(cycle_time)
    if stations := _take_figure(sections, "<number of stations>", whole=True):
        text = f"the file gives {stations} as the number of stations, which is not taken by itself."
        yield Message(text, Tip("To plan a line of that length", "stations", stations))


def _take_figure(sections: dict[str, Lines], name: str, *, whole: bool = False) -> str | None:
    """Takes out a section that holds one positive number. Any other stays, to be passed over."""
    if len(lines := sections.get(name, [])) != 1:
        return None
    try:
        number = Decimal(number_on_line(lines[0][1], lines[0][0]))
    except InputError:
        return None
    if not 0 < number < LARGEST or (whole and number % 1):
        return None
    del sections[name]
    return plain(number)


def _setups(sections: dict[str, Lines], parts: Parts) -> dict[str, Any]:
    """A pair that is not listed takes no time, so an empty backward section makes every return free."""
    forward, backward = sections.pop("<setup times forward>", []), sections.pop("<setup times backward>", None)
    changeover = {"time": _matrix(forward, parts)} if forward else {}
    if backward is not None and (backward or forward):
        changeover["return_time"] = _matrix(backward, parts)
    return changeover


def _matrix(lines: Lines, parts: Parts) -> list[list[int | Decimal]]:
    index = {task: number for number, task in enumerate(parts)}
    times: list[list[int | Decimal]] = [[0] * len(parts) for _ in parts]
    for first, second, time in _timed_pairs(lines, parts):
        times[index[first]][index[second]] = time
    return times


def _timed_pairs(lines: Lines, parts: Parts) -> Iterator[tuple[str, str, int | Decimal]]:
    for line, text in lines:
        first, second, word = _words(line, text, "two tasks and a time, as in 1,2:9", 3)
        if time := number_on_line(word, line):
            yield _known(first, line, parts), _known(second, line, parts), time


def _known(task: str, line: int, parts: Parts) -> str:
    if task not in parts:
        raise InputError(Problem(f"line {line}", f"no task {quote(task)} under <task times>."))
    return task


def _words(line: int, text: str, expected: str, *counts: int) -> list[str]:
    words = text.replace(",", " ").replace(":", " ").split()
    if len(words) not in counts:
        raise InputError(Problem(f"line {line}", f"expected {expected}, got {quote(text)}."))
    return words
