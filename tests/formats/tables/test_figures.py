from decimal import Decimal

import pytest

from tests.support.tables import product_in, refusal


def table(header, *cells):
    extra = ("\ttime", "\t1") if not header.startswith("time") else ("", "")
    return "\n".join([f"id\t{header}{extra[0]}", *(f"p{n}\t{cell}{extra[1]}" for n, cell in enumerate(cells))])


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["0,5", "1.234", "1.234,5", "1,234"], "0.5 1234 1234.5 1.234"),
        (["0.5", "1,234", "1,234.5", "1.234"], "0.5 1234 1234.5 1.234"),
        (["1 234,5", "1'234", "1\xa0000"], "1234.5 1234 1000"),
        (["€ 5", "5 EUR", "-€2.50", "€ -", "5,-"], "5 5 -2.5 0 5"),
        (["(2.50)", "($3)", "4-", "−5", "+6", "1e3"], "-2.5 -3 -4 -5 6 1000"),
        (["-", "none", "", "１２．５"], "0 0 0 12.5"),
    ],
)
def test_money(cells, values):
    assert [part.revenue for part in product_in(table("revenue", *cells)).parts] == list(map(Decimal, values.split()))


@pytest.mark.parametrize(
    ("header", "cell", "time", "unit"),
    [
        ("time", "1:30", 90, "s"),
        ("time", "1:02:03", 3723, "s"),
        ("time", "0:01.5", 1.5, "s"),
        ("time (min)", "1:30", 1.5, "min"),
        ("time [h]", "0:45:00", 0.75, "h"),
        ("time (h:mm)", "1:30", 5400, "s"),
        ("time", "2 min 5 s", 125, "s"),
        ("time", "7", 7, None),
    ],
)
def test_times(header, cell, time, unit):
    product = product_in(table(header, cell))
    assert (product.parts[0].time, product.time_unit) == (time, unit)


@pytest.mark.parametrize(
    ("header", "cells", "message"),
    [
        ("revenue", ["1,234"], '"1,234" is ambiguous'),
        ("revenue", ["1,5", "2.5", "1.234"], '"1.234" is ambiguous'),
        ("revenue", ["$1", "€2"], "Use one currency"),
        ("revenue", ["=B2*2"], "a formula with no saved value"),
        ("revenue", ["#REF!"], "holds the error #REF!"),
        ("revenue", ["NaN"], "expected a number"),
        ("revenue", ["1e30"], "too large"),
        ("time", ["1:75"], "m:ss or h:mm:ss"),
        ("time (TMU)", ["1:30"], "cannot be converted"),
        ("quantity", ["2.5"], "a whole number of at least 1"),
    ],
)
def test_nothing_is_guessed(header, cells, message):
    assert message in refusal(table(header, *cells))


def test_yes_and_no():
    words = ["yes", "X", "1", "TRUE", "是", "no", "0", "false", "否", "", "-"]
    assert [part.required for part in product_in(table("hazardous", *words)).parts] == [True] * 5 + [False] * 6
