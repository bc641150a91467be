"""A stretch of the series as a whole: Whittle's recursion, Wilson's inverse, and the likelihood."""

from varlib.likelihood.gaussian import dense_log_likelihood, likelihood_and_error, log_likelihood
from varlib.likelihood.inverse import (
    Wilson,
    covariance_matrix,
    direct_inverse,
    float_inverse,
    formula_applies,
    inverse_covariance,
    relative_difference,
    size_by_distance,
)
from varlib.likelihood.levinson import backward_model, require_definite_sigma, whittle

__all__ = [
    "Wilson", "backward_model", "covariance_matrix", "dense_log_likelihood", "direct_inverse",
    "float_inverse", "formula_applies", "inverse_covariance", "likelihood_and_error",
    "log_likelihood", "relative_difference", "require_definite_sigma", "size_by_distance",
    "whittle",
]  # fmt: skip
