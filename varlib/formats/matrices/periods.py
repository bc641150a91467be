"""A few periods of the series, as typed or pasted: a row for each period, oldest first."""

import re
from collections.abc import Sequence
from datetime import date
from itertools import pairwise

from varlib import limits
from varlib.errors import ParseError, excerpt
from varlib.formats.decoding import unwrapped
from varlib.formats.matrices.single import all_readings, choose
from varlib.formats.tables import Grid, Reading, transposed
from varlib.grammar import NUMBER, SIGNED_NUMBER
from varlib.model import default_names, place_name

_DATE = re.compile(
    r'\s*"?(?P<year>[12]\d{3})(?:[- :]?[Qq](?P<quarter>[1-4])'
    r'|[-Mm](?P<month>\d\d?)(?:-(?P<day>\d\d))?)"?(?:\s*[,;]|\s+|$)'
)
_PLAIN_NUMBER = re.compile(rf"{SIGNED_NUMBER.pattern}(?: */ *{NUMBER})?")
_POSITION = re.compile(r"\[?,?(\d+),?\]?")
_IN_WORD = r'[^\s,;"|]'
_TIMES = {"date", "time", "period", "year", "quarter", "month", "day", "obs", "t"}
_MISSING = {"na", "nan", "none", "null", "inf", "pi"}


def read_periods(text: str, name: str, names: Sequence[str]) -> Grid:
    """The text of each value, with the series in the order of `names`.

    A header places the columns, and dates or row numbers in front must run evenly.
    """
    limits.check_text_size(text)
    m, lines = len(names), unwrapped(text).rstrip().strip("\n").split("\n")
    words, columns = _read_header(lines[0], name, names) if len(lines) > 1 else (0, range(m))
    if words:
        # pandas gives the name of the index a line of its own.
        lines = lines[1 + (m > 1 and len(lines) > 2 and _is_label(lines[1].strip())) :]
    filled = [line for line in lines if line.strip(" \t,;")]
    if is_dated := bool(filled) and all(map(_DATE.match, filled)):
        lines = _in_order_of_date(filled, name)
    elif 0 < len(filled) < len(lines):
        raise ParseError(f"{name} has a blank line, which may be a missing period. Take it out.")
    found = all_readings("\n".join(lines), name)
    widths = {m} if is_dated or not words else {words, m + 1}
    shapes = (_as_periods(reading, m, widths, is_dated or bool(words)) for reading in found)
    fitting = list(filter(None, shapes))
    plain = [r for r in fitting if all(_PLAIN_NUMBER.fullmatch(x) for row in r.grid for x in row)]
    if fitting and not plain:
        _check_plain_numbers(fitting[0].grid, name)
    line_by_line = [reading for reading in plain if len(reading.grid) == len(lines) > 1]

    def explain(grid: Grid) -> str:
        if all(len(row) == m < words for row in grid):
            return f"{name} has {words} words in its header, but {m} columns. Name each once."
        if all(len(row) == m for row in grid) or (words and all(len(row) == m + 1 for row in grid)):
            return (
                f"{name} has labels that do not show which period is which. Take them out, and "
                "give one row for each period, oldest first. Or use row numbers that go up by "
                "one, or dates written as 2020-01-31 or 2020Q1."
            )
        i, row = next((i, row) for i, row in enumerate(grid) if len(row) != m)
        return (
            f"{name}, row {i + 1} has {len(row)} number{'s' * (len(row) != 1)}, but the model has "
            f"{m} series. Give one row for each period, oldest first. Dates may stand in front, "
            "written as 2020-01-31 or 2020Q1."
        )

    grid = choose(line_by_line or plain, found, name, explain).grid
    return [[row[j] for j in columns] for row in grid]


def _check_plain_numbers(grid: Grid, name: str) -> None:
    """A formula is no use here, and a stray date would pass for a subtraction."""
    for i, row in enumerate(grid):
        for j, cell in enumerate(row):
            if not _PLAIN_NUMBER.fullmatch(cell):
                raise ParseError(
                    f"{excerpt(cell) or 'The blank'} in {place_name(name, i, j)} is not a decimal "
                    "or a fraction. Give a number for every series in every period."
                )


def _read_header(line: str, name: str, names: Sequence[str]) -> tuple[int, Sequence[int]]:
    """How many labels the line has, and each series' column. One label may head the dates."""
    own = [series.casefold() for series in names]
    own, line = (own, line.casefold()) if len(set(own)) == len(own) else (list(names), line)
    choices = "|".join(map(re.escape, sorted(own, key=len, reverse=True)))
    words = re.findall(rf"(?:{choices})(?!{_IN_WORD})|{_IN_WORD}+", line)
    is_header = all(word in own or _is_label(word) for word in words)
    if not is_header or all(map(SIGNED_NUMBER.fullmatch, words)):
        return 0, range(len(own))
    labels, is_right_length = words[-len(own) :], len(words) - len(own) in (0, 1)
    if is_right_length and sorted(labels) == sorted(own):
        return len(words), list(map(labels.index, own))
    is_unnamed = tuple(names) == default_names(len(own))
    if is_right_length and is_unnamed and not set(labels) & {*own, *_TIMES} and words[0] not in own:
        return len(words), range(len(own))
    raise ParseError(
        f"{name} has the header {excerpt(', '.join(words), 120)}, but the series are "
        f"{excerpt(', '.join(names), 120)}. Name them alike, or leave the header out."
    )


def _is_label(word: str) -> bool:
    return bool(re.fullmatch(r"[^\W\d][\w.]*", word)) and word.casefold() not in _MISSING


def _in_order_of_date(lines: list[str], name: str) -> list[str]:
    """Oldest first and without the dates that the lines start with."""
    matches = [match for line in lines if (match := _DATE.match(line))]
    try:
        days = [
            date(int(x["year"]), int(x["month"] or 3 * int(x["quarter"])), int(x["day"] or 1))
            for x in matches
        ]
    except ValueError:
        raise ParseError(
            f"{name} has a date that does not exist. Write it as 2020-01-31."
        ) from None
    if days[0] > days[-1]:
        days, matches = days[::-1], matches[::-1]
    gaps = [(later - earlier).days for earlier, later in pairwise(days)]
    for gap, match in zip(gaps, matches[1:], strict=True):
        # Months differ in length, and working days skip weekends and holidays.
        longest = 92 if match["quarter"] else min(gaps) + 4 if match["day"] else 31
        if not 0 < gap <= longest:
            raise ParseError(
                f"In {name}, {match[0].strip(' ,;')} does not follow evenly on the date before it. "
                "Give periods in a row, each once."
            )
    return [match.string[match.end() :] for match in matches]


def _as_periods(reading: Reading, m: int, widths: set[int], is_upright: bool) -> Reading | None:
    """With m cells in each row, if it has one of these widths and any labels only count."""
    grid, labels = reading.grid, reading.rows
    if m + 1 in widths and not labels and all(len(row) == m + 1 for row in grid):
        grid, labels = [row[1:] for row in grid], tuple(row[0] for row in grid)
    if m not in widths and not labels:
        return None
    if not (_are_row_numbers(labels) and _are_row_numbers(reading.columns)):
        return None
    is_one_period = len(grid) == m and all(len(row) == 1 for row in grid)
    if not is_upright and (is_one_period or m == len(grid) == 1):
        grid = transposed(grid)
    return reading._replace(grid=grid) if all(len(row) == m for row in grid) else None


def _are_row_numbers(labels: Sequence[str]) -> bool:
    numbers = [int(match[1]) for x in labels if len(x) < 20 and (match := _POSITION.fullmatch(x))]
    return len(numbers) == len(labels) and all(b == a + 1 for a, b in pairwise(numbers))
