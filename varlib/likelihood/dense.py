"""Var(x_1, …, x_n) written out, with its inverse and the likelihood by brute force."""

import math

import numpy as np
import scipy.linalg
from scipy.linalg import lapack, solve_triangular

from varlib import limits
from varlib.algebra import Array, ball_floats, ball_matrix, symmetric_toeplitz
from varlib.covariance import HALF_THE_DIGITS, accurate_autocovariance, certified
from varlib.dynamics import mean
from varlib.errors import AccuracyWarning, LimitError, Result
from varlib.model import VARMA

# The largest matrix that is inverted in high precision when floats fall short.
_MAX_PRECISE = 300
_FLOAT_TOLERANCE = 1e-10


def covariance_matrix(model: VARMA, n: int) -> Array:
    """Var(x_1, …, x_n), dense."""
    if n * model.m > limits.MAX_DIRECT_INVERSE:
        raise LimitError(
            f"n·m = {n * model.m:,} is past the limit of {limits.MAX_DIRECT_INVERSE:,} for direct "
            "inversion, which an MA part or n < p needs. Use a smaller n, or log_likelihood."
        )
    return symmetric_toeplitz(accurate_autocovariance(model, n - 1), n)


def direct_inverse(model: VARMA, n: int) -> Result[Array]:
    """The dense inverse: in floats, or where they fall short and it is small enough, in balls."""
    inverse, error = float_inverse(covariance_matrix(model, n))
    if error > _FLOAT_TOLERANCE and n * model.m <= _MAX_PRECISE:
        return Result(certified(model, n - 1, _invert_balls))
    if inverse is None:
        raise LimitError(
            f"The covariance matrix is singular in floats, and n·m = {n * model.m} is past the "
            f"limit of {_MAX_PRECISE} for inverting it in high precision. Use a smaller n."
        )
    if error <= HALF_THE_DIGITS:
        return Result(inverse)
    message = "The covariance matrix is nearly singular: over half the digits may be lost."
    return Result(inverse, (AccuracyWarning(f"{message} Use a smaller n."),))


def float_inverse(covariance: Array) -> tuple[Array | None, float]:
    """The inverse by Cholesky in floats (None if that fails), and its likely relative error."""
    scale = np.sqrt(covariance.diagonal())
    correlation = covariance / scale / scale[:, None]
    factor, failed = scipy.linalg.lapack.dpotrf(correlation)
    if failed:
        return None, np.inf
    upper = scipy.linalg.lapack.dpotri(factor)[0]
    inverse = upper + np.triu(upper, 1).T
    condition = np.linalg.norm(correlation, 1) * np.linalg.norm(inverse, 1)
    return inverse / np.outer(scale, scale), condition * np.finfo(float).eps


def _invert_balls(gamma: Array) -> Array | None:
    inverse = ball_matrix(symmetric_toeplitz(gamma, len(gamma))).inv()
    if any(inverse[i, i].rel_accuracy_bits() < 60 for i in range(inverse.nrows())):
        return None
    floats = ball_floats(inverse)
    return (floats + floats.T) / 2


def dense_log_likelihood(model: VARMA, data: Array) -> float:
    """The same by brute force: a Cholesky factor of the whole covariance matrix. NaN if none."""
    factor, failed = lapack.dpotrf(covariance_matrix(model, len(data)), lower=1)
    if failed:
        return math.nan
    white = solve_triangular(factor, (data - mean(model)).ravel(), lower=True)
    log_determinant = 2 * np.log(factor.diagonal()).sum()
    return float(-(data.size * math.log(math.tau) + log_determinant + white @ white) / 2)
