"""Tables with the dates along the top, and a row for each series."""

from itertools import zip_longest

from varlib.data import is_date
from varlib.formats.data.cells import Cells, Row, are_row_numbers, check_shape, used_length
from varlib.formats.data.numbers import is_number

_ROWS_TRIED = 60


def transpose_if_dates_across(cells: Cells, notes: list[str]) -> Cells:
    """Transpose a table whose dates run along the top. Any other is returned as it is."""
    if not (corner := _find_dates_across(cells.rows)):
        return cells
    top, start = corner
    stamps = cells.rows[top][start : used_length(cells.rows[top])]
    series = [each for each in cells.rows[top + 1 :] if any(map(is_number, each[start:]))]
    if not series or any(is_date(each[0]) for each in series):
        return cells
    check_shape(columns=max(len(series), start + len(stamps)))
    labels = [x for x in zip(*(each[:start] for each in series), strict=True) if all(x)]
    names = next((x for x in labels if len(set(x)) == len(x)), None)
    others = sum(map(any, cells.rows)) - len(series) - 1
    notes.append(
        "The dates run along the top, so each row is read as a series."
        + f" Left out {others:,} row{'s' * (others > 1)} with no values." * bool(others)
    )
    header = ["date", *(names or map(" ".join, zip(*labels, strict=True)))]
    turned = zip_longest(stamps, *(each[start:] for each in series), fillvalue="")
    rows = [header + [""] * (len(series) + 1 - len(header)), *map(list, turned)]
    return Cells(rows, range(start, start + len(rows)), cells.separator.strip(), "column")


def _find_dates_across(rows: list[Row]) -> tuple[int, int] | None:
    """The row and the column where dates start to run along the top, if they do."""
    for top, row in enumerate(rows[:_ROWS_TRIED]):
        start = next((k for k, x in enumerate(row) if is_date(x) or is_number(x)), len(row))
        stamps = row[start : used_length(row)]
        are_years = start > 0 and all(len(x) == 4 and x[0] in "12" for x in stamps)
        if len(set(stamps)) >= 3 and (
            (are_years and are_row_numbers(stamps)) or all(map(is_date, stamps))
        ):
            return top, start
        if sum(map(is_number, row)) > 1:
            break
    return None
