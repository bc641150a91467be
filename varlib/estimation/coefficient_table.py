"""A VAR's coefficients laid out as a regression's are: by term and by equation."""

from collections.abc import Sequence

import numpy as np

from varlib.algebra import Array


def by_term(ar: Array, intercept: Array, has_intercept: bool) -> Array:
    """From Φ (…, p, m, m) and δ (…, m), an array (…, term, equation)."""
    *batch, p, m, _ = ar.shape
    lagged = ar.mT.reshape(*batch, p * m, m)
    return np.concatenate([intercept[..., None, :], lagged], -2) if has_intercept else lagged


def term_names(names: Sequence[str], p: int, has_intercept: bool) -> list[str]:
    """As statsmodels has them: const, L1.gdp, L1.rate, L2.gdp, …"""
    return ["const"] * has_intercept + [f"L{k}.{name}" for k in range(1, p + 1) for name in names]
