"""The mean and the Ψ weights, and what is left of the variance when there is no stationarity."""

import warnings

import numpy as np

from varlib import limits
from varlib.algebra import Array, as_floats, solve
from varlib.covariance import is_exact_quick, require_stationary, solve_exactly
from varlib.errors import AccuracyWarning, LimitError
from varlib.methods import vma, yule_walker
from varlib.model import VARMA, trusted_recursion


def mean(model: VARMA) -> Array:
    """μ = Φ(1)⁻¹δ, solved exactly and then rounded. Raises NotStationaryError."""
    require_stationary(model)
    mu = as_floats(exact_mean(model))
    if not np.isfinite(mu).all():
        raise LimitError("The mean is past the largest float, about 1e308. Rescale the series.")
    return mu


def exact_mean(model: VARMA) -> Array:
    """Φ(1)⁻¹δ in rationals, with no check on the roots."""
    if not model.intercept.any():
        return np.zeros(model.m, dtype=object)
    return solve(phi_at_one(model), model.rationals.intercept)


def phi_at_one(model: VARMA) -> Array:
    """Φ(1) = I − Φ_1 − … − Φ_p, in rationals."""
    return model.rationals.phi.sum(axis=0)


def psi_weights(model: VARMA, lags: int) -> Array:
    """Ψ_0, …, Ψ_lags in Ψ(z) = Φ(z)⁻¹Θ(z), as an array (lags + 1, m, m), for any model.

    If an explosive model overflows, the weights from there on are NaN, with an AccuracyWarning.
    """
    psi = responses(model, limits.whole_number(lags, "lags"))
    if (lag := first_overflow(psi)) is not None:
        message = f"The Ψ weights overflow at lag {lag}, and are NaN from there on."
        warnings.warn(message, AccuracyWarning, stacklevel=2)
    return psi


def responses(model: VARMA, lags: int) -> Array:
    """`psi_weights` without the warning."""
    limits.check_memory(4 * (lags + 1) * model.m**2, "The answer", "Ask for fewer lags.")
    theta = model.rationals.theta if model.q else model.floats.theta
    return blank_overflow(trusted_recursion(model, theta, lags + 1, 1e-12))


def first_overflow(series: Array) -> int | None:
    """The first index along axis 0 at which an entry is not finite."""
    is_finite = np.isfinite(series).all(axis=tuple(range(1, series.ndim)))
    return None if is_finite.all() else int(is_finite.argmin())


def blank_overflow(series: Array) -> Array:
    if (start := first_overflow(series)) is not None:
        series[start:] = np.nan
    return series


def variance_from_zero(model: VARMA, steps: int) -> Array:
    """Var x_t for t = 1, …, steps from a zero start, as an array (steps, m)."""
    with np.errstate(all="ignore"):
        added = vma.variance_terms(responses(model, steps - 1), model.sigma)
        return blank_overflow(added.cumsum(axis=0))


def blind_solution(model: VARMA, lags: int) -> Array | None:
    """What the Yule-Walker equations give with no check on the roots; None if they are singular.

    For a model that is not stationary the numbers mean nothing. They are exact if that is quick.
    """
    try:
        if is_exact_quick(model, lags):
            return solve_exactly(model, lags)
        with np.errstate(all="ignore"):
            return yule_walker.work(model.floats, lags).gamma
    except np.linalg.LinAlgError:
        return None
