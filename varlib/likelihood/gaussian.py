"""The exact Gaussian log-likelihood, in time proportional to n.

As in Wilson's (10), keep the first p values and turn each later one into w_t = Φ(B)(x_t − μ),
which changes no determinant. For a VAR the w_t are independent shocks. With an MA part their
covariance is banded, and the first q of them also depend on the first p values.
"""

import math
from typing import Any

import numpy as np
from scipy.linalg import lapack, solve_triangular

from varlib.algebra import Array, ball_floats, ball_matrix, symmetric_toeplitz, toeplitz
from varlib.covariance import HALF_THE_DIGITS, certified
from varlib.dynamics import mean
from varlib.errors import AccuracyWarning, Result, VarlibError, warns
from varlib.model import (
    VARMA,
    lagged_products,
    ma_autocovariance,
    psi_series,
    require_definite_sigma,
)

_STRETCH_NUMBERS = 2**19


@warns
def log_likelihood(model: VARMA, data: Any) -> Result[float]:
    """The log density of an array (n, m) under the stationary model, mean included."""
    x = _read_data(data, model.m) - mean(model)
    require_definite_sigma(model)
    head, n, p = x[: model.p], len(x), model.p
    w = x[p:].copy()
    for k, phi in enumerate(model.ar if n > p else (), 1):
        w -= x[p - k : n - k] @ phi.T

    cross = _cross_covariance(model, min(model.q, len(w)))
    head_part, shift, explained = 0.0, np.zeros(0), np.zeros((0, 0))
    if p:
        head_part, shift, explained = certified(
            model, len(head) - 1, lambda gamma: _condition_on(head, gamma, cross)
        )
    tail_part, error = _banded_part(model, w.ravel(), shift, explained)
    value = -(x.size * math.log(math.tau) + head_part + tail_part) / 2
    if error <= HALF_THE_DIGITS:
        return Result(value)
    message = "The shocks are nearly collinear: over half the digits may be lost."
    return Result(value, (AccuracyWarning(message),))


def _cross_covariance(model: VARMA, count: int) -> Array:
    """Cov(w_{p+1}, …, w_{p+count}; x_1, …, x_p)."""
    p, floats = model.p, model.floats
    gamma_wx = lagged_products(floats.theta, model.sigma, psi_series(floats, model.q), p + count)
    return toeplitz(gamma_wx, count, p, corner=p)


def _condition_on(head: Array, gamma: Array, cross: Array) -> tuple[float, Array, Array] | None:
    """log det G + x'G⁻¹x for the first values, and the mean and variance of w that they explain.

    Near a unit root G is too ill-conditioned for floats, so this part runs in balls.
    """
    covariance = ball_matrix(symmetric_toeplitz(gamma, len(head)))
    right = ball_matrix(np.column_stack([head.ravel(), *cross]))
    products = right.transpose() * covariance.solve(right)
    part = covariance.det().log() + products[0, 0]
    if not part.rad() < 1e-17 * (1 + abs(part.mid())):
        return None
    floats = ball_floats(products)
    return float(part), floats[1:, 0], floats[1:, 1:]


def _banded_part(model: VARMA, w: Array, shift: Array, explained: Array) -> tuple[float, float]:
    """log det S + w'S⁻¹w, for S the covariance of the w_t given all that came before them.

    Also returns the relative error that nearly collinear shocks may have caused. The band is
    factored a stretch at a time, each conditioned on the end of the last, so that memory does not
    grow with n.
    """
    m, q = model.m, model.q
    gamma = ma_autocovariance(model.floats, 2 * q + 1)
    pattern = [gamma.reshape(-1, m)[j : j + m * (q + 1), j] for j in range(m)]
    overlap = symmetric_toeplitz(gamma, 2 * q + 1)[m * q : 2 * m * q, : m * q]
    stretch = m * max(2 * q + 1, _STRETCH_NUMBERS // (m * m * (q + 1)))
    total = error = 0.0
    for start in range(0, len(w), stretch):
        values = w[start : start + stretch].copy()
        values[: len(shift)] -= shift[: len(values)]
        band = np.tile(pattern, (len(values) // m, 1)).T
        corner = explained[: len(values), : len(values)]
        for d in range(len(corner)):
            band[d, : len(corner) - d] -= corner.diagonal(-d)
        variances = band[0].copy()
        factor, failed = lapack.dpbtrf(band, lower=1, overwrite_ab=1)
        if failed:
            raise VarlibError("Σ is singular once rounded to floats. Make the shocks less alike.")
        white = lapack.dtbtrs(factor, values[:, None], uplo="L")[0].ravel()
        total += 2 * np.log(factor[0]).sum() + white @ white
        error = max(error, np.finfo(float).eps * (variances / factor[0] ** 2).max())
        if q and start + stretch < len(w):
            rows, columns = np.tril_indices(m * q)
            last = np.zeros((m * q, m * q))
            last[rows, columns] = factor[rows - columns, columns - m * q]
            gain = solve_triangular(last, overlap.T, lower=True).T
            shift, explained = gain @ white[-m * q :], gain @ gain.T
    return float(total), float(error)


def _read_data(data: Any, m: int) -> Array:
    try:
        array = np.asarray(data)
        array = array if np.iscomplexobj(array) else array.astype(float)
    except (TypeError, ValueError):
        raise VarlibError("The data are not a table of numbers. Give an array (n, m).") from None
    if array.ndim == 1 and m == 1:
        array = array[:, None]
    if np.iscomplexobj(array) or array.ndim != 2 or array.shape[1] != m or not len(array):
        raise VarlibError(
            f"The data have shape {array.shape}; give real numbers, in one row for each time and "
            f"one column for each of the {m} series."
        )
    for t, i in np.argwhere(~np.isfinite(array)):
        raise VarlibError(
            f"{array[t, i]} in row {t + 1}, column {i + 1} of the data is not a finite number. "
            "Fill in or cut off missing values."
        )
    return array
