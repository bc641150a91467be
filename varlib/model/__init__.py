"""The VARMA class, the checks on its entries and names, and the recursions that it defines."""

from varlib.model.coefficients import Coefficients, state_loading, state_transition
from varlib.model.conversion import ModelLike, as_model
from varlib.model.entries import read_coefficients, read_entry, read_matrix
from varlib.model.names import (
    Series,
    default_names,
    matrix_name,
    place_name,
    read_names,
    series_index,
    series_indices,
    series_order,
    subscript,
)
from varlib.model.precise_recursions import (
    agreed,
    is_steady,
    precise_recursion,
    trusted_recursion,
)
from varlib.model.recursions import (
    lagged_products,
    ma_autocovariance,
    psi_series,
    run_flint_recursion,
    run_recursion,
    variance_terms,
)
from varlib.model.varma import VARMA, require_definite_sigma, uncorrelated_shocks

__all__ = [
    "VARMA", "Coefficients", "ModelLike", "Series", "agreed", "as_model", "default_names",
    "is_steady", "lagged_products", "ma_autocovariance", "matrix_name", "place_name",
    "precise_recursion", "psi_series", "read_coefficients", "read_entry", "read_matrix",
    "read_names", "require_definite_sigma", "run_flint_recursion", "run_recursion", "series_index",
    "series_indices", "series_order", "state_loading", "state_transition", "subscript",
    "trusted_recursion", "uncorrelated_shocks", "variance_terms",
]  # fmt: skip
