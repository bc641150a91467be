"""Matrices made of blocks. A *stack* is an array (lags, rows, columns), with lag 0 first."""

import numpy as np
import scipy.sparse as sparse

from varlib.algebra.rationals import Array


def at_lags(stack: Array, lags: Array) -> Array:
    """The block at each of an array of lags, and a zero block where the stack has none."""
    padded = np.concatenate([stack, np.zeros((1, *stack.shape[1:]), stack.dtype)])
    return padded[np.where((lags >= 0) & (lags < len(stack)), lags, -1)]


def joined(blocks: Array) -> Array:
    """One matrix from an array of blocks, indexed [block row, block column, row, column]."""
    rows, columns, height, width = blocks.shape
    return blocks.transpose(0, 2, 1, 3).reshape(rows * height, columns * width)


def toeplitz(stack: Array, rows: int, columns: int, corner: int = 0) -> Array:
    """The matrix whose block (s, t) is the one at lag corner + s − t."""
    return joined(at_lags(stack, corner + np.subtract.outer(np.arange(rows), np.arange(columns))))


def lower_toeplitz(stack: Array, n: int) -> Array:
    """n×n blocks, with the stack down the first column."""
    return toeplitz(stack, n, n)


def upper_toeplitz(stack: Array, n: int) -> Array:
    """n×n blocks, with the stack along the first row."""
    return toeplitz(stack[::-1], n, n, corner=len(stack) - 1)


def symmetric_toeplitz(gamma: Array, n: int) -> Array:
    """Var(x_1, …, x_n) from Γ(0), …, Γ(n − 1): block (s, t) is Γ(s − t)."""
    return toeplitz(two_sided(gamma[:n]), n, n, corner=n - 1)


def two_sided(gamma: Array) -> Array:
    """Γ(−H), …, Γ(H) from Γ(0), …, Γ(H), as Γ(−h) = Γ(h)'."""
    return np.concatenate([gamma[:0:-1].transpose(0, 2, 1), gamma])


def lower_band(stack: Array, n: int) -> sparse.csr_array:
    """`lower_toeplitz` as a sparse array, at a cost in proportion to n."""
    m, last_first = stack.shape[1], np.arange(len(stack))[::-1]
    columns = np.arange(n)[:, None] - last_first
    is_present = columns >= 0
    blocks = stack[::-1][np.nonzero(is_present)[1]]
    row_starts = np.concatenate([[0], is_present.sum(axis=1).cumsum()])
    parts = blocks, columns[is_present], row_starts
    return sparse.bsr_array(parts, (n * m, n * m), blocksize=(m, m)).tocsr()


def companion_matrix(coefficients: Array) -> Array:
    """C_1, …, C_p across the top and identity blocks below, for any leading batch axes."""
    *batch, p, m, _ = coefficients.shape
    matrix = np.zeros((*batch, m * p, m * p), dtype=coefficients.dtype)
    if p:
        matrix[..., :m, :] = coefficients.swapaxes(-3, -2).reshape(*batch, m, m * p)
        matrix[..., m:, :-m] = np.eye(m * (p - 1), dtype=coefficients.dtype)
    return matrix
