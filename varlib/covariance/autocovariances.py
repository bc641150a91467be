"""The entry points for autocovariances and autocorrelations."""

import sys

import numpy as np

from varlib import limits
from varlib.algebra import Array
from varlib.covariance.auto import accurate_autocovariance
from varlib.covariance.correlation import HALF_THE_DIGITS, errors_by_lag, to_correlation
from varlib.covariance.precise import precise_autocovariance
from varlib.errors import AccuracyWarning, Result, VarlibError, excerpt, warns
from varlib.methods import TABLE, run_method
from varlib.model import VARMA


@warns
def autocovariance(
    model: VARMA, lags: int, method: str = "auto", *, terms: int | None = None
) -> Result[Array]:
    """Γ(h) = Cov(x_t, x_{t−h}) for h = 0, …, lags, as an array (lags + 1, m, m).

    "auto" is right to 12 digits on the scale of correlations. A method named in METHODS runs in
    plain floats and is returned untouched, with an AccuracyWarning if over half its digits are
    wrong. `terms` fixes the number of terms for "vma", or of grid points for "spectral".
    """
    lags = limits.whole_number(lags, "lags")
    limits.check_memory((lags + 1) * model.m**2, "The answer", "Ask for fewer lags.")
    if method == "auto" and terms is None:
        gamma = accurate_autocovariance(model, lags)
        return Result(gamma, _underflow(model, gamma))
    options = _options(method, terms)
    reference = accurate_autocovariance(model, lags)
    try:
        gamma = run_method(model, lags, method, *options).gamma
    except np.linalg.LinAlgError:
        gamma = np.full_like(reference, np.nan)
    error = errors_by_lag(gamma, reference).max()
    if error <= HALF_THE_DIGITS:
        return Result(gamma, _underflow(model, reference))
    caution = AccuracyWarning(
        f'method="{method}" has lost over half its digits on this model: its error is '
        f'{error:.1e} on the scale of correlations. Use method="auto".'
    )
    return Result(gamma, (caution,))


@warns
def autocorrelation(model: VARMA, lags: int, method: str = "auto") -> Result[Array]:
    """Corr(x_t, x_{t−h}) for h = 0, …, lags, as an array (lags + 1, m, m)."""
    gamma, cautions = autocovariance.result(model, lags, method)
    for i in np.flatnonzero(gamma[0].diagonal() == 0):
        raise VarlibError(
            f"Series {i + 1} has zero variance in floats, so it has no correlations. "
            "Use autocovariance, or give that series a shock."
        )
    return Result(to_correlation(gamma), cautions)


def _underflow(model: VARMA, gamma: Array) -> tuple[Warning, ...]:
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


def _options(method: str, terms: int | None) -> tuple[int, ...]:
    if method not in ("auto", *TABLE):
        raise VarlibError(
            f'There is no method "{excerpt(method)}". Choose from auto, {", ".join(TABLE)}.'
        )
    if terms is None:
        return ()
    if method == "auto" or not TABLE[method].is_truncated:
        raise VarlibError(f'method="{method}" takes no terms; only "vma" and "spectral" do.')
    return (limits.whole_number(terms, "terms", least=1),)
