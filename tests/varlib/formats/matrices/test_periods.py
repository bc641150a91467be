import numpy as np
import pandas as pd
import pytest

from varlib import ParseError
from varlib.formats import read_periods

NAMES = ("real gdp", "prices")
ROWS = [["1.5", "-2"], ["3", "0.25"]]


@pytest.mark.parametrize(
    "text",
    [
        "1.5 -2\n3 0.25\n",
        "1.5, -2; 3, 0.25",
        "1,5\t-2\r\n3\t0,25",
        "[[1.5, -2], [3, 0.25]]",
        "matrix(c(1.5, 3, -2, 0.25), 2)",
        "       [,1] [,2]\n[199,]  1.5 -2\n[200,]  3  0.25",
        "real gdp,prices\n1.5,-2\n3,0.25",
        "Prices\tReal GDP\n-2\t1.5\n0.25\t3",
        '"date","real gdp","prices"\n"2020-01-31",1.5,-2\n"2020-02-29",3,0.25',
        "2020Q1 3 0.25\n\n2019Q4 1.5 -2",
        "year real gdp prices\n2019 1.5 -2\n2020 3 0.25",
    ],
)
def test_two_periods_however_they_are_written(text):
    assert read_periods(text, "History", NAMES) == ROWS


@pytest.mark.parametrize(
    "index",
    [
        range(198, 201),
        pd.period_range("2009Q1", periods=3, freq="Q"),
        pd.date_range("2020-01-01", periods=3, freq="MS", name="DATE"),
    ],
)
def test_what_pandas_prints(index):
    frame = pd.DataFrame(np.arange(6).reshape(3, 2) / 4, index, ["x2", "x1"])
    for text in (frame.to_string(), frame.to_csv(), frame.to_csv(sep=";", decimal=",")):
        cells = read_periods(text, "History", ("x1", "x2"))
        assert np.array(cells, float).tolist() == frame[["x1", "x2"]].values.tolist()


def test_one_series_or_one_period_may_lie_either_way():
    assert read_periods("1 2/3 3", "History", ["x1"]) == [["1"], ["2/3"], ["3"]]
    assert read_periods("gdp\n1\n2", "History", ["x1"]) == [["1"], ["2"]]
    assert read_periods("1,2\n3,4", "History", NAMES) == [["1", "2"], ["3", "4"]]
    assert read_periods("1\n2", "History", NAMES) == [["1", "2"]]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1 2\n3", "row 2 has 1 number, but the model has 2 series"),
        ("1 2 3\n4 5 6", "row 1 has 3 numbers"),
        ("1 2\n3 a", "a in History, row 2, column 2 is not a decimal"),
        ("1,2\n3,\n5,6", "row 2, column 2"),
        ("NA NA\n1 2", "NA"),
        ("1 2\n\n3 4", "blank line"),
        ("1,2\n,\n3,4", "blank line"),
        ("2020-01-01 1.5\n2020-02-01 2.5", "row 1 has 1 number"),
        ("2020-01-01 1.5\n7 2.5", "2020-01-01 in History, row 1, column 1"),
        ("year real gdp prices\n2019 1\n2020 2", "3 words in its header"),
        ("wages prices\n1 2", "header wages, prices"),
        ("2020Q1 1 2\n2020Q2 1 2\n2020Q4 1 2", "2020Q4 does not follow evenly"),
        ("2020Q1 1 2\n2020Q3 1 2", "2020Q3 does not follow evenly"),
        ("2020Q1 1 2\n2020Q1 1 2", "does not follow evenly"),
        ("2020-13 1 2", "date that does not exist"),
        ("real gdp prices\n2 1 2\n1 3 4", "labels that do not show"),
        ("now 1 2\nbefore 3 4", "labels that do not show"),
        ("Mar-20 1 2\nApr-20 3 4", "labels that do not show"),
        ("", "empty"),
    ],
)
def test_refusals(text, words):
    with pytest.raises(ParseError, match=words):
        read_periods(text, "History", NAMES)


def test_years_are_not_taken_for_a_series():
    with pytest.raises(ParseError, match="header year, gdp"):
        read_periods("Year GDP\n2019 1\n2020 2", "History", ["x1", "x2"])


def test_a_comma_that_could_be_either_is_refused():
    with pytest.raises(ParseError, match="two readings"):
        read_periods("1,5", "History", ["x1"])
