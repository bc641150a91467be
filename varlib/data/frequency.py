"""How dates are spaced, which periods they skip, and how they are written."""

from typing import NamedTuple

import numpy as np

from varlib import limits
from varlib.algebra import Array
from varlib.errors import VarlibError

_DAY = 86_400
# Exchanges close for up to four working days in a row, as at Easter. A whole week is a gap.
LONGEST_HOLIDAY = 4


class Frequency(NamedTuple):
    unit: str
    """What a date is written to: Y, Q, M, D or s; B for working days."""
    dates: Array
    """Every period from the first to the last."""
    positions: Array
    """Where among them each given date is."""
    holidays: Array
    """Weekdays that working-day data leave out."""


def infer_frequency(dates: Array) -> Frequency:
    """For distinct datetime64[s] in order. Raises unless they are whole periods apart."""
    seconds = dates.astype(np.int64)
    gaps, holidays = np.diff(seconds), dates[:0]
    typical = np.median(gaps) if len(gaps) else _DAY
    if typical >= 28 * _DAY and (gaps % (28 * _DAY)).any():
        months = dates.astype("M8[M]")
        step = _commonest_step(np.diff(months).astype(int))
        unit = "Y" if step % 12 == 0 else "Q" if step % 3 == 0 else "M"
        places = _positions(dates, months.astype(int), step)
        every = months[0] + step * np.arange(places[-1] + 1)
    elif _are_working_days(dates):
        days, unit = dates.astype("M8[D]"), "B"
        every = np.arange(days[0], days[-1] + 1)
        every = every[np.is_busday(every)]
        skipped = np.diff(np.searchsorted(every, days)) - 1
        is_holiday = ~np.isin(every, days)
        is_holiday[is_holiday] = np.repeat(skipped <= LONGEST_HOLIDAY, skipped)
        holidays, every = every[is_holiday], every[~is_holiday]
        places = np.searchsorted(every, days)
    else:
        step = _commonest_step(gaps)
        unit = "s" if step % _DAY else "D"
        # A weekly figure moves by a day or two when its own day is a holiday.
        places = _positions(dates, seconds, step, slack=2 * _DAY * (step == 7 * _DAY))
        every = dates[0] + step * np.arange(places[-1] + 1)
    every = every.astype("M8[s]")
    every[places] = dates
    return Frequency(unit, every, places, holidays)


def written(times: Array, unit: str) -> Array:
    """As text that sorts in order of time. Without a unit, the times are row numbers."""
    if not unit:
        return times.astype(str)
    if unit == "Q":
        quarters = times.astype("M8[M]").astype(int) % 12 // 3 + 1
        return np.char.add(np.char.add(written(times, "Y"), "Q"), quarters.astype(str))
    return np.char.replace(times.astype(f"M8[{unit.replace('B', 'D')}]").astype(str), "T", " ")


def _are_working_days(dates: Array) -> bool:
    days = dates.astype("M8[D]")
    if len(days) < 2 or not np.diff(days).all() or not np.is_busday(days).all():
        return False
    return _commonest_step(np.busday_count(days[:-1], days[1:])) == 1 and days[-1] - days[0] > 4


def _commonest_step(gaps: Array) -> int:
    sizes, counts = np.unique(gaps[gaps > 0], return_counts=True)
    return int(sizes[counts.argmax()]) if len(sizes) else _DAY


def _positions(dates: Array, counts: Array, step: int, slack: int = 0) -> Array:
    gaps = np.diff(counts)
    periods = (gaps + step // 2) // step
    unit = "s" if (dates.astype(np.int64) % _DAY).any() else "D"
    for k in np.flatnonzero((periods == 0) | (np.abs(gaps - periods * step) > slack)):
        before, after = written(dates[k : k + 2], unit)
        raise VarlibError(
            f"The dates are not evenly spaced: the step from {before} to {after} does not fit "
            "the others. A VAR needs one row for each period. Correct the date, or leave the "
            "dates out to take the rows as they come."
        )
    if periods.sum() >= max(limits.MAX_DATA_ROWS, len(dates) + limits.MAX_DATA_ROWS // 2):
        before, after = written(dates[periods.argmax() :][:2], unit)
        raise VarlibError(
            f"The dates have gaps of more periods than the limit of {limits.MAX_DATA_ROWS:,} "
            f"rows allows. The longest is from {before} to {after}. Give a stretch with no gap."
        )
    return np.concatenate([[0], periods.cumsum()])
