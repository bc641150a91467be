"""Block Toeplitz and companion matrices.

A *stack* is an array (lags, rows, columns) that holds one block for each lag, from lag 0.
"""

import numpy as np
import scipy.sparse as sparse

from varlib.algebra.rationals import Array


def blocks_at_lags(stack: Array, lags: Array) -> Array:
    """The block at each of an array of lags, and a zero block where the stack has none."""
    padded = np.concatenate([stack, np.zeros((1, *stack.shape[1:]), stack.dtype)])
    return padded[np.where((lags >= 0) & (lags < len(stack)), lags, -1)]


def join_blocks(blocks: Array) -> Array:
    """One matrix from an array of blocks, indexed [block row, block column, row, column]."""
    rows, columns, height, width = blocks.shape
    return blocks.transpose(0, 2, 1, 3).reshape(rows * height, columns * width)


def toeplitz(stack: Array, rows: int, columns: int, corner: int = 0) -> Array:
    """The block Toeplitz matrix whose block (s, t) is the stack's at lag corner + s − t."""
    return join_blocks(
        blocks_at_lags(stack, corner + np.subtract.outer(np.arange(rows), np.arange(columns)))
    )


def lower_toeplitz(stack: Array, n: int) -> Array:
    """The lower triangular Toeplitz matrix of n×n blocks with the stack down its first column."""
    return toeplitz(stack, n, n)


def upper_toeplitz(stack: Array, n: int) -> Array:
    """The upper triangular Toeplitz matrix of n×n blocks with the stack along its first row."""
    return toeplitz(stack[::-1], n, n, corner=len(stack) - 1)


def symmetric_toeplitz(gamma: Array, n: int) -> Array:
    """Var(x_1, …, x_n) from Γ(0), …, Γ(n − 1): block (s, t) is Γ(s − t)."""
    return toeplitz(with_negative_lags(gamma[:n]), n, n, corner=n - 1)


def with_negative_lags(gamma: Array) -> Array:
    """Γ(−H), …, Γ(H) from Γ(0), …, Γ(H), as Γ(−h) = Γ(h)'."""
    return np.concatenate([gamma[:0:-1].transpose(0, 2, 1), gamma])


def extend_banded(matrix: Array, m: int, p: int, n: int) -> sparse.csr_array:
    """Extend a block banded matrix to n block rows, by repeating its middle block row.

    The matrix has 2p + 1 rows of m×m blocks, and p bands on each side of the diagonal. The result
    is sparse, and costs time in proportion to n.
    """
    short = len(matrix) // m
    blocks = matrix.reshape(short, m, short, m).transpose(0, 2, 1, 3)
    columns = np.arange(n)[:, None] + np.arange(-p, p + 1)
    is_present = (columns >= 0) & (columns < n)
    rows, columns = np.nonzero(is_present)[0], columns[is_present]
    moved = np.clip(rows - p, 0, n - short)
    row_starts = np.concatenate([[0], is_present.sum(axis=1).cumsum()])
    parts = blocks[rows - moved, columns - moved], columns, row_starts
    band = sparse.bsr_array(parts, (n * m, n * m), blocksize=(m, m)).tocsr()
    band.eliminate_zeros()
    return band


def companion_matrix(coefficients: Array) -> Array:
    """The companion matrix: C_1, …, C_p on top and identity blocks below. Batch axes may lead."""
    *batch, p, m, _ = coefficients.shape
    matrix = np.zeros((*batch, m * p, m * p), dtype=coefficients.dtype)
    if p:
        matrix[..., :m, :] = coefficients.swapaxes(-3, -2).reshape(*batch, m, m * p)
        matrix[..., m:, :-m] = np.eye(m * (p - 1), dtype=coefficients.dtype)
    return matrix
