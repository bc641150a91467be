"""Two quick operations on a square float matrix in C order, which may be overwritten."""

from scipy.linalg.lapack import dpotrf

from varlib.algebra.rationals import Array


def diagonal_of(matrix: Array, start: int = 0) -> Array:
    """The diagonal from row `start` on, as a view that can be written to."""
    step = len(matrix) + 1
    return matrix.ravel()[start * step :: step]


def is_definite(scratch: Array) -> bool:
    """Whether a symmetric matrix has a Cholesky factor. The matrix is destroyed."""
    # Transposed, it is in LAPACK's order and needs no copy. Keywords would slow the call.
    lower, clean, overwrite = 1, 0, 1
    return not dpotrf(scratch.T, lower, clean, overwrite)[1]
