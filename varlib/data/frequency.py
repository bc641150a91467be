"""The frequency of a set of dates, the periods that they skip, and how they are written."""

from typing import NamedTuple

import numpy as np

from varlib import limits
from varlib.algebra import Array
from varlib.errors import VarlibError

_DAY = 86_400
# Exchanges close for up to four working days in a row, as at Easter. A whole week is a gap.
LONGEST_HOLIDAY = 4
# Numbers that nothing else marks as years are taken for years only in this range.
USUAL_YEARS = range(1700, 2101)


class Frequency(NamedTuple):
    """The regular calendar on which a set of dates lies."""

    unit: str
    """The precision that dates are written to: Y, Q, M, D or s; B for working days."""
    dates: Array
    """Every period from the first to the last."""
    positions: Array
    """Where among them each given date is."""
    holidays: Array
    """Weekdays that working-day data leave out."""


def infer_frequency(dates: Array, among: Array | None = None, months: int = 0) -> Frequency:
    """The calendar of distinct datetime64[s] in order. Raises unless they are whole periods apart.

    If the dates are a stretch of a longer series, `among`, that series sets the period. Two dates
    alone cannot show a gap, so their period is then `months`, where that is known.
    """
    among = dates if among is None else among
    gaps, holidays = np.diff(among.astype(np.int64)), dates[:0]
    months = months if len(among) == 2 else 0
    if months or _are_months_apart(among):
        starts = dates.astype("M8[M]")
        step = months or _commonest_step(np.diff(among.astype("M8[M]")).astype(int))
        unit = "Y" if step % 12 == 0 else "Q" if step % 3 == 0 else "M"
        positions = _positions(dates, starts.astype(int), step)
        every = starts[0] + step * np.arange(positions[-1] + 1)
    elif _are_working_days(among):
        days, unit = dates.astype("M8[D]"), "B"
        every = np.arange(days[0], days[-1] + 1)
        every = every[np.is_busday(every)]
        skipped = np.diff(np.searchsorted(every, days)) - 1
        is_holiday = ~np.isin(every, days)
        is_holiday[is_holiday] = np.repeat(skipped <= LONGEST_HOLIDAY, skipped)
        holidays, every = every[is_holiday], every[~is_holiday]
        positions = np.searchsorted(every, days)
    else:
        step = _commonest_step(gaps)
        unit = "s" if step % _DAY else "D"
        # A weekly figure moves by a day or two when its own day is a holiday.
        slack = 2 * _DAY * (step == 7 * _DAY)
        positions = _positions(dates, dates.astype(np.int64), step, slack)
        every = dates[0] + step * np.arange(positions[-1] + 1)
    every = every.astype("M8[s]")
    every[positions] = dates
    return Frequency(unit, every, positions, holidays)


def describe_gaps(times: Array, unit: str, positions: Array) -> str:
    """Say which times have no row, given the positions of those that have. Empty if none."""
    jumps = np.flatnonzero(np.diff(positions) > 1)
    if not len(jumps):
        return ""
    ends = np.unique([positions[jumps[0]] + 1, positions[jumps[0] + 1] - 1])
    first = " to ".join(("" if unit else "row ") + end for end in format_times(times[ends], unit))
    more = f", and {len(jumps) - 1:,} more like it" if len(jumps) > 1 else ""
    return f"nothing is given for {first}{more}"


def describe_holidays(holidays: Array) -> list[str]:
    """A note on the weekdays that were taken as holidays, if there are any."""
    return [
        f"The dates are working days. Weekdays with no row are taken as holidays: "
        f"{len(holidays):,} of them, from {first} on."
        for first in holidays[:1]
    ]


def format_times(times: Array, unit: str) -> Array:
    """The times as text that sorts in order of time. Without a unit, they are row numbers."""
    if not unit:
        return times.astype(str)
    if unit == "Q":
        quarters = times.astype("M8[M]").astype(int) % 12 // 3 + 1
        return np.char.add(np.char.add(format_times(times, "Y"), "Q"), quarters.astype(str))
    return np.char.replace(times.astype(f"M8[{unit.replace('B', 'D')}]").astype(str), "T", " ")


def _are_months_apart(dates: Array) -> bool:
    gaps = np.diff(dates).astype(np.int64)
    if not len(gaps) or np.median(gaps) < 28 * _DAY or not (gaps % (28 * _DAY)).any():
        return False
    # Dates that are always 30 days apart drift through the months.
    months, step = np.diff(dates.astype("M8[M]")).astype(int), _commonest_step(gaps)
    return bool((gaps % step).any() or (months.all() and not np.ptp(gaps / months)))


def _are_working_days(dates: Array) -> bool:
    days = dates.astype("M8[D]")
    if len(days) < 2 or not np.diff(days).all() or not np.is_busday(days).all():
        return False
    # Weekdays in a row, with no day left out, may as well be calendar days.
    skips_a_day = days[-1] - days[0] >= len(days)
    return _commonest_step(np.busday_count(days[:-1], days[1:])) == 1 and skips_a_day


def _commonest_step(gaps: Array) -> int:
    sizes, counts = np.unique(gaps[gaps > 0], return_counts=True)
    return int(sizes[counts.argmax()]) if len(sizes) else _DAY


def _positions(dates: Array, counts: Array, step: int, slack: int = 0) -> Array:
    """Each date's period, from 0. `counts`, `step` and `slack` are all in months or in seconds."""
    gaps = np.diff(counts)
    periods = (gaps + step // 2) // step
    unit = "s" if (dates.astype(np.int64) % _DAY).any() else "D"
    for k in np.flatnonzero((periods == 0) | (np.abs(gaps - periods * step) > slack)):
        before, after = format_times(dates[k : k + 2], unit)
        raise VarlibError(
            f"The dates are not evenly spaced: the step from {before} to {after} does not fit "
            "the others. A VAR needs one row for each period. Correct the date, or leave the "
            "dates out to take the rows as they come."
        )
    if periods.sum() >= max(limits.MAX_DATA_ROWS, len(dates) + limits.MAX_DATA_ROWS // 2):
        before, after = format_times(dates[periods.argmax() :][:2], unit)
        raise VarlibError(
            f"The dates have gaps of more periods than the limit of {limits.MAX_DATA_ROWS:,} "
            f"rows allows, the longest from {before} to {after}. Give a stretch with no gap."
        )
    return np.concatenate([[0], periods.cumsum()])
