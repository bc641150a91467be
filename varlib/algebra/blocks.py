"""Matrices made of blocks. A *stack* is an array (lags, m, m), with lag 0 first."""

import numpy as np

from varlib.algebra.rationals import Array


def companion_matrix(coefficients: Array) -> Array:
    """C_1, …, C_p across the top and identity blocks below, for any leading batch axes."""
    *batch, p, m, _ = coefficients.shape
    matrix = np.zeros((*batch, m * p, m * p), dtype=coefficients.dtype)
    if p:
        matrix[..., :m, :] = coefficients.swapaxes(-3, -2).reshape(*batch, m, m * p)
        matrix[..., m:, :-m] = np.eye(m * (p - 1), dtype=coefficients.dtype)
    return matrix


def block_toeplitz(gamma: Array, n: int) -> Array:
    """Var(x_1, …, x_n) from Γ(0), …, Γ(n − 1): block (s, t) is Γ(s − t)."""
    m = gamma.shape[1]
    lag = np.subtract.outer(np.arange(n), np.arange(n))
    return two_sided(gamma[:n])[lag + n - 1].transpose(0, 2, 1, 3).reshape(n * m, n * m)


def two_sided(gamma: Array) -> Array:
    """Γ(−H), …, Γ(H) from Γ(0), …, Γ(H), as Γ(−h) = Γ(h)'."""
    return np.concatenate([gamma[:0:-1].transpose(0, 2, 1), gamma])
