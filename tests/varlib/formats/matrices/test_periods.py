from itertools import product

import numpy as np
import pandas as pd
import pytest

import varlib
from tests.varlib.data.spellings import every_spelling, spelled
from varlib import ParseError, read_data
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
        "sep=;\ndate;real gdp;prices\n2019;1,5;-2\n2020;3;0,25",
        "2020,3,0.25\n2019,1.5,-2",
        "Mar-20 1.5 -2\nApr-20 3 0.25",
        "01/03/2020 3 0.25\n01/02/2020 1.5 -2",
        "Jan 5, 2024, 1.5, -2\nJan 8, 2024, 3, 0.25",
        "year;quarter;real gdp;prices\n2020;1;3;0,25\n2019;4;1,5;-2",
        "Year Month prices real gdp\n2019 Dec -2 1.5\n2020 Jan 0.25 3",
        "Date,Time,real gdp,prices\n2020-01-01,11:00,3,0.25\n2020-01-01,10:00,1.5,-2",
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
        ("Mar-20 1 2\n2020-04 3 4", "labels that do not show|not a date like"),
        ("2020Q1 1 2\n2020Q2", "a date with no values"),
        ("2020Q2 1 2\n2020Q1 1 2\n2020Q3 1 2", "2020Q1 does not follow evenly"),
        ("2020-01 1 2\n2020-03 1 2", "2020-03 does not follow evenly"),
        ("2018 1 2\n2020 1 2", "2020 does not follow evenly"),
        ("2020 1 2", "3 numbers"),
        ("01/02/2020 1 2\n02/01/2020 3 4", "line 1 is .* the order of the rows depends on it"),
        ("Dec 31 1 2\nJan 01 3 4", "no year of four digits"),
        ("Jan-20 15 1 2\nFeb-20 16 3 4", "3 numbers"),
        ("obs real gdp prices\n2001 1 2\n2000 3 4", "labels that do not show"),
        ("1,234\t1\n2,345\t2", "two readings"),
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


LAYOUTS = {
    "spaces": ("{} {} {}", "."),
    "tabs": ("{}\t{}\t{}", ","),
    "semicolons": ("{};{};{}", ","),
    "spaces and decimal commas": ("{}  {}  {}", ","),
    "quoted": ('"{}",{},{}', "."),
}


def table(dates, form, layout):
    """Lines whose first values are whole numbers that could pass for a day or a year."""
    line, mark = LAYOUTS[layout]
    rows = [[str(10 + k * k % 7), f"{k % 3}.5"] for k in range(len(dates))]
    stamps = [spelled(date, form) for date in dates]
    return [
        line.format(x, a, b.replace(".", mark)) for x, (a, b) in zip(stamps, rows, strict=True)
    ], rows


@every_spelling
def test_every_spelling_of_a_data_file_is_read_alike(dates, form):
    for layout, (line, _) in LAYOUTS.items():
        lines, rows = table(dates, form, layout)
        # A count of days or seconds is a date only under a name that says so.
        headers = [[line.format("date", "a", "b")]] + [[]] * (
            "serial" not in form and "unix" not in form
        )
        for header, step in product(headers, (1, -1)):
            text = "\n".join(header + lines[::step])
            assert read_periods(text, "History", "ab") == rows, text
            if "spaces" not in layout:
                assert (
                    read_data.result(text).value.values.tolist() == np.array(rows, float).tolist()
                )


@every_spelling
def test_a_date_is_never_a_value_and_a_gap_is_never_bridged(dates, form):
    lines, _ = table(dates, form, "spaces")
    with pytest.raises(ParseError, match="does not follow evenly"):
        read_periods("\n".join(["date a b", *lines[:5], *lines[6:]]), "History", "ab")
    if "serial" not in form and "unix" not in form:
        with pytest.raises(ParseError):
            read_periods("\n".join(lines), "History", "abc")


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("1990 5\n1975 6\n2010 7", [["1990", "5"], ["1975", "6"], ["2010", "7"]]),
        ("a b\n1990 5\n1991 6\n1992 7", [["1990", "5"], ["1991", "6"], ["1992", "7"]]),
        ("1990,5 2,5\n1991,3 2,7", [["1990.5", "2.5"], ["1991.3", "2.7"]]),
        ("1/2000 2000/3", [["1/2000", "2000/3"]]),
        ("1500 1\n1501 2\n1502 3", [["1500", "1"], ["1501", "2"], ["1502", "3"]]),
    ],
)
def test_values_that_look_like_dates(text, rows):
    assert read_periods(text, "History", "ab") == rows


def test_years_beside_one_series():
    assert read_periods("2000;3\n1999;1", "History", "a") == [["1"], ["3"]]
    assert read_periods("1999\n2000\n2001", "History", "a") == [["1999"], ["2000"], ["2001"]]
    with pytest.raises(ParseError, match="1999 may be a date, or may hold a value"):
        read_periods("1999,3\n2000,1", "History", "a")


def test_a_point_counts_thousands_only_where_another_number_shows_it():
    assert read_periods("1.234,5\t1.300", "History", "ab") == [["1234.5", "1300"]]
    with pytest.raises(ParseError):
        read_periods("0,5\t1.300", "History", "ab")


def test_a_comma_before_a_space_is_no_decimal_mark():
    with pytest.raises(ParseError):
        read_periods("2, 1.234,5", "History", "ab")


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("1.234,5", 1234.5),
        ("1,234.5", 1234.5),
        ("1 234,5", 1234.5),
        ("1'234,5", 1234.5),
        ("1,23,456.5", 123456.5),
        ("1,234E-03", 0.001234),
        ("-,5", -0.5),
    ],
)
def test_numbers_are_read_as_in_a_data_file(cell, value):
    text = f"date\ta\tb\n2020Q1\t{cell}\t1\n2020Q2\t2\t3"
    assert float(read_periods(text, "History", "ab")[0][0]) == value == read_data(text).a.iloc[0]


@pytest.mark.parametrize("header", ["date;a;b\n", ""])
def test_numbers_between_semicolons_are_read_as_in_a_data_file(header):
    text = header + "2020Q1;1,234;987\n2020Q2;1,250;990"
    assert read_periods(text, "Box", ["a", "b"]) == [["1.234", "987"], ["1.250", "990"]]
    for read in (varlib.read_data, lambda text: read_periods(text, "Box", ["a", "b"])):
        with pytest.raises(ParseError, match=r"1\.234.* has two readings"):
            read(text.replace(",", "."))
    assert read_periods("1.234; 2.345", "Box", ["a"]) == [["1.234"], ["2.345"]]
