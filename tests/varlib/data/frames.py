"""One sample in many shapes, each with the rows that it stands for and the warning that is due."""

from datetime import timedelta, timezone
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

N = 24
X = np.random.default_rng(0).normal(size=(N, 2)).cumsum(axis=0).round(2)
NAMES = ["gdp", "wages"]
PLAIN = pd.DataFrame(X, columns=NAMES)
QUARTERS = pd.period_range("1990Q1", periods=N, freq="Q")
DATES = QUARTERS.to_timestamp()
MONTHS = pd.date_range("1990-01-01", periods=N, freq="MS")
YEARS = np.arange(1990, 1990 + N)
SHUFFLED = np.random.default_rng(1).permutation(N)
EARLY, LATE = np.delete(np.arange(N), 5), np.delete(np.arange(N), N - 2)


class Case(NamedTuple):
    data: Any
    rows: Any
    """The array that the data must be read as."""
    warning: str = ""
    is_early: bool = False
    """Whether the cause of the warning lies before the last two rows."""
    fit_refusal: str = ""


def indexed(index):
    return PLAIN.set_axis(index)


def parts(*levels, names=None):
    return pd.MultiIndex.from_arrays(levels, names=names)


TIMES = {
    "DatetimeIndex": DATES,
    "PeriodIndex": QUARTERS,
    "time zone": pd.date_range("2021-03-20", periods=N, tz="Europe/Paris"),
    "hours over a change of clocks": pd.date_range(
        "2021-10-30 20:00", periods=N, freq="h", tz="CET"
    ),
    "every 30 days": pd.date_range("2020-01-01", periods=N, freq="30D")[:N],
    "milliseconds": pd.date_range("2020", periods=N, freq="250ms"),
    "milliseconds as text": pd.date_range("2020", periods=N, freq="250ms").astype(str),
    "TimedeltaIndex": pd.timedelta_range(0, periods=N, freq="h"),
    "IntervalIndex": pd.interval_range(MONTHS[0], periods=N, freq="MS"),
    "ISO text": DATES.strftime("%Y-%m-%d"),
    "1990Q1": QUARTERS.astype(str),
    "month first": MONTHS.strftime("%m/%d/%Y"),
    "Jan-90": MONTHS.strftime("%b-%y"),
    "categories": pd.CategoricalIndex(QUARTERS.astype(str)),
    "date objects": pd.Index(DATES.date),
    "datetime objects": pd.Index(DATES.to_pydatetime(), dtype=object),
    "datetimes in two zones": pd.Index(
        [
            t.astimezone(timezone(timedelta(hours=k % 2)))
            for k, t in enumerate(
                pd.date_range("2020", periods=N, freq="h", tz="UTC").to_pydatetime()
            )
        ],
        dtype=object,
    ),
    "Period objects": pd.Index(list(QUARTERS), dtype=object),
    "periods before 1677": pd.period_range("1500", periods=N, freq="Y"),
    "years": pd.Index(YEARS),
    "years in a named range": pd.RangeIndex(1990, 1990 + N, name="Year"),
    "years as floats": pd.Index(YEARS + 0.0),
    "years as text": pd.Index(YEARS.astype(str)),
    "R's quarters": pd.Index(1990 + np.arange(N) / 4),
    "R's months": pd.Index((1990 + np.arange(N) / 12).round(3)),
    "R's weeks": pd.Index((1990 + np.arange(N) / 52).round(3)),
    "199001": pd.Index(MONTHS.strftime("%Y%m").astype(int)),
    "year and quarter": parts(DATES.year, DATES.quarter, names=["year", "quarter"]),
    "quarter and year": parts(DATES.quarter + 0.0, DATES.year + 0.0, names=["quarter", "year"]),
    "year and quarter, unnamed": parts(DATES.year, DATES.quarter),
    "year and Q1": parts(DATES.year, QUARTERS.strftime("Q%q")),
    "year and month": parts(MONTHS.year, MONTHS.month, names=["year", "month"]),
    "year and month, unnamed": parts(MONTHS.year, MONTHS.month),
    "year and Jan": parts(MONTHS.year, MONTHS.strftime("%b")),
    "one unit and a date": parts(["US"] * N, DATES, names=["country", "date"]),
    "one level of dates": parts(DATES),
    "a row number and a date": parts(np.arange(N), DATES),
}
# These have dates that `fit` has always refused to bridge.
STRICT = {
    "DatetimeIndex",
    "PeriodIndex",
    "time zone",
    "hours over a change of clocks",
    "every 30 days",
}
CASES = {}
for name, index in TIMES.items():
    frame, strict = indexed(index), name in STRICT
    CASES |= {
        name: Case(frame, X),
        f"{name}, newest first": Case(frame[::-1], X, "reversed"),
        f"{name}, shuffled": Case(frame.iloc[SHUFFLED], X, "sorted"),
        f"{name}, early gap": Case(frame.iloc[EARLY], X[EARLY], "gap", True, "gap" * strict),
        f"{name}, late gap": Case(frame.iloc[LATE], X[LATE], "gap", False, "gap" * strict),
    }
# Only pandas 3 has timestamps for these, and so only there does `fit` refuse their gaps.
del CASES["periods before 1677, early gap"], CASES["periods before 1677, late gap"]

LONG = PLAIN.set_axis(pd.RangeIndex(1900, 1900 + N))
TWICE = np.insert(np.arange(N), 3, 3)
UNITS = np.repeat(["US", "UK"], N // 2)
HALF = np.tile(np.arange(N // 2), 2)
AMBIGUOUS = [f"{1 + k % 6:02}/{1 + k // 6:02}/2020" for k in range(N)]
UNEVEN = DATES.where(np.arange(N) != 3, pd.Timestamp("1990-11-15"))
CASES |= {
    "array": Case(X, X),
    "lists": Case(X.tolist(), X),
    "masked array": Case(np.ma.array(X), X),
    "fractions": Case([[Fraction(str(x)) for x in row] for row in X], X),
    "decimals": Case(PLAIN.map(lambda x: Decimal(str(x))), X),
    "text": Case(PLAIN.astype(str), X),
    "nullable floats": Case(PLAIN.astype("Float64"), X),
    "no labels": Case(pd.DataFrame(X), X),
    "row numbers": Case(PLAIN, X),
    "row numbers like years": Case(LONG, X),
    "every third row number": Case(indexed(3 * np.arange(N)), X),
    "seconds": Case(indexed(np.arange(N) / 10), X),
    "words": Case(indexed(list("qwertyuiopasdfghjklzxcvb")), X),
    "lists as labels": Case(indexed(pd.Series([["a"]] * N)), X),
    "one label throughout": Case(indexed([0] * N), X),
    "working days": Case(indexed(pd.bdate_range("2024-01-01", periods=N).astype(str)), X),
    "a holiday": Case(
        indexed(pd.bdate_range("2024-01-01", periods=N + 1).delete(3).astype(str)),
        X,
        "holiday",
        True,
    ),
    "row numbers reversed": Case(PLAIN[::-1], X[::-1], "nothing was sorted"),
    "row numbers like years, reversed": Case(LONG[::-1], X[::-1], "nothing was sorted"),
    "row numbers named so, reversed": Case(
        indexed(pd.Index(YEARS, name="obs"))[::-1], X[::-1], "nothing was sorted"
    ),
    "row numbers shuffled": Case(PLAIN.iloc[SHUFFLED], X[SHUFFLED], "nothing was sorted"),
    "row numbers, early gap": Case(PLAIN.iloc[EARLY], X[EARLY], "from 4 to 6 at row 6", True),
    "row numbers, late gap": Case(PLAIN.iloc[LATE], X[LATE], "skipping 22"),
    "numbered labels, reversed": Case(
        indexed([f"week {k}" for k in range(N)])[::-1], X[::-1], "nothing was sorted"
    ),
    "row numbers that start again": Case(indexed(HALF), X, "panel: 0 is repeated"),
    "panel": Case(indexed(parts(UNITS, DATES[HALF])), X, r"panel: level 0 .* \(US, UK"),
    "panel, date first": Case(indexed(parts(DATES[HALF], UNITS)), X, "panel: level 1"),
    "panel with no overlap": Case(
        indexed(parts(UNITS, DATES, names=["iso", "date"])), X, "level iso"
    ),
    "panel of years": Case(indexed(parts(YEARS[HALF], UNITS)), X, "panel"),
    "panel of firms": Case(
        indexed(parts(YEARS[np.arange(N) // 4], np.arange(N) % 4 + 1, names=["year", "firm"])),
        X,
        "panel: level firm",
    ),
    "panel with no dates": Case(indexed(parts(UNITS, HALF)), X, "panel"),
    "units alone": Case(indexed(UNITS), X, "panel"),
    "panel by repeats": Case(indexed(QUARTERS[HALF].astype(str)), X, "panel: 1990Q1 is repeated"),
    "panel in a DatetimeIndex": Case(indexed(DATES[HALF]), X, "panel", False, "is repeated"),
    "one date twice": Case(
        indexed(QUARTERS.astype(str)).iloc[TWICE],
        X[TWICE],
        "1990Q4 is repeated.* rows 4 and 5",
        True,
    ),
    "the last date twice": Case(
        indexed(QUARTERS[[*range(N - 1), N - 2]].astype(str)), X, "repeated"
    ),
    "uneven dates": Case(indexed(UNEVEN), X, "1990-07-01 to 1990-11-15", True, "not evenly"),
    "uneven dates as text": Case(indexed(UNEVEN.astype(str)), X, "not evenly spaced", True),
    "no date": Case(
        indexed(DATES.where(np.arange(N) != 3)), X, "Row 4 has no date", False, "Row 4"
    ),
    "no year": Case(indexed(pd.array([*YEARS[:-1], None], "Int64")), X, "Row 24 has no date"),
    "no such date": Case(
        indexed([*DATES[:-1].astype(str), "1995-02-30"]), X, '"1995-02-30" in the index, row 24'
    ),
    "a stray label": Case(indexed([*YEARS[:-1].astype(str), "Total"]), X, '"Total" in the index'),
    "seasons": Case(
        indexed([f"{'ab'[k % 2]} {1990 + k // 2}" for k in range(N)]), X, "not read as"
    ),
    "day or month first": Case(indexed(AMBIGUOUS), X, "order of the rows depends on it"),
    "days with no year": Case(
        indexed(pd.date_range("2020-01-20", periods=N).strftime("%b %d")), X, "no year of four"
    ),
}

DATED = PLAIN.assign(when=DATES.astype(str), note="final", other=1.5)
BY_NAME = {
    "columns swapped": Case(PLAIN[NAMES[::-1]], X),
    "columns in capitals": Case(PLAIN[NAMES[::-1]].rename(columns=str.upper), X),
    "other names": Case(PLAIN.set_axis(["a", "b"], axis=1), X, "a as gdp, b as wages"),
    "one other name": Case(PLAIN.set_axis(["gdp", "b"], axis=1), X, "b as wages"),
    "extra columns": Case(DATED[DATED.columns[::-1]], X),
    "extra columns of any kind": Case(
        PLAIN.assign(a=np.float16(1), b=[[1]] * N, c=[(1, 2)] * N, d=1j, e=None, f=True), X
    ),
    "an extra column with holes": Case(PLAIN.assign(other=np.nan), X),
    "a column of dates, newest first": Case(
        DATED[::-1].reset_index(drop=True), X, "reversed.*the column when"
    ),
    "sorted by a column of dates": Case(
        DATED.iloc[SHUFFLED].reset_index(drop=True).sort_values("when"), X
    ),
    "columns of years and quarters": Case(
        PLAIN.assign(year=DATES.year, quarter=DATES.quarter)[::-1].reset_index(drop=True),
        X,
        "reversed",
    ),
    "a column of timestamps with a gap": Case(
        PLAIN.assign(t=DATES).iloc[LATE].reset_index(drop=True), X[LATE], "column t.*1995Q3"
    ),
    "a panel in columns": Case(PLAIN.assign(iso=UNITS, year=YEARS[HALF]), X, "panel"),
    "the date of a download": Case(PLAIN.assign(date="2024-01-01"), X),
}
"""Shapes whose columns matter, and so are for a model that has names."""
