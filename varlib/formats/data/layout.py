"""Which rows are titles, the header, data and footnotes, and so what the columns are."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise, zip_longest

from varlib.errors import ParseError, excerpt
from varlib.formats.data.cells import SPARE_LINES, Cells, Column, check_shape, listed
from varlib.formats.data.dates import is_date
from varlib.formats.data.numbers import is_missing, is_number
from varlib.formats.data.times import names_time, role

Row = list[str]
_ROWS_TRIED = 60
_SUMMARY = re.compile(r"(?:grand )?(?:total|sum|mean|average|summe|mittelwert):?", re.IGNORECASE)
_NAMING = {"title", "series", "series id", "name", "ticker"}
_UNIT = re.compile(r"units?:?|[(\[].*[)\]]|%", re.IGNORECASE)


def columns_of(cells: Cells, notes: list[str]) -> list[Column]:
    """Every cell is in a column, or its row is named in a note, or the file is refused."""
    cells = _upright(cells, notes)
    kinds = _kinds(cells.rows)
    rows = cells.rows
    first = next((k for k, row in enumerate(rows) if _is_data(row, kinds)), None)
    if first is None:
        raise _no_numbers()
    if _counts_columns(rows[first], rows[first + 1 : first + 3]):
        first += 1
    last = _last_row(rows, kinds)
    above = _header_row(rows[:first], kinds, cells.separator)
    if above is not None and "date" not in kinds and _has_slip(rows[above]):
        first, above = above, None
    header = [] if above is None else rows[above]
    if above is None and cells.comment and len(cells.comment) == len(kinds):
        header = cells.comment
    # A row of numbers under the header is data, even if its date is mistyped.
    under = range(first if above is None else above + 1, first)
    first = next((k for k in under if _is_faulty(rows[k], kinds) or _is_blank(rows[k])), first)
    body = _body(cells, range(first, last + 1), header, "date" in kinds, notes)
    if not any(any(rows[k]) for k in body):
        raise _no_numbers()
    check_shape(rows=len(body))
    outside = [
        k for k in (*range(first), *range(last + 1, len(rows))) if k != above and any(rows[k])
    ]
    if outside:
        quoted = (
            f'{cells.numbers[k]:,} ("{excerpt(" ".join(filter(None, rows[k])), 30)}")'
            for k in outside
        )
        notes.append(f"Left out as titles or notes: {cells.word} {listed(quoted, 3)}.")
    if not header:
        notes.append(f"There is no header: the values start on {cells.place(first).lower()}.")
    cells = cells._replace(rows=[rows[k] for k in body], numbers=[cells.numbers[k] for k in body])
    header = _fitted(header, cells, notes)
    found = [
        Column(name, column, k, cells.numbers, cells.word)
        for k, (name, *column) in enumerate(zip_longest(header, *cells.rows, fillvalue=""))
        if name or any(column)
    ]
    check_shape(columns=len(found))
    return found


def _no_numbers() -> ParseError:
    return ParseError(
        "No table of numbers was found. Give a row for each period and a column for each series, "
        "split by commas, semicolons, tabs or spaces."
    )


def _kinds(rows: list[Row]) -> list[str]:
    """What each column mostly holds: "number", "date", or neither."""
    step = len(rows) // (4 * _ROWS_TRIED) + 1
    tried = [row for row in rows[::step] if any(map(is_number, row))]
    tried = tried or [row for row in rows if any(map(is_number, row))]
    tried = tried[:: len(tried) // _ROWS_TRIED + 1]
    check_shape(columns=min((sum(map(bool, row)) for row in tried), default=0))
    kinds = []
    for column in zip_longest(*tried, fillvalue=""):
        filled = [cell for cell in column if not is_missing(cell)]
        counts = {"date": sum(map(is_date, filled)), "number": sum(map(is_number, filled))}
        fits = (kind for kind, count in counts.items() if count and 2 * count >= len(filled))
        kind = next(fits, "")
        kinds.append("" if kind == "date" and 2 * len(filled) <= len(column) else kind)
    if "number" not in kinds:
        raise _no_numbers()
    return kinds


def _of_kind(row: Row, kinds: list[str], kind: str) -> Row:
    return [cell for cell, own in zip(row, kinds, strict=False) if own == kind]


def _last_row(rows: list[Row], kinds: list[str]) -> int:
    """A total is no period. In long format it may be a series, and then its label comes again."""
    for k in reversed(range(len(rows))):
        row = rows[k]
        if not (_is_data(row, kinds) or _is_faulty(row, kinds)):
            continue
        if not _SUMMARY.fullmatch(row[0]) or any(each[:1] == row[:1] for each in rows[:k]):
            return k
    raise _no_numbers()


def _has_slip(row: Row) -> bool:
    """Numbers, of which some are mistyped."""
    is_mixed = 0 < sum(map(is_number, row)) < len(row)
    return is_mixed and all(cell.lstrip("+-")[:1].isdigit() for cell in row)


def _is_data(row: Row, kinds: list[str]) -> bool:
    values = [cell for cell in _of_kind(row, kinds, "number") if not is_missing(cell)]
    if "date" in kinds:
        has_values = any(map(is_number, values)) or (not values and len(row) > 1)
        return has_values and any(map(is_date, _of_kind(row, kinds, "date")))
    numbers = sum(map(is_number, values))
    return 2 * numbers > len(values) or (bool(values) and is_number(values[0]))


def _is_faulty(row: Row, kinds: list[str]) -> bool:
    """Not a footnote or a total, but a row of data with a slip in it, or with no values."""
    if not any(row):
        return False
    if "date" not in kinds:
        values = _of_kind(row, kinds, "number")
        return all(map(is_missing, row)) or (
            len(row) >= len(kinds) and bool(values) and all(x[:1].isdigit() for x in values)
        )
    stamp = "".join(_of_kind(row, kinds, "date"))
    if is_date(stamp) and len(row) >= len(kinds):
        return True
    has_numbers = any(map(is_number, _of_kind(row, kinds, "number")))
    return has_numbers and (not stamp or 2 * sum(map(str.isdigit, stamp)) >= len(stamp))


def _is_blank(row: Row) -> bool:
    return any(row) and all(map(is_missing, row))


def _counts_columns(row: Row, below: list[Row]) -> bool:
    """pandas heads unnamed columns 0, 1, 2, …. Among whole numbers, that could be data."""
    labels = row[1:] if row[0] == "" else row
    is_apart = row[0] == "" or (len(row) > 1 and all("." in x for each in below for x in each))
    return bool(below) and is_apart and labels == list(map(str, range(len(labels))))


def _header_row(above: list[Row], kinds: list[str], separator: str) -> int | None:
    wanted = [k for k, kind in enumerate(kinds) if kind == "number"]

    def merit(k: int) -> tuple[int, ...]:
        row = above[k]
        shift = len(row) == len(kinds) - 1 and not names_time(row[0])
        names = [row[j - shift] for j in wanted if 0 <= j - shift < len(row) and row[j - shift]]
        if separator == " " and len(row) + shift != len(kinds):
            names = []
        is_title = sum(map(bool, row)) == 1 and len(wanted) > 1 + (shift and wanted[0] == 0)
        return (
            bool(names) and not is_title and not _is_blank(row),
            not any(is_date(name[:10]) for name in names),
            any(map(names_time, row)),
            row[0].lower() in _NAMING,
            not any(map(is_number, names)),
            len(names),
            len(set(names)) == len(names) and not any(map(_UNIT.fullmatch, row)),
            sum(map(bool, row[: len(kinds)])),
            k,
        )

    candidates = [k for k, row in enumerate(above) if any(row)][-SPARE_LINES:]
    best = max(candidates, key=merit, default=None)
    return best if best is not None and merit(best)[0] else None


def _body(cells: Cells, span: range, header: Row, is_dated: bool, notes: list[str]) -> list[int]:
    """With no dates or row numbers, a row of empty cells stands for a missing period."""
    rows = cells.rows
    kept = [k for k in span if not header or rows[k] != header]
    filled = [k for k in kept if any(rows[k])]
    is_numbered = bool(header) and bool(role(header[0])) and _run_on([rows[k][0] for k in filled])
    if is_dated or is_numbered or any(map(names_time, header)):
        return [k for k in filled if not _is_blank(rows[k])]
    if len(filled) == len(kept) or (
        len(filled) > 2 and {b - a for a, b in pairwise(filled)} == {2}
    ):
        return filled
    has_one_column = len(rows[filled[0]]) == 1
    body = [k for k in kept if has_one_column or any(rows[k]) or len(rows[k]) > 1]
    first = next(k for k in kept if not any(rows[k]))
    fate = (
        "taken as a missing period" if first in body else "skipped, not taken as a missing period"
    )
    notes.append(f"{cells.place(first)} is blank, and is {fate}.")
    return body


def _fitted(header: Row, cells: Cells, notes: list[str]) -> Row:
    """The header over its own columns. A row of another length may have slipped."""
    table, lengths = cells.rows, {k: len(row) for k, row in enumerate(cells.rows) if any(row)}
    usual = max(Counter(lengths.values()).items(), key=lambda pair: pair[::-1])[0]
    used = max(_used(table[k]) for k, length in lengths.items() if length == usual)
    if header and len(header) == used - 1 and _are_row_names(header, table):
        header = ["", *header]
    width, named = len(header) or usual, _used(header) or usual
    slipped = [
        k
        for k, length in lengths.items()
        if length > named and _used(table[k]) > (width if length == usual else named)
    ]
    # Some programs leave off a row's last cells if they are empty. Only the ends are trusted so.
    full = min(named, max(lengths.values()))
    short = [k for k, length in lengths.items() if length < full]
    whole = [k for k, length in lengths.items() if length >= full]
    slipped += [
        k
        for k in short
        if (cells.separator == " " or whole[0] < k < whole[-1])
        and any(map(is_number, table[whole[0]][lengths[k] :] + table[whole[-1]][lengths[k] :]))
    ]
    for k in sorted(slipped):
        count = f"{lengths[k]} cell{'s' * (lengths[k] > 1)}"
        others = (
            f"the header has {width}" if header and lengths[k] != width else f"most have {usual}"
        )
        raise ParseError(
            f"{cells.place(k)} has {count}, but {others}, so its values may be in the wrong "
            "columns. Give every row the same cells, with NA for a missing value, and put any "
            "number that holds the separator in quotes. Take out any second table."
        )
    if short:
        more = f", as do {len(short) - 1:,} more" * (len(short) > 1)
        notes.append(f"{cells.place(short[0])} lacks its last cells{more}. They count as empty.")
    return header


def _used(row: Row) -> int:
    """The length without the empty cells at the end."""
    if row and row[-1]:
        return len(row)
    return next((k + 1 for k in reversed(range(len(row))) if row[k]), 0)


def _are_row_names(header: Row, table: list[Row]) -> bool:
    """R gives the column of row names no name of its own."""
    labels = [row[0] for row in table if any(row)]
    if names_time(header[0]) and not is_date((*table[0], "")[1]):
        return False
    return not any(map(is_number, labels[:5])) or _run_on(labels, strictly=False)


def _run_on(labels: Sequence[str], strictly: bool = True) -> bool:
    if not all(label.isascii() and label.isdigit() and len(label) < 10 for label in labels):
        return False
    steps = [int(b) - int(a) for a, b in pairwise(labels)]
    ones = max(steps.count(1), steps.count(-1))
    return ones == len(steps) if strictly else 0 not in steps and ones >= 0.7 * len(steps)


def _dates_across(rows: list[Row]) -> tuple[int, int] | None:
    """The row and the column where dates start to run along the top, if they do."""
    for top, row in enumerate(rows[:_ROWS_TRIED]):
        start = next((k for k, x in enumerate(row) if is_date(x) or is_number(x)), len(row))
        stamps = row[start : _used(row)]
        are_years = start > 0 and all(len(x) == 4 and x[0] in "12" for x in stamps)
        if len(set(stamps)) >= 3 and ((are_years and _run_on(stamps)) or all(map(is_date, stamps))):
            return top, start
        if sum(map(is_number, row)) > 1:
            break
    return None


def _upright(cells: Cells, notes: list[str]) -> Cells:
    """With the dates down the side."""
    if not (corner := _dates_across(cells.rows)):
        return cells
    top, start = corner
    stamps = cells.rows[top][start : _used(cells.rows[top])]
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
