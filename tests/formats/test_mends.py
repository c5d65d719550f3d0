"""Mends: which are offered, that each works, and how each front end words them."""

import json
import pickle
import random
import re
import warnings

import pytest

from takeapart import InputError, InputWarning, read
from takeapart.formats import mending
from takeapart.formats.preview import preview
from takeapart.formats.reading import AS_IT_IS
from takeapart.formats.sources import parse
from takeapart.formats.tables.product.assembling import TableReader
from takeapart.model.errors import inside, mends_of
from tests.support.products import FIXTURES
from tests.support.tables import offered, refusal, told_by, workbook

STUDY = "Step,Stopwatch,Waits on\nlid,12,\nfan,30,lid\ncoil,8,lid\nboard,35,fan\n"


def random_rows(rng):
    """Headers known and unknown, in any order, perhaps none, and now and then a slip."""
    size = rng.randint(2, 7)
    ids = rng.choice([[str(n + 1) for n in range(size)], list("ABCDEFG"[:size]), [f"part {n}x" for n in range(size)]])
    links = [rng.choice(ids[:n]) if n and rng.random() < 0.8 else rng.choice(["", "-"]) for n in range(size)]
    columns = [
        (["Time", "Stopwatch", "Zork", "Time (min)", "Duration"], [rng.randint(1, 60) for _ in ids]),
        (["After", "Waits on", "Precedence", "Parent", "Successors"], links),
        (["Mass (g)", "Cost", "Costs", "Blip", "Time", "SD", "Std"], [rng.randint(1, 9) for _ in ids]),
        (["Level", "Station", "Qty", "Zork"], [1, *(rng.randint(1, 3) for _ in ids[1:])]),
    ]
    columns = [(["id", "Task", "Thing", "Name"], ids), *rng.sample(columns, rng.randint(1, 4))]
    rows = [list(row) for row in zip(*(cells for _, cells in columns), strict=True)]
    if rng.random() < 0.2:
        rng.choice(rows)[rng.randrange(len(columns))] = rng.choice(["", "oops", ids[0]])
    return rows if rng.random() < 0.2 else [[rng.choice(headers) for headers, _ in columns], *rows]


def random_file(seed):
    rng = random.Random(seed)
    if seed % 10:
        return "\n".join(",".join(map(str, row)) for row in random_rows(rng)).encode()
    return workbook({"One": random_rows(rng), "Two": random_rows(rng), "Arcs": [["u", "v"], [1, 2]]})


def test_every_offered_mend_opens_its_file_and_no_text_holds_a_flag():
    files = [*map(random_file, range(200)), *(path.read_bytes() for path in (FIXTURES / "lists").iterdir())]
    tried = 0
    for content in files:
        try:
            texts = parse(content, ".csv").notices
        except InputError as error:
            texts = [*(problem.message for problem in error.problems), *(problem.place for problem in error.problems)]
        for text in texts:
            assert not re.search(r"--[a-z]|takeapart ", text)
            assert len(mends_of(text)) <= mending.MOST_OFFERED
            for mend in mends_of(text):
                assert mending.summary(parse(content, ".csv", AS_IT_IS.mended(mend)).product) == mend.gives
                tried += 1
    assert tried > 120


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        *((header, "450 120 40 75") for header in ("Mass (g)", "weight_kg", "Gewicht", "Unit cost USD", "Length")),
        *((header, "45 12 40 75") for header in ("Start time", "Slack", "Output per hour", "Yield %", "Machine ID")),
        *((header, "45 12 40 75") for header in ("Worst case", "Standardabweichung", "End node")),
        *(("Zork", cells) for cells in ("- 1 1 2", "0 1 1 3", "1 1 2 2", "10 20 30 40", "2019 2020 2019 2021")),
        *(("Zork", cells) for cells in ("0 1 1 1", "40711 40233 51002 40711")),
    ],
)
def test_what_says_it_is_something_else_is_not_offered_as_the_time(header, cells):
    rows = "".join(f"{number},part {number},{cell}\n" for number, cell in enumerate(cells.split(), 1))
    assert offered(f"id,name,{header}\n{rows}") == []
    assert 'there is no column "time"' in refusal(f"id,name,{header}\n{rows}")


def test_event_numbers_are_offered_as_events():
    text = "Task,U,V,W\na,1,2,6\nb,1,3,4\nc,2,4,5\nd,3,4,9\n"
    assert told_by(offered(text)) == [{"U": "from", "V": "to", "W": "time"}]


def test_of_several_columns_three_are_offered_each_with_its_values():
    mends = offered("Task,Anna,Ben,Cem,Robot secs\nlid,4,5,6,2\nfan,9,8,7,3\n")
    assert [mend.label for mend in mends] == [
        "Robot secs holds the times (2, 3, ...)",
        "Anna holds the times (4, 9, ...)",
        "Ben holds the times (5, 8, ...)",
    ]


def test_one_mend_answers_several_refusals():
    steps = [["Thing", "Anna", "Ben"], ["lid", 4, 5], ["fan", 9, 7]]
    first, second = offered({"Steps": steps, "Arcs": [["u", "v"], ["lid", "fan"]]})
    assert first.changes == {"columns": {"Anna": "time", "Thing": "id", "Arcs": "links"}}
    assert (first.gives, second.gives) == ("2 parts, 1 link, 13 in all", "2 parts, 1 link, 12 in all")
    assert told_by(offered("10 20 45\n20 30;40 8\n30 40 31\n40 - 16\n")) == [{"A": "id", "B": "before", "C": "time"}]


def test_where_no_mend_works_the_refusal_says_what_stops_it():
    text = STUDY.replace("8,lid", "8,lidd") + "cap,3,fan\n"
    assert offered(text) == []
    assert 'row 4, column Waits on: no part "lidd"' in refusal(text)


def test_every_sheet_that_looks_like_parts_is_named():
    sheets = {name: [["Part", "Mass"], ["lid", 4]] for name in ("Front", "Rear", "Roof")} | {"Notes": [["By us"]]}
    message = refusal(sheets)
    assert [name in message for name in sheets] == [True, True, True, False]


def test_a_table_is_read_once_more_for_each_mend(monkeypatch):
    readings, plain = [], TableReader.read
    monkeypatch.setattr(TableReader, "read", lambda *given: readings.append(1) or plain(*given))
    rows = "".join(f"p{n},{n % 17 + 1},{n % 13 + 2},{n % 11 + 3},{n % 7 + 4},p{n + 1}\n" for n in range(99))
    assert len(offered(f"Step,Anna,Ben,Cem,Dora,Then\n{rows}p99,1,2,3,4,\n")) == 3
    assert len(readings) == 4


def test_a_problem_unpacks_into_three_and_keeps_its_mends():
    with pytest.raises(InputError) as caught:
        parse(STUDY.encode(), ".csv")
    (problem,) = pickle.loads(pickle.dumps(inside("file", caught.value))).problems
    place, _, path = problem
    assert (place, path, problem.mends) == ("file, row 1", (), preview(STUDY.encode(), ".csv").problems[0].mends)
    assert len(problem.mends) == 1


def test_check_gives_mends_as_data(here, cli):
    (here / "study.csv").write_text(STUDY)
    code, out, err = cli("check", "study.csv", "--json")
    answer = json.loads(out)
    (problem,) = answer["problems"]
    (mend,) = problem["mends"]
    assert (code, answer["valid"], problem["place"]) == (2, False, "row 1")
    assert mend["flags"] == ["--column", "Stopwatch=time", "--column", "Waits on=after"]
    assert 'takeapart check study.csv --column "Stopwatch=time" --column "Waits on=after"' in err
    assert "workbench" in err
    assert "--times FILE" in err
    assert json.loads(cli("check", "study.csv", "--json", *mend["flags"]).out)["links"] == 3
    assert json.loads(cli("check", "lost.csv", "--json").out)["problems"][0]["message"] == "no such file."


def test_the_mends_of_notices_are_listed_beside_them(here, cli):
    (here / "line.csv").write_text("id,time,Station\na,1,1\nb,2,2\n")
    _, out, err = cli("check", "line.csv", "--json")
    answer = json.loads(out)
    assert "fixed station" in answer["notices"][0]
    assert [mend["flags"] for mend in answer["mends"]] == [["--column", "Station=fixed station"]]
    assert '--column "Station=fixed station"' in err


def test_python_gets_them_as_keywords(here):
    (here / "study.csv").write_text(STUDY)
    with pytest.raises(InputError) as caught:
        read("study.csv", columns={"Stopwatch": "time (min)"})
    assert "columns={'Stopwatch': 'time (min)', 'Waits on': 'after'}" in str(caught.value)
    assert "--" not in str(caught.value)
    with warnings.catch_warnings(record=True) as issued:
        warnings.simplefilter("always", InputWarning)
        read([{"Level": 1, "Name": "pack", "Time": 9}, {"Level": 2, "Name": "cell", "Time": 2}])
    assert "flat=True" in str(issued[0].message)
