"""The means and cross-products of a VAR's regression, from one pass over the data.

They are all that any of the estimators needs. Row t of the regression is (x_{t−1}, …, x_{t−p},
x_t): the state, and then the value that it predicts. The cross-products are kept as the R of a QR
factorisation, which loses half as many digits as forming them would. Any leading axes of an array
hold a batch of samples.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from varlib.algebra import Array

# About how many floats are worked on at once.
_CHUNK_NUMBERS = 1_000_000


class Moments(NamedTuple):
    """The sufficient statistics of a VAR(p), for one sample or a batch."""

    rows: int
    """T = n − p, the number of rows in the regression."""
    mean: Array
    """The mean row, or zero for a fit with no intercept."""
    r_factor: Array
    """Upper triangular R, with R'R the rows' cross-products about `mean`."""
    presample: Array
    """The first p values, oldest first."""
    has_intercept: bool

    @property
    def p(self) -> int:
        return self.presample.shape[-2]

    @property
    def m(self) -> int:
        return self.presample.shape[-1]

    @property
    def state_size(self) -> int:
        """m·p, the number of lagged regressors."""
        return self.m * self.p

    @property
    def df_resid(self) -> int:
        """The residual degrees of freedom: the rows less the coefficients of one equation."""
        return self.rows - self.state_size - self.has_intercept

    def select_sample(self, k: int) -> "Moments":
        """The moments of sample k of a batch."""
        return self._replace(
            mean=self.mean[k], r_factor=self.r_factor[k], presample=self.presample[k]
        )


class Estimates(NamedTuple):
    """Φ_1, …, Φ_p, Σ and δ in floats, for one sample or a batch."""

    ar: Array
    sigma: Array
    intercept: Array


def compute_moments(values: Array, p: int, has_intercept: bool = True) -> Moments:
    """The moments of an array (…, n, m), with no checks."""
    *batch, n, m = values.shape
    length = chunk_length(int(np.prod(batch)), m, p)
    chunks = (values[..., t : t + length + p, :] for t in range(0, n - p, length))
    return accumulate_moments(chunks, p, has_intercept)


def chunk_length(samples: int, m: int, p: int) -> int:
    """How many rows to take at once: few enough to bound the memory, and more than R has."""
    width = m * (p + 1) + 1
    return max(_CHUNK_NUMBERS // (samples * width), 2 * width)


def qr_input_size(n: int, m: int, p: int) -> int:
    """The entries in the largest array that `compute_moments` makes: a chunk, stacked under R."""
    rows, length, width = n - p, chunk_length(1, m, p), m * (p + 1) + 1
    first, second = min(rows, length), min(rows - length, length)
    return max(first, width + second) * width


def accumulate_moments(chunks: Iterable[Array], p: int, has_intercept: bool) -> Moments:
    """Moments of chunks (…, times, m), each starting with the last p values of the one before."""
    count, r = 0, None
    for chunk in chunks:
        rows = lagged_rows(chunk, p)
        if r is None:
            # Taking off a rough centre first saves the digits that a large mean would cost.
            presample, centre = chunk[..., :p, :].copy(), rows[..., :1, :] * has_intercept
            r = np.zeros((*rows.shape[:-2], 0, rows.shape[-1] + has_intercept))
        ones = np.ones((*rows.shape[:-1], int(has_intercept)))
        r = qr_r(np.concatenate([r, np.concatenate([ones, rows - centre], -1)], -2))
        count += rows.shape[-2]
    assert r is not None, "a sample has more rows than lags"
    mean = centre[..., 0, :]
    if has_intercept:
        mean, r = mean + r[..., 0, 1:] / r[..., 0, :1], r[..., 1:, 1:]
    return Moments(count, mean, r, presample, has_intercept)


def lagged_rows(values: Array, p: int) -> Array:
    """The regression's rows (x_{t−1}, …, x_{t−p}, x_t), for t = p + 1, …, n."""
    windows = sliding_window_view(values, p + 1, axis=-2).swapaxes(-1, -2)
    return windows[..., [*range(p - 1, -1, -1), p], :].reshape(*windows.shape[:-2], -1)


def qr_r(matrix: Array) -> Array:
    """The R of X = QR, so that R'R = X'X, with no negative number on its diagonal."""
    r = np.asarray(np.linalg.qr(matrix, mode="r"))
    return r * np.where(r.diagonal(0, -2, -1) < 0, -1, 1)[..., None]


def split_by_lag(weights: Array) -> Array:
    """Φ_1, …, Φ_p from regression coefficients (…, m·p, m), which have a column per equation."""
    *batch, state, m = weights.shape
    return weights.reshape(*batch, state // m, m, m).swapaxes(-1, -2)


def compute_residuals(values: Array, ar: Array, intercept: Array) -> Array:
    p, n = len(ar), len(values)
    terms = (values[p - k : n - k] @ phi.T for k, phi in enumerate(ar, 1))
    return values[p:] - sum(terms, intercept)


def batch_sizes(count: int, numbers_each: int) -> Iterator[int]:
    """Split `count` samples, of this many floats each, into batches of bounded memory."""
    size = max(4 * _CHUNK_NUMBERS // numbers_each, 1)
    return (min(size, count - start) for start in range(0, count, size))
