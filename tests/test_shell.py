"""A POSIX shell is run. For Windows, the expected lines follow the documentation of its shells and of the C runtime."""

import json
import subprocess
import sys

import pytest

from takeapart.shell import typed, users_shell
from tests.support.processes import posix_only

SHARE = r"\\server\share\parts.xlsx"


@posix_only
def test_a_posix_shell_gives_every_word_back():
    words = [SHARE, "", "a b", "it's", '6" pipe', "$HOME", "`id`", "a!", "end\\", "a\\\nb", "*", "~", "#", "Zeit=é;"]
    line = typed(sys.executable, "-c", "import json, sys; print(json.dumps(sys.argv[1:]))", *words, shell="posix")
    assert json.loads(subprocess.run(["sh", "-c", line], capture_output=True, check=True).stdout) == words


@pytest.mark.parametrize(
    ("word", "written"),
    [
        (SHARE, SHARE),
        (r"\\server\my share\parts.xlsx", r'"\\server\my share\parts.xlsx"'),
        ("C:\\lists\\", "C:\\lists\\"),
        ("--column", "--column"),
        ("Time (s)=time", '"Time (s)=time"'),
        ("R&D, Jo's", '"R&D, Jo\'s"'),
        ("95%", '"95%"'),
        ("@list", '"@list"'),
        ("-1.5", '"-1.5"'),
    ],
)
def test_most_words_are_the_same_in_both_shells_of_windows(word, written):
    assert typed(word, shell="cmd") == typed(word, shell="powershell") == written


@pytest.mark.parametrize(
    ("word", "in_cmd", "in_powershell"),
    [
        (r"\\server\c$\a.csv", r'"\\server\c$\a.csv"', r"'\\server\c$\a.csv'"),
        ("Jo's $=revenue", '"Jo\'s $=revenue"', "'Jo''s $=revenue'"),
        ("“lid”", '"“lid”"', "'“lid”'"),
        ("%TIME%=time", '^%TIME^%"=time"', '"%TIME%=time"'),
        ('6" pipe', '"6"" pipe"', '--% "6"" pipe"'),
        ('a\\"b', '"a\\\\""b"', '--% "a\\\\""b"'),
        ("my lists\\", '"my lists\\\\"', '--% "my lists\\\\"'),
        ("", '""', '--% ""'),
    ],
)
def test_the_rest_are_written_for_each(word, in_cmd, in_powershell):
    assert typed(word, shell="cmd") == in_cmd
    assert typed(word, shell="powershell") == in_powershell


def test_powershell_expands_nothing_after_it_has_stopped_parsing():
    assert typed("check", "$a", '"', "$b", shell="powershell") == 'check \'$a\' --% """" "$b"'


@pytest.mark.parametrize(
    ("platform", "variable", "shell"),
    [
        ("linux", "PROMPT", "posix"),
        ("win32", "MSYSTEM", "posix"),
        ("win32", "PROMPT", "cmd"),
        ("win32", "X", "powershell"),
    ],
)
def test_the_shell_is_told_by_its_variables(monkeypatch, platform, variable, shell):
    monkeypatch.delenv("PROMPT", raising=False)
    monkeypatch.delenv("MSYSTEM", raising=False)
    monkeypatch.setenv(variable, "set")
    monkeypatch.setattr(sys, "platform", platform)
    assert users_shell() == shell
    assert typed(SHARE, "$") == typed(SHARE, "$", shell=shell)
