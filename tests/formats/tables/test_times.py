"""Times in other forms, spreads, stations and return times."""

import random

import pytest

from takeapart import Product, read, write
from takeapart.formats.tables.vocabulary import languages, ranked
from tests.support.products import nested_product
from tests.support.tables import offered, product_in, reading, refusal, told_by


def figures(table, **options):
    return [(float(part.time), part.spread and float(part.spread)) for part in product_in(table, **options).parts]


@pytest.mark.parametrize(
    "headers",
    [
        "OPT,MOST,PESS",
        "O,M,P",
        "a,m,b",
        "to,tm,tp",
        "t_otimista,t_provavel,t_pessimista",
        "Tempo Minimo,Tempo Moda,Tempo Maximo",
        "Optimistic,Most likely,Pessimistic",
        "Optimistic time (a),Most likely time (m),Pessimistic time (b)",
        "Best case duration,Most Likely Duration,Worst case duration",
        "Time (min),Time (mode),Time (max)",
        "optimistic_days,most_likely_days,pessimistic_days",
        "乐观时间,最可能时间,悲观时间",
    ],
)
def test_three_points(headers):
    assert figures(f"Task,{headers}\nA,2,4,8\nB,3,3,3\n") == [(4.333333, 1), (3, None)]


@pytest.mark.parametrize("language", sorted(languages()))
def test_each_language_has_every_form(language):
    def word(key):
        return next((word for _, word in ranked(languages()[language], key)), key)

    time = word("time")
    points = ",".join(f"{time} {word(key)}" for key in ("optimistic", "most_likely", "pessimistic"))
    assert figures(f"id,{points}\nA,2,5,8\n") == [(5, 1)]
    assert figures(f"id,{word('observation')} 1,{word('observation')} 2\nA,5,5\n") == [(5, None)]
    for key, cell in (("spread", 2), ("variance", 4), ("coefficient_of_variation", 0.25)):
        assert figures(f"id,{time},{word(key)}\nA,8,{cell}\n") == [(8, 2)]
    assert product_in(f"id,{time},{word('fixed_station')}\nA,8,2\n").parts[0].fixed_station == 2


@pytest.mark.parametrize(
    ("headers", "cells", "right"),
    [
        ("Time (min),SD (s)", "2,30", (2, 0.5)),
        ("Time (min),Variance (s²)", "2,900", (2, 0.5)),
        ("Time,CV %", "20,25", (20, 5)),
        ("Time,CV", "20,25%", (20, 5)),
        ("mean_time,std_time", "20,5", (20, 5)),
        ("time_mean,time_std", "20,18", (20, 18)),
        ("Mean,Std. dev.", "20,5", (20, 5)),
        ("Time,spread,unit", "2,0.5,min", (2, 0.5)),
        ("Standard time,Obs 1,Obs 2,Obs 3", "9,4,6,8", (9, 2)),
        ("Expected time,Optimistic,Most likely,Pessimistic", "9,2,4,8", (9, 1)),
        ("Expected time,Optimistic,Most likely,Pessimistic", ",2,5,8", (5, 1)),
        ("Optimistic,Duration,Pessimistic", "2,4,8", (4, 1)),
        ("T1,T2,T3,T4", "0:04,0:06,-,0:08", (6, 2)),
        ("Trial 1,Trial 2", "7,", (7, None)),
        ("Time (min),Mode,Max", "4,5,9", (4, None)),
        ("Best (min),Usual (min),Worst (min)", "2,5,8", (5, 1)),
        ("Most likely", "7", (7, None)),
    ],
)
def test_times_and_spreads(headers, cells, right):
    assert figures(f"Task,{headers}\nA,{cells}\n") == [right]


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("Min price,Mode price,Max price", "1,2,3"),
        ("Min (EUR),Mode (EUR),Max (EUR)", "1,2,3"),
        ("Min,Max", "1,30"),
        ("std_duration", "8"),
        ("Standard time", "12"),
        ("Mass (g),SD", "300,4"),
        ("Mean price,SD", "300,4"),
        ("Mass,SD", "300,4"),
        ("Price,SD", "300,40"),
        ("Price,Min,Mode,Max", "30,20,30,40"),
        ("Min,Mode,Max", "200,300,400"),
        ("Budget,Cost,Variance", "30,20,10"),
        ("T10,T20", "4,2"),
        ("Actual,Variance", "12,2"),
        ("Price 1,Price 2", "3,4"),
        ("SD (kg)", "2"),
        ("spread", "wide"),
        ("Variance", "-2"),
        ("CV", "25"),
        ("O,M,P", "9,4,1"),
        ("To,Mode,Max", "1,2,9"),
        ("Cycle 1,Cycle 2", "yes,no"),
        ("fixed station", "left"),
        ("fixed station", "0"),
        ("Station", "2"),
    ],
)
def test_a_column_that_only_looks_like_one_is_not_used(headers, cells):
    found = reading(f"Task,Time,{headers}\nA,10,{cells}\n")
    assert (found.product.format, found.product.parts[0].time) == (1, 10)
    assert "not used" in found.notices[0]


def test_a_standard_time_is_no_deviation():
    assert figures("id,std_duration\na,12\n") == [(12, None)]
    assert "both give time" in refusal("id,mean_time,std_time\na,10,11.5\n")


def test_labels_of_a_matrix_and_a_running_watch_are_no_observations():
    assert 'no column "time"' in refusal("Task,T1,T2\nT1,0,1\nT2,0,0\n")
    assert 'no column "time"' in refusal("Task,Cycle 1,Cycle 2\na,5,31\nb,12,39\nc,25,52\n")
    assert offered("Task,Cycle 1,Cycle 2\na,5,31\nb,12,39\nc,25,52\n") == []


def test_bare_numbers_are_offered_as_observations():
    assert told_by(offered("Element,1,2,3\nlid,5,6,7\nfan,9,8,9\n")) == [dict.fromkeys("123", "observation")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,O,M,P\na,5,4,9\n", "row 2, column O: the points are out of order"),
        ("id,O,M,P\na,1,4,3\n", "row 2, column P: the points are out of order"),
        ("id,O,M,P\na,1,4,\n", "row 2, column P: this point is missing"),
        ("id,O,M,P\na,1,soon,9\n", 'row 2, column M: expected a number, got "soon"'),
        ("id,Cycle 1,Cycle 2\na,4,-3\n", "row 2, column Cycle 2: must not be negative"),
        ("id,Cycle 1,Cycle 2\na,4,3\nb,,\n", "row 3, column Cycle 1: the time is missing"),
    ],
)
def test_what_gives_the_time_is_refused_at_its_cell(text, message):
    assert refusal(text).startswith(message)
    assert len(refusal(text).splitlines()) == 1


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("Optimistic,Most likely,Pessimistic", "5,4,9"),
        ("Optimistic,Most likely,Pessimistic", ",4,9"),
        ("Optimistic,Most likely,Pessimistic", "soon,4,9"),
        ("Optimistic (s),Most likely (min),Pessimistic (days)", "1,4,9"),
        ("Optimistic,Most likely,Pessimistic,Expected time", "1,4,9,#REF!"),
    ],
)
def test_a_header_of_the_time_serves_alone_where_the_other_points_do_not_read(headers, cells):
    table = f"id,{headers}\na,{cells}\n"
    assert figures(table) == [(4, None)]
    assert reading(table).notices[0].endswith("alone.")


def test_where_it_would_not_serve_alone_the_points_are_refused():
    assert "out of order" in refusal("id,Optimistic,Most likely,Pessimistic,Duration\na,5,4,9,\n")


def test_a_spread_in_days_does_not_stop_points_in_minutes():
    assert figures("id,O,M,P,SD\na,2 min,5 min,8 min,3 days\n") == [(300, 60)]


def test_a_deviation_after_money_is_in_doubt():
    assert figures("id,Price,SD,Time,SD\na,100,2,9,3\n") == [(9, 3)]
    assert figures("id,Time,Price,SD\na,9,100,2\n") == [(9, 2)]
    assert told_by(offered("id,Time,Price,SD\na,9,100,2\n")) == [{"SD": "ignore"}]


@pytest.mark.parametrize("table", ["duration,std_duration\na,4,5", "time,Mass (g),SD\na,40,300,4"])
def test_what_is_no_spread_is_not_offered_as_one(table):
    assert offered(f"id,{table}\n") == []


def test_one_point_of_a_range_is_not_offered_as_the_time():
    assert offered("Task,Min time,Max time\na,4,6\nb,9,13\n") == []
    assert told_by(offered("Task,Min,Avg,Max\na,4,5,8\nb,9,10,13\n")) == [{"Avg": "time"}]
    points = {"Min": "optimistic", "Mode": "most likely", "Max": "pessimistic"}
    assert told_by(offered("Task,Cost,Min,Mode,Max\na,50,4,5,8\nb,70,9,10,13\n")) == [points]


def test_starts_and_ends_are_no_observations():
    assert figures("Task,Time,T1,T2\na,4,0,4\nb,6,4,10\nc,9,10,19\n") == [(4, None), (6, None), (9, None)]


def test_observations_that_are_in_doubt_get_a_notice():
    assert told_by(offered("Task,Obs 1,Obs 2,Obs 3\na,5,4,0\nb,3,7,0\n")) == [{"Obs 3": "ignore"}]
    rising = "Task,Obs 1,Obs 2\na,4,5\nb,10,12\nc,19,20\nd,25,27\ne,33,32\n"
    assert "the watch ran on" in reading(rising).notices[-1]


def test_a_header_over_numbers_or_points():
    assert figures("Element,Observations (s),,\n,1,2,3\nlid,4,6,8\n") == [(6, 2)]
    assert figures("Task,Duration,,\n,Optimistic,Most likely,Pessimistic\nlid,2,5,8\n") == [(5, 1)]


def test_the_user_may_tell_them():
    told = [("X", "optimistic"), ("Y", "most likely"), ("Z", "pessimistic")]
    assert figures("id,X,Y,Z\na,2,5,8\n", columns=told) == [(5, 1)]
    assert figures("id,X,Y,Z\na,4,6,8\n", columns=[(each, "observation") for each in "XYZ"]) == [(6, 2)]
    assert "both an optimistic and a pessimistic" in refusal("id,X,Y,Z\na,2,5,8\n", columns=told[:2])
    assert "row 2, column X: expected a number" in refusal("id,time,X\na,2,wide\n", columns=[("X", "spread")])
    assert told_by(offered("id,time,Std\na,9,2\n")) == [{"Std": "spread"}]


def test_a_way_does_not_borrow_observations():
    ways = product_in("id,way,Obs 1,Obs 2,Obs 3\nbolt,undo,4,6,8\nbolt,cut,2,2,\n").parts[0].ways
    assert [(way.time, way.spread) for way in ways.values()] == [(6, 2), (2, None)]


def test_check_says_how_each_was_arrived_at():
    assert dict(reading("id,time,O,M,P\na,4,1,2,9\n").columns)["M"] == "most likely"
    columns = dict(reading("id,O,M,P,Var\na,1,2,9,4\n").columns)
    assert columns["M"] == "most likely; time = (optimistic + 4 x most likely + pessimistic) / 6"
    assert (columns["P"], columns["Var"]) == ("pessimistic", "variance; spread = its root")


def test_format_3_loses_nothing(here):
    for seed in range(15):
        rng, data = random.Random(seed), nested_product(seed)
        for step in (each for part in data["parts"] for each in (part, *part.get("ways", {}).values())):
            step |= {
                key: rng.choice(values)
                for key, values in (("spread", [0, 0.5, 3]), ("fixed_station", [1, 4]))
                if rng.random() < 0.4
            }
        size = len(data["parts"])
        returns = [[rng.choice([0, 1, 2.5]) for _ in range(size)] for _ in range(size)]
        product = Product(**data | {"changeover": {**data.get("changeover", {}), "return_time": returns}})
        product = product.replace(resources={"spare": None, **product.resources})
        plain = product.replace(
            resources=dict.fromkeys(product.resources), changeover={}, tool_change={}, direction_change={}
        )
        for name, original in (("copy.xlsx", product), ("copy.csv", plain)):
            write(original, name)
            assert read(name) == original, seed


def test_a_sheet_of_return_times():
    parts = [["id", "time"], ["a", 1], ["b", 2]]
    product = product_in({"Parts": parts, "Return time": [[None, "b", "a"], ["a", 1, 4], ["b", None, 0]]})
    assert (list(product.changeover.return_time), product.parts[1].after) == ([(4, 1), (0, 0)], ())
    other = reading({"Parts": parts, "Return time": [["Van", "Minutes"], ["north", 40]]})
    assert (other.product.format, other.notices[0][:36]) == (1, 'the sheet "Return time" is not used:')


@pytest.mark.parametrize(
    "table",
    [
        "Cycle time,40\n\nid,time (s)\n1,5\n2,6\n",
        "id,time\n1,5\n2,6\n\nCycle time,40\n",
        "Takt time: 0:40,\nid,time (s)\n1,5\n2,6\n",
        "id,time,Takt time\n1,5,40\n2,6,40\n",
        {"Parts": [["id", "time (min)"], [1, 5]], "Settings": [["cycle time (s)", 2400]]},
        {"Parts": [["id", "time"], [1, 5]], "Line": [["Stations", "Cycle time"], [3, 40]]},
    ],
)
def test_a_cycle_time_in_a_table_only_gets_a_notice(table):
    tips = [tip[1:] for notice in reading(table).notices for tip in getattr(notice, "tips", ())]
    assert tips == [("cycle_time", "40")]


def test_its_notice_gives_the_flag(here, cli):
    (here / "line.csv").write_text("Cycle time,40\n\nid,time,revenue\n1,5,1\n")
    code, out, err = cli("solve", "line.csv", "--json")
    assert (code, "--cycle-time 40" in err, "stations" in out) == (0, True, False)
