"""A data file as rows of text, what its reader was told, and what it may have to ask."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from varlib import limits
from varlib.errors import LimitError, ParseError, excerpt

# Titles, comments and footnotes come on top of the limit on rows.
SPARE_LINES = 1000


class Choices(NamedTuple):
    """None leaves each to the file."""

    day_first: bool | None = None
    decimal: str | None = None
    sheet: str | None = None


class Ambiguous(ParseError):
    """The file has two readings, and one of the `Choices` would settle it."""

    choice = ""

    def about(self, choice: str) -> "Ambiguous":
        self.choice = choice
        return self


class Stored(str):
    """A workbook's number, whose point is a decimal point whatever the text around it has."""

    __slots__ = ()


class Cells(NamedTuple):
    rows: list[list[str]]
    numbers: Sequence[int]
    """Each row's line in the file."""
    separator: str = ""
    """A space for any run of blanks, and nothing for a workbook or a single column."""
    word: str = "line"
    comment: list[str] | None = None
    """The last comment above the rows, split like them. NumPy writes its header so."""

    def place(self, row: int) -> str:
        return f"{self.word.capitalize()} {self.numbers[row]:,}"


class Column(NamedTuple):
    name: str
    cells: Sequence[str]
    position: int
    numbers: Sequence[int]
    word: str

    @property
    def title(self) -> str:
        return excerpt(self.name) or f"column {self.position + 1}"

    def quoted(self, cell: str) -> str:
        """The first such cell, and its place."""
        line = self.numbers[self.cells.index(cell)]
        shown = f'"{excerpt(cell)}"' if cell else "The blank"
        return f"{shown} in {self.title}, {self.word} {line:,}"


def listed(names: Iterable[str], most: int = 6) -> str:
    names = list(names)
    rest = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + rest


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
