"""`autocovariance` and `autocorrelation`, and how the error of an autocovariance is measured."""

import sys

import numpy as np

from varlib import limits
from varlib.algebra import Array
from varlib.covariance.floats import TOLERANCE, autocovariance_from_state, solve_in_floats
from varlib.covariance.precise import precise_autocovariance
from varlib.display import LabelledArray, labelled
from varlib.errors import AccuracyWarning, Result, VarlibError, excerpt, warns
from varlib.formatting import format_number
from varlib.methods import METHOD_REGISTRY, run_method
from varlib.model import VARMA, ModelLike, as_model

# An error above this means that over half of a float's 16 digits are wrong.
HALF_THE_DIGITS = 1e-8


@warns
def autocovariance(
    model: ModelLike, lags: int, method: str = "auto", *, terms: int | None = None
) -> Result[LabelledArray]:
    """The theoretical autocovariance matrices Γ(0), …, Γ(lags) of a stationary model.

        Γ(h) = Cov(x_t, x_{t−h}) = Σ_j Ψ_{j+h} Σ Ψ_j'        Γ(−h) = Γ(h)'

    The Ψ_j are the MA(∞) weights. Some books define Γ(h) as Cov(x_t, x_{t+h}), which is the
    transpose. Errors below are on the scale of correlations: relative to the two series' standard
    deviations.

    Parameters
    ----------
    model : VARMA or fit
        The model. A result of `fit`, or of statsmodels' `VAR.fit`, stands for its estimates.
    lags : int
        The last lag, 0 or more.
    method : str, default "auto"
        "auto" has an error under 1e-12, and uses more precision than floats where it must. The
        others are the textbook methods that `METHODS` describes: "yule_walker",
        "generating_function", "mcelroy", "companion", "vma" and "spectral". They run in floats.
        Their answer is checked against "auto", but is not corrected.
    terms : int, optional
        The number of terms for "vma", or of grid points for "spectral". By default it is doubled
        until it is enough, up to a limit.

    Returns
    -------
    ndarray, shape (lags + 1, m, m)
        Entry [h, i, j] is the covariance of series i at time t with series j at time t − h.
        `.to_pandas()` has a row for each lag, and a column for each pair of names (i, j).

    Raises
    ------
    NotStationaryError
        If a root of det Φ(z) is on or inside the unit circle.
    LimitError
        If the work is past the limit on memory or precision, or a variance is too large for a
        float.
    VarlibError
        If `lags`, `method` or `terms` is not valid.

    Warns
    -----
    AccuracyWarning
        If a named method's error is above 1e-8, or a variance is too small for a float.

    See Also
    --------
    exact_autocovariance, autocorrelation, compare_methods

    References
    ----------
    McElroy (2017), on computing VARMA autocovariances. doi:10.1016/j.spl.2016.12.015

    Wilson (2017a), Calculation of the covariance function of a vector autoregression.

    Examples
    --------
    An AR(1) has Γ(h) = φ^h σ² / (1 − φ²):

    >>> import varlib
    >>> varlib.autocovariance(varlib.VARMA(ar=[0.5], sigma=3), 2).ravel().round(3).tolist()
    [4.0, 2.0, 1.0]

    Here the first series follows the second's last shock, so Γ(1) is not symmetric:

    >>> model = varlib.VARMA(ma=[[[0, 0.5], [0, 0]]])
    >>> varlib.autocovariance(model, 1)[1].round(3).tolist()
    [[0.0, 0.5], [0.0, 0.0]]
    """
    model = as_model(model)
    lags = limits.check_whole_number(lags, "lags")
    limits.check_memory((lags + 1) * model.m**2, "The answer", "Ask for fewer lags.")
    if method == "auto" and terms is None:
        gamma = accurate_autocovariance(model, lags)
        return Result(_by_lag(gamma, model), _underflow_warnings(model, gamma))
    options = _method_options(method, terms)
    reference = accurate_autocovariance(model, lags)
    try:
        gamma = run_method(model, lags, method, *options).gamma
    except np.linalg.LinAlgError:
        gamma = np.full_like(reference, np.nan)
    error = errors_by_lag(gamma, reference).max()
    if error <= HALF_THE_DIGITS:
        return Result(_by_lag(gamma, model), _underflow_warnings(model, reference))
    caution = AccuracyWarning(
        f'method="{method}" has lost over half its digits on this model: its error is '
        f'{format_number(error, 2)} on the scale of correlations. Use method="auto".'
    )
    return Result(_by_lag(gamma, model), (caution,))


@warns
def autocorrelation(model: ModelLike, lags: int, method: str = "auto") -> Result[LabelledArray]:
    """The theoretical autocorrelation matrices (ACF) of a stationary model, at lags 0 to `lags`.

        R_ij(h) = Corr(x_{i,t}, x_{j,t−h}) = Γ_ij(h) / √(Γ_ii(0) Γ_jj(0))

    Parameters
    ----------
    model : VARMA or fit
        The model. A result of `fit`, or of statsmodels' `VAR.fit`, stands for its estimates.
    lags : int
        The last lag, 0 or more.
    method : str, default "auto"
        How Γ is computed; see `autocovariance`. "auto" gives 12 decimal places.

    Returns
    -------
    ndarray, shape (lags + 1, m, m)
        Entry [h, i, j] is R_ij(h). Those off the diagonal are the cross-correlations.
        `.to_pandas()` has a row for each lag, and a column for each pair of names (i, j).

    Raises
    ------
    NotStationaryError
        If a root of det Φ(z) is on or inside the unit circle.
    LimitError
        As for `autocovariance`.
    VarlibError
        If a series has zero variance, or `lags` or `method` is not valid.

    Warns
    -----
    AccuracyWarning
        As for `autocovariance`.

    Examples
    --------
    An MA(1) has R(1) = θ / (1 + θ²), and no correlation at later lags:

    >>> import varlib
    >>> varlib.autocorrelation(varlib.VARMA(ma=[0.5]), 2).ravel().round(3).tolist()
    [1.0, 0.4, 0.0]
    """
    model = as_model(model)
    gamma, cautions = autocovariance.result(model, lags, method)
    for i in np.flatnonzero(gamma[0].diagonal() == 0):
        raise VarlibError(
            f"Series {i + 1} has zero variance in floats, so it has no correlations. "
            "Use autocovariance, or give that series a shock."
        )
    return Result(_by_lag(to_correlation(gamma), model, "Autocorrelations."), cautions)


def _by_lag(values: Array, model: VARMA, title: str = "Autocovariances.") -> LabelledArray:
    names = model.names
    return labelled(values, title, {"lag": range(len(values))}, {"series": names, "lagged": names})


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
    """Check `method` and `terms`, and return the extra arguments for the method."""
    if method not in ("auto", *METHOD_REGISTRY):
        known = ", ".join(METHOD_REGISTRY)
        raise VarlibError(f'There is no method "{excerpt(method)}". Choose from auto, {known}.')
    if terms is None:
        return ()
    if method == "auto" or not METHOD_REGISTRY[method].is_truncated:
        raise VarlibError(f'method="{method}" takes no terms; only "vma" and "spectral" do.')
    return (limits.check_whole_number(terms, "terms", least=1),)


def accurate_autocovariance(model: VARMA, lags: int) -> Array:
    """Γ(0), …, Γ(lags) to 1e-12 on the scale of correlations: in floats if they are enough."""
    solution = solve_in_floats(model.floats)
    if solution is not None and solution.error < TOLERANCE:
        return autocovariance_from_state(solution, model.ar, lags)
    return precise_autocovariance(model, lags, digits=17, start=solution).floats()


def to_correlation(gamma: Array) -> Array:
    """Autocorrelations from autocovariances. A series whose variance is not positive gets NaN."""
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
