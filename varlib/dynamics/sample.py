"""What is estimated from one path."""

import numpy as np

from varlib.algebra import Array
from varlib.covariance import to_correlation


def sample_autocorrelation(path: Array, lags: int) -> Array:
    """The usual estimate, about the sample mean and with divisor n, as (lags + 1, m, m)."""
    with np.errstate(all="ignore"):
        # Scaled first, so that an explosive path can be squared.
        x = path / np.abs(path).max(axis=0)
        x = x - x.mean(axis=0)
    return to_correlation(np.array([x[h:].T @ x[: max(len(x) - h, 0)] for h in range(lags + 1)]))
