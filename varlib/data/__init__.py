"""Observed data: the one reader of arrays and DataFrames, dates, frequencies and transforms."""

from varlib.data.columns import Ambiguous, Column, column_role, is_time_name
from varlib.data.dates import (
    find_date_parts,
    is_date,
    join_columns,
    look_like_dates,
    months_in_period,
    parse_dates,
    parse_named_dates,
    parse_numeric_dates,
    possible_dates,
    require_one_order,
)
from varlib.data.frequency import USUAL_YEARS, infer_frequency, written
from varlib.data.reader import Observations, read_observations
from varlib.data.sample import (
    Sample,
    as_sample,
    complete,
    dated,
    insert_missing_rows,
    longest_stretch,
    numbered,
)
from varlib.data.series_names import unique_names
from varlib.data.transforms import (
    SEASONS,
    TRANSFORMS,
    between,
    season_of,
    transformed,
    without_holidays,
)

__all__ = [
    "SEASONS", "TRANSFORMS", "USUAL_YEARS", "Ambiguous", "Column", "Observations", "Sample",
    "as_sample", "between", "column_role", "complete", "dated", "find_date_parts",
    "infer_frequency", "insert_missing_rows", "is_date", "is_time_name", "join_columns",
    "longest_stretch", "look_like_dates", "months_in_period", "numbered", "parse_dates",
    "parse_named_dates", "parse_numeric_dates", "possible_dates", "read_observations",
    "require_one_order", "season_of", "transformed", "unique_names", "without_holidays", "written",
]  # fmt: skip
