import json

import pytest

from takeapart import InputError, Product, read, read_result, solve, write
from takeapart.formats.product_json import parse_product, product_json
from takeapart.formats.result_json import parse_result, result_json
from tests.support.lines import line_question
from tests.support.products import DRILL_FRONT, FIXTURES, front_of, nested_product, small_product, what_ifs


@pytest.mark.parametrize("make", [small_product, nested_product])
def test_products_and_results_come_back_as_they_were_written(here, make):
    for seed in range(50):
        product = Product(**(data := make(seed)))
        assert parse_product(product_json(product).encode()) == product
        result = solve(product, workers=1, **what_ifs(data, seed))
        write(result, "result.json")
        assert read_result("result.json") == result


def test_lines_come_back_as_they_were_written(here):
    for seed in range(30):
        data, keywords = line_question(seed, 3)
        write(result := solve(Product(**data), **keywords), "result.json")
        assert read_result("result.json") == result


@pytest.mark.parametrize(("version", "first_part"), [(1, "screws"), (2, "bolts"), (3, "screws")])
def test_files_of_each_format_open_whole(version, first_part):
    """These files must never be edited: they stand for those that users keep."""
    paths = [FIXTURES / f"format-{version}-{name}.json" for name in ("product", "result")]
    product, result = read(paths[0]), read_result(paths[1])
    for path, text in zip(paths, (product_json(product), result_json(result)), strict=True):
        assert json.loads(text) == json.loads(path.read_text(encoding="utf-8"))
    assert front_of(solve(product, **dict(result.options))) == front_of(result)
    assert result.pick().steps[0].part == first_part


def test_the_plans_of_a_file_share_the_names_of_their_steps(drill_result):
    """Else a long front would take gigabytes."""
    first, *_, last = parse_result(result_json(drill_result).encode()).plans
    assert first.sequence[-1] is last.sequence[last.sequence.index("cell")]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_what_windows_editors_save(drill, encoding):
    assert parse_product(product_json(drill).replace("\n", "\r\n").encode(encoding)) == drill


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "the file is empty"),
        (b'{"parts": [}', "line 1, column 12: broken JSON"),
        (b"[]", "expected an object"),
        (b'{"parts": [{"id": "a", "time": NaN}]}', 'parts[0].time (part "a"): expected a finite number'),
        (b'{"parts": [{"id": "a", "time": 1, "time": 2}]}', 'the key "time" is given twice'),
        (b'{"parts": [{"id": "a", "time": 1e999999999}]}', "too large"),
        (b'{"parts": [{"id": "a", "time": ' + b"9" * 5000 + b"}]}", "too large"),
        (b'{"parts": [{"id": "\\ud800", "time": 1}]}', "broken Unicode"),
        (b'{"name": "\xe4"}', "not UTF-8"),
        (b'{"format": 4, "pieces": []}', "format 4, newer than the format 3 that this release reads. Upgrade"),
        (b'{"plans": []}', "this is a result, not a product"),
        (b'{"parts": ' + b"[" * 100_000, "nested too deeply"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_named_with_the_cause(here, content, message):
    (here / "bad.json").write_bytes(content)
    with pytest.raises(InputError) as caught:
        read("bad.json")
    assert str(caught.value).startswith("bad.json")
    assert message in str(caught.value)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"profit": 8.7', '"profit": 9', "totals are not those of its sequence"),
        ('["hatch", "cell"]', '["cell"]', "does not fit the product"),
        ('["hatch", "cell"]', '["hatch", 2]', "expected text"),
        ('"optimal"', '"infeasible"', "cannot be infeasible"),
        ('"format": 1', '"format": 7', "format 7, newer"),
    ],
)
def test_an_edited_result_cannot_show_a_wrong_plan(drill_result, old, new, message):
    with pytest.raises(InputError, match=message):
        parse_result(result_json(drill_result).replace(old, new).encode())


def test_the_result_file_has_the_promised_keys(here, drill_result):
    write(drill_result, "result.json")
    data = json.loads((here / "result.json").read_text())
    assert {"format", "status", "method", "seed", "seconds", "plans", "product", "options"} <= data.keys()
    assert data["plans"][0] == {"sequence": ["hatch", "cell"], "profit": 0.1, "time": 19, "uses": {"energy": 1}}
    assert front_of(read_result("result.json")) == DRILL_FRONT


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"cycle_time": 24}', '"cycle_time": 9}', "totals are not those of its sequence"),
        ('"workers": [1, 1]', '"workers": [2, 1]', "totals are not those of its sequence"),
        ('[["screws"], ["lid"]]', '[["lid"], ["screws"]]', "does not fit the product"),
        ('{"profit": 14, "time"', '{"profit": 13, "time"', "bound: it is missing, or does not fit the lines"),
    ],
)
def test_an_edited_result_cannot_show_a_wrong_line(old, new, message):
    text = (FIXTURES / "format-3-result.json").read_text(encoding="utf-8")
    with pytest.raises(InputError, match=message):
        parse_result(text.replace(old, new).encode())
