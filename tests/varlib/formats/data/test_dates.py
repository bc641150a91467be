import pandas as pd
import pytest

import varlib
from tests.varlib.data.spellings import (
    DAYS,
    HOURS,
    MONTHS,
    QUARTERS,
    WEEKS,
    YEARS,
    every_spelling,
    spelled,
)
from varlib import ParseError, VarlibError
from varlib.formats import Ambiguous


def read(stamps, name="date", **options):
    text = f"{name};x\n" + "\n".join(f"{stamp};{k * k % 7}" for k, stamp in enumerate(stamps))
    frame, notes = varlib.read_data.result(text, **options)
    return frame, " ".join(map(str, notes))


@every_spelling
def test_spellings(dates, form):
    for order in (dates, dates[::-1]):
        frame, _ = read([spelled(date, form) for date in order])
        assert (list(frame), list(frame.index)) == (["x"], list(dates))


@pytest.mark.parametrize("name", ["", "when", "Jahr"])
@pytest.mark.parametrize(("dates", "form"), [(YEARS, "%Y"), (MONTHS, "%Y%m"), (QUARTERS, "{y}")])
def test_dates_that_are_numbers_need_no_name(dates, form, name):
    assert list(read([spelled(date, form) for date in dates], name)[0].index) == list(dates)


def test_month_names_in_other_languages_and_dates_in_parts():
    months = list(pd.date_range("1990-03", periods=3, freq="MS"))
    assert list(read(["März 1990", "April 1990", "Mai 1990"])[0].index) == months
    assert list(read(["1990;3", "1990;4", "1990;5"], "year;month")[0].index) == months
    assert list(read(DAYS.strftime("%Y;%m;%d"), "year;month;day")[0].index) == list(DAYS)
    assert list(read(HOURS.strftime("%Y-%m-%d;%H:%M"), "Date;Time")[0].index) == list(HOURS)


@pytest.mark.parametrize(
    ("name", "stamps", "months"),
    [
        ("Date", ["1990.09", "1990.1", "1990.11"], ["1990-09", "1990-10", "1990-11"]),
        ("year", ["1999/00", "2000/01", "2001/02"], ["1999-01", "2000-01", "2001-01"]),
        ("quarter", ["199003", "199004", "199101"], ["1990-07", "1990-10", "1991-01"]),
        ("Zeit", ["1. Quartal 1991", "4. Quartal 1990"], ["1990-10", "1991-01"]),
    ],
)
def test_spellings_that_look_like_others(name, stamps, months):
    assert read(stamps, name)[0].index.strftime("%Y-%m").tolist() == months


def test_hours_run_on_through_a_change_of_the_clocks():
    hours = pd.date_range("2021-10-31", periods=6, freq="h", tz="UTC")
    stamps = [f"{t.hour + k:02}:00+0{k}:00" for t, k in zip(hours, [2, 1, 1, 1, 1, 1], strict=True)]
    assert list(read(f"2021-10-31T{x}" for x in stamps)[0].index) == list(hours.tz_localize(None))


def test_an_ambiguous_day_and_month_is_named_and_can_be_settled():
    stamps = ["01/02/2020", "01/03/2020", "01/04/2020"]
    with pytest.raises(Ambiguous, match="line 2 is 1 February 2020 or 2 January 2020"):
        read(stamps)
    ends = [str(read(stamps, day_first=x)[0].index[-1].date()) for x in (True, False)]
    assert ends == ["2020-04-01", "2020-01-04"]
    assert "is read as 1 July 1959, not 7 January" in read(QUARTERS.strftime("%m/%d/%Y"))[1]


@pytest.mark.parametrize(
    ("stamps", "message"),
    [
        (["13/01/2020", "01/14/2020"], "has the day first, but"),
        (["2021-02-27", "2021-02-28", "2021-02-29"], "line 4 is no date that exists"),
        (["2020-01-01", "2020-01-02", "3 Jan 2020"], "all in one spelling"),
        (["2020-01-01", "2020-02-01", "2020-02-15", "2020-03-15", "2020-04-15"], "to 2020-02-15"),
        (["1990", "1991", "19x2"], '"19x2" in date, line 4'),
        (["20/01/13", "20/01/14", "20/01/15"], "the year first or last"),
        (["spring", "summer"], '"spring" in date'),
    ],
)
def test_bad_dates_are_named(stamps, message):
    with pytest.raises(ParseError, match=message):
        read(stamps)


@pytest.mark.parametrize(
    ("dates", "label"),
    [(QUARTERS, "1960Q4"), (MONTHS, "1999-11"), (MONTHS + pd.offsets.MonthEnd(), "1999-11"),
     (DAYS, "2020-02-25"), (HOURS, "2020-02-20 11:00"), (YEARS, "2000"), (WEEKS, "2020-12-21")],
)  # fmt: skip
def test_a_skipped_period_is_missing_and_stops_a_fit(dates, label):
    frame, notes = read(dates.delete(5))
    assert frame.x.isna().tolist() == [k == 5 for k in range(14)]
    assert f"nothing is given for {label}" in notes
    with pytest.raises(VarlibError, match=f"no value of x for {label}"):
        varlib.fit(frame, 1)


def test_working_days_skip_weekends_and_holidays_but_not_a_week():
    days = pd.bdate_range("2024-03-18", periods=30)
    frame, notes = read(days.drop(pd.to_datetime(["2024-03-29", "2024-04-01"])))
    assert "holidays: 2 of them, from 2024-03-29" in notes
    assert len(varlib.fit.result(frame, 1).value.residuals) == 27
    assert "nothing is given for 2024-04-01 to 2024-04-05" in read(days.delete(range(10, 15)))[1]
