"""A fast proof of stationarity in floats, by Lyapunov's theorem.

T is the state's transition matrix, n×n in r×r blocks, and L(X) = X − T X T'. D is diagonal, with a
variance for each series, repeated down the state. All eigenvalues of T are inside the unit circle
if, for some symmetric G and some c > 0,

    G > 0               (positivity)
    L(G) ≥ cD           (decrease)

Decrease is checked with a margin for rounding, so a unit root never passes. The same G bounds the
error in solving L(P) = Q: a residual is magnified by at most the *gain*, which is the largest
G_ii / cP_ii among the series.

To find G, note that T only shifts its lower blocks up. So if L(Y) = diag(S, 0, …, 0), then

    G = rY + diag(0, (r − 1)S, …, S)     has     L(G) = diag(S, …, S)

The code holds G/r, which saves a pass over the matrix.
"""

import math
from typing import NamedTuple

import numpy as np

from varlib.algebra import (
    Array,
    diagonal_view,
    is_positive_definite,
    lyapunov_first_block,
    repeated_squares,
)
from varlib.model import Coefficients, state_transition

ROUNDOFF = 2.0**-53
# Outside this range of variances, the squares in a norm could vanish or overflow.
_MIN_VARIANCE, _MAX_VARIANCE = 1e-120, 1e120
# The proof uses this fraction of the ideal c, which leaves room for the error in Y.
_SAFETY_FACTOR = 0.9
# In L(X), the two products, the subtraction and T's own entries each cost up to n roundoffs.
_ROUNDOFFS_PER_STATE = 4


class Scales(NamedTuple):
    """The diagonal matrix D of variances, and the norm that it defines."""

    values: list[float]
    """One for each series."""
    weights: Array
    """The diagonal of D⁻¹."""
    ar_norm: float
    """The norm of T's AR coefficients. The rest of T is a shift, so ‖T‖ ≤ 1 + this."""

    @classmethod
    def of(cls, transition: Array, values: list[float]) -> "Scales | None":
        """The scales with these variances, or None if they are too small or large for floats."""
        if not (min(values) > _MIN_VARIANCE and sum(values) < _MAX_VARIANCE):
            return None
        m = len(values)
        weights, ar = np.array([1 / v for v in values] * (len(transition) // m)), transition[:, :m]
        return cls(values, weights, math.sqrt(weights.dot(ar * ar).dot(values)))

    def norm(self, matrix: Array) -> float:
        """The Frobenius norm of D^(−1/2) X D^(−1/2). If it is ε, then X lies within ±εD."""
        return math.sqrt((matrix * matrix).dot(self.weights).dot(self.weights))


def is_clearly_stationary(model: Coefficients) -> bool:
    """Whether floats can prove stationarity. False means only that the exact roots must decide."""
    if not model.p:
        return True
    transition = state_transition(model._replace(ma=model.ma[:0]))
    # Any D will do. The variances that independent shocks give are on the series' own scales.
    shocks = np.diag([variance or 1.0 for variance in model.sigma.diagonal()])
    with np.errstate(all="ignore"):
        if not (powers := repeated_squares(transition)):
            return False
        variances = lyapunov_first_block(powers, shocks).diagonal()[: model.m]
        scales = Scales.of(transition, variances.tolist())
        return scales is not None and gain_by_doubling(powers, scales) is not None


def gain_by_doubling(powers: list[Array], scales: Scales) -> float | None:
    """The gain, or None if the proof fails. G is found by doubling, from T, T², T⁴, …

    D holds the variances of the series, and S is its first block. Without rounding, c would be 1.
    """
    transition, s = powers[0], scales.values
    n, m = len(transition), len(s)
    r = n // m
    # G is needed only roughly, so the last two powers can usually be left out.
    for needed in (powers[:-2], powers):
        g = lyapunov_first_block(needed, np.diag(s))
        diagonal_view(g, m)[:] += [value * (1 - k / r) for k in range(1, r) for value in s]
        scaled = (g.diagonal() * scales.weights).tolist()
        # For a positive G, the trace bounds the norm.
        rounding = _ROUNDOFFS_PER_STATE * n * ROUNDOFF * (1 + scales.ar_norm) ** 2 * r * sum(scaled)
        excess = g - transition.dot(g).dot(transition.T)
        diagonal_view(excess)[:] -= (_SAFETY_FACTOR / r) / scales.weights
        has_decrease = 0 < rounding < _SAFETY_FACTOR / 2 and is_positive_definite(excess)
        if has_decrease and is_positive_definite(g):  # Positivity.
            return r * max(scaled[:m]) / (_SAFETY_FACTOR - rounding)
    return None


def gain_from_variance(
    variance: Array, residual: float, scales: Scales, least: float
) -> float | None:
    """The gain for a pure VAR, from the state's variance P, or None if the proof fails.

    Take S = Σ and D its diagonal. Then Y is P, and no second doubling is needed. L(P) is within
    ±`residual`·D of diag(Σ, 0, …, 0). Without rounding, c would be `least`, the smallest eigenvalue
    of the shocks' correlation matrix.
    """
    n, m = len(variance), len(scales.values)
    r, c = n // m, _SAFETY_FACTOR * least
    # `residual` allows for one roundoff in each term, where a proof must allow for the worst.
    worst_residual = 2 * _ROUNDOFFS_PER_STATE * n * (1 + scales.ar_norm) * residual
    has_decrease = least - r * worst_residual > c
    if not has_decrease:
        return None
    # Positivity: G/r is at least this.
    floor = variance.copy()
    diagonal_view(floor, m)[:] += (c / r) / scales.weights[m:]
    return r / c if is_positive_definite(floor) else None
