"""The square root of a covariance matrix, which turns independent draws into correlated ones."""

import numpy as np

from varlib.algebra import Array, each


def square_root(covariance: Array, m: int, digits: int) -> Array:
    """L with LL' = covariance, which may be singular: Cholesky with the largest pivot first.

    It takes floats or balls. What is left past this many digits is noise. Sizes are relative to the
    first m variances, repeated down the diagonal.
    """
    n = len(covariance)
    scale = np.tile([v if v > 0 else 1.0 for v in covariance.diagonal()[:m]], n // m)
    remaining, root = covariance.diagonal().copy(), np.zeros_like(covariance)
    is_open = np.ones(n, dtype=bool)
    for k in range(n):
        sizes = np.where(is_open, each(float, remaining / scale, float), 0)
        i = sizes.argmax()
        if not sizes[i] > n * 10.0**-digits:
            break
        column = (covariance[:, i] - root[:, :k] @ root[i, :k]) / remaining[i] ** 0.5
        if column.dtype == object:
            column = each(lambda ball: ball.mid(), column)
        root[is_open, k], is_open[i] = column[is_open], False
        remaining = remaining - column * column
    return root
