"""The model: VARMA, its entries and their names, and the recursions that it defines."""

from varlib.model.entries import (
    Coefficients,
    matrix_name,
    place_name,
    read_coefficients,
    read_entry,
    read_matrix,
    subscript,
)
from varlib.model.recursions import (
    block_toeplitz,
    lagged_products,
    ma_autocovariance,
    psi_series,
    run_flint_recursion,
    run_recursion,
    state_loading,
    state_transition,
    two_sided,
)
from varlib.model.trusted import precise_recursion, trusted_recursion
from varlib.model.varma import VARMA, default_names, read_names

__all__ = [
    "VARMA", "Coefficients", "block_toeplitz", "default_names", "lagged_products",
    "ma_autocovariance", "matrix_name", "place_name", "precise_recursion", "psi_series",
    "read_coefficients", "read_entry", "read_matrix", "read_names", "run_flint_recursion",
    "run_recursion", "state_loading", "state_transition", "subscript", "trusted_recursion",
    "two_sided",
]  # fmt: skip
