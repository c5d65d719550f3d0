"""Text and numbers from the formats that programs write: JSON, .sop and .alb."""

import json
import re
from decimal import Decimal

from takeapart.model.errors import InputError, Problem, quote

_DECIMAL = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]{1,3})?")


def decode_unicode(content: bytes, *, lenient: bool = False) -> str:
    """UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and with every line end as a line feed.

    `lenient` is for formats whose data is ASCII, where another encoding can only touch a comment.
    """
    try:
        text = content.decode(json.detect_encoding(content), "replace" if lenient else "strict")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(Problem(f"line {line}", "the text is not UTF-8. Save the file as UTF-8.")) from None
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def number_on_line(word: str, line: int) -> int | Decimal:
    if len(word) < 40:
        if word.removeprefix("-").isdecimal():
            return int(word)
        if _DECIMAL.fullmatch(word):
            return Decimal(word)
    raise InputError(Problem(f"line {line}", f"expected a number, got {quote(word)}."))
