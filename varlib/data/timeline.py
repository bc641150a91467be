"""What a DataFrame's index says about the order of its rows, and about gaps between them.

Rows are sorted by dates and times, but never by row numbers: `df[::-1]` reverses those whether it
spoils the order or mends it. Whatever cannot be corrected is left as it is, with a warning.
"""

import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from varlib.algebra import Array
from varlib.data.columns import Column, column_role, is_time_name
from varlib.data.dates import (
    find_date_parts,
    is_date,
    is_evenly_spaced,
    join_columns,
    months_in_period,
    possible_dates,
    require_one_order,
)
from varlib.data.frequency import USUAL_YEARS, describe_gaps, describe_holidays, infer_frequency
from varlib.errors import ParseError, ReadingWarning, VarlibError, excerpt

_YEAR = re.compile(r"(?<![0-9])[12][0-9]{3}(?![0-9])")
_NUMBERED_LABEL = re.compile(r"([^0-9]*?)(-?(?<!\w-)[0-9]{1,15})([^0-9]*)")
_FRACTION_OF_SECOND = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}[T ][0-9:]{8}\.[0-9]+\S*")
_SHORT_DATE = re.compile(r"[0-9]{1,2}[-/. ](?:[0-9]{1,2}|[^\W\d_]{3,9})")
_UNIT_NAME = re.compile(r"(?i)(?:country|region|firm|entity|unit|ticker|id)(?:_?(?:id|code|name))?")
_AS_THEY_COME = "The rows are taken as they come, as consecutive periods with the oldest first."
_AS_CONSECUTIVE = "The rows are taken as consecutive periods, so the result may be wrong."


class Timeline(NamedTuple):
    """When each row of a frame is."""

    values: Array
    """Dates as datetime64[s], or else numbers."""
    labels: Any
    """The same as the frame has them, for messages."""
    source: str
    """Where they are, such as "the index"."""
    is_time: bool = True
    """False for row numbers, and for numbers that may be nothing more."""
    months: int = 0
    """The length of the period that a label names, such as 3 for 1990Q1, or 0 if unknown."""
    problem: str = ""
    """Why the rows cannot be put in order, if they cannot."""

    @property
    def has_dates(self) -> bool:
        return self.values.dtype.kind == "M"

    def label(self, row: int) -> str:
        return excerpt(self.labels[row]).removesuffix(" 00:00:00")


class _Level(NamedTuple):
    """A level of the index, or a column that is not a series."""

    name: str
    values: Any
    """A pandas Index."""
    source: str

    def as_column(self) -> Column:
        cells = [str(x).strip() for x in self.values]
        if self.values.dtype.kind == "f":
            cells = [cell.removesuffix(".0") for cell in cells]
        return Column(self.name, cells, 0, range(1, len(cells) + 1), "row")


def has_pandas_dates(index: Any) -> bool:
    """Whether this is a DatetimeIndex or a PeriodIndex."""
    return hasattr(index, "year")


def follows_pandas_frequency(index: Any) -> bool:
    """Whether this is a DatetimeIndex whose dates are consecutive at its own `freq`."""
    import pandas as pd

    if not isinstance(index, pd.DatetimeIndex) or index.freq is None or index.hasnans:
        return False
    # pandas 2 can keep a frequency after the dates have been edited.
    step = index.freq if index.freq.n > 0 else -index.freq
    return bool(pd.date_range(index.min(), periods=len(index), freq=step).isin(index).all())


def read_timeline(index: Any, extras: Sequence[Any] = ()) -> Timeline | None:
    """From an index, or from a column of dates among `extras`. None if they say nothing."""
    import pandas as pd

    if isinstance(index, pd.RangeIndex) and index.step == 1 and not (index.name or len(extras)):
        return None
    levels = _index_levels(index)
    found = {k: _read_level(level, len(levels) > 1) for k, level in enumerate(levels)}
    timelines = [timeline for timeline in found.values() if timeline]
    if not any(x.has_dates and _count(x.values) == len(index) for x in timelines):
        columns = list(map(_as_level, extras))
        others = [_read_level(column, True) for column in columns if _may_hold_dates(column)]
        parts = _read_parts(levels + columns)
        timelines = [*filter(None, [parts, *others]), *timelines]
        has_dates = any(
            x.is_time and not x.problem and _count(x.values) == len(index) for x in timelines
        )
        if parts and parts.problem and not has_dates:
            return parts
        for unit in (x for x in columns if _UNIT_NAME.fullmatch(x.name)):
            if not has_dates and 1 < unit.values.astype(str).nunique() < len(index):
                return _unordered(unit, _panel(f"{unit.source} has several units"))
    best = max(timelines, key=lambda x: (x.is_time, not x.problem, _count(x.values)), default=None)
    for level, own in zip(levels, found.values(), strict=True):
        if is_time_name(level.name) or (own and (own is best or own.is_time)):
            continue
        units = list(dict.fromkeys(map(str, level.values))) if len(levels) > 1 or not best else []
        if 1 < len(units) < len(index):
            shown = f"{excerpt(units[0], 20)}, {excerpt(units[1], 20)}, …"
            return _unordered(level, _panel(f"{level.source} has several units ({shown})"))
    repeats = len(index) - _count(best.values) if best else 0
    if best and repeats > 1 and 4 * repeats >= len(index):
        return best._replace(problem=_panel(_describe_repeat(best, np.arange(len(index)))))
    return best


def _panel(sign: str) -> str:
    return (
        f"The data look like a panel: {sign}. Give the rows of one unit, or give each unit its "
        "own columns."
    )


def _count(values: Array) -> int:
    return len(_distinct(values))


def _index_levels(index: Any) -> list[_Level]:
    names = ["" if name is None else str(name) for name in index.names]
    if len(names) == 1:
        return [_Level(names[0], index.get_level_values(0), "the index")]
    levels = [
        _Level(name, index.get_level_values(k), f"level {excerpt(name) or k} of the index")
        for k, name in enumerate(names)
    ]
    # Levels with no name that follow a year are its quarter or month, and day.
    for k, level in enumerate(levels[:-1]):
        is_year = all(_YEAR.fullmatch(str(x).removesuffix(".0")) for x in level.values.unique())
        if is_year and (not level.name or column_role(level.name) == "year"):
            usual = ["year", "period"] if k == len(levels) - 2 else ["year", "month", "day"]
            for j, name in enumerate(usual, k):
                is_part = j == k or _is_date_part(levels[j].values)
                levels[j] = levels[j]._replace(name=levels[j].name or name * is_part)
            break
    return levels


def _as_level(column: Any) -> _Level:
    import pandas as pd

    # An Index cannot hold half-precision floats, and must not guess at what objects are.
    dtype = float if column.dtype == "float16" else column.dtype
    values = pd.Index(column, dtype=dtype, tupleize_cols=False)
    return _Level(str(column.name), values, f"the column {excerpt(column.name)}")


def _is_date_part(values: Any) -> bool:
    return all(str(x).removesuffix(".0").isdigit() or is_date(f"2000 {x}") for x in values.unique())


def _may_hold_dates(column: _Level) -> bool:
    """A column that never changes, such as the date of a download, says nothing of the order."""
    role, first = column_role(column.name), column.values.dropna()[:1]
    # Under "month" or "quarter", 199001 is a date, and 1 is only a part of one.
    has_year = role in ("month", "quarter") and any(_YEAR.match(str(x)[:4]) for x in first)
    is_named = is_time_name(column.name) and (role in ("date", "year", "time") or has_year)
    if role == "year" and not column.values.is_unique and column.values.is_monotonic_increasing:
        # Quarters or months beside their year are in order as far as it shows.
        return False
    if role == "release" or not (is_named or any(is_date(str(x)) for x in first)):
        return False
    return bool(column.values.astype(str).nunique() > 1)


def _read_parts(levels: list[_Level]) -> Timeline | None:
    """A year beside a quarter, a month or a week."""
    parts = {
        column_role(x.name): x for x in reversed(levels) if is_time_name(x.name) or x.name == "q"
    }
    if "year" in parts and (found := find_date_parts({k: x.as_column() for k, x in parts.items()})):
        column = join_columns(*found)
        if is_date(column.cells[0]):
            level = _Level("", column.cells, column.name)
            timeline = _read_dates(column, level)
            if timeline and timeline.has_dates and _goes_back_a_year(timeline.values):
                problem = (
                    f"The order of {column.name} jumps back by nearly a year, as with a fiscal "
                    "year or ISO weeks, so it cannot be checked. Give the dates themselves."
                )
                return _unordered(level, problem)
            return timeline
    return None


def _goes_back_a_year(dates: Array) -> bool:
    """Whether the dates run one way, but for jumps of 9 to 12 months the other way."""
    days = np.diff(dates).astype("m8[D]").astype(int)
    against = np.abs(days[days * np.sign(np.median(days)) < 0]) if len(days) else days
    return bool(len(against)) and bool(((against >= 270) & (against <= 366)).all())


def _read_level(level: _Level, is_one_of_several: bool) -> Timeline | None:
    import pandas as pd

    values = level.values
    if isinstance(values, pd.IntervalIndex):
        values = values.left
    elif isinstance(values, pd.CategoricalIndex) or values.dtype == object:
        values = pd.Index(list(values), tupleize_cols=False)
    is_dated = values.dtype.kind == "M" or values.inferred_type in ("date", "datetime")
    if is_dated or (len(values) and _FRACTION_OF_SECOND.fullmatch(str(values[-1]))):
        # Dates in several time zones are refused here, and are then read as text.
        with suppress(TypeError, ValueError, OverflowError):
            values = pd.DatetimeIndex(values)
    level = level._replace(values=values)
    if values.hasnans:
        known = _read_level(level._replace(values=values.dropna()), is_one_of_several)
        row = values.isna().argmax() + 1
        problem = f"Row {row:,} has no date in {level.source}. Give it one, or drop it."
        return _unordered(level, problem)._replace(is_time=known.is_time) if known else None
    if has_pandas_dates(values):
        return _read_pandas_dates(level)
    if len(values) < 2 or values.dtype.kind == "b":
        return None
    if values.dtype.kind == "m":
        return Timeline(pd.TimedeltaIndex(values).asi8, values, level.source)
    if values.dtype.kind in "iuf":
        return _read_numbers(level, is_one_of_several)
    return _read_text(level)


def _unordered(level: _Level, problem: str) -> Timeline:
    return Timeline(np.arange(len(level.values)), level.values, level.source, problem=problem)


def _read_pandas_dates(level: _Level) -> Timeline:
    index, months = level.values, 0
    if not hasattr(index, "tz"):
        months = {"Y": 12, "Q": 3, "M": 1}.get(index.freqstr.partition("-")[0], 0)
        try:
            index = index.to_timestamp()
        except (ValueError, OverflowError):
            # pandas 2 has no timestamps before 1677.
            return Timeline(index.asi8, level.values, level.source)
    elif index.tz is not None:
        # Daily data keep their local dates. Hours go to UTC, where summer time makes no gap.
        local = index.tz_localize(None)
        index = local if (local - local.normalize()).nunique() == 1 else index.tz_convert(None)
    seconds = index.to_numpy().astype("M8[s]")
    if (index.microsecond != 0).any() or (index.nanosecond != 0).any():
        return Timeline(index.asi8, level.values, level.source)
    return Timeline(seconds, level.values, level.source, months=months)


def _read_numbers(level: _Level, is_one_of_several: bool) -> Timeline | None:
    """Numeric dates, such as 1990, 1990.25 and 199001, or else row numbers."""
    import pandas as pd

    numbers = level.values.to_numpy(float if level.values.dtype.kind == "f" else np.int64)
    low, high = numbers.min(), numbers.max()
    if not np.isfinite([low, high]).all():
        return None
    scale = 10 ** max(len(str(int(low))) - 4, 0)
    are_like_years = USUAL_YEARS[0] * scale <= low and high < (USUAL_YEARS[-1] + 1) * scale
    are_fractions = bool(are_like_years and scale == 1 and (numbers % 1).any())
    if is_time_name(level.name):
        may_be_dates = low >= 1000
    elif isinstance(level.values, pd.RangeIndex) or (
        level.name and column_role(level.name) == "count"
    ):
        may_be_dates = False
    else:
        # Rising whole numbers give the same order and gaps as row numbers, which they may be.
        is_moot = scale == 1 and not are_fractions and (np.diff(numbers) > 0).all()
        may_be_dates = are_like_years and (is_one_of_several or not is_moot)
    if may_be_dates:
        source = f"the years in {level.source}" if scale == 1 and not level.name else level.source
        found = _read_dates(level.as_column(), level._replace(source=source))
        if found and not found.problem and _count(found.values) == _count(numbers):
            return found
    return Timeline(numbers, level.values, level.source, are_fractions) if low < high else None


def _read_text(level: _Level) -> Timeline | None:
    """Dates in any spelling, or labels that differ only in a number, such as obs1 and obs2."""
    column = level.as_column()
    is_count = level.name and column_role(level.name) == "count" and column.cells[0].isdigit()
    if not is_count and (found := _read_dates(column, level)):
        return found
    matches = [match for cell in column.cells if (match := _NUMBERED_LABEL.fullmatch(cell))]
    if len(matches) == len(column.cells) and len({x.group(1, 3) for x in matches}) == 1:
        numbers = np.array([int(match[2]) for match in matches])
        return Timeline(numbers, column.cells, level.source, False) if np.ptp(numbers) else None
    like_dates = (_YEAR.search(cell) or _SHORT_DATE.fullmatch(cell) for cell in column.cells)
    if 2 * sum(map(bool, like_dates)) > len(column.cells):
        odd = next((x for x in column.cells if not _YEAR.fullmatch(x)), column.cells[0])
        problem = (
            f'"{excerpt(odd)}" in {level.source} is not read as a date, so the order and the gaps '
            "cannot be checked. Write the dates as 1990-01-31, 1990-01, 1990Q1 or 1990."
        )
        return _unordered(level, problem)
    return None


def _read_dates(column: Column, level: _Level) -> Timeline | None:
    # The name tells what a number such as 43831 means. Otherwise it serves only the messages.
    column = column if is_time_name(column.name) else column._replace(name=level.source)
    try:
        readings = possible_dates(column)
        if readings:
            require_one_order(column, readings)
    except ParseError as fault:
        return _unordered(level, str(fault))
    if not readings:
        return None
    if len(readings) > 1 and all(map(is_evenly_spaced, readings)):
        # The order is known, but not whether the periods are days or months.
        ranks = np.unique(readings[0], return_inverse=True)[1]
        return Timeline(ranks, column.cells, level.source)
    return Timeline(readings[0], column.cells, level.source, months=months_in_period(column))


def time_order(timeline: Timeline) -> Array:
    """The positions of the rows, oldest first."""
    values, as_given = timeline.values, np.arange(len(timeline.values))
    if timeline.problem or not timeline.is_time or (values[1:] >= values[:-1]).all():
        return as_given
    is_newest_first = (values[1:] <= values[:-1]).all()
    return as_given[::-1] if is_newest_first else np.argsort(values, kind="stable")


def order_warnings(order: Array, source: str = "") -> tuple[Warning, ...]:
    """What to say about taking the rows in this order, by the dates in `source`."""
    steps, by = np.diff(order), f" The dates are taken from {source}." * bool(source)
    if (steps > 0).all():
        return ()
    if (steps < 0).all():
        return (ReadingWarning(f"The newest row came first, so the rows were reversed.{by}"),)
    return (ReadingWarning(f"The rows were not in order of date, so they were sorted.{by}"),)


def step_warnings(timeline: Timeline, rows: Array) -> tuple[Warning, ...]:
    """Where these rows, in this order, are not consecutive periods. Other rows do not count."""
    if timeline.problem:
        return (ReadingWarning(f"{timeline.problem} {_AS_THEY_COME}"),)
    messages = []
    if repeat := _describe_repeat(timeline, rows):
        messages.append(
            f"As in a panel, {repeat}. Every row is kept, as a period of its own, so the result "
            "may be wrong. Keep one row for each period."
        )
    if timeline.has_dates:
        messages += _describe_date_steps(timeline, rows)
    elif timeline.is_time or not repeat:
        messages += _describe_number_steps(timeline, rows)
    return tuple(map(ReadingWarning, messages))


def _describe_repeat(timeline: Timeline, rows: Array) -> str:
    values = timeline.values
    if _count(values) == len(values):
        return ""
    _, groups, counts = np.unique(values, return_inverse=True, return_counts=True)
    for row in rows[counts[groups[rows]] > 1][:1]:
        first, second = np.flatnonzero(values == values[row])[:2] + 1
        return (
            f"{timeline.label(row)} is repeated in {timeline.source}, in rows {first:,} and "
            f"{second:,}"
        )
    return ""


def _describe_date_steps(timeline: Timeline, rows: Array) -> list[str]:
    dates, among = _distinct(timeline.values[rows]), _distinct(timeline.values)
    try:
        frequency = infer_frequency(dates, among, timeline.months)
    except VarlibError as fault:
        # The first sentence has the cause. The rest is advice for a reader that refuses.
        return [f"{str(fault).partition('. ')[0]}. {_AS_CONSECUTIVE} Correct {timeline.source}."]
    messages = describe_holidays(frequency.holidays)
    if gaps := describe_gaps(frequency.dates, frequency.unit, frequency.positions):
        messages.append(
            f"There is a gap in {timeline.source}: {gaps}. {_AS_CONSECUTIVE} Fill the gap, or "
            "give the rows on one side of it."
        )
    return messages


def _distinct(values: Array) -> Array:
    return values if (values[1:] > values[:-1]).all() else np.unique(values)


def _describe_number_steps(timeline: Timeline, rows: Array) -> list[str]:
    values, source = timeline.values, timeline.source

    def step(before: int, after: int) -> str:
        return f"from {timeline.label(before)} to {timeline.label(after)} at row {after + 1:,}"

    if not timeline.is_time:
        highest = np.maximum.accumulate(values)
        for row in rows[values[rows] < highest[rows]][:1]:
            return [
                f"The numbers in {source} are not in order: they go "
                f"{step(int(values[:row].argmax()), row)}. They may be only row numbers, so "
                "nothing was sorted, and the first row is taken as the oldest. If that is wrong, "
                "sort the rows; if it is right, drop the numbers, as with reset_index(drop=True)."
            ]
    steps, used = np.sort(np.diff(_distinct(values))), np.diff(values[rows])
    if not len(steps):
        return []
    is_counted = not timeline.is_time and not (values % 1).any()
    # Two row numbers alone cannot show that every second or third row was meant.
    usual = (steps[0] if len(steps) > 1 else 1) if is_counted else steps[(len(steps) - 1) // 2]
    # Fractions of a year are often rounded.
    is_odd = (used > 0) & (np.abs(used - usual) > (0 if is_counted else usual / 4))
    for k in np.flatnonzero(is_odd)[:1]:
        more = f", and {is_odd.sum() - 1:,} more like it" * int(is_odd.sum() > 1)
        first_missing = f", skipping {values[rows[k]] + usual:.0f}" if is_counted else ""
        advice = "If no period is missing, drop the numbers, as with reset_index(drop=True)."
        return [
            f"There is a gap or an uneven step in {source}: it goes {step(*rows[k : k + 2])}"
            f"{first_missing}{more}. {_AS_CONSECUTIVE} {advice}"
        ]
    return []
