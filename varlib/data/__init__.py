"""Observed data: the one reader of arrays and DataFrames, dates, frequencies and transforms."""

from varlib.data.arrays import Data, read_array, read_history
from varlib.data.columns import Ambiguous, Column, names_time, role
from varlib.data.dates import (
    date_parts,
    is_date,
    join_columns,
    numeric_dates,
    parse_named_dates,
    read_dates,
    run_like_dates,
)
from varlib.data.frequency import spacing_of, written
from varlib.data.sample import (
    Sample,
    as_sample,
    complete,
    dated,
    distinct,
    longest_stretch,
    numbered,
    spread,
)
from varlib.data.transforms import (
    SEASONS,
    TRANSFORMS,
    between,
    season_of,
    transformed,
    without_holidays,
)

__all__ = [
    "SEASONS", "TRANSFORMS", "Ambiguous", "Column", "Data", "Sample", "as_sample", "between",
    "complete", "date_parts", "dated", "distinct", "is_date", "join_columns", "longest_stretch",
    "names_time", "numbered", "numeric_dates", "parse_named_dates", "read_array", "read_dates",
    "read_history", "role", "run_like_dates", "season_of", "spacing_of", "spread", "transformed",
    "without_holidays", "written",
]  # fmt: skip
