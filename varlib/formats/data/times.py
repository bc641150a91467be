"""Finding the columns that give each row's time: a date, its parts, or a row number."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from varlib.algebra import Array
from varlib.data import (
    Column,
    column_role,
    find_date_parts,
    is_date,
    is_time_name,
    join_columns,
    look_like_dates,
    parse_dates,
    parse_named_dates,
    parse_numeric_dates,
)
from varlib.errors import ParseError, excerpt
from varlib.formats.data.cells import join_names
from varlib.formats.data.numbers import is_numeric

_CLOCK = re.compile(r"[0-9]{1,2}:[0-9]{2}(?::[0-9]{2})?(?: ?[ap]m)?", re.IGNORECASE)


class Times(NamedTuple):
    """The time of each row."""

    values: Array
    """Dates as datetime64[s], or else whole numbers that count the periods."""
    column: Column
    """The text that they were read from."""


def find_times(
    columns: list[Column], day_first: bool | None, notes: list[str]
) -> tuple[Times | None, list[Column]]:
    """The rows' times, if they have any, and the other columns."""
    has_header = any(column.name for column in columns)
    dates, used = _find_dates(columns, day_first, notes)
    rest = [column for column in columns if column.position not in used]
    counts = {x.position: _period_numbers(x, has_header, x is columns[0]) for x in rest}
    counters = [column for column in rest if counts[column.position] is not None]
    if dates:
        # Beside dates, a named column is dropped only if it counts exactly by one.
        counters = [x for x in counters if not x.name or _steps_by_one(counts[x.position])]
    parts = [
        x for x in rest if dates and column_role(x.name) in ("year", "quarter", "month", "day")
    ]
    parts = [column for column in parts if all(x.isdigit() for x in column.cells)]
    if dropped := {column.position: column.title for column in counters + parts}:
        notes.append(
            f"Left out as row numbers or parts of the date: {join_names(dropped.values())}."
        )
    if dates is None and counters:
        dates = Times(np.asarray(counts[counters[-1].position]), counters[-1])
    return dates, [column for column in rest if column.position not in dropped]


def _find_dates(
    columns: list[Column], day_first: bool | None, notes: list[str]
) -> tuple[Times | None, set[int]]:
    """The dates, if there are any, and the positions of the columns that hold them."""
    by_role = {column_role(column.name): column for column in reversed(columns)}
    if column := _find_date_column(columns):
        clocks = [each for each in columns if _mostly(each, _CLOCK.fullmatch)][:1]
        used, column = (
            {x.position for x in (column, *clocks)},
            join_columns("{} {}", column, *clocks),
        )
        return Times(parse_dates(column, day_first, notes), column), used
    if parts := find_date_parts(by_role):
        column = join_columns(*parts)
        return Times(parse_dates(column, None, notes), column), {x.position for x in parts[1:]}
    named = [
        by_role[key]
        for key in ("date", "year", "quarter", "month", "time", "day")
        if key in by_role
    ]
    for column in named:
        dates = parse_named_dates(column, notes) if is_time_name(column.name) else None
        if dates is not None:
            return Times(dates, column), {column.position}
    for column in columns[:2]:
        with suppress(ParseError):
            dates = (
                parse_numeric_dates(column)
                if column is columns[0] or column_role(column.name)
                else None
            )
            if dates is not None and look_like_dates(dates):
                return Times(dates, column), {column.position}
    for column in named:
        if (
            column_role(column.name) in ("date", "year")
            and _period_numbers(column, True, False) is None
        ):
            raise _not_dates_error(column)
    return None, set()


def _steps_by_one(counts: Array | None) -> bool:
    return counts is not None and set(np.diff(counts)) in ({1}, {-1})


def _find_date_column(columns: list[Column]) -> Column | None:
    """Among the columns that are spelled as dates, the one that dates the values."""
    spelled = [column for column in columns if _mostly(column, is_date, of_filled=True)]
    following = dict(zip((x.position for x in columns), columns[1:], strict=False))
    heads = [x for x in spelled if x.position in following and is_numeric(following[x.position])]
    heads = [column for column in heads if column_role(column.name) != "release"]
    for other in heads[1:]:
        for own, first in zip(other.cells, heads[0].cells, strict=True):
            if own and own != first:
                raise ParseError(
                    f"The series have dates of their own: {other.quoted(own)} stands beside "
                    f'"{excerpt(first)}". Line the series up under one column of dates.'
                )
    # A download may also give the date on which each value was published.
    timed = [x for x in columns if column_role(x.name) in ("date", "year") or x in spelled]
    best = max(
        timed,
        key=lambda x: (column_role(x.name) != "release", len(set(x.cells)), is_time_name(x.name)),
        default=None,
    )
    return best if best in spelled and best and _mostly(best, is_date) else None


def _not_dates_error(column: Column) -> ParseError:
    year = re.compile("[12][0-9]{3}")
    like = next(filter(year.fullmatch, column.cells), "1990-01-31, 1990-01, 1990Q1 or 1990")
    odd = next(cell for cell in column.cells if not year.fullmatch(cell))
    return ParseError(
        f"{column.quoted(odd)} is not a date like {like}. Write the dates so, or take that "
        "column out."
    )


def _mostly(column: Column, test: Callable[[str], object], of_filled: bool = False) -> bool:
    """Whether most of a sample of the cells pass the test."""
    tried = column.cells[:: len(column.cells) // 30 + 1]
    tried = list(filter(None, tried)) if of_filled else tried
    return 2 * sum(bool(test(cell)) for cell in tried) > len(tried)


def _period_numbers(column: Column, has_header: bool, is_first: bool) -> Array | None:
    """The column as period numbers, if its name or place, and its even steps, mark it so."""
    is_named = (
        column_role(column.name) not in ("", "release")
        and has_header
        and (is_first or bool(column.name))
    )
    values = _parse_counts(column.cells) if is_named or is_first else None
    if values is None or not np.ptp(values):
        return None
    if not is_named:
        is_long = len(values) >= (10 if has_header else 3)
        runs_on = values[0] in (0, 1) and (np.diff(values) == 1).mean() >= 0.9
        runs_on = runs_on and (np.diff(values) > 0).all() and not (values % 1).any()
        return values.astype(int) if is_long and runs_on else None
    is_time = is_time_name(column.name) or column.name.lower() == "t"
    step = np.diff(np.unique(values)).min() if is_time else 1
    periods = (values - values.min()) / step
    if periods.max() > 1e9 or np.abs(periods - periods.round()).max() > 1e-3:
        return None
    periods = periods.round().astype(int)
    if not is_time and column.name and values.min() > 1 and not _steps_by_one(periods):
        # A price index or a count may be called index or n.
        return None
    moves = np.diff(periods)
    is_steady = max((moves == 1).mean(), (moves == -1).mean()) >= 0.6
    # In long format, each period comes once for every series.
    is_stacked = set(moves) == {0, 1} and not np.ptp(np.bincount(periods))
    return periods + (int(values.min()) if step == 1 else 1) if is_steady or is_stacked else None


def _parse_counts(cells: Sequence[str]) -> Array | None:
    if not all(re.fullmatch(r"\[?-?[0-9]{1,9}(?:[.,][0-9]*)?(?:,\])?", x) for x in cells):
        return None
    return np.array([float(x.strip("[,]").replace(",", ".")) for x in cells])


def jmulti_dates(stamp: str, rows: int) -> Array | None:
    """The dates that start at JMulTi's <1960 Q1>, <1960 M1> or <1960>. None for <1>."""
    match = re.fullmatch(r"([0-9]{1,4})(?:\s*([QM])\s*([0-9]{1,2}))?", stamp, re.IGNORECASE)
    months = {"Q": 3, "M": 1, "": 12}[(match[2] or "").upper()] if match else 0
    if not match or not 1 <= int(match[3] or 1) <= 12 // months:
        raise ParseError(
            f"<{excerpt(stamp)}> is not a first date like <1960 Q1>, <1960 M1> or <1960>. "
            "Correct it, or take it out."
        )
    if int(match[1]) < 1000:
        return None
    start = np.datetime64(match[1], "M") + months * (int(match[3] or 1) - 1)
    return (start + months * np.arange(rows)).astype("M8[s]")
