"""Least squares, equation by equation, with Σ divided by T − mp − 1 (Lütkepohl 2005, §3.2)."""

import numpy as np

from varlib.algebra import Array
from varlib.estimation.moments import Estimates, Moments, by_lag


def least_squares(moments: Moments) -> Estimates:
    k, root, mean = moments.state, moments.root, moments.mean
    weights, left = np.linalg.solve(root[..., :k, :k], root[..., :k, k:]), root[..., k:, k:]
    intercept = mean[..., k:] - (mean[..., None, :k] @ weights)[..., 0, :]
    return Estimates(by_lag(weights), left.mT @ left / moments.freedom, intercept)


def standard_errors(moments: Moments, sigma: Array) -> tuple[Array, Array]:
    """Of Φ and of δ, from Σ ⊗ (X'X)⁻¹."""
    k, shocks = moments.state, np.sqrt(sigma.diagonal())
    inverse = np.linalg.inv(moments.root[:k, :k])
    of_intercept = moments.has_intercept / moments.rows + ((moments.mean[:k] @ inverse) ** 2).sum()
    return by_lag(np.outer(np.linalg.norm(inverse, axis=1), shocks)), of_intercept**0.5 * shocks


def conditional_log_likelihood(moments: Moments) -> float:
    """Given the first p values, at its maximum, where Σ is divided by T."""
    k, m, rows = moments.state, moments.m, moments.rows
    log_det = 2 * np.log(moments.root.diagonal()[k:]).sum() - m * np.log(rows)
    return float(-rows / 2 * (m * np.log(2 * np.pi) + log_det + m))
