"""A few periods of the series as typed or pasted, such as the last values before a forecast."""

import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from varlib import limits
from varlib.data import is_time_name, look_like_dates, possible_dates
from varlib.errors import ParseError, excerpt
from varlib.formats.decoding import strip_wrapping
from varlib.formats.matrices.leading_dates import DatedLines, order_by_date, split_dates
from varlib.formats.matrices.single import choose_reading, matrix_readings
from varlib.formats.number_styles import OTHER_MARK, fits_mark, to_plain, usual_mark
from varlib.formats.tables import Grid, Reading, transpose
from varlib.grammar import NUMBER, SIGNED_NUMBER
from varlib.model import default_names, entry_name

_PLAIN_NUMBER = re.compile(rf"{SIGNED_NUMBER.pattern}(?: */ *{NUMBER})?")
_ROW_NUMBER = re.compile(r"\[?,?(\d+),?\]?")
_EXCEL_SEPARATOR = re.compile(r"\Asep=.\n")
_IN_WORD = r'[^\s,;"|]'
_NOT_LABELS = {"na", "nan", "none", "null", "inf", "pi"}


class _Header(NamedTuple):
    words: Sequence[str]
    """Empty if there is no header."""
    columns: Sequence[int]
    """Each series' place among the columns of values."""


def read_periods(text: str, name: str, names: Sequence[str]) -> Grid:
    """The text of each value: a row for each period, oldest first, in the order of `names`.

    A header places the columns. Dates in front may be spelled as in a data file, and may run either
    way, but without a gap. Messages call the text `name`.
    """
    limits.check_text_size(text)
    lines = _EXCEL_SEPARATOR.sub("", strip_wrapping(text)).rstrip().strip("\n").split("\n")
    header = _read_header(lines[0] if len(lines) > 1 else "", name, names)
    start, titles = int(bool(header.words)), header.words[: -len(names)]
    # pandas gives the name of the index a line of its own.
    second = lines[1].strip() if start and len(lines) > 2 else ""
    if _is_label(second) and (len(names) > 1 or is_time_name(second)):
        start, titles = 2, [second]
    numbers = [k for k, line in enumerate(lines, 1) if k > start and line.strip(" \t,;")]
    splits = split_dates([lines[k - 1] for k in numbers], numbers, titles) if numbers else []
    if (header.words or any(x.is_certain for x in splits)) and ";" in lines[-1]:
        # The table comes from a file, so its decimal marks are settled as a file's are.
        splits = [x._replace(values=_settle_marks(x.values, name)) for x in splits]
        lines[start:] = lines[start:] if splits else _settle_marks(lines[start:], name)
    grid = _read_rows(lines[start:], splits, name, header)
    return [[row[j] for j in header.columns] for row in grid]


def _settle_marks(lines: list[str], name: str) -> list[str]:
    """Where numbers between semicolons fit either mark, a comma is decimal and a point unclear."""
    cells = [cell.strip(' \t"') for line in lines for cell in line.split(";")]
    marked = [cell for cell in cells if re.search("[.,]", cell)]
    if not marked or not all(fits_mark(cell, mark) for cell in marked for mark in OTHER_MARK):
        return lines
    usual = usual_mark(";")
    for cell in (cell for cell in marked if usual not in cell):
        raise ParseError(
            f"{cell} in {name} has two readings, {cell} and {to_plain(cell, usual)}, as tables "
            "with semicolons often have points between thousands. Separate the values with "
            "spaces, or take the points out."
        )
    return [line.replace(usual, ".") for line in lines]


def _read_rows(lines: list[str], splits: list[DatedLines], name: str, header: _Header) -> Grid:
    """Read the values after each way of splitting off dates, or none, and take what fits."""
    fitting, faults = [], []
    is_dated = any(split.is_certain for split in splits)
    for split in splits:
        try:
            grid = _read_values(split.values, name, header, is_dated=True)
        except ParseError as fault:
            faults += [fault] * split.is_certain
            continue
        # One row cannot show that its first number is a year.
        if split.is_certain or header.words or len(grid) > 1 or "/" in split.dates.cells[0]:
            try:
                fitting.append((split, [grid[k] for k in order_by_date(split.dates, name)]))
            except ParseError as fault:
                faults.insert(0, fault)
    # In 1999 Jun 10 0,5 the spaces that part the date from the values part the values too.
    spaced = [x for x in fitting if len(x[0].values[0].split()) == len(header.columns)]
    fitting, undated = spaced or fitting, None
    try:
        undated = None if is_dated else _read_values(lines, name, header, is_dated=False)
    except ParseError as fault:
        faults.append(fault)
    grids = [grid for _, grid in fitting]
    # A line for each period is preferred, as it is where there are no dates.
    if undated and not (grids and len(undated) != len(grids[0]) > 1):
        grids.append(undated)
    if not grids:
        raise faults[0]
    if any(grid != grids[0] for grid in grids):
        raise ParseError(
            f"{name} has two readings: {excerpt(fitting[0][0].dates.cells[0])} may be a date, or "
            "may hold a value. Write the dates as 2020-01-31 or 2020Q1, and the values with "
            "decimal points."
        )
    if not (fitting or header.words):
        _refuse_dates_as_values(splits, name, len(header.columns))
    return grids[0]


def _refuse_dates_as_values(splits: list[DatedLines], name: str, m: int) -> None:
    """Years beside one series too few would fit the model, as its first series."""
    for dates, values, _ in splits:
        is_run = False
        with suppress(ParseError):
            order_by_date(dates, name)
            has_slash = "/" in dates.cells[0] and len(values) > 1
            is_run = has_slash or look_like_dates(possible_dates(dates)[0])
        if is_run and m > 1:
            raise ParseError(
                f"{name} starts with what look like dates ({excerpt(', '.join(dates.cells), 30)}), "
                f"but then has too few numbers for the {m} series. Add the missing series. If "
                "these are values, put the series' names above them."
            )


def _read_values(lines: list[str], name: str, header: _Header, is_dated: bool) -> Grid:
    """The one table of plain numbers that has a column for each series."""
    m, words = len(header.columns), len(header.words)
    if 0 < sum(bool(line.strip(" \t,;")) for line in lines) < len(lines):
        what = (
            "a date with no values" if is_dated else "a blank line, which may be a missing period"
        )
        raise ParseError(f"{name} has {what}. Take it out.")
    found = matrix_readings("\n".join(lines), name)
    widths = {m} if is_dated or not words else {words, m + 1}
    shapes = (_as_periods(reading, m, widths, is_dated or bool(words)) for reading in found)
    fitting = [r for r in shapes if r and not (is_dated and len(r.grid) != len(lines))]
    plain = [r for r in fitting if all(_PLAIN_NUMBER.fullmatch(x) for row in r.grid for x in row)]
    if fitting and not plain:
        _check_plain_numbers(fitting[0].grid, name)
    line_by_line = [reading for reading in plain if len(reading.grid) == len(lines) > 1]

    def explain(grid: Grid) -> str:
        if all(len(row) == m < words for row in grid) and not is_dated:
            return f"{name} has {words} words in its header, but {m} columns. Name each once."
        is_labelled = words and not is_dated and all(len(row) == m + 1 for row in grid)
        if is_labelled or all(len(row) == m for row in grid):
            return (
                f"{name} has labels that do not show which period is which. Take them out, and "
                "give one row for each period, oldest first. Or use row numbers that go up by "
                "one, or dates that are all written alike, such as 2020-01-31 or 2020Q1."
            )
        i, row = next((i, row) for i, row in enumerate(grid) if len(row) != m)
        return (
            f"{name}, row {i + 1} has {len(row)} number{'s' * (len(row) != 1)}, but the model has "
            f"{m} series. Give one row for each period, oldest first. Dates may stand in front, "
            "such as 2020-01-31 or 2020Q1."
        )

    return choose_reading(line_by_line or plain, found, name, explain).grid


def _check_plain_numbers(grid: Grid, name: str) -> None:
    """Refuse formulas, since a stray date such as 2020-01-31 would pass for a subtraction."""
    for i, row in enumerate(grid):
        for j, cell in enumerate(row):
            if not _PLAIN_NUMBER.fullmatch(cell):
                raise ParseError(
                    f"{excerpt(cell) or 'The blank'} in {entry_name(name, i, j)} is not a decimal "
                    "or a fraction. Give a number for every series in every period."
                )


def _read_header(line: str, name: str, names: Sequence[str]) -> _Header:
    """The line as a header, if it is one. Labels before the series' names may head the dates."""
    m, own = len(names), [series.casefold() for series in names]
    own, line = (own, line.casefold()) if len(set(own)) == m else (list(names), line)
    choices = "|".join(map(re.escape, sorted(own, key=len, reverse=True)))
    words = re.findall(rf"(?:{choices})(?!{_IN_WORD})|{_IN_WORD}+", line)
    is_header = all(word in own or _is_label(word) for word in words)
    if not is_header or all(map(SIGNED_NUMBER.fullmatch, words)):
        return _Header((), range(m))
    titles, labels = words[:-m], words[-m:]
    is_right_length = len(labels) == m and (len(titles) < 2 or all(map(is_time_name, titles)))
    if is_right_length and sorted(labels) == sorted(own):
        return _Header(words, list(map(labels.index, own)))
    are_others = not any(x in own or is_time_name(x) or x in ("obs", "t") for x in labels)
    if is_right_length and tuple(names) == default_names(m) and are_others and words[0] not in own:
        return _Header(words, range(m))
    raise ParseError(
        f"{name} has the header {excerpt(', '.join(words), 120)}, but the series are "
        f"{excerpt(', '.join(names), 120)}. Name them alike, or leave the header out."
    )


def _is_label(word: str) -> bool:
    return bool(re.fullmatch(r"[^\W\d][\w.]*", word)) and word.casefold() not in _NOT_LABELS


def _as_periods(reading: Reading, m: int, widths: set[int], is_upright: bool) -> Reading | None:
    """The reading with m cells in each row, if it has one of these widths.

    Any labels must be row numbers. Unless `is_upright`, one series or period may lie either way.
    """
    grid, labels = reading.grid, reading.rows
    if m + 1 in widths and not labels and all(len(row) == m + 1 for row in grid):
        grid, labels = [row[1:] for row in grid], tuple(row[0] for row in grid)
    if m not in widths and not labels:
        return None
    if not (_are_row_numbers(labels) and _are_row_numbers(reading.columns)):
        return None
    is_one_period = len(grid) == m and all(len(row) == 1 for row in grid)
    if not is_upright and (is_one_period or m == len(grid) == 1):
        grid = transpose(grid)
    return reading._replace(grid=grid) if all(len(row) == m for row in grid) else None


def _are_row_numbers(labels: Sequence[str]) -> bool:
    numbers = [int(match[1]) for x in labels if len(x) < 20 and (match := _ROW_NUMBER.fullmatch(x))]
    return len(numbers) == len(labels) and all(b == a + 1 for a, b in pairwise(numbers))
