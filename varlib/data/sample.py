"""Named series over evenly spaced times, and the stretch of them that can be fitted."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from varlib import limits
from varlib.algebra import Array
from varlib.data.frequency import infer_frequency, written
from varlib.errors import ReadingWarning, Result, VarlibError, excerpt
from varlib.model import default_names


@dataclass(frozen=True, eq=False)
class Sample:
    values: Array
    """(n, m), oldest first, with NaN where a value is missing."""
    names: tuple[str, ...]
    times: Array
    """Dates, or else row numbers."""
    unit: str = ""
    """What the dates are written to, if there are any."""

    @property
    def n(self) -> int:
        return len(self.values)

    @property
    def m(self) -> int:
        return len(self.names)

    def when(self, row: int) -> str:
        return ("" if self.unit else "row ") + written(self.times[[row]], self.unit)[0]

    def span(self, first: int = 0, last: int = -1) -> str:
        start, end = self.when(first), self.when(last)
        return start if start == end else f"{start} to {end}"

    def rows(self, kept: Any) -> "Sample":
        return replace(self, values=self.values[kept], times=self.times[kept])

    def columns(self, kept: Sequence[int]) -> "Sample":
        names = tuple(self.names[i] for i in kept)
        return replace(self, values=self.values[:, list(kept)], names=names)


def dated(values: Array, names: Sequence[str], dates: Array) -> Result[Sample]:
    """Oldest first, with a row of NaN for each period that the dates skip."""
    order, notes = np.argsort(dates, kind="stable"), []
    dates = dates[order].astype("M8[s]")
    for k in np.flatnonzero(np.diff(dates) == np.timedelta64(0, "s")):
        twice = written(dates[[k]], "s")[0].removesuffix(" 00:00:00")
        raise VarlibError(f"The date {twice} is repeated. Keep one row for each date.")
    if (np.diff(order) < 0).all() and len(order) > 1:
        notes.append("The newest row came first, so the rows were reversed.")
    elif (np.diff(order) < 0).any():
        notes.append("The rows were not in order of date, so they were sorted.")
    unit, every, places, holidays = infer_frequency(dates)
    if len(holidays):
        notes.append(
            f"The dates are working days. Weekdays with no row are taken as holidays: "
            f"{len(holidays):,} of them, from {holidays[0]} on."
        )
    sample, skipped = insert_missing_rows(Sample(values[order], tuple(names), every, unit), places)
    return Result(sample, (*map(ReadingWarning, notes), *skipped))


def insert_missing_rows(sample: Sample, places: Array) -> Result[Sample]:
    """Move the rows to these places among the sample's times, and say if that leaves any empty."""
    limits.check_memory(len(sample.times) * sample.m, "The table", "Use fewer series.")
    values = np.full((len(sample.times), sample.m), np.nan)
    values[places] = sample.values
    sample, jumps = replace(sample, values=values), np.flatnonzero(np.diff(places) > 1)
    if not len(jumps):
        return Result(sample)
    first = sample.span(places[jumps[0]] + 1, places[jumps[0] + 1] - 1)
    more = f", and {len(jumps) - 1:,} more like it" if len(jumps) > 1 else ""
    message = f"There is a gap: nothing is given for {first}{more}. The values count as missing."
    return Result(sample, (ReadingWarning(message),))


def as_sample(data: Any) -> Result[Sample]:
    """From an array, a DataFrame or a Series. An index of dates gives the order and the gaps."""
    if isinstance(data, Sample):
        return Result(data)
    if not hasattr(data, "iloc"):
        values = _numbers(data, "The data")
        return Result(numbered(values, default_names(values.shape[1])))
    frame = data.to_frame() if data.ndim == 1 else data
    if 0 in frame.shape:
        raise VarlibError("The data are empty. Give a row for each time.")
    is_unnamed = list(frame.columns) == list(range(frame.shape[1]))
    names = default_names(frame.shape[1]) if is_unnamed else tuple(map(str, frame.columns))
    columns = (
        _numbers(column.astype(object).where(column.notna(), np.nan), f"The values of {excerpt(x)}")
        if column.dtype.kind not in "fiu"
        else column.to_numpy(float, na_value=np.nan)[:, None]
        for x, (_, column) in zip(names, frame.items(), strict=True)
    )
    values, index = np.hstack(list(columns)), frame.index
    if not hasattr(index, "year"):
        return Result(numbered(values, names))
    if index.hasnans:
        raise VarlibError(f"Row {index.isna().argmax() + 1} has no date. Give it one, or drop it.")
    if not hasattr(index, "tz"):
        index = index.to_timestamp()
    elif index.tz is not None:
        # Days are counted on the local clock, and hours on one that has no summer time.
        index = index.tz_localize(None) if len(set(index.time)) == 1 else index.tz_convert(None)
    if (index.microsecond != 0).any():
        return Result(numbered(values, names))
    return dated(values, names, index.to_numpy())


def numbered(values: Array, names: Iterable[str]) -> Sample:
    return Sample(values, tuple(names), np.arange(1, len(values) + 1))


def _numbers(data: Any, what: str) -> Array:
    try:
        given = np.asarray(data.astype(float).filled(np.nan) if np.ma.is_masked(data) else data)
        values = given.astype(float) if given.dtype.kind in "fiubO" else None
    except (TypeError, ValueError, OverflowError):
        values = None
    if values is None or values.ndim not in (1, 2) or not values.size:
        raise VarlibError(
            f"{what} are not real numbers, in a row for each time and a column for each series. "
            "Dates belong in the index, and read_data reads a file."
        )
    return values.reshape(len(values), -1)


def complete(sample: Sample) -> Result[Sample]:
    """Without the incomplete rows at its ends, and with names that a model can have."""
    is_missing = np.isnan(sample.values)
    for i in np.flatnonzero(is_missing.all(axis=0)):
        raise VarlibError(f"{excerpt(sample.names[i])} has no values in the sample. Leave it out.")
    whole = np.flatnonzero(~is_missing.any(axis=1))
    if not len(whole):
        raise VarlibError("No period has a value for every series. Choose series that overlap.")
    first, last = whole[0], whole[-1]
    for k in np.flatnonzero(np.diff(whole) > 1):
        start, end = whole[k] + 1, whole[k + 1] - 1
        raise VarlibError(
            f"There is a gap in the middle: no value of {_missing_names(sample, start, end)} for "
            f"{sample.span(start, end)}. Joining its two sides would pair the wrong periods. "
            "Fill it in, leave the series out, or choose a sample on one side of it."
        )
    for t, i in np.argwhere(np.isinf(sample.values[first : last + 1])):
        raise VarlibError(
            f"{excerpt(sample.names[i])} is infinite at {sample.when(first + t)}. Correct it, or "
            "choose a sample without it."
        )
    notes = [
        f"Trimmed {end - start + 1:,} incomplete row{'s' * int(end > start)} at the {side} "
        f"({sample.span(start, end)}), lacking {_missing_names(sample, start, end)}."
        for side, start, end in (("start", 0, first - 1), ("end", last + 1, sample.n - 1))
        if start <= end
    ]
    names = unique_names(map(_shorten, sample.names))
    notes += [
        f"The series {excerpt(old)} is named {new} in the model."
        for old, new in zip(sample.names, names, strict=True)
        if old != new
    ]
    kept = replace(sample.rows(slice(first, last + 1)), names=names)
    return Result(kept, tuple(map(ReadingWarning, notes)))


def longest_stretch(sample: Sample) -> Sample:
    """The longest run of complete rows."""
    breaks = np.concatenate([[-1], np.flatnonzero(np.isnan(sample.values).any(axis=1)), [sample.n]])
    k = np.diff(breaks).argmax()
    return sample.rows(slice(breaks[k] + 1, breaks[k + 1]))


def unique_names(names: Iterable[str]) -> tuple[str, ...]:
    """A name that comes again gets a number."""
    taken: dict[str, None] = {}
    for name in names:
        numbered = (f"{name} ({k})" if k > 1 else name for k in range(1, len(taken) + 2))
        taken[next(each for each in numbered if each not in taken)] = None
    return tuple(taken)


def _shorten(name: str) -> str:
    """Long labels tend to differ at one end or the other, so the middle goes."""
    name = " ".join("".join(c if c.isprintable() else " " for c in name).split()) or "x"
    half = limits.MAX_NAME_LENGTH // 2 - 3
    return name if len(name) <= limits.MAX_NAME_LENGTH else f"{name[:half]}…{name[-half:]}"


def _missing_names(sample: Sample, start: int, end: int) -> str:
    columns = np.flatnonzero(np.isnan(sample.values[start : end + 1]).any(axis=0))
    return excerpt(", ".join(excerpt(sample.names[i]) for i in columns), 120)
