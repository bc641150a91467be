"""Bookkeeping for Wilson's two systems, which have one equation for each element (k, i, j)."""

import numpy as np

from varlib import limits
from varlib.algebra import Array
from varlib.model import Coefficients


def empty_system(model: Coefficients, degree: int) -> Array:
    """Zeros indexed [k1, i1, j1, k2, i2, j2]: the equation, then the unknown."""
    shape = (degree + 1, model.m, model.m)
    check_system_size((degree + 1) * model.m**2)
    return model.zeros(*shape, *shape)


def check_system_size(unknowns: int, copies: int = 2) -> None:
    what = f"A linear system with {unknowns:,} unknowns"
    limits.check_memory(copies * unknowns**2, what, 'Use method="auto" or "companion".')


def phi_at(model: Coefficients, lags: Array) -> Array:
    """Wilson's Φ_k (Φ_0 = I, the rest negated) at an array of lags; zero outside 0, …, p."""
    padded = np.concatenate([model.phi, model.zeros(1, model.m, model.m)])
    return padded[np.where((lags >= 0) & (lags <= model.p), lags, -1)]


def kept_elements(m: int, degree: int) -> Array:
    """A mask [k, i, j] of every element but those below the diagonal at lag 0."""
    kept = np.ones((degree + 1, m, m), dtype=bool)
    kept[0] = np.triu(kept[0])
    return kept


def restrict(system: Array, kept: Array) -> Array:
    flat = kept.ravel()
    return system.reshape(kept.size, kept.size)[np.ix_(flat, flat)]
