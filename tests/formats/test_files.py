import errno
import os
import sys
import time
import zipfile

import pytest

from takeapart import InputError, read, write
from takeapart.formats.files import MOST_BYTES, FileHeldError, check_target, free_name_beside, read_bytes, write_whole
from tests.support.held import hold
from tests.support.processes import posix_only


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("absent.json", "no such file"),
        (".", "a folder"),
        ("parts.pdf", 'cannot read ".pdf"'),
        ("example:fone", "phone"),
    ],
)
def test_what_cannot_be_read(here, name, message):
    (here / "parts.pdf").write_text("x")
    with pytest.raises(InputError, match=message):
        read(name)


def test_the_size_limit_holds_packed_and_unpacked(here):
    with (here / "big.json").open("wb") as file:
        file.truncate(MOST_BYTES + 1)
    with zipfile.ZipFile("big.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book, book.open("a", "w") as member:
        for _ in range(257):
            member.write(bytes(2**20))
    for name in ("big.json", "big.xlsx"):
        with pytest.raises(InputError, match="limit of 256 MB"):
            read(name)


@pytest.mark.parametrize(
    ("name", "message"), [("out.pdf", "End the name in"), ("absent/out.json", "no folder"), ("folder.json", "a folder")]
)
def test_what_cannot_be_written(here, drill, name, message):
    (here / "folder.json").mkdir()
    with pytest.raises(InputError, match=message):
        write(drill, name)


@posix_only
def test_an_input_is_known_under_another_name(here):
    (here / "input.json").write_text("{}")
    (here / "link.json").symlink_to("input.json")
    with pytest.raises(InputError, match="an input of this run"):
        check_target(here / "link.json", [".json"], [here / "input.json"])


def test_a_failed_write_leaves_the_old_file_and_nothing_else(here, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    (here / "out.json").write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="no space left"):
        write_whole(here / "out.json", "new")
    assert [(path.name, path.read_text()) for path in here.iterdir()] == [("out.json", "old")]


@pytest.mark.parametrize(
    ("platform", "code"), [("win32", errno.EACCES), ("win32", errno.EINVAL), ("darwin", errno.EDEADLK)]
)
def test_a_file_that_is_held_says_so(here, monkeypatch, platform, code):
    (here / "parts.xlsx").write_text("x")
    hold(monkeypatch, "parts.xlsx", readable=False, code=code)
    monkeypatch.setattr(sys, "platform", platform)
    with pytest.raises(FileHeldError, match="Excel or OneDrive"):
        read_bytes(here / "parts.xlsx")


def test_a_lack_of_rights_is_not_blamed_on_excel(here, monkeypatch):
    (here / "parts.xlsx").write_text("x")
    hold(monkeypatch, "parts.xlsx", readable=False)
    monkeypatch.setattr(os, "access", lambda *_: False)
    with pytest.raises(InputError, match="permission denied"):
        read_bytes(here / "parts.xlsx")


def test_a_target_that_is_held_is_refused_and_kept(here, monkeypatch):
    (here / "out.csv").write_text("old")
    hold(monkeypatch, "out.csv")
    monkeypatch.setattr(time, "sleep", lambda _: None)
    with pytest.raises(FileHeldError, match=r"out\.csv: cannot be written: another program"):
        check_target(here / "out.csv", [".csv"])
    with pytest.raises(FileHeldError):
        write_whole(here / "out.csv", "new")
    assert [(path.name, path.read_text()) for path in here.iterdir()] == [("out.csv", "old")]


def test_a_short_hold_is_waited_out(here, monkeypatch):
    (here / "out.csv").write_text("old")
    with pytest.MonkeyPatch.context() as scanner:
        hold(scanner, "out.csv")
        monkeypatch.setattr(time, "sleep", lambda _: scanner.undo())
        write_whole(here / "out.csv", "new")
    assert (here / "out.csv").read_text() == "new"


def test_another_name_is_never_one_that_is_taken(here):
    (here / "out-2.csv").write_text("mine")
    assert free_name_beside(here / "out.csv") == here / "out-3.csv"
