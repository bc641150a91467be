"""Exact stationarity and trustworthy autocovariances for VAR and VARMA models.

A model for m series, with p autoregressive and q moving-average lags, is

    x_t = δ + Φ_1 x_{t−1} + … + Φ_p x_{t−p} + ε_t + Θ_1 ε_{t−1} + … + Θ_q ε_{t−q},   Var ε_t = Σ
    Φ(z) = I − Σ Φ_k z^k      Θ(z) = I + Σ Θ_k z^k      Γ(h) = Cov(x_t, x_{t−h}) = Γ(−h)'

The signs are those of statsmodels and Lütkepohl. Entries keep their exact values, so 0.1 is 1/10
and a unit root is never lost to rounding. A result meets the accuracy that its function states, or
comes with a warning or an error.

Models
    VARMA, and Family for a model with unknown parameters
Roots
    stationarity, invertibility, cancel, cointegration; z is the SymPy symbol in det Φ(z)
Moments
    mean, autocovariance, autocorrelation, exact_autocovariance, compare_methods, METHODS
    autocovariance_formula; h is the SymPy symbol for its lag
Partial autocorrelations and spectra
    partial_autocorrelation, spectral_density, coherence
Dynamics
    forecast, impulse_responses, psi_weights, variance_decomposition, granger_causes, univariate
Simulation and likelihood
    simulate, log_likelihood, inverse_covariance, whittle, backward_model
Estimation
    read_data, select_order, fit
Text
    read_model, read_family, write_model, parse_matrix
Errors and warnings
    VarlibError, ParseError, NotStationaryError, LimitError, AccuracyWarning, ReadingWarning

In a notebook, results show as typeset maths or tables. Those with rows have `to_pandas()`.

These names are the public interface. The submodules serve the app and may change.

Wherever a function takes a model, it also takes the result of `fit`, or of fitting statsmodels'
VAR, VECM, VARMAX, ARIMA, SARIMAX or AutoReg with no time trend and no exogenous series.

Examples
--------
>>> import varlib
>>> model = varlib.VARMA(ar=[[[1, -0.6], [0.5, -0.7]]], intercept=[3, 0])
>>> result = varlib.stationarity(model)
>>> result.is_stationary, result.factored
(True, (1 - 4*z/5)*(z/2 + 1))
>>> varlib.mean(model).tolist()
[17.0, 5.0]
>>> varlib.autocovariance(model, lags=0)[0].round(3).tolist()
[[4.048, 1.429], [1.429, 1.984]]
>>> varlib.forecast(model, history=[[2, 0]], steps=1).mean.tolist()
[[5.0, 1.0]]

Simulate from the model, and estimate it again:

>>> data = varlib.simulate(model, 5000, seed=1)
>>> fitted = varlib.fit(data, p=1)
>>> bool(abs(fitted.model.ar - model.ar).max() < 0.1)
True
"""

from varlib.algebra import h, z
from varlib.covariance import (
    autocorrelation,
    autocovariance,
    autocovariance_formula,
    compare_methods,
    exact_autocovariance,
)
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
from varlib.likelihood import (
    backward_model,
    inverse_covariance,
    log_likelihood,
    partial_autocorrelation,
    whittle,
)
from varlib.methods import METHODS
from varlib.model import VARMA
from varlib.roots import cancel, cointegration, invertibility, stationarity
from varlib.spectra import coherence, spectral_density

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
    "autocovariance_formula",
    "backward_model",
    "cancel",
    "coherence",
    "cointegration",
    "compare_methods",
    "exact_autocovariance",
    "fit",
    "forecast",
    "granger_causes",
    "h",
    "impulse_responses",
    "inverse_covariance",
    "invertibility",
    "log_likelihood",
    "mean",
    "parse_matrix",
    "partial_autocorrelation",
    "psi_weights",
    "read_data",
    "read_family",
    "read_model",
    "select_order",
    "simulate",
    "spectral_density",
    "stationarity",
    "univariate",
    "variance_decomposition",
    "whittle",
    "write_model",
    "z",
]
