"""Observed data: the one reader of arrays and DataFrames, dates, frequencies and transforms."""

from varlib.data.arrays import Data, read_array, read_history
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
    "SEASONS", "TRANSFORMS", "Data", "Sample", "as_sample", "between", "complete", "dated",
    "distinct", "longest_stretch", "numbered", "read_array", "read_history", "season_of",
    "spacing_of", "spread", "transformed", "without_holidays", "written",
]  # fmt: skip
