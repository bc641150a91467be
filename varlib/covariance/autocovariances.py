"""The entry points for autocovariances and autocorrelations."""

import sys

import numpy as np

from varlib import limits
from varlib.algebra import Array
from varlib.covariance.floats import TOLERANCE, autocovariance_from_state, solve_in_floats
from varlib.covariance.precise import precise_autocovariance
from varlib.errors import AccuracyWarning, Result, VarlibError, excerpt, warns
from varlib.methods import TABLE, run_method
from varlib.model import VARMA, ModelLike, as_model

HALF_THE_DIGITS = 1e-8


@warns
def autocovariance(
    model: ModelLike, lags: int, method: str = "auto", *, terms: int | None = None
) -> Result[Array]:
    """Γ(h) = Cov(x_t, x_{t−h}) for h = 0, …, lags, as an array (lags + 1, m, m).

    "auto" is right to 12 digits on the scale of correlations. A method named in METHODS runs in
    plain floats and is returned untouched, with an AccuracyWarning if over half its digits are
    wrong. `terms` fixes the number of terms for "vma", or of grid points for "spectral".
    """
    model = as_model(model)
    lags = limits.whole_number(lags, "lags")
    limits.check_memory((lags + 1) * model.m**2, "The answer", "Ask for fewer lags.")
    if method == "auto" and terms is None:
        gamma = accurate_autocovariance(model, lags)
        return Result(gamma, _underflow_warnings(model, gamma))
    options = _method_options(method, terms)
    reference = accurate_autocovariance(model, lags)
    try:
        gamma = run_method(model, lags, method, *options).gamma
    except np.linalg.LinAlgError:
        gamma = np.full_like(reference, np.nan)
    error = errors_by_lag(gamma, reference).max()
    if error <= HALF_THE_DIGITS:
        return Result(gamma, _underflow_warnings(model, reference))
    caution = AccuracyWarning(
        f'method="{method}" has lost over half its digits on this model: its error is '
        f'{error:.1e} on the scale of correlations. Use method="auto".'
    )
    return Result(gamma, (caution,))


@warns
def autocorrelation(model: ModelLike, lags: int, method: str = "auto") -> Result[Array]:
    """Corr(x_t, x_{t−h}) for h = 0, …, lags, as an array (lags + 1, m, m)."""
    model = as_model(model)
    gamma, cautions = autocovariance.result(model, lags, method)
    for i in np.flatnonzero(gamma[0].diagonal() == 0):
        raise VarlibError(
            f"Series {i + 1} has zero variance in floats, so it has no correlations. "
            "Use autocovariance, or give that series a shock."
        )
    return Result(to_correlation(gamma), cautions)


def _underflow_warnings(model: VARMA, gamma: Array) -> tuple[Warning, ...]:
    variances = gamma[0].diagonal().tolist()
    if min(variances) >= sys.float_info.min:
        return ()
    return tuple(
        AccuracyWarning(
            f"The variance of series {i + 1} is not zero, but is below 1e-308, where floats lose "
            "their digits. Rescale the series, or use exact_autocovariance."
        )
        for i in precise_autocovariance(model, 0).varying_series()
        if variances[i] < sys.float_info.min
    )


def _method_options(method: str, terms: int | None) -> tuple[int, ...]:
    if method not in ("auto", *TABLE):
        raise VarlibError(
            f'There is no method "{excerpt(method)}". Choose from auto, {", ".join(TABLE)}.'
        )
    if terms is None:
        return ()
    if method == "auto" or not TABLE[method].is_truncated:
        raise VarlibError(f'method="{method}" takes no terms; only "vma" and "spectral" do.')
    return (limits.whole_number(terms, "terms", least=1),)


def accurate_autocovariance(model: VARMA, lags: int) -> Array:
    """Γ(0), …, Γ(lags), within 1e-12 of exact on the scale of correlations."""
    solution = solve_in_floats(model.floats)
    if solution is not None and solution.error < TOLERANCE:
        return autocovariance_from_state(solution, model.ar, lags)
    return precise_autocovariance(model, lags, digits=17, start=solution).floats()


def to_correlation(gamma: Array) -> Array:
    """Scale by Γ(0)'s diagonal. A series whose variance is not positive gets NaN."""
    variances = gamma[0].diagonal()
    scale = np.sqrt(np.where(variances > 0, variances, np.nan))
    with np.errstate(all="ignore"):
        correlation = gamma / scale[:, None] / scale
    np.fill_diagonal(correlation[0], np.where(np.isfinite(scale), 1, np.nan))
    return correlation


def errors_by_lag(gamma: Array, reference: Array) -> Array:
    """The largest error at each lag on the scale of correlations; infinite where it is NaN."""
    scale = np.sqrt(reference[0].diagonal())
    # A constant series has no scale of its own.
    scale = np.where(scale > 0, scale, scale.max() or 1.0)
    with np.errstate(all="ignore"):
        errors = (np.abs(gamma - reference) / scale[:, None] / scale).max(axis=(1, 2))
    return np.where(np.isnan(errors), np.inf, errors)
