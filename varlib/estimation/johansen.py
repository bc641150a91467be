"""Johansen's test for the rank of Π, from statsmodels."""

from typing import NamedTuple

import numpy as np
from scipy.linalg import qr, solve_triangular

from varlib.algebra import Array
from varlib.estimation.fits import Fit
from varlib.estimation.inference import DETERMINISTIC_TERMS, check_condition_number, standardise
from varlib.estimation.moments import Moments, compute_moments, qr_r, split_by_lag

# statsmodels' critical values are for series that the last deterministic term makes drift. Without
# that they are higher, by about this over the square root of the number of unit roots.
_NO_DRIFT_ALLOWANCE = {"constant": 4.3, "trend": 7.8, "none": 0}


class RankTest(NamedTuple):
    """Johansen's trace test, of rank ≤ 0, rank ≤ 1, …, rank ≤ m − 1."""

    statistics: Array
    criticals: Array
    cautious_rank: int
    """The rank that is left after allowing for a short sample and for series with no drift."""

    @property
    def rank(self) -> int:
        return _first_not_rejected(self.statistics, self.criticals)


def johansen(fit: Fit, terms: str = "constant") -> RankTest:
    """With unrestricted deterministic terms, for a fit with at least one lag."""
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
    shrunk = statistics * moments.freedom / moments.rows
    return RankTest(statistics, criticals, _first_not_rejected(shrunk, raised))


def _first_not_rejected(statistics: Array, criticals: Array) -> int:
    return int(np.append(statistics > criticals, False).argmin())


class ErrorCorrection(NamedTuple):
    alpha: Array
    beta: Array
    short_run: Array

    def ar(self) -> Array:
        """Φ_1, …, Φ_p, in the arithmetic of the parts. In rationals, Φ(1) has their rank."""
        identity = np.eye(len(self.alpha), dtype=self.alpha.dtype)
        before = -identity - self.alpha @ self.beta.T
        return np.diff(np.concatenate([before[None], self.short_run, 0 * identity[None]]), axis=0)


def canonical_correlations(moments: Moments) -> Array:
    """Largest first."""
    cross = _cross_correlations(_differenced_r_factor(moments), moments)
    return np.linalg.svd(cross, compute_uv=False)


def fit_error_correction(moments: Moments, rank: int) -> tuple[ErrorCorrection, Array]:
    """The parts and Σ, with the divisor T, from the moments of a VAR(p) with p ≥ 1."""
    m, k, r = moments.m, moments.state_size, _differenced_r_factor(moments)
    short, levels, changes = slice(k - m), slice(k - m, k), slice(k, None)
    best = np.linalg.svd(_cross_correlations(r, moments))[0][:, :rank]
    beta, alpha = np.linalg.solve(r[levels, levels], best), r[levels, changes].T @ best
    residual = r[:, changes] - r[:, levels] @ beta @ alpha.T
    short_run = split_by_lag(np.linalg.solve(r[short, short], residual[short]))
    if rank:
        # With I at the series that weigh most, the rest of β can be rounded harmlessly.
        scale = np.linalg.norm(r[:, levels], axis=0)
        _, weights, order = qr((beta * scale[:, None]).T, pivoting=True)
        alpha = alpha @ beta[order[:rank]].T
        beta[order] = solve_triangular(weights[:, :rank], weights).T * scale[order[:rank]]
        beta /= scale[:, None]
        beta[order[:rank]] = np.eye(rank)
    sigma = residual[k - m :].T @ residual[k - m :] / moments.rows
    return ErrorCorrection(alpha, beta, short_run), sigma


def _differenced_r_factor(moments: Moments) -> Array:
    """R for the rows (Δx_{t−1}, …, Δx_{t−p+1}, x_{t−1}, Δx_t)."""
    m, k, r = moments.m, moments.state_size, moments.r_factor
    lagged_changes = r[:, : k - m] - r[:, m:k]
    return qr_r(np.hstack([lagged_changes, r[:, :m], r[:, k:] - r[:, :m]]))


def _cross_correlations(r: Array, moments: Moments) -> Array:
    """Between orthonormal bases of the levels and of the changes."""
    m, k = moments.m, moments.state_size
    return np.linalg.qr(r[k - m :, k:])[0][:m]
