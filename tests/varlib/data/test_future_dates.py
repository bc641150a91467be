"""A forecast has the dates that were held back from its history, and residuals their own."""

import warnings

import numpy as np
import pandas as pd
import pytest

import varlib
from tests.varlib.data.frames import CASES, DATES, MONTHS, NAMES, QUARTERS, TIMES, YEARS, X

MODEL = varlib.VARMA([np.eye(2) / 2], names=NAMES)
STEPS = pd.RangeIndex(1, 4, name="step")


def quietly(function, *arguments):
    with warnings.catch_warnings(action="ignore", category=varlib.ReadingWarning):
        return function(*arguments)


def continued(index, steps=3):
    history = pd.DataFrame(1.0, index, NAMES)
    return quietly(varlib.forecast, MODEL, history, steps).to_pandas().index


# What each kind of index becomes, if not more of itself.
AS_READ = {
    **dict.fromkeys(
        ["ISO text", "date objects", "one unit and a date", "one level of dates"], DATES
    ),
    **dict.fromkeys(["a row number and a date", "R's quarters"], DATES),
    **dict.fromkeys(["IntervalIndex", "month first", "R's months"], MONTHS),
    **dict.fromkeys(["1990Q1", "categories", "year and quarter", "quarter and year"], QUARTERS),
    **dict.fromkeys(["year and quarter, unnamed", "year and Q1"], QUARTERS),
    **dict.fromkeys(["Jan-90", "199001", "year and month", "year and Jan"], MONTHS.to_period()),
    "year and month, unnamed": MONTHS.to_period(),
    "years as text": YEARS,
    "milliseconds as text": TIMES["milliseconds"],
    "datetimes in two zones": pd.date_range("2020", periods=len(X), freq="h"),
    "R's weeks": STEPS,
}


@pytest.mark.parametrize("order", [slice(None), slice(None, None, -1)], ids=["oldest", "newest"])
@pytest.mark.parametrize("kind", TIMES)
def test_every_kind_of_date_goes_on(kind, order):
    assert list(continued(TIMES[kind][:-3][order])) == list(AS_READ.get(kind, TIMES[kind])[-3:])


@pytest.mark.parametrize("zone", [None, "Europe/Paris"])
@pytest.mark.parametrize("start", ["2019-11-15", "2020-02-28 09:30", "2020-10-04"])
@pytest.mark.parametrize(
    "freq",
    ["D", "B", "W", "2W", "7h", "MS", "ME", "2ME", "QE", "QS-FEB", "6MS", "YE", "5YS", "30D"],
)
def test_dates_with_no_frequency_go_on_as_pandas_would(freq, start, zone):
    dates = pd.date_range(start, periods=40, freq=freq, tz=zone)
    assert list(continued(pd.DatetimeIndex(dates[:20], freq=None), 20)) == list(dates[20:])


def test_a_frequency_of_the_index_settles_holidays_and_single_dates():
    freq = pd.offsets.CustomBusinessDay(holidays=["2024-12-25", "2025-01-01"])
    dates = pd.date_range("2024-12-20", periods=10, freq=freq)
    assert list(continued(dates[:7])) == list(dates[7:])
    assert list(continued(dates[6:7])) == list(dates[7:])
    assert list(continued(QUARTERS[:1])) == list(QUARTERS[1:4])


def test_an_earlier_gap_leaves_the_frequency_known():
    for index in (QUARTERS, DATES, pd.date_range("2020", periods=24, freq="W")):
        assert list(continued(index[:-3].delete([4, 19]))) == list(index[-3:])


def test_last_working_days_give_only_their_months():
    dates = pd.date_range("2020", periods=15, freq="BME")
    assert list(continued(pd.Index(dates[:12].date))) == list(dates[12:].to_period("M"))


def test_a_column_of_dates_and_a_data_file_go_on():
    history = pd.DataFrame(X, columns=NAMES).assign(date=DATES)[:-3]
    assert list(varlib.forecast(MODEL, history, 3).to_pandas().index) == list(DATES[-3:])
    history = varlib.read_data("date,gdp,wages\n2000Q3,1,2\n2000Q4,2,1")
    assert varlib.forecast(MODEL, history, 1).to_pandas().index[0] == pd.Timestamp("2001-01-01")


WORKING_DAYS = pd.DatetimeIndex(pd.bdate_range("2024-01-01", periods=30), freq=None)
HOURS = pd.date_range("2024-01-01", periods=96, freq="h")
UNKNOWN = {
    "one date": pd.DatetimeIndex(["2020-01-01"]),
    "Monday to Friday": WORKING_DAYS[:5],
    "holidays": WORKING_DAYS.delete(7),
    "no Sundays": pd.date_range("2024-01-01", periods=20).delete([6, 13]),
    "office hours": HOURS[(HOURS.hour > 8) & (HOURS.hour < 17)],
    "days or months": ["01/01/2020", "01/02/2020", "01/03/2020"],
    "row numbers": pd.RangeIndex(1990, 2000),
    "numbered rows": pd.Index(YEARS, name="obs"),
    **{
        x: CASES[x].data.index
        for x in ("uneven dates as text", "panel", "no date", "the last date twice")
    },
}


@pytest.mark.parametrize("index", UNKNOWN.values(), ids=UNKNOWN)
def test_a_date_that_cannot_be_known_is_not_invented(index):
    pd.testing.assert_index_equal(continued(index), STEPS)


FITTED = [name for name, x in CASES.items() if hasattr(x.data, "iloc") and not x.fit_refusal]


@pytest.mark.parametrize("name", FITTED)
def test_residuals_have_the_labels_of_their_own_rows(name):
    data, rows, *_ = CASES[name]
    # With no lags and no intercept, the residuals are the data.
    found = quietly(varlib.fit, data, 0, "least_squares", False).residuals.to_pandas()
    given = np.asarray(data, float).tolist()
    assert found.to_numpy().tolist() == rows.tolist()
    assert found.index.equals(data.index[[given.index(row) for row in rows.tolist()]])


def test_residuals_skip_trimmed_rows_and_the_first_lags():
    frame = pd.DataFrame(X.copy(), QUARTERS, NAMES)
    frame.iloc[[0, -1], 0] = np.nan
    found = quietly(varlib.fit, frame[::-1], 2).residuals.to_pandas()
    pd.testing.assert_index_equal(found.index, QUARTERS[3:-1])
    assert list(quietly(varlib.fit, frame.to_numpy(), 2).residuals.to_pandas().index) == [
        *range(4, 24)
    ]
