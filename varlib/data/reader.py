"""The one reader of the arrays, DataFrames and Series that callers pass as data.

`to_numbers` converts the values, `series_names` matches the columns, and `timeline` orders the
rows. `read_observations` takes those steps for a given model, and `as_sample` for one to be fitted.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real
from typing import Any, NamedTuple

import numpy as np

from varlib.algebra import Array, map_entries, rational, round_to_rational
from varlib.data.columns import is_time_name
from varlib.data.dates import is_date
from varlib.data.series_names import match_by_name, match_by_position, mismatch_error
from varlib.data.timeline import (
    Timeline,
    follows_pandas_frequency,
    order_warnings,
    read_timeline,
    step_warnings,
    time_order,
)
from varlib.errors import ReadingWarning, Result, VarlibError, excerpt
from varlib.model import default_names, read_entry

# A longer Series is not searched for the series' names, which would be slow.
_MAX_ROW_LENGTH = 10_000


class Observations(NamedTuple):
    """The values of the series, with a row for each period."""

    given: Array
    """As the caller gave them, which may be with more digits than a float holds."""
    floats: Array
    timeline: Timeline | None = None
    """The times of all the caller's rows, in the caller's order, if a frame has them."""

    def rows(self, kept: Any) -> "Observations":
        return Observations(self.given[kept], self.floats[kept])

    def exact(self) -> Array:
        """With a float standing for its binary value. Longer numbers keep every digit."""
        return self.given if self.given.dtype == float else map_entries(_exact, self.given)

    def rationals(self) -> Array:
        """With a float standing for its shortest decimal, as it does in a model."""
        return map_entries(
            lambda value: round_to_rational(read_entry(value, "the history")), self.given
        )


def _exact(value: Any) -> Any:
    if isinstance(value, np.datetime64 | np.timedelta64):
        value = int(value.astype(np.int64))
    if isinstance(value, np.floating):
        value = Fraction(*value.as_integer_ratio())
    return rational(value) if isinstance(value, Rational | Decimal) else float(value)


def read_observations(
    data: Any, names: Sequence[str], last: int | None = None, *, refuse_misplaced: bool = False
) -> Result[Observations]:
    """Finite values (n, m) of a model's series: oldest first, and in the order of `names`.

    With `last`, only that many of the newest rows are returned, checked and warned about.
    `refuse_misplaced` refuses a frame that has only some of the names, and those in other places.
    """
    timeline = None
    cautions: tuple[Warning, ...] = ()
    if is_pandas(data):
        frame = _as_frame(data, names)
        (found, timeline), cautions = _read_frame(frame, names, refuse_misplaced)
        if data.ndim == 1 and len(frame) > 1 and timeline is None and _has_word_labels(data):
            message = (
                f"The Series has the labels {excerpt(', '.join(data.index[:5]))}, and is read as "
                f"{excerpt(names[0])} over time. If it is one period of several series, give only "
                "the value of this one."
            )
            cautions += (ReadingWarning(message),)
    else:
        found = to_numbers(data)
        labels = list(getattr(data, "columns", ()))
        if labels and all(isinstance(x, str) for x in labels) and found.floats.ndim == 2:
            # A frame from another library, such as Polars, has names but no index.
            columns, cautions = _match_columns(labels, names, range(len(labels)), refuse_misplaced)
            found = found.rows((slice(None), columns))
    if found.floats.ndim == 1 and len(names) == 1:
        found = found.rows((slice(None), None))
    if found.floats.shape[1:] != (len(names),):
        raise VarlibError(
            f"The data have shape {found.floats.shape}; give one row for each period and one "
            f"column for each of the {len(names)} series."
        )
    if found.given.dtype.kind in "mM":
        message = (
            f"The data are times ({found.given.dtype}), and are read as numbers in that unit. "
            "Give the values of the series, with any dates in the index."
        )
        cautions += (ReadingWarning(message),)
    n = len(found.floats)
    start = 0 if last is None else max(n - last, 0)
    used: Any = slice(start, None)
    if timeline and start < n:
        order = time_order(timeline)
        if (order[start:] != np.arange(start, n)).any():
            used, cautions = order[start:], cautions + order_warnings(order, timeline.source)
        uneven = step_warnings(timeline, order[start:])
        # pandas knows calendars that `frequency` does not, but asking it is slow.
        if uneven and not follows_pandas_frequency(frame.index):
            cautions += uneven
    kept = found.rows(used)
    for t, i in np.argwhere(~np.isfinite(kept.floats)):
        column = excerpt(names[i]) if is_pandas(data) else i + 1
        raise VarlibError(
            f"{kept.floats[t, i]} in row {np.arange(n)[used][t] + 1}, column {column} of the data "
            "is not a finite number. Fill in or cut off missing values."
        )
    return Result(kept._replace(timeline=timeline), cautions if start < n else ())


def is_pandas(data: Any) -> bool:
    """Whether this is a DataFrame or a Series, found out without importing pandas."""
    return hasattr(data, "iloc")


def column_labels(frame: Any) -> tuple[str, ...]:
    """A DataFrame's labels as text, with x1, x2, … for pandas' default 0, 1, …."""
    is_default = all(isinstance(x, Real) and x == j for j, x in enumerate(frame.columns))
    return default_names(frame.shape[1]) if is_default else _texts(frame.columns)


def _texts(labels: Any) -> tuple[str, ...]:
    return tuple(map(str, labels))


def to_numbers(data: Any) -> Observations:
    """Real numbers in one or two dimensions, with NaN for what is missing or masked."""
    if (found := _try_numbers(data, refused="c")) is not None:
        return found
    what = "The data"
    if is_pandas(data) and data.size:
        columns = enumerate(column_labels(data))
        faulty = (label for j, label in columns if _try_numbers(data.iloc[:, j]) is None)
        what = next((f"The values of {excerpt(label)}" for label in faulty), what)
    elif is_pandas(data):
        raise VarlibError("The data are empty. Give a row for each period.")
    raise VarlibError(
        f"{what} are not real numbers, in a row for each period and a column for each series. "
        "Dates belong in the index, and read_data reads a file."
    )


def _try_numbers(data: Any, refused: str = "cmM") -> Observations | None:
    """None if the data are not numbers, or are of one of the `refused` kinds of dtype."""
    with suppress(TypeError, ValueError, OverflowError):
        is_masked = not is_pandas(data) and np.ma.is_masked(data)
        given = np.asarray(data.astype(object).filled(np.nan) if is_masked else data)
        if given.dtype == object and is_pandas(data):
            given = np.where(data.isna(), np.nan, given)
        if given.dtype.kind not in refused and given.ndim in (1, 2) and given.size:
            return Observations(given, given.astype(float, copy=False))
    return None


def _as_frame(data: Any, names: Sequence[str]) -> Any:
    """A Series is one period if its index names the series, and otherwise one series over time."""
    if data.ndim == 2:
        return data
    if len(names) > 1:
        # pandas names a row by its index label, and a column by its title.
        is_column = isinstance(data.name, str) and data.name in names
        is_row = len(data) == len(names) and not (is_column or _is_over_time(data))
        if not (is_row or match_by_name(_texts(data.index[:_MAX_ROW_LENGTH]), names)):
            raise VarlibError(
                f"The data are a Series of shape {data.shape}, but there are {len(names)} series. "
                "Give a DataFrame, or one row of it that has a value under each of the names "
                f"{excerpt(', '.join(names), 200)}."
            )
        return data.to_frame().T
    may_be_row = data.index.dtype.kind == "O" and len(data) <= _MAX_ROW_LENGTH
    is_row = may_be_row and bool(match_by_name(_texts(data.index), names))
    return data.to_frame().T if is_row else data.to_frame()


def _is_over_time(series: Any) -> bool:
    labels = list(series.index)
    if labels == list(range(len(labels))):
        return isinstance(series.name, str) and not is_date(series.name)
    return not _has_word_labels(series)


def _has_word_labels(series: Any) -> bool:
    return all(isinstance(x, str) and not (is_date(x) or x.isdigit()) for x in series.index)


def _read_frame(
    frame: Any, names: Sequence[str], refuse_misplaced: bool
) -> Result[tuple[Observations, Timeline | None]]:
    labels, every = _texts(frame.columns), range(frame.shape[1])
    numeric = (j for j in every if not is_time_name(labels[j]) and _try_numbers(frame.iloc[:, j]))
    columns, cautions = _match_columns(labels, names, numeric, refuse_misplaced)
    values = to_numbers(frame if columns == list(every) else frame.iloc[:, columns])
    extras = [frame.iloc[:, j] for j in every if j not in columns]
    return Result((values, read_timeline(frame.index, extras)), cautions)


def _match_columns(
    labels: Sequence[str], names: Sequence[str], numeric: Iterable[int], refuse_misplaced: bool
) -> Result[list[int]]:
    """By name, or else by position. `numeric` are the columns that could be series."""
    if columns := match_by_name(labels, names):
        return Result(columns)
    usable = list(range(len(labels)))
    # Where names were meant to match, another column must not stand in for a missing series.
    has_no_names = tuple(names) == default_names(len(names)) and not set(names) & set(labels)
    if has_no_names and len(labels) > len(names):
        usable = list(numeric)
    if len(usable) != len(names):
        raise mismatch_error(labels, names)
    found, cautions = match_by_position([labels[j] for j in usable], names, refuse_misplaced)
    return Result([usable[j] for j in found], cautions)
