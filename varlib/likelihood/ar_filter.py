"""Split the data into the first p values and the AR-filtered rest, in floats or in balls.

As in Wilson (2017, inverse covariance, equation 10), each value after the first p becomes w_t =
Φ(B)(x_t − μ), which changes no determinant. For a VAR the w_t are independent shocks. With an MA
part, blocks of q of them have a block tridiagonal covariance, and the first block is also
correlated with the first p values.
"""

from typing import Any

import numpy as np

from varlib.algebra import Array, matrix_product, symmetric_toeplitz, toeplitz
from varlib.likelihood.cyclic_reduction import Conditional, condition_on, cyclic_reduction
from varlib.model import Coefficients, lagged_products, psi_series

NO_PRESAMPLE = Conditional(0.0, 0.0, np.zeros((1, 0)), np.zeros((0, 0)))


def condition_on_presample(model: Coefficients, x: Array, gamma: Array) -> Conditional:
    """Condition on the first p centred values, whose neighbours are the first q of the w_t."""
    if not model.p:
        return NO_PRESAMPLE
    first, count = x[: model.p], len(x[model.p : model.p + model.q])
    gamma_wx = lagged_products(
        model.theta, model.sigma, psi_series(model, model.q), model.p + count
    )
    cross = toeplitz(gamma_wx, count, len(first), corner=model.p)
    return condition_on(first.reshape(1, -1), symmetric_toeplitz(gamma, len(first)), cross)


def apply_ar_filter(phi: Array, x: Array) -> Array:
    """Φ(B)x_t for t > p. In blocks of p periods, it is one matrix product."""
    p, (n, m) = len(phi) - 1, x.shape
    if not p or n <= p:
        return x[p:].copy()
    blocks = np.vstack([x, np.zeros((-n % p, m), x.dtype)]).reshape(-1, p * m)
    w = matrix_product(np.hstack([blocks[:-1], blocks[1:]]), toeplitz(phi, p, 2 * p, corner=p).T)
    return w.reshape(-1, m)[: n - p]


def filtered_likelihood_terms(w: Array, gamma: Array, head: Conditional) -> tuple[Any, Any]:
    """log det S and w'S⁻¹w, where S is the covariance of w given the first p values.

    `gamma` holds the autocovariances of w up to lag 2q.
    """
    m, q = w.shape[1], len(gamma) // 2
    if not (q and len(w)):
        return condition_on(w, gamma[0], gamma[0, :0])[:2] if len(w) else (0, 0)
    q = min(q, len(w))
    size, pair = m * q, symmetric_toeplitz(gamma, 2 * q)
    variance, link = pair[:size, :size], pair[size:, :size]
    values, spare = w.ravel().copy(), w.size % size
    blocks = values[: w.size - spare].reshape(-1, size)
    first = last = variance * 0
    log_det = squares = 0
    if head.explained.size:
        blocks[:1] -= head.predicted
        first = head.explained
    if spare:
        log_det, squares, predicted, last = condition_on(
            values[None, -spare:], variance[:spare, :spare], link[:spare].T
        )
        blocks[-1:] -= predicted
    more_log_det, more_squares = cyclic_reduction(blocks, variance, link, first, last)
    return log_det + more_log_det, squares + more_squares
