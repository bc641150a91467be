"""Fast float routines: the discrete Lyapunov equation by doubling, and a test of definiteness.

P = T P T' + X has the solution P = Σ_j T^j X T'^j. Doubling adds up the first 2^k terms in k steps,
from T, T², T⁴, … Nothing here bounds the error of that sum, so its callers check it.

At small sizes a NumPy call costs more than its arithmetic, so the code makes few, with `.dot`
and in place.
"""

import math

import numpy as np
from scipy.linalg.lapack import dpotrf

from varlib.algebra.rationals import Array

_MAX_DOUBLINGS = 44
# T¹⁶ is seldom negligible, so checking earlier powers costs more than it saves.
_UNCHECKED_DOUBLINGS = 4
# Stop at a power of T whose squared norm is below this. The terms left out are about its square.
_NEGLIGIBLE = 3e-8


def repeated_squares(transition: Array) -> list[Array]:
    """T, T², T⁴, … up to the first negligible one, or an empty list if they do not decay."""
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


def lyapunov_by_doubling(powers: list[Array], start: Array) -> Array:
    """Solve P = T P T' + X, for X = `start`, from the powers T, T², T⁴, … P is made symmetric."""
    total = start * 0.5
    for power in powers:
        total += power.dot(total).dot(power.T)
    symmetric = total.T.copy()
    symmetric += total
    return symmetric


def lyapunov_first_block(powers: list[Array], block: Array) -> Array:
    """Solve P = T P T' + diag(block, 0, …, 0) faster, where T is a state transition matrix.

    Suppose T has r×r blocks and shifts its lower blocks up. Then for k ≤ r, the first k block
    columns of T^k are the first block columns of T^k, …, T. So summing k diagonal copies of the
    block over the powers of T^k gives every term, plus the lower k − 1 copies, which are
    subtracted. That skips the first log₂ k doublings.
    """
    n, m = len(powers[0]), len(block)
    skipped = min((n // m).bit_length(), len(powers)) - 1
    start = np.zeros((n, n))
    for at in range(0, m << skipped, m):
        start[at : at + m, at : at + m] = block
    total = lyapunov_by_doubling(powers[skipped:], start)
    start[:m, :m] = 0
    total -= start
    return total


def diagonal_view(matrix: Array, start: int = 0) -> Array:
    """A writable view of the diagonal from row `start` on, for a square matrix in C order."""
    step = len(matrix) + 1
    return matrix.ravel()[start * step :: step]


def is_positive_definite(scratch: Array) -> bool:
    """Whether a symmetric matrix is positive definite, by Cholesky. The matrix is overwritten."""
    # Transposed, it is in LAPACK's order and needs no copy. Keywords would slow the call.
    lower, clean, overwrite = 1, 0, 1
    return not dpotrf(scratch.T, lower, clean, overwrite)[1]
