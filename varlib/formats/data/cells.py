"""A data file as rows of text, what its reader was told, and what it may have to ask."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from varlib import limits
from varlib.errors import LimitError

# Titles, comments and footnotes come on top of the limit on rows.
SPARE_LINES = 1000

Row = list[str]


class Choices(NamedTuple):
    """None leaves each to the file."""

    day_first: bool | None = None
    decimal: str | None = None
    sheet: str | None = None


class WorkbookNumber(str):
    """A workbook's number, whose point is a decimal point whatever the text around it has."""

    __slots__ = ()


class Cells(NamedTuple):
    rows: list[Row]
    numbers: Sequence[int]
    """Each row's line in the file."""
    separator: str = ""
    """A space for any run of blanks, and nothing for a workbook or a single column."""
    word: str = "line"
    comment: Row | None = None
    """The last comment above the rows, split like them. NumPy writes its header so."""

    def place(self, row: int) -> str:
        return f"{self.word.capitalize()} {self.numbers[row]:,}"


def join_names(names: Iterable[str], most: int = 6) -> str:
    names = list(names)
    rest = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + rest


def used_length(row: Row) -> int:
    """The length without the empty cells at the end."""
    if row and row[-1]:
        return len(row)
    return next((k + 1 for k in reversed(range(len(row))) if row[k]), 0)


def are_row_numbers(labels: Sequence[str], strictly: bool = True) -> bool:
    if not all(label.isascii() and label.isdigit() and len(label) < 10 for label in labels):
        return False
    steps = [int(b) - int(a) for a, b in pairwise(labels)]
    ones = max(steps.count(1), steps.count(-1))
    return ones == len(steps) if strictly else 0 not in steps and ones >= 0.7 * len(steps)


def check_bytes(size: int) -> None:
    if size > limits.MAX_DATA_BYTES:
        raise LimitError(
            f"The data are past the limit of {limits.MAX_DATA_BYTES // 10**6} MB. "
            "Keep only the series and the years that you need."
        )


def check_shape(rows: int = 0, columns: int = 0) -> None:
    for count, limit, what in (
        (rows, limits.MAX_DATA_ROWS, "rows"),
        (columns, limits.MAX_DATA_COLUMNS, "columns"),
    ):
        if count > limit:
            raise LimitError(
                f"The data are past the limit of {limit:,} {what}. Keep only those that you need."
            )
