"""The portmanteau test for residuals with no autocorrelation (Lütkepohl 2005, §4.4.3)."""

from typing import NamedTuple

import numpy as np

from varlib.algebra import Array
from varlib.errors import VarlibError


class Whiteness(NamedTuple):
    lags: int
    statistic: float
    freedom: int
    p_value: float


def whiteness(residuals: Array, p: int, lags: int) -> Whiteness:
    """Q = T² Σ_h tr(C_h'C_0⁻¹C_hC_0⁻¹)/(T − h), against χ² with m²(lags − p) degrees of freedom."""
    from scipy.special import chdtrc

    rows, m = residuals.shape
    if not p < lags < rows:
        raise VarlibError(
            f"The whiteness test needs more lags than the order, {p}, and fewer than there are "
            f"residuals, {rows}."
        )
    # With orthonormal columns, C_0 drops out.
    basis = np.linalg.qr(residuals - residuals.mean(axis=0))[0]
    terms = (((basis[h:].T @ basis[:-h]) ** 2).sum() / (rows - h) for h in range(1, lags + 1))
    statistic, freedom = rows**2 * float(sum(terms)), m * m * (lags - p)
    return Whiteness(lags, statistic, freedom, float(chdtrc(freedom, statistic)))
