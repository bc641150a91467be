"""The joint distribution of x_1, …, x_n: its likelihood, inverse covariance and time reversal."""

from varlib.likelihood.backward import backward_model
from varlib.likelihood.dense import (
    covariance_matrix,
    dense_log_likelihood,
    direct_inverse,
    float_inverse,
)
from varlib.likelihood.gaussian import log_likelihood
from varlib.likelihood.inverse import Wilson, formula_applies, inverse_covariance
from varlib.likelihood.levinson import whittle

__all__ = [
    "Wilson", "backward_model", "covariance_matrix", "dense_log_likelihood", "direct_inverse",
    "float_inverse", "formula_applies", "inverse_covariance", "log_likelihood", "whittle",
]  # fmt: skip
