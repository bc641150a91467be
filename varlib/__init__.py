"""Exact stationarity and trustworthy autocovariances for VAR and VARMA models.

    x_t = δ + Φ_1 x_{t−1} + … + Φ_p x_{t−p} + ε_t + Θ_1 ε_{t−1} + … + Θ_q ε_{t−q},   Var ε_t = Σ
    Φ(z) = I − Σ Φ_k z^k      Θ(z) = I + Σ Θ_k z^k      Γ(h) = Cov(x_t, x_{t−h}) = Γ(−h)'

The names below are the public interface. The submodules serve the app and may change.
"""

from varlib.algebra import z
from varlib.covariance import autocorrelation, autocovariance, compare_methods, exact_autocovariance
from varlib.dynamics import (
    forecast,
    granger_causes,
    impulse_responses,
    mean,
    psi_weights,
    simulate,
    univariate,
    variance_decomposition,
)
from varlib.errors import (
    AccuracyWarning,
    LimitError,
    NotStationaryError,
    ParseError,
    ReadingWarning,
    VarlibError,
)
from varlib.estimation import fit, select_order
from varlib.formats import parse_matrix, read_data, read_family, read_model, write_model
from varlib.letters import Family
from varlib.likelihood import backward_model, inverse_covariance, log_likelihood, whittle
from varlib.methods import METHODS
from varlib.model import VARMA
from varlib.roots import cointegration, invertibility, stationarity

__all__ = [
    "METHODS",
    "VARMA",
    "AccuracyWarning",
    "Family",
    "LimitError",
    "NotStationaryError",
    "ParseError",
    "ReadingWarning",
    "VarlibError",
    "autocorrelation",
    "autocovariance",
    "backward_model",
    "cointegration",
    "compare_methods",
    "exact_autocovariance",
    "fit",
    "forecast",
    "granger_causes",
    "impulse_responses",
    "inverse_covariance",
    "invertibility",
    "log_likelihood",
    "mean",
    "parse_matrix",
    "psi_weights",
    "read_data",
    "read_family",
    "read_model",
    "select_order",
    "simulate",
    "stationarity",
    "univariate",
    "variance_decomposition",
    "whittle",
    "write_model",
    "z",
]
