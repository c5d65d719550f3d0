"""Ids in one line of text, as flags take them and tables show them. Double quotes protect one with a comma."""

import csv
import io
from collections.abc import Sequence


def joined(ids: Sequence[str]) -> str:
    out = io.StringIO()
    csv.writer(out).writerow(ids)
    return out.getvalue().removesuffix("\r\n")


def split(text: str) -> list[str]:
    names = (name.strip() for row in csv.reader(text.splitlines(), skipinitialspace=True) for name in row)
    return list(filter(None, names))
