"""What one header means."""

import re
import unicodedata
from difflib import SequenceMatcher
from functools import lru_cache
from typing import NamedTuple

from takeapart.formats.tables.cells.currencies import is_currency
from takeapart.formats.tables.cells.time_units import time_unit_of
from takeapart.formats.tables.sheet import folded, speaks_of_total, unquoted
from takeapart.formats.tables.vocabulary import is_word, languages, plain, ranked
from takeapart.model.errors import quote

MONEY = ("revenue", "cost", "residual", "whole", "shell_value")
WITH_OPTIONS = ("revenue", "whole", "shell_value")
PRECEDENCE = ("after", "after_any", "before")
# What may give a spread, the best first; and the three points a, m and b.
SPREADS = ("spread", "variance", "coefficient_of_variation")
POINTS = ("optimistic", "most_likely", "pessimistic")
TIMES = ("time", "spread", "variance", *POINTS, "observation")  # their unit is one of time
_FIELDS = ("id", "name", "quantity", "time", *MONEY, *PRECEDENCE, "slowed_by", "required", "tool", "direction")
_FIELDS_OF_STRUCTURE = ("inside", "level", "outline", "way")

# Ranks. What the user has told goes before all; those of `id` are explained in the vocabulary.
TOLD, ID, CATALOGUE_NUMBER, THING, RUNNING_NUMBER = -1, 0, 1, 2, 3
# A time that is qualified, as in "Mean time", gives way to a plain one; and one that is only a unit, to both.
_QUALIFIED, _ONLY_A_UNIT = 2, 4

_EACH = re.compile(r"^unit |[ ,]*(\beach\b|(\bper |/ ?)(unit|piece|part|item|pc|件|个)\b)", re.IGNORECASE)
_BRACKETED = re.compile(r"(.+?) ?[(\[【]([^()\[\]]*)[)\]】]")
_TRAILING = re.compile(r"(.+?)(?: in | en | em |[ _/,]+)([^ _/,]+)")
_CAMEL = re.compile(r"(?<=[a-z]{2})(?=[A-Z#])")
_OPTION = re.compile(
    r"(re-?(us|cycl|man|furb|pair|s[ae]l)|scrap|dispos|landfill|spare|material)\w*|再利用|再制造|回收|报废",
    re.IGNORECASE,
)
_LONGEST = 400
# A hint is for a slip of the fingers. Any less alike, and "successors" would be mended to "predecessors".
_ALIKE = 0.85


class Meaning(NamedTuple):
    field: str
    rank: int = 0
    key: str | None = None  # the end-of-life option, or the resource
    unit: str | None = None


def _known() -> dict[str, Meaning]:
    known: dict[str, Meaning] = {}
    for language in languages().values():
        for field in (*_FIELDS, *_FIELDS_OF_STRUCTURE, "note"):
            for rank, header in ranked(language, field):
                known.setdefault(plain(header), Meaning(field, rank))
    return known


_KNOWN = _known()


def header_hint(text: str) -> str:
    """` Did you mean "x"?` where the text is a misspelt header."""
    word = plain(text[:60])
    for field in (*_FIELDS, *_FIELDS_OF_STRUCTURE, "note"):
        for _, header in ranked(languages()["english"], field):
            known = plain(header)
            if word != known and word[:1] == known[:1] and abs(len(word) - len(known)) < 3:
                swapped = len(word) > 3 and sorted(word) == sorted(known)
                if swapped or (len(known) > 3 and SequenceMatcher(None, word, known).ratio() >= _ALIKE):
                    return f" Did you mean {quote(header)}?"
    return ""


@lru_cache(maxsize=4096)
def meaning_of(header: str) -> Meaning | None:
    if len(header) > _LONGEST:
        return None
    prefix, *rest = re.split("[:：]", header, maxsplit=1)
    if rest and (text := rest[0].strip()):
        key, unit = split_unit(text)
        if is_word(prefix, "uses"):
            return Meaning("uses", 0, key, unit)
        if plain(prefix) == "product":
            return Meaning("product", 0, key, unit) if plain(key) in ("name", "note", "timeunit", "currency") else None
        if (base := _unkeyed(prefix)) and base.field in WITH_OPTIONS:
            return Meaning(base.field, 0, key, unit or base.unit)
    return _unkeyed(header) or _in_two_languages(header)


def numbered_link(header: str) -> Meaning | None:
    """Predecessor 1, Predecessor 2 and so on."""
    found = meaning_of(header.rstrip("0123456789."))
    return found if found and found.field in PRECEDENCE else None


def header_words(text: str) -> list[str]:
    return re.findall(r"[^\W\d_]+|\d+", _CAMEL.sub(" ", text[:_LONGEST]))


def split_unit(text: str) -> tuple[str, str | None]:
    """`energy (kWh)` as a name and a unit. Double quotes keep a name whole."""
    if unquoted(text) == text and (match := _BRACKETED.fullmatch(text.replace("（", "(").replace("）", ")"))):
        return unquoted(match[1].strip()), match[2].strip() or None
    return unquoted(text), None


def _unkeyed(header: str) -> Meaning | None:
    text = _EACH.sub("", " ".join(unicodedata.normalize("NFKC", header).split())).strip(" *:")
    if found := _bare(text):
        return found
    if (match := _BRACKETED.fullmatch(text)) and (found := _bare(match[1])):
        return _with_bracket(found, match[2].strip().removeprefix("in ").rstrip("."))
    if (match := _TRAILING.fullmatch(_CAMEL.sub(" ", text.rstrip(".")))) and (found := _bare(match[1])):
        fits = is_currency(match[2]) if found.field in MONEY else found.field == "time" and time_unit_of(match[2])
        return found._replace(unit=match[2]) if fits else None
    return None


def _with_bracket(found: Meaning, unit: str) -> Meaning | None:
    if found.field == "after" and folded(unit) in ("or", "any"):
        return Meaning("after_any")
    if found.field in (*MONEY, "time") and speaks_of_total(unit):
        return None
    if found.field in MONEY and unit and not is_currency(unit):
        # `Value (reuse)` is an option, but `Value (€/kg)` and `Value (max)` are not.
        return found._replace(key=unit) if found.field in WITH_OPTIONS and _OPTION.fullmatch(unit) else None
    return found._replace(unit=found.unit or unit or None) if found.field in (*MONEY, "time", "slowed_by") else found


def _bare(text: str) -> Meaning | None:
    """A header without its unit."""
    return _KNOWN.get(plain(text)) or _composed(re.findall(r"[^\s_.'’-]+", _CAMEL.sub(" ", text)))


def _composed(words: list[str]) -> Meaning | None:
    """A known header among words that change nothing: `Mean task time`, `JobId`, `Predecessor IDs`."""
    kept = [word for word in words if not is_word(word, "qualifiers")]
    core = [word for word in kept if _KNOWN.get(plain(word)) != Meaning("id", THING) and plain(word) != "step"]
    if len(core) > 1 and plain(core[-1]) in ("id", "ids", "no", "nr", "number", "numbers", "code"):
        found = _KNOWN.get(plain("".join(core[:-1])))
        return found if found and found.field in (*PRECEDENCE, "inside") else None
    if not (found := _KNOWN.get(plain("".join(core)))):
        unit = "".join(core)
        is_plural_unit = len(unit) > 3 and unit.endswith(("s", "S")) and time_unit_of(unit)
        return Meaning("time", _ONLY_A_UNIT, unit=unit) if is_plural_unit else None
    if found.field == "id":
        # "Number of parts" is a count.
        return (
            None if "of" in map(plain, words) else Meaning("id", found.rank if found.rank == CATALOGUE_NUMBER else ID)
        )
    if found.field == "time":
        return Meaning("time", found.rank + _QUALIFIED)
    return found if found.field in ("name", "quantity", "inside", *PRECEDENCE) else None


def _in_two_languages(header: str) -> Meaning | None:
    """`Dauer / Duration`, or one above the other."""
    halves = re.split(r"[/\n]", header)
    first, second = map(_unkeyed, halves) if len(halves) == 2 else (None, None)
    return first._replace(unit=first.unit or second.unit) if first and second and first.field == second.field else None
