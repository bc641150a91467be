"""Var(x_1, …, x_n) as a dense matrix, with its inverse and the likelihood by direct methods."""

import math

import numpy as np
from scipy.linalg import lapack, solve_triangular

from varlib import limits
from varlib.algebra import (
    Array,
    are_accurate,
    ball_inverse,
    ball_std_devs,
    map_entries,
    symmetric_toeplitz,
)
from varlib.covariance import HALF_THE_DIGITS, precise_autocovariance, with_certified_gamma
from varlib.dynamics import mean
from varlib.errors import AccuracyWarning, LimitError, Result
from varlib.model import VARMA

# The largest matrix that is inverted in high precision when floats fall short.
_MAX_PRECISE_SIZE = 300
_FLOAT_TOLERANCE = 1e-10
_DIGITS = 17


def covariance_matrix(model: VARMA, n: int) -> Array:
    """Var(x_1, …, x_n), correct to a float's last digit, since inverting magnifies its errors."""
    if n * model.m > limits.MAX_DIRECT_INVERSE:
        raise LimitError(
            f"n·m = {n * model.m:,} is past the limit of {limits.MAX_DIRECT_INVERSE:,} for direct "
            "inversion, which an MA part or n < p needs. Use a smaller n, or log_likelihood."
        )
    return symmetric_toeplitz(precise_autocovariance(model, n - 1, _DIGITS).floats(), n)


def direct_inverse(model: VARMA, n: int) -> Result[Array]:
    """The dense inverse, in floats, or in balls if floats lose too much and the matrix is small."""
    floats, error = float_inverse(covariance_matrix(model, n))
    if error > _FLOAT_TOLERANCE and n * model.m <= _MAX_PRECISE_SIZE:
        return Result(with_certified_gamma(model, n - 1, _invert_balls))
    if floats is None:
        raise LimitError(
            f"The covariance matrix cannot be inverted in floats, and n·m = {n * model.m} is past "
            f"the limit of {_MAX_PRECISE_SIZE} for inverting it in high precision. Use a smaller n."
        )
    if error <= HALF_THE_DIGITS:
        return Result(floats)
    message = "The covariance matrix is nearly singular: over half the digits may be lost."
    return Result(floats, (AccuracyWarning(f"{message} Use a smaller n."),))


def float_inverse(covariance: Array) -> tuple[Array | None, float]:
    """The inverse by Cholesky in floats (None if that fails), and its likely relative error."""
    with np.errstate(all="ignore"):
        scale = np.sqrt(covariance.diagonal())
        correlation = covariance / scale / scale[:, None]
        factor, failed = lapack.dpotrf(correlation)
        upper = lapack.dpotri(factor)[0]
        whole = upper + np.triu(upper, 1).T
        condition = np.linalg.norm(correlation, 1) * np.linalg.norm(whole, 1)
        whole /= np.outer(scale, scale)
    if failed or not np.isfinite(whole).all():
        return None, np.inf
    return whole, condition * np.finfo(float).eps


def _invert_balls(gamma: Array) -> Array | None:
    return round_inverse(ball_inverse(symmetric_toeplitz(gamma, len(gamma))))


def round_inverse(balls: Array, floor: Array | int = 0) -> Array | None:
    """Round a symmetric matrix of balls to floats; None if they are too wide for its diagonal."""
    scale = ball_std_devs(balls) + floor
    if not are_accurate(balls, np.outer(scale, scale), _DIGITS):
        return None
    floats = map_entries(lambda ball: 0.0 if ball.contains(0) else float(ball), balls, float)
    if not np.isfinite(floats).all():
        raise LimitError("The inverse is past the largest float, about 1e308. Rescale the series.")
    return np.triu(floats) + np.triu(floats, 1).T


def dense_log_likelihood(model: VARMA, data: Array) -> float:
    """The log-likelihood by a Cholesky factor of the whole covariance matrix. NaN if that fails."""
    factor, failed = lapack.dpotrf(covariance_matrix(model, len(data)), lower=1)
    if failed:
        return math.nan
    white = solve_triangular(factor, (data - mean(model)).ravel(), lower=True)
    log_determinant = 2 * np.log(factor.diagonal()).sum()
    return float(-(data.size * math.log(math.tau) + log_determinant + white @ white) / 2)
