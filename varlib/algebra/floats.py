"""Σ_j T^j X T'^j in floats, quickly. No proof rests on this file: its results are checked.

At small sizes a NumPy call costs more than its arithmetic, so the code makes few, with `.dot`
and in place.
"""

import math

import numpy as np
from scipy.linalg.lapack import dpotrf

from varlib.algebra.rationals import Array

_MAX_DOUBLINGS = 44
# Few models have died out by T¹⁶, so looking earlier costs more than it saves.
_UNCHECKED_DOUBLINGS = 4
# The squared norm of the last power of T that is needed: the terms left out are its square.
_NEGLIGIBLE = 3e-8


def squared_powers(transition: Array) -> list[Array]:
    """T, T², T⁴, … until they are negligible, or none if they never are."""
    power, powers = transition, [transition]
    for count in range(_MAX_DOUBLINGS):
        power = power.dot(power)
        powers.append(power)
        if count >= _UNCHECKED_DOUBLINGS:
            flat = power.ravel()
            size = float(flat.dot(flat))
            if size < _NEGLIGIBLE:
                return powers
            if not size < math.inf:
                break
    return []


def sum_by_doubling(powers: list[Array], start: Array) -> Array:
    """Σ_j T^j X T'^j, made symmetric; each power of T doubles the number of terms."""
    total = start * 0.5
    for power in powers:
        total += power.dot(total).dot(power.T)
    symmetric = total.T.copy()
    symmetric += total
    return symmetric


def sum_from_first_block(powers: list[Array], block: Array) -> Array:
    """Σ_j T^j X T'^j for X = diag(block, 0, …, 0), without the first few doublings.

    For k ≤ r, the first k block columns of T^k are those that start T^k, …, T. So k copies of the
    block, summed with the powers of T^k, give every term, and the lower copies once too often.
    """
    n, m = len(powers[0]), len(block)
    skipped = min((n // m).bit_length(), len(powers)) - 1
    start = np.zeros((n, n))
    for at in range(0, m << skipped, m):
        start[at : at + m, at : at + m] = block
    total = sum_by_doubling(powers[skipped:], start)
    start[:m, :m] = 0
    total -= start
    return total


def diagonal_of(matrix: Array, start: int = 0) -> Array:
    """The diagonal from row `start` on, as a view that can be written to."""
    step = len(matrix) + 1
    return matrix.ravel()[start * step :: step]


def is_definite(scratch: Array) -> bool:
    """Whether a symmetric matrix has a Cholesky factor. The matrix is destroyed."""
    # Transposed, it is in LAPACK's order and needs no copy. Keywords would slow the call.
    lower, clean, overwrite = 1, 0, 1
    return not dpotrf(scratch.T, lower, clean, overwrite)[1]
