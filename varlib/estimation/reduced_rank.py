"""Johansen's error-correction fit, Δx_t = δ + αβ'x_{t−1} + Σ Γ_k Δx_{t−k} + ε_t.

β holds the combinations of x_{t−1} that are most correlated with Δx_t, once the lagged differences
and a constant are taken out of both. statsmodels' VECM gives the same, but builds a T×T matrix.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import qr, solve_triangular

from varlib.algebra import Array
from varlib.estimation.moments import Moments, by_lag, triangle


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
    return np.linalg.svd(_overlap(_in_differences(moments), moments), compute_uv=False)


def error_correction(moments: Moments, rank: int) -> tuple[ErrorCorrection, Array]:
    """The parts and Σ, with the divisor T, from the moments of a VAR(p) with p ≥ 1."""
    m, k, root = moments.m, moments.state, _in_differences(moments)
    short, levels, changes = slice(k - m), slice(k - m, k), slice(k, None)
    best = np.linalg.svd(_overlap(root, moments))[0][:, :rank]
    beta, alpha = np.linalg.solve(root[levels, levels], best), root[levels, changes].T @ best
    left = root[:, changes] - root[:, levels] @ beta @ alpha.T
    short_run = by_lag(np.linalg.solve(root[short, short], left[short]))
    if rank:
        # With I at the series that weigh most, the rest of β can be rounded harmlessly.
        scale = np.linalg.norm(root[:, levels], axis=0)
        _, weights, order = qr((beta * scale[:, None]).T, pivoting=True)
        alpha = alpha @ beta[order[:rank]].T
        beta[order] = solve_triangular(weights[:, :rank], weights).T * scale[order[:rank]]
        beta /= scale[:, None]
        beta[order[:rank]] = np.eye(rank)
    return ErrorCorrection(alpha, beta, short_run), left[k - m :].T @ left[k - m :] / moments.rows


def _in_differences(moments: Moments) -> Array:
    """R for the rows (Δx_{t−1}, …, Δx_{t−p+1}, x_{t−1}, Δx_t)."""
    m, k, root = moments.m, moments.state, moments.root
    lagged_changes = root[:, : k - m] - root[:, m:k]
    return triangle(np.hstack([lagged_changes, root[:, :m], root[:, k:] - root[:, :m]]))


def _overlap(root: Array, moments: Moments) -> Array:
    """Between orthonormal bases of the levels and of the changes."""
    m, k = moments.m, moments.state
    return np.linalg.qr(root[k - m :, k:])[0][:m]
