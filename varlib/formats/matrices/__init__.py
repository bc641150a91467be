"""Text that holds only matrices: a single one, several by name, or all the lags at once."""

from varlib.formats.matrices.periods import read_periods
from varlib.formats.matrices.single import (
    choose_square,
    is_square,
    matrix_readings,
    parse_matrix,
    read_block,
    read_columns,
    read_square,
    read_vector,
    series_names,
)
from varlib.formats.matrices.whole_model import as_lags_of_one_series, read_matrices

__all__ = [
    "as_lags_of_one_series", "choose_square", "is_square", "matrix_readings", "parse_matrix",
    "read_block", "read_columns", "read_matrices", "read_periods", "read_square", "read_vector",
    "series_names",
]  # fmt: skip
