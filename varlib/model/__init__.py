"""The VARMA class, the checks on its entries and names, and the recursions that it defines."""

from varlib.model.coefficients import Coefficients, state_loading, state_transition
from varlib.model.conversion import ModelLike, as_model
from varlib.model.entries import read_coefficients, read_entry, read_matrix
from varlib.model.equations import (
    ENTRY_DIGITS,
    equation,
    fits_on_a_line,
    in_symbols,
    lagged_symbols,
    model_kind,
    model_lines,
    model_title,
    recursion,
)
from varlib.model.names import (
    SeriesSelection,
    default_names,
    entry_name,
    matrix_name,
    read_names,
    series_index,
    series_indices,
    series_order,
    subscript,
)
from varlib.model.precise_recursions import (
    accurate_recursion,
    recursion_at_precision,
    refine_until_stable,
    runs_agree,
)
from varlib.model.recursions import (
    lagged_products,
    ma_autocovariance,
    psi_series,
    run_flint_recursion,
    run_recursion,
    variance_terms,
)
from varlib.model.varma import VARMA, ldl_of_sigma, require_definite_sigma

__all__ = [
    "ENTRY_DIGITS", "VARMA", "Coefficients", "ModelLike", "SeriesSelection", "accurate_recursion",
    "as_model", "default_names", "entry_name", "equation", "fits_on_a_line", "in_symbols",
    "lagged_products", "lagged_symbols", "ldl_of_sigma", "ma_autocovariance", "matrix_name",
    "model_kind", "model_lines", "model_title", "psi_series", "read_coefficients", "read_entry",
    "read_matrix", "read_names", "recursion", "recursion_at_precision", "refine_until_stable",
    "require_definite_sigma", "run_flint_recursion", "run_recursion", "runs_agree", "series_index",
    "series_indices", "series_order", "state_loading", "state_transition", "subscript",
    "variance_terms",
]  # fmt: skip
