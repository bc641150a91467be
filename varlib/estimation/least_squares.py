"""Least squares, equation by equation, with Σ divided by T − mp − 1 (Lütkepohl 2005, §3.2)."""

import numpy as np

from varlib.algebra import Array
from varlib.estimation.moments import Estimates, Moments, split_by_lag


def least_squares(moments: Moments) -> Estimates:
    """The OLS estimates, for one sample or a batch."""
    k, r, mean = moments.state_size, moments.r_factor, moments.mean
    weights, residual = np.linalg.solve(r[..., :k, :k], r[..., :k, k:]), r[..., k:, k:]
    intercept = mean[..., k:] - (mean[..., None, :k] @ weights)[..., 0, :]
    return Estimates(split_by_lag(weights), residual.mT @ residual / moments.df_resid, intercept)


def standard_errors(moments: Moments, sigma: Array) -> tuple[Array, Array]:
    """The standard errors of Φ and of δ, from Σ ⊗ (X'X)⁻¹."""
    k, shocks = moments.state_size, np.sqrt(sigma.diagonal())
    inverse = np.linalg.inv(moments.r_factor[:k, :k])
    of_intercept = moments.has_intercept / moments.rows + ((moments.mean[:k] @ inverse) ** 2).sum()
    return split_by_lag(
        np.outer(np.linalg.norm(inverse, axis=1), shocks)
    ), of_intercept**0.5 * shocks


def conditional_log_likelihood(moments: Moments) -> float:
    """The maximised log-likelihood given the first p values, for which Σ is divided by T."""
    k, m, rows = moments.state_size, moments.m, moments.rows
    log_det = 2 * np.log(moments.r_factor.diagonal()[k:]).sum() - m * np.log(rows)
    return float(-rows / 2 * (m * np.log(2 * np.pi) + log_det + m))
