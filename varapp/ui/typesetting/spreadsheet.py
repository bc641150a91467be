"""CSV files to download."""

import csv
import io
import math
from collections.abc import Iterable, Sequence

from varlib.formatting import format_number


def safe_labels(names: Sequence[str]) -> list[str]:
    """Names with an apostrophe in front of any that a spreadsheet would run as a formula."""
    return [f"'{name}" if name.lstrip()[0] in "=+-@" else name for name in names]


def number_cell(value: float) -> float | str:
    """A number with all its digits, or "overflow" for infinity and "undefined" for NaN."""
    return float(value) if math.isfinite(value) else format_number(value)


def csv_file(header: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([header, *rows])
    return text.getvalue().encode("utf-8-sig")
