"""Writing a command so that the user can paste it into their shell.

On Windows a word is written in a form that cmd and PowerShell both take wherever there is one, so a wrong guess at the
shell seldom matters.
"""

import os
import re
import shlex
import sys
from collections.abc import Sequence
from typing import Literal

Shell = Literal["posix", "cmd", "powershell"]

_PLAIN_ON_POSIX = re.compile(r"[\w./:+-]+")
# PowerShell would cut a word such as -a.b in two.
_PLAIN_ON_WINDOWS = re.compile(r"[\w./:+\\][\w./:+\\-]*|-[\w-]+")


def users_shell() -> Shell:
    """Git Bash sets MSYSTEM, and cmd sets PROMPT. PowerShell, which is the default on Windows, sets neither."""
    if sys.platform != "win32" or "MSYSTEM" in os.environ:
        return "posix"
    return "cmd" if "PROMPT" in os.environ else "powershell"


def typed(*words: str, shell: Shell | None = None) -> str:
    """A command, or the flags to add at its end, quoted for `shell`: by default the user's."""
    match shell or users_shell():
        case "posix":
            return " ".join(map(_posix_word, words))
        case "cmd":
            return " ".join(map(_cmd_word, words))
        case "powershell":
            return _powershell_line(words)


def _posix_word(word: str) -> str:
    if _PLAIN_ON_POSIX.fullmatch(word):
        return word
    return shlex.quote(word) if re.search(r'["$`!\\]', word) else f'"{word}"'


def _cmd_word(word: str) -> str:
    if word.count("%") < 2:
        return _windows_word(word)
    # cmd fills in %NAME% even between quotes, and only outside them can a sign be escaped.
    return "^%".join(_windows_word(piece) if piece else "" for piece in word.split("%"))


def _windows_word(word: str) -> str:
    """As a program's C runtime splits its command line: a backslash is special only before a quote."""
    if _PLAIN_ON_WINDOWS.fullmatch(word):
        return word
    escaped = re.sub(r'(\\+)(?="|\Z)', r"\1\1", word).replace('"', '""')
    return f'"{escaped}"'


def _powershell_line(words: Sequence[str]) -> str:
    written: list[str] = []
    for place, word in enumerate(words):
        if _differs_between_powershells(word):
            # After --% every version hands the rest of the line to the program as it stands.
            return " ".join([*written, "--%", *map(_windows_word, words[place:])])
        written.append(_powershell_word(word))
    return " ".join(written)


def _differs_between_powershells(word: str) -> bool:
    """Before 7.3, PowerShell drops an empty word, and does not escape a quote or a last backslash for the program."""
    return not word or '"' in word or (word.endswith("\\") and not _PLAIN_ON_WINDOWS.fullmatch(word))


def _powershell_word(word: str) -> str:
    """PowerShell takes typographic quotes for plain ones."""
    if re.search("[$`“”„]", word):
        return "'" + re.sub("(['‘’‚‛])", r"\1\1", word) + "'"
    return _windows_word(word)
