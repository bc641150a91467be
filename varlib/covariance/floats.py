"""The fast path: solve P = T P T' + Q for the state's variance in floats, and bound the error.

The notation is that of `varlib.roots.lyapunov`, whose matrix G also proves stationarity:

    −εD ≤ T P T' + Q − P ≤ εD           (the residual)
    −εG/c ≤ the error of P ≤ εG/c       (since L⁻¹ preserves order, and L(G) ≥ cD)

So the error of every Γ(h) is at most gain × ε on the scale of correlations. The gain matters
because near a unit root a small residual can hide a large error. ε also counts the rounding of the
entries to floats, which a residual computed in floats cannot show.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dsyev

from varlib.algebra import Array, lyapunov_by_doubling, lyapunov_first_block, repeated_squares
from varlib.model import Coefficients, run_recursion, state_loading, state_transition
from varlib.roots import ROUNDOFF, Scales, gain_by_doubling, gain_from_variance

# The promise is 1e-12. The difference allows for rounding in the recursion to later lags.
TOLERANCE = 8e-13

# Below this the shocks are so correlated that the quick bound from Σ is too loose to try.
_MIN_CORRELATION_EIGENVALUE = 0.1
_SMALL_STATE, _FEW_LAGS = 32, 31


class FloatSolution(NamedTuple):
    covariance: Array
    """P, the variance of the state."""
    powers: list[Array]
    """T, T², T⁴, …"""
    scales: Scales
    gain: float
    error: float
    """A bound on the error of every Γ(h), on the scale of correlations."""


def solve_in_floats(model: Coefficients) -> FloatSolution | None:
    """The state's variance with an error bound, or None if floats cannot prove stationarity."""
    transition, is_var = state_transition(model), not len(model.ma)
    with np.errstate(all="ignore"):
        if not (powers := repeated_squares(transition)):
            return None
        if is_var:
            noise, covariance = model.sigma, lyapunov_first_block(powers, model.sigma)
        else:
            loading = state_loading(model)
            noise = loading.dot(model.sigma).dot(loading.T)
            covariance = lyapunov_by_doubling(powers, noise)
        residual = transition.dot(covariance).dot(transition.T)
        residual[: len(noise), : len(noise)] += noise
        residual -= covariance
        quick = _bound_from_sigma(model, powers, covariance, residual) if is_var else None
        if quick is not None and quick.error < TOLERANCE:
            return quick
        return _bound_by_doubling(model, powers, covariance, residual)


def autocovariance_from_state(solution: FloatSolution, ar: Array, lags: int) -> Array:
    """Γ(0), …, Γ(lags), where Γ(h) is the top left block of T^h P."""
    m, column = ar.shape[1], solution.covariance[:, : ar.shape[1]]
    if len(column) > _SMALL_STATE or lags > _FEW_LAGS:
        return run_recursion(ar, column.reshape(-1, m, m), lags + 1)
    # At this size NumPy's calls cost more than the arithmetic, so double the lags in each call.
    rows, done, total = np.zeros(((lags + 1) * m, len(column))), m, (lags + 1) * m
    rows.ravel()[: m * len(column) : len(column) + 1] = 1
    for power in solution.powers[: lags.bit_length()]:
        rows[: min(done, total - done)].dot(power, rows[done : 2 * done])
        done *= 2
    return rows.dot(column).reshape(-1, m, m)


def _bound_from_sigma(
    model: Coefficients, powers: list[Array], covariance: Array, residual: Array
) -> FloatSolution | None:
    least = _least_correlation_eigenvalue(model.sigma)
    if not least >= _MIN_CORRELATION_EIGENVALUE:
        return None
    if (scales := Scales.of(powers[0], model.sigma.diagonal().tolist())) is None:
        return None
    epsilon = _residual_bound(model, covariance, residual, scales)
    gain = gain_from_variance(covariance, epsilon, scales, least)
    return None if gain is None else FloatSolution(covariance, powers, scales, gain, gain * epsilon)


def _bound_by_doubling(
    model: Coefficients, powers: list[Array], covariance: Array, residual: Array
) -> FloatSolution | None:
    scales = Scales.of(powers[0], covariance.diagonal()[: model.m].tolist())
    if scales is None or (gain := gain_by_doubling(powers, scales)) is None:
        return None
    epsilon = _residual_bound(model, covariance, residual, scales)
    return FloatSolution(covariance, powers, scales, gain, gain * epsilon)


def _residual_bound(
    model: Coefficients, covariance: Array, residual: Array, scales: Scales
) -> float:
    """ε: the residual as computed, plus one roundoff in P, in each T of T P T', and in Q."""
    in_p_and_t = (1 + 2 * scales.ar_norm) * scales.norm(covariance)
    return scales.norm(residual) + ROUNDOFF * (in_p_and_t + _roundoffs_in_noise(model, scales))


def _roundoffs_in_noise(model: Coefficients, scales: Scales) -> float:
    """How far rounding can move Q = RΣR'. Its terms may cancel; their errors need not."""
    if not len(model.ma):
        return len(model.sigma)
    reach = np.abs(state_loading(model)).dot(np.sqrt(model.sigma.diagonal()))
    factors = 3  # R, Σ and R'.
    return factors * float((reach * reach).dot(scales.weights))


def _least_correlation_eigenvalue(sigma: Array) -> float:
    variances = sigma.diagonal().tolist()
    if not min(variances) > 0:
        return 0.0
    if np.count_nonzero(sigma) == len(sigma):
        return 1.0
    root = np.array([variance**-0.5 for variance in variances])
    # LAPACK directly, without eigenvectors: NumPy's wrapper costs more than the work.
    return float(dsyev(root[:, None] * sigma * root, 0)[0][0])
