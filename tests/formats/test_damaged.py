"""Whatever a reader is fed, the outcome is a product or an input error."""

import io
import json
import zipfile
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from takeapart import InputError, Product, read
from takeapart.formats.result_json import parse_result
from takeapart.formats.sources import parse
from takeapart.formats.tables.writing.product_table import product_xlsx
from takeapart.model.result import Result
from tests.support.products import FIXTURES
from tests.support.tables import reading

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=150)

SPLINTERS = [*"\",;:\t\n\r()[]{}-.0\\\0'=", "-1", "1e999", "NaN", "null", " or ", "9" * 30, "无", "1:30", "²", "<end>"]
splinters = st.sampled_from(SPLINTERS).map(str.encode) | st.binary(max_size=3)
edits = st.lists(st.tuples(st.floats(0, 1), st.integers(0, 12), splinters), min_size=1, max_size=4)
leaves = st.none() | st.booleans() | st.integers() | st.floats() | st.sampled_from(["", "case", "energy", "\ud800"])
values = st.recursive(leaves, lambda inner: st.lists(inner) | st.dictionaries(st.text(max_size=4), inner), max_leaves=4)


def damaged(content, changes):
    for share, length, splinter in changes:
        place = int(share * 7919) % (len(content) + 1)
        content = content[:place] + splinter + content[place + length :]
    return content


def check(content, suffix):
    with suppress(InputError):
        assert isinstance(parse(content, suffix).product, Product)


@pytest.mark.parametrize("name", sorted(path.name for path in FIXTURES.glob("*.*") if "result" not in path.name))
@seeded
@given(changes=edits)
def test_damaged_bytes(name, changes):
    check(damaged((FIXTURES / name).read_bytes(), changes), (FIXTURES / name).suffix)


@pytest.mark.parametrize("name", ["1-product", "1-result", "3-result"])
@seeded
@given(way=st.lists(st.integers(0, 99), min_size=1, max_size=5), value=values)
def test_any_value_in_any_place_of_a_json_file(name, way, value):
    node = data = json.loads((FIXTURES / f"format-{name}.json").read_bytes())
    for turn in way:
        if node and isinstance(node, dict | list):
            parent, key = node, list(node)[turn % len(node)] if isinstance(node, dict) else turn % len(node)
            node = parent[key]
    parent[key] = value
    check(json.dumps(data).encode(), ".json")
    with suppress(InputError):
        assert isinstance(parse_result(json.dumps(data).encode()), Result)


@pytest.fixture(scope="module")
def members():
    book = zipfile.ZipFile(io.BytesIO(product_xlsx(read(FIXTURES / "format-1-product.json"))))
    return {name: book.read(name) for name in book.namelist()}


@settings(seeded, max_examples=80)
@given(number=st.integers(0, 99), changes=edits)
def test_damage_inside_a_workbook(members, number, changes):
    victim, out = list(members)[number % len(members)], io.BytesIO()
    with zipfile.ZipFile(out, "w") as book:
        for name, content in members.items():
            book.writestr(name, damaged(content, changes) if name == victim else content)
    check(out.getvalue(), ".xlsx")


@pytest.mark.parametrize("column", ["after", "after any", "slowed by", "time", "cost", "quantity"])
@seeded
@given(words=st.lists(st.sampled_from(["a", "b", "c d", " ", " and ", "€", "7", *SPLINTERS]), max_size=9))
def test_any_words_in_a_cell(column, words):
    cell = "".join(words).replace('"', '""')
    rest = "" if column == "time" else ",1"
    rows = [f"id,{column}" + ",time" * bool(rest), *(f"{name},{'' if rest else 1}{rest}" for name in ("a", "b", "c d"))]
    with suppress(InputError):
        assert len(reading("\n".join([*rows, f'x,"{cell}"{rest}'])).product.parts) == 4
