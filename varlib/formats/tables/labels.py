"""Tell the labels of rows and columns from the entries."""

import re
from collections.abc import Iterator, Sequence

from varlib.errors import ParseError
from varlib.formats.tables.grid import Reading
from varlib.grammar import SIGNED_NUMBER, is_cell, split_letter, tokenize

_R_INDEX = re.compile(r"\[,?\d+,?\]")
_NOT_LABELS = {"nan", "na", "inf", "none", "null", "missing"}


def are_labels(cells: Sequence[str]) -> bool:
    """Whether these cells are labels. Beside other names, pi and inf count as names too."""
    return all(cell.isalpha() or _is_label(cell) for cell in cells) and any(map(_is_label, cells))


def _is_label(cell: str) -> bool:
    """Whether a cell could be a label. A single letter could be a label or an entry."""
    if _R_INDEX.fullmatch(cell) or split_letter(cell):
        return True
    is_wordy = bool(cell) and not SIGNED_NUMBER.match(cell) and cell.lower() not in _NOT_LABELS
    return is_wordy and any(t.text[0].isalpha() for t in tokenize(cell)) and not is_cell(cell)


def _counts_up(cells: list[str], starts: tuple[int, ...]) -> bool:
    return len(cells) > 1 and any(cells == [str(s + i) for i in range(len(cells))] for s in starts)


def labelled_readings(reading: Reading) -> Iterator[Reading]:
    """The readings in which the first column, the first row or both are labels."""
    if not reading.grid or not all(reading.grid):
        return
    (header, *body), how = reading.grid, reading.how
    if not body:
        return
    if len(header) > 1 and are_labels(firsts := [row[0] for row in reading.grid]):
        yield Reading([row[1:] for row in reading.grid], f"{how}, and row labels", tuple(firsts))
    if len(header) > 1 and are_labels(header):
        yield Reading(body, f"{how}, and a header", columns=tuple(header))
    has_corner = len(header) == len(body[-1])
    columns, rows = header[has_corner:], [row[0] for row in body]
    if not columns or len(columns) != len(body[-1]) - 1:
        return
    corner = header[0] if has_corner else ""
    if corner and not (_is_label(corner) and (len(rows) > 1 or rows == columns)):
        return
    if len(rows) == 1 and rows != columns and is_cell(rows[0]) and "[" not in rows[0]:
        return
    # If the top left cell could be an entry, a pi in that row is an entry too.
    if is_cell(corner) and not all(map(_is_label, columns)) and not _counts_up(columns, (0,)):
        return
    is_repeated = rows == columns and all(map(str.isalpha, rows))
    is_named = is_repeated or are_labels(columns)
    if not (is_named or _counts_up(columns, (0,))):
        return
    if is_repeated or are_labels(rows) or _counts_up(rows, (0, 1) if is_named else (0,)):
        if rows != columns and sorted(rows) == sorted(columns):
            raise ParseError(
                "The rows and the columns have the same labels in different orders. "
                "Put them in one order."
            )
        yield Reading([row[1:] for row in body], f"{how}, and labels", tuple(rows), tuple(columns))
