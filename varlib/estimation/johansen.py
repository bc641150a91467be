"""Johansen's trace test for the rank of Π = αβ', and his reduced-rank fit of

    Δx_t = δ + αβ'x_{t−1} + Σ Γ_k Δx_{t−k} + ε_t

β holds the combinations of x_{t−1} that are most correlated with Δx_t, once the lagged differences
and a constant are regressed out of both. The test is statsmodels'. Its VECM gives the same fit too,
but builds a T×T matrix.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import qr, solve_triangular

from varlib.algebra import Array
from varlib.estimation.fits import Fit
from varlib.estimation.inference import DETERMINISTIC_TERMS, check_condition_number, standardise
from varlib.estimation.moments import Moments, compute_moments, qr_r, split_by_lag

# statsmodels' critical values assume that the last deterministic term makes the series drift. With
# no drift they are higher, by about this much divided by the square root of the unit roots' number.
_NO_DRIFT_ALLOWANCE = {"constant": 4.3, "trend": 7.8, "none": 0}


class JohansenTest(NamedTuple):
    """Johansen's trace test, of rank ≤ 0, rank ≤ 1, …, rank ≤ m − 1."""

    statistics: Array
    critical_values: Array
    """The 5% critical values."""
    corrected_rank: int
    """The rank after correcting for a short sample and for series with no drift."""

    @property
    def rank(self) -> int:
        """The lowest rank that is not rejected, or m if all are."""
        return _first_not_rejected(self.statistics, self.critical_values)


def johansen(fit: Fit, terms: str = "constant") -> JohansenTest:
    """Johansen's trace test, with unrestricted deterministic terms. The fit must have a lag."""
    from scipy.signal import detrend
    from statsmodels.tsa.vector_ar.vecm import coint_johansen

    moments, values = fit.moments, standardise(fit.sample.values, terms)
    check_condition_number(moments)
    tested = coint_johansen(values, DETERMINISTIC_TERMS[terms] - 1, moments.p - 1)
    statistics, criticals = tested.trace_stat, tested.trace_stat_crit_vals[:, 1]
    if moments.p == 1:
        # With no lagged differences, statsmodels pairs Δx_t with x_t where x_{t−1} belongs.
        detrended = detrend(values, 0) if terms == "trend" else values
        own = compute_moments(detrended, 1, terms != "none")
        logs = np.log1p(-(canonical_correlations(own) ** 2))
        statistics = -moments.rows * logs[::-1].cumsum()[::-1]
    raised = criticals + _NO_DRIFT_ALLOWANCE[terms] / np.sqrt(np.arange(moments.m, 0, -1))
    # Reinsel and Ahn's correction counts the degrees of freedom in place of the rows.
    shrunk = statistics * moments.df_resid / moments.rows
    return JohansenTest(statistics, criticals, _first_not_rejected(shrunk, raised))


def _first_not_rejected(statistics: Array, criticals: Array) -> int:
    return int(np.append(statistics > criticals, False).argmin())


class ErrorCorrection(NamedTuple):
    """The coefficients α, β and Γ_1, …, Γ_{p−1} of a vector error-correction model (VECM)."""

    alpha: Array
    beta: Array
    short_run: Array

    def ar(self) -> Array:
        """Φ_1, …, Φ_p of the VAR in levels. From rationals, Φ(1) has exactly the rank of αβ'."""
        identity = np.eye(len(self.alpha), dtype=self.alpha.dtype)
        before = -identity - self.alpha @ self.beta.T
        return np.diff(np.concatenate([before[None], self.short_run, 0 * identity[None]]), axis=0)


def canonical_correlations(moments: Moments) -> Array:
    """The partial canonical correlations of x_{t−1} with Δx_t, largest first."""
    cross = _cross_correlations(_differenced_r_factor(moments), moments)
    return np.linalg.svd(cross, compute_uv=False)


def fit_error_correction(moments: Moments, rank: int) -> tuple[ErrorCorrection, Array]:
    """Fit a VECM of this rank from the moments of a VAR(p), p ≥ 1. Also returns Σ, divided by T."""
    m, k, r = moments.m, moments.state_size, _differenced_r_factor(moments)
    short, levels, changes = slice(k - m), slice(k - m, k), slice(k, None)
    best = np.linalg.svd(_cross_correlations(r, moments))[0][:, :rank]
    beta, alpha = np.linalg.solve(r[levels, levels], best), r[levels, changes].T @ best
    residual = r[:, changes] - r[:, levels] @ beta @ alpha.T
    short_run = split_by_lag(np.linalg.solve(r[short, short], residual[short]))
    if rank:
        # Normalise β to I on the series that weigh most, so that rounding the rest is harmless.
        scale = np.linalg.norm(r[:, levels], axis=0)
        _, weights, order = qr((beta * scale[:, None]).T, pivoting=True)
        alpha = alpha @ beta[order[:rank]].T
        beta[order] = solve_triangular(weights[:, :rank], weights).T * scale[order[:rank]]
        beta /= scale[:, None]
        beta[order[:rank]] = np.eye(rank)
    sigma = residual[k - m :].T @ residual[k - m :] / moments.rows
    return ErrorCorrection(alpha, beta, short_run), sigma


def _differenced_r_factor(moments: Moments) -> Array:
    """The QR factor R of the rows (Δx_{t−1}, …, Δx_{t−p+1}, x_{t−1}, Δx_t)."""
    m, k, r = moments.m, moments.state_size, moments.r_factor
    lagged_changes = r[:, : k - m] - r[:, m:k]
    return qr_r(np.hstack([lagged_changes, r[:, :m], r[:, k:] - r[:, :m]]))


def _cross_correlations(r: Array, moments: Moments) -> Array:
    """The correlations between orthonormal bases of the levels and of the differences."""
    m, k = moments.m, moments.state_size
    return np.linalg.qr(r[k - m :, k:])[0][:m]
