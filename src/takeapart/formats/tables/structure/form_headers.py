"""Headers that give a time or its spread in some form: a deviation, three points, or numbered observations."""

import re
from collections import defaultdict
from functools import cache, lru_cache

from takeapart.formats.tables.cells.time_units import time_unit_of
from takeapart.formats.tables.structure.headers import POINTS, SPREADS, Meaning, split_unit
from takeapart.formats.tables.vocabulary import languages, plain, ranked, words

# The ranks of these words are explained in the vocabulary.
SURE, DOUBTFUL = 0, 1

_LONGEST = 60
# A header of so few letters, such as a or to, is a point only if the others are as short.
_LETTERS = 2
# A trial's number, perhaps as 1st, 2nd or 3º.
_NUMBER = re.compile(r"#?(?:no|nr)?[0-9]{1,3}(?:st|nd|rd|th)?")
_SQUARED = re.compile(r"\^?[2²]$")


@cache
def _known() -> dict[str, Meaning]:
    known: dict[str, Meaning] = {}
    for language in languages().values():
        for field in (*SPREADS, *POINTS, "observation", "fixed_station"):
            for rank, word in ranked(language, field):
                known.setdefault(plain(word), Meaning(field, rank))
    return known


@cache
def _time_words() -> frozenset[str]:
    """Most likely and Cycle time are headers of the time too, but here they are what is looked for."""
    return frozenset(word for word in words("time") if "likely" not in word and "cycle" not in word)


@cache
def _fillers() -> frozenset[str]:
    return words("fillers") | _time_words()


@lru_cache(maxsize=4096)
def _word_in(text: str) -> Meaning | None:
    """The known word that a plain text is, once words such as time and estimate are taken off its ends."""
    cores = [core for core in _cores(text) if core in _known()]
    # Nearly any word comes down to one letter. That counts only as in t_o, or Time a.
    cores = [core for core in cores if len(core) > 1 or text.replace(core, "", 1) in {"", "t"} | _time_words()]
    return _known()[max(sorted(cores), key=len)] if cores else None


def _cores(text: str) -> set[str]:
    cores, fresh = {text}, [text]
    for core in fresh:
        for length in range(1, len(core)):
            for end, rest in ((core[:length], core[length:]), (core[-length:], core[:-length])):
                if end in _fillers() and rest not in cores:
                    cores.add(rest)
                    fresh.append(rest)
    return cores


def names_the_time(header: str) -> bool:
    """Whether a word for time is anywhere in it, as in a compound."""
    return any(word in plain(header) for word in words("time") if len(word) > 3 or not word.isascii())


def form_of(header: str) -> Meaning | None:
    """What a header would hold if its neighbours agree. A unit of anything but time shows a look-alike."""
    name, bracket = split_unit(header[:_LONGEST].replace("%", "(%)") if "(" not in header else header[:_LONGEST])
    found, inner = _word_in(plain(name)), _word_in(plain(bracket or ""))
    if found is None and plain(name) in _fillers():
        return inner
    if found is None and bracket is None:
        rest, _, last = header[:_LONGEST].replace("_", " ").rpartition(" ")
        found, bracket = _word_in(plain(rest)), last
        return found._replace(unit=last) if found and time_unit_of(last) else None
    if found is None or bracket is None or (inner and inner.field == found.field and not time_unit_of(bracket)):
        return found
    if found.field == "coefficient_of_variation":
        return found._replace(unit="%") if bracket == "%" else None
    unit = _SQUARED.sub("", bracket) if found.field == "variance" else bracket
    return found._replace(unit=unit) if time_unit_of(unit) and unit != "g" else None


def three_points(headers: dict[int, str]) -> dict[int, Meaning]:
    """One column for each point; or, beside a time, for the two ends, if their words are sure ones."""
    # Time (min) has a unit and no point, unless it stands beside Time (max).
    has_max = any(header.lower().endswith("(max)") for header in headers.values())
    forms = {
        n: form_of(each) for n, each in headers.items() if has_max or split_unit(each)[1] != "min" or _is_point(each)
    }
    points = {number: form for number, form in forms.items() if form and form.field in POINTS}
    fields = {form.field for form in points.values()}
    short = {len(plain(headers[number])) <= _LETTERS for number in points}
    if len(fields) < len(points) or len(short) > 1:
        return {}
    # Among other single letters, a, m and b are more likely the labels of a matrix.
    letters = {number for number, header in headers.items() if re.fullmatch("[A-Za-z]", header) and header not in "ijt"}
    if letters & points.keys() and letters - points.keys():
        return {}
    ends = fields == {"optimistic", "pessimistic"} and all(each.rank == SURE for each in points.values())
    return points if len(points) == len(POINTS) or ends else {}


def _is_point(header: str) -> bool:
    """By its name alone, whatever stands in brackets."""
    return _word_in(plain(split_unit(header[:_LONGEST])[0])) is not None


def observations(headers: dict[int, str]) -> dict[int, Meaning]:
    """The most columns whose headers differ only in a number, as Cycle 1 and Cycle 2 do."""
    series: dict[str, dict[int, Meaning]] = defaultdict(dict)
    for number, header in headers.items():
        name, unit = split_unit(header[:_LONGEST])
        stem, numbers = _NUMBER.subn("", plain(name))
        observed = stem in _time_words() or (_word_in(stem) or Meaning("")).field == "observation"
        if numbers == 1 and observed and (unit is None or time_unit_of(unit)):
            series[stem][number] = Meaning("observation", unit=unit)
    # T10 and T20 are drivers.
    if "t" in series and not any(plain(split_unit(headers[number])[0]) in ("t1", "t01") for number in series["t"]):
        del series["t"]
    return max((each for each in series.values() if len(each) > 1), key=len, default={})
