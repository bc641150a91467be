"""The joint distribution of x_1, …, x_n: its likelihood, inverse covariance and time reversal."""

from varlib.likelihood.backward import backward_model
from varlib.likelihood.dense import (
    covariance_matrix,
    dense_log_likelihood,
    direct_inverse,
    float_inverse,
)
from varlib.likelihood.gaussian import log_likelihood
from varlib.likelihood.inverse import WilsonFormula, inverse_covariance, wilson_formula_applies
from varlib.likelihood.levinson import whittle
from varlib.likelihood.partial import partial_autocorrelation, unique_partial_autocorrelations

__all__ = [
    "WilsonFormula", "backward_model", "covariance_matrix", "dense_log_likelihood",
    "direct_inverse", "float_inverse", "inverse_covariance", "log_likelihood",
    "partial_autocorrelation", "unique_partial_autocorrelations", "whittle",
    "wilson_formula_applies",
]  # fmt: skip
