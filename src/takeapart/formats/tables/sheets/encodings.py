"""The bytes of a text table, as text. Whatever has to be guessed gets a notice."""

import codecs
import json
import re

from takeapart.formats.tables.findings import Findings
from takeapart.formats.text import decode_unicode
from takeapart.model.errors import InputError, Message, Problem, Tip, listing, quote

# Bytes that are no UTF-8, as "surrogateescape" leaves them.
_STRAY = re.compile("[\udc80-\udcff]")
_SOUND = re.compile("[^\x00-\x7f\udc80-\udcff]")
# Web programs export these under names such as .xls.
_MARKUP = re.compile(r"(?i)[\s\ufeff]*(?:<!--.*?-->\s*)?<(\?xml|!doctype|html|head|meta|body|style|div|table)\b")


def decode_table(content: bytes, encoding: str | None, findings: Findings) -> str:
    text = _as_told(content, encoding) if encoding else _as_found(content, findings)
    if "\0" in text:
        raise InputError("this is not a text table or a workbook. Save it as CSV UTF-8 or as .xlsx.")
    if markup := _MARKUP.match(text):
        kind = "XML" if markup[1].lower() == "?xml" and "<html" not in text[:1000].lower() else "HTML"
        advice = "Open it in Excel or LibreOffice and save it as .xlsx."
        raise InputError(f"this is {kind}, whatever its name says, and not a text table or a workbook. {advice}")
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a")


def _as_told(content: bytes, encoding: str) -> str:
    try:
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(Problem(f"line {line}", f"the text is not {encoding}. Name another encoding.")) from None
    except (LookupError, ValueError):
        message = f"no encoding {quote(encoding)}. Use a name such as utf-8, cp1252, cp1251 or shift-jis."
        raise InputError(message) from None


def _as_found(content: bytes, findings: Findings) -> str:
    try:
        return decode_unicode(content)
    except InputError:
        if not json.detect_encoding(content).startswith("utf-8"):
            raise
    if (text := _damaged_utf8(content, findings)) is not None:
        return text
    from takeapart.formats.tables.sheets.code_pages import guess_code_page, page_name

    if (page := guess_code_page(content)) is None:
        message = "the text is not Unicode, nor in a usual code page. Save it as CSV UTF-8."
        raise InputError(Message(message, Tip("To name its encoding", "encoding", "NAME")))
    doubt = f"the text is not Unicode, and is read as {page_name(page)}. If names look wrong, save it as CSV UTF-8."
    findings.note("", doubt, Tip("To name its encoding", "encoding", "NAME"))
    return content.decode(page)


def _damaged_utf8(content: bytes, findings: Findings) -> str | None:
    """UTF-8 with a few bytes pasted in from elsewhere. Text in a code page is seldom UTF-8 for a whole line."""
    lines = content.decode(errors="surrogateescape").split("\n")
    bad = [number for number, line in enumerate(lines) if _STRAY.search(line)]
    sound = sum(len(_SOUND.findall(line)) for line in lines if not _STRAY.search(line))
    stray = sum(len(_STRAY.findall(lines[number])) for number in bad)
    if sound < stray and not content.startswith(codecs.BOM_UTF8):
        return None
    for number in bad:
        lines[number] = _STRAY.sub(lambda byte: bytes([ord(byte[0]) & 0xFF]).decode("cp1252", "replace"), lines[number])
    place = ("lines " if len(bad) > 1 else "line ") + listing(str(number + 1) for number in bad)
    findings.note(place, "a byte is not UTF-8 like the rest of the file, and is read as Windows-1252. Check the text.")
    return "\n".join(lines)
