"""Finding the parts that a cell mentions, by id or by name."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date, time, timedelta
from typing import NamedTuple

from takeapart.formats.tables.cells.link_types import without_link_types
from takeapart.formats.tables.sheet import Cell, CellError, folded, is_nothing, quoted, shown, unquoted
from takeapart.formats.tables.vocabulary import is_word, spellings
from takeapart.model.errors import listing, quote, suggest
from takeapart.model.parts import step_name
from takeapart.model.product import Product
from takeapart.model.references import MOST_SUGGESTIONS

PART, AND, OR, COMMA, OPEN, CLOSE = "part", "and", "or", ",", "(", ")"

_SPELLINGS = {
    AND: "and und & && + 和 与 及 且 并且",
    OR: "or oder | || 或 或者",
    COMMA: ", ; 、",
    OPEN: "( [ { 【",
    CLOSE: ") ] } 】",
}
_KINDS = {word: kind for kind, words in _SPELLINGS.items() for word in words.split()}
_MARKS = r"&+|,;、()\[\]{}【】和与及且或＆＋｜，；（）［］｛｝"
# The words of other languages join parts only where no part has that label: "e" and "of" may well be ids.
_OTHER_KINDS = {word: kind for kind in (AND, OR) for word in spellings(kind)}
# Japanese has no spaces, so its words split a text wherever they stand.
_UNSPACED = "|".join(sorted((word for word in _OTHER_KINDS if re.search("[ぁ-ヿ]", word)), key=len, reverse=True))
_ATOM = re.compile(
    rf'"(?:[^"\\]|\\.)*"|“[^“”]*”|或者|并且|{_UNSPACED}|&&|\|\||[{_MARKS}]|(?:(?!{_UNSPACED})[^\s{_MARKS}])+'
)
_MONTH = "jan|feb|m[aä]r|mrz|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz]"
_DATE = re.compile(
    rf"\d+([-/.])\d+\1\d+( [\d:]+)?|\d+[-/. ]+({_MONTH})\w*([-/. ]+\d+)?|({_MONTH})[-/. ]+\d+|\d+月\d+日"
)
_RETYPE = "Format the column as text, and type it again."


class Token(NamedTuple):
    kind: str
    part: str = ""


class Labels:
    def __init__(self, parts: Iterable[tuple[str, str | None]]) -> None:
        """`parts` are ids with their names. An id comes once for each name that it has."""
        # In the order in which they are tried: ids, names, both in any letter case, and ids as numbers.
        self._tiers: list[dict[object, list[str]]] = [defaultdict(list) for _ in range(5)]
        self._lengths: dict[str, set[int]] = defaultdict(set)
        self._hints = 0
        self._decimals: dict[float, list[str]] = defaultdict(list)
        for part, name in dict.fromkeys(parts):
            first = part not in self._tiers[0]
            for tier, label in enumerate((part if first else None, name)):
                if label and (atoms := _folded_atoms(label)):
                    self._tiers[tier][label].append(part)
                    self._tiers[tier + 2][atoms].append(part)
                    self._lengths[atoms[0]].add(len(atoms))
            if first:
                self._tiers[4][as_number(part)].append(part)
                if re.fullmatch(r"[0-9]+\.[0-9]+", part):
                    self._decimals[float(part)].append(part)
        self._has_commas = any(re.search('[,，;；"]', str(label)) for tier in self._tiers[:2] for label in tier)
        self._only_letters = all(re.fullmatch("[A-Z]", str(each)) for each in self._tiers[0])
        self._last_letter = max((str(each) for each in self._tiers[0] if re.fullmatch("[a-z]", str(each))), default="")

    def find(self, label: str) -> str | None:
        """The id of the part with this id or name, which may stand in double quotes."""
        inner = [label[1:-1], unquoted(label)] if len(label) > 1 and label[0] + label[-1] in ('""', "“”") else []
        for text in [*inner, label]:
            if part := self._look_up(text):
                return part
        return None

    def _look_up(self, text: str) -> str | None:
        for tier, key in zip(self._tiers, _keys(text), strict=True):
            if parts := tier.get(key):
                if len(set(parts)) > 1:
                    raise CellError(f"{quote(text)} could be {listing(map(quote, parts), 'or')}. Use the exact id.")
                return parts[0]
        return None

    def part(self, label: str) -> str:
        if part := self.find(label):
            return part
        raise CellError(self._no_part(label))

    def one(self, cell: Cell) -> str:
        """The part in a cell that names a single one."""
        self._check_decimal(cell)
        return self.part(shown(cell))

    def find_cell(self, cell: Cell) -> str | None:
        return None if cell is None else self.find(shown(cell))

    def _check_decimal(self, cell: Cell) -> None:
        if isinstance(cell, float) and len(alike := self._decimals.get(cell, [])) > 1:
            raise CellError(f"the number {shown(cell)} could be the id {listing(map(quote, alike), 'or')}. {_RETYPE}")

    def tokens(self, cell: Cell) -> list[Token]:
        """The parts and the words between them. The longest id or name that fits is taken before anything splits."""
        if isinstance(cell, date | time | timedelta):
            raise CellError(f"Excel has turned the list into the date or time {cell}. {_RETYPE}")
        text = shown(cell)
        self._check_decimal(cell)
        if whole := self._tiers[0].get(text):
            return [Token(PART, whole[0])]
        if names_nobody(cell) and not self._is_label(text):
            return []
        # The usual list, of exact ids. Where a label has such a sign in it, the longest must be tried first.
        ids = [self._tiers[0].get(piece.strip()) for piece in text.replace(";", ",").split(",")]
        if not self._has_commas and all(ids):
            return [token for found in ids if found for token in (Token(COMMA), Token(PART, found[0]))][1:]
        unknown: list[str] = []
        tokens = list(self._scan(text, unknown))
        if unknown and (plainer := without_link_types(_without_python_quotes(text), self.find)) != text:
            unknown.clear()
            tokens = list(self._scan(plainer, unknown))
        if unknown and self._only_letters and (letters := run_together(text)):
            return self.tokens(",".join(letters))
        if unknown and _DATE.fullmatch(folded(text)):
            raise CellError(f"{quote(text)} looks like a list that Excel has turned into a date. {_RETYPE}")
        if unknown and re.fullmatch(r"\d+\.\d+(e\+?\d+)?", text, re.IGNORECASE):
            raise CellError(f"{quote(text)} looks like a list that Excel has turned into a decimal. {_RETYPE}")
        if unknown:
            raise CellError(" ".join(map(self._no_part, list(dict.fromkeys(unknown))[:MOST_SUGGESTIONS])))
        return tokens

    def is_terminal(self, cell: Cell, end: str) -> bool:
        """Whether a cell holds the "start" or the "finish" of a network, and no part could be meant by that word."""
        word = folded(shown(cell))
        return is_word(word, end) and not any(word in folded(str(each)) for tier in self._tiers[:2] for each in tier)

    def _is_label(self, text: str) -> bool:
        """A name such as n/a is too likely a blank."""
        atoms = _folded_atoms(text)
        return atoms in self._tiers[2] or (atoms in self._tiers[3] and not is_nothing(text) and text != "0")

    def _joint(self, atoms: list[re.Match[str]], at: int) -> str | None:
        """One letter is more likely a part that is missing: beside a comma, as a capital, or among ids like it."""
        word = atoms[at][0]
        beside = [_KINDS.get(atom[0]) for atom in atoms[max(at - 1, 0) : at + 2]]
        if not 0 < at < len(atoms) - 1 or COMMA in beside:
            return None
        if len(word) == 1 and word.isascii() and (word.isupper() or word < self._last_letter):
            return None
        return _OTHER_KINDS.get(folded(word))

    def _is_word_among_capitals(self, atoms: list[re.Match[str]], at: int) -> bool:
        """In "B e C", e is "and" even where a part is called E."""
        word = atoms[at][0]
        if word in self._tiers[0] or word in self._tiers[1] or not word.islower() or not self._joint(atoms, at):
            return False
        return not atoms[at - 1][0].islower() and not atoms[at + 1][0].islower()

    def _scan(self, text: str, unknown: list[str]) -> Iterator[Token]:
        atoms, start, gap_from = list(_ATOM.finditer(text)), 0, None
        while start < len(atoms):
            word = folded(atoms[start][0])
            kind, part, length = _KINDS.get(word), None, 1
            for length in sorted({*self._lengths.get(word, ()), 1}, reverse=True):
                if start + length <= len(atoms) and (length > 1 or not kind):
                    part = self.find(text[atoms[start].start() : atoms[start + length - 1].end()])
                    if part:
                        break
            if part and length == 1 and self._is_word_among_capitals(atoms, start):
                part = None
            if not part and not kind:
                kind = self._joint(atoms, start)
            if part or kind:
                gap_from = None
                yield Token(PART, part) if part else Token(kind or "")
            else:
                # Unknown words that follow each other are most likely one misspelt name.
                if gap_from is not None and not word.isdecimal():
                    unknown.pop()
                else:
                    gap_from = atoms[start].start()
                unknown.append(text[gap_from : min(atoms[start].end(), gap_from + 200)])
            start += length

    def _no_part(self, label: str) -> str:
        pieces = re.split("[-–/]", label) if re.search("[-–/]", label) else list(label) if label.isupper() else []
        if 1 < len(pieces) < 20 and all(piece in self._tiers[0] for piece in pieces):
            return f"no part {quote(label)}. If it is a list, part it with commas, and spell out any range."
        self._hints += 1
        part = unquoted(label).rpartition("/")[0]
        # To suggest the part would be to name all of its ways.
        if part in self._tiers[0] and self._hints <= MOST_SUGGESTIONS:
            ways = [str(each) for each in self._tiers[0] if str(each).startswith(f"{part}/")]
            known_ways = f"It has {listing(map(quote, ways))}." if ways else "It has no ways."
            return f"no part {quote(unquoted(label))}, and no such way of {quote(part)}. {known_ways}"
        known = [str(each) for tier in self._tiers[:2] for each in tier] if self._hints <= MOST_SUGGESTIONS else []
        return f"no part {quote(unquoted(label))}.{suggest(unquoted(label), known)}"


def labels_of(product: Product) -> Labels:
    ways = ((step_name(p.id, way), p.name and step_name(p.name, way)) for p in product.parts for way in p.ways)
    return Labels([*((part.id, part.name) for part in product.parts), *ways])


def names_nobody(cell: Cell) -> bool:
    """Whether a cell says that there are no parts to list."""
    text = shown(cell)
    if is_nothing(cell) or text in ("0", "-1", "[]", "{}", "()"):
        return True
    return len(text) < 12 and not text.isdecimal() and (not text.strip("-–—_ ") or is_word(text, "none"))


def run_together(text: str) -> list[str]:
    """The ids in `ABD`, as textbooks list them. Capitals that are not in the order of the alphabet are a word."""
    in_order = re.fullmatch("[A-Z]{2,}", text) and list(text) == sorted(set(text))
    return list(text) if in_order and not is_word(text, "no") else []


def is_joint(word: str) -> bool:
    return folded(word) in _KINDS or folded(word) in _OTHER_KINDS


def _without_python_quotes(text: str) -> str:
    """`['a', 'b']`, as pandas saves a list."""
    return text.replace("'", '"') if re.fullmatch(r"[\[({]'.*',?[\])}]", text) else text


def _keys(text: str) -> Iterator[object]:
    """For each tier, and no sooner than it is needed."""
    yield from (text, text)
    yield from [_folded_atoms(text)] * 2
    yield as_number(text)


def _folded_atoms(text: str) -> tuple[str, ...]:
    return tuple(map(folded, _ATOM.findall(text))) or (text,)


def as_number(text: str) -> str:
    """`007` and `7.0` as `7`, which is what a spreadsheet makes of them."""
    match = re.fullmatch(r"([0-9]+)(\.0+)?", text)
    return match[1].lstrip("0") or "0" if match else text


def mention(part: str) -> str:
    """An id as a list holds it: in double quotes unless it is one plain word."""
    plain = re.fullmatch(r"\w[\w.#/-]*", part) and _ATOM.fullmatch(part) and quoted(part) == f'"{part}"'
    return part if plain and folded(part) not in _KINDS else quoted(part)
