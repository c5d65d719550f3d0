"""Why a question was refused, in the words of the page, which has fields and buttons in place of keywords."""

from takeapart.model.errors import InputError, Problem, TakeapartError

_FIELDS = {
    "within": "Time allowed",
    "cycle_time": "Cycle time",
    "stations": "Stations",
    "confidence": "Confidence",
    "budget": "Budget",
    "at": "Fixed steps",
    "require": "Marked parts",
    "stuck": "Marked parts",
    "missing": "Marked parts",
    "done": "What was done at the bench does not fit the list as it is now",
}
_AT_THE_BENCH = "At the bench, start on the next unit, or undo those steps."


def in_page_words(error: TakeapartError) -> tuple[str, ...]:
    if not isinstance(error, InputError):
        return tuple(str(error).splitlines())
    lines = [str(Problem(_FIELDS.get(place, place), message)) for place, message, _ in error.problems]
    if any(problem.place == "done" for problem in error.problems):
        lines.append(_AT_THE_BENCH)
    return tuple(lines)
