"""Indexing for the two linear systems of Wilson (2017a), with one equation per matrix element.

A system is an array with six axes, [k1, i1, j1, k2, i2, j2]: the equation for element (i1, j1) at
lag k1, then the unknown element (i2, j2) at lag k2. In these systems Φ_k means the coefficient of
z^k in Φ(z): Φ_0 = I, the AR matrices are negated, and Φ_k = 0 outside 0, …, p.
"""

import numpy as np

from varlib import limits
from varlib.algebra import Array, blocks_at_lags
from varlib.model import Coefficients


def empty_system(model: Coefficients, degree: int) -> Array:
    """A system of zeros, for lags 0 to `degree`."""
    shape = (degree + 1, model.m, model.m)
    check_system_size((degree + 1) * model.m**2)
    return model.zeros(*shape, *shape)


def check_system_size(unknowns: int, copies: int = 2) -> None:
    """Raise LimitError if this many copies of the system's matrix are past the memory limit."""
    what = f"A linear system with {unknowns:,} unknowns"
    limits.check_memory(copies * unknowns**2, what, 'Use method="auto" or "companion".')


def phi_by_element(model: Coefficients, lags: Array) -> Array:
    """Φ_lag[row, column] for an array of lags [k1, k2], with axes [k1, row, k2, column]."""
    return blocks_at_lags(model.phi, lags).transpose(0, 2, 1, 3)


def unknown_mask(m: int, degree: int) -> Array:
    """A mask [k, i, j] of every element but those below the diagonal at lag 0."""
    kept = np.ones((degree + 1, m, m), dtype=bool)
    kept[0] = np.triu(kept[0])
    return kept


def to_square_system(system: Array, kept: Array) -> Array:
    """The equations and unknowns in the mask `kept`, as a square matrix."""
    flat = kept.ravel()
    return system.reshape(kept.size, kept.size)[np.ix_(flat, flat)]
