"""The dates that follow a frame's last row, where its own dates determine them."""

from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from varlib.data.columns import Column, column_role
from varlib.data.dates import months_in_period
from varlib.data.frequency import USUAL_YEARS, infer_frequency
from varlib.data.timeline import Timeline, follows_pandas_frequency
from varlib.errors import VarlibError

_DAY = np.timedelta64(1, "D")
_PERIODS = {1: "M", 3: "Q", 12: "Y"}


class Calendar(NamedTuple):
    """The last time in a frame, and the step from each time to the next."""

    last: Any
    """A pandas Timestamp, Period or Timedelta, or a year."""
    step: Any
    name: Any

    def following(self, count: int) -> Any:
        """The next times as a pandas Index, or None if one does not exist or is out of range."""
        import pandas as pd

        with suppress(ValueError, OverflowError, NotImplementedError):
            if isinstance(self.last, pd.Timestamp):
                return pd.date_range(self.last, None, count + 1, self.step, name=self.name)[1:]
            return pd.Index(
                [self.last + k * self.step for k in range(1, count + 1)], name=self.name
            )
        return None


def read_calendar(timeline: Timeline | None) -> Calendar | None:
    """How the times go on. None if there are no times, or if the next could be one of several."""
    if timeline is None or timeline.problem:
        return None
    import pandas as pd

    labels, (times, rows) = timeline.labels, np.unique(timeline.values, return_index=True)
    if len(times) < len(labels):
        return None
    last, name = labels[rows[-1]], getattr(labels, "name", None) or "date"
    if isinstance(labels, pd.PeriodIndex) and (np.diff(labels.asi8[rows]) == labels.freq.n).all():
        return Calendar(last, 1, name)
    if isinstance(labels, pd.DatetimeIndex) and labels.freq is not None:
        newest = labels[-3:] if labels.freq.n > 0 else labels[:3]
        if last in newest and follows_pandas_frequency(newest):
            return Calendar(last, labels.freq if labels.freq.n > 0 else -labels.freq, name)
    if len(times) < 2:
        return None
    if timeline.has_dates:
        with suppress(VarlibError):
            return _from_dates(timeline, times, labels[rows[-2]], last, name)
    elif isinstance(labels, pd.Index) and not np.ptp(np.diff(times)):
        is_count = isinstance(labels, pd.RangeIndex) or column_role(str(name)) == "count"
        are_years = not is_count and times[0] in USUAL_YEARS and times[-1] in USUAL_YEARS
        if timeline.is_time or (are_years and (np.diff(rows) > 0).all()):
            return Calendar(last, last - labels[rows[-2]], labels.name or "date")
    return None


def _from_dates(timeline: Timeline, dates: Any, before: Any, last: Any, name: Any) -> Any:
    """The calendar of two or more distinct dates in order, whose last two labels are given."""
    import pandas as pd

    frequency, gaps = infer_frequency(dates, months=timeline.months), np.diff(dates)
    stamp = last if isinstance(last, pd.Timestamp) else pd.Timestamp(dates[-1])
    days = dates.astype("M8[D]")
    if frequency.unit in "YQM":
        months = int(np.diff(frequency.dates[-2:].astype("M8[M]")).astype(int)[0])
        starts = dates.astype("M8[M]")
        named = months_in_period(Column("", [str(before), str(last)], 0, (1, 2), "row"))
        if isinstance(last, pd.Period):
            length = timeline.months
            return Calendar(last, months // length, name) if length else None
        if named == 12 and str(last).isdigit():
            return Calendar(stamp.year, months // 12, name)
        if named not in _PERIODS or months % named or isinstance(last, pd.Timestamp):
            if not np.ptp(dates - starts) and stamp.day <= 28:
                return Calendar(stamp, pd.DateOffset(months=months), name)
            if ((days + 1).astype("M8[M]") > starts).all() and not np.ptp(dates - days):
                return Calendar(stamp, pd.offsets.MonthEnd(months), name)
            if len(gaps) > 2 and not np.ptp(gaps):
                return Calendar(stamp, pd.DateOffset(days=int(gaps[0] / _DAY)), name)
            # As with each month's last working day, only the month is known.
            named = 1
        return Calendar(pd.Period(dates[-1], _PERIODS[named]), months // named, name)
    if isinstance(last, pd.Period) or (frequency.unit != "s" and np.ptp(dates - days)):
        return None
    step = gaps.min()
    if frequency.unit == "B":
        # Holidays to come cannot be known.
        is_whole = len(frequency.dates) == len(dates) and not len(frequency.holidays)
        return Calendar(stamp, pd.offsets.BDay(), name) if is_whole else None
    # A gap within a week may recur, as nights do.
    if (gaps % step).any() or (step < 7 * _DAY and np.ptp(gaps)):
        return None
    # Weekdays alone do not show what follows a Friday.
    if step == _DAY and np.is_busday(days).all():
        return None
    is_daily = frequency.unit == "D"
    offset = pd.DateOffset(days=pd.Timedelta(step).days) if is_daily else pd.Timedelta(step)
    return Calendar(stamp, offset, name)
