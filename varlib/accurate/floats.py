"""The fast path: P = T P T' + Q by doubling in floats, with a certificate and an error bound.

Write L(X) = X − T X T', and D for the variances of the series, repeated down the state.

Certificate. If G is positive definite and L(G) ≥ cD, then T is stable (Lyapunov's theorem).
Two Cholesky factorisations check this, with room for rounding, so no unit root gets through.

Error. If the residual of P lies within ±εD, then the error of P lies within ±εG/c, and so the
error of every Γ(h) is at most ε·max(G_ii/D_ii)/c on the scale of correlations. That gain is what
a small residual alone leaves out. ε also counts the rounding of the entries themselves, which
no residual computed in floats can see.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dpotrf

from varlib.algebra.rationals import Array
from varlib.entries import Coefficients
from varlib.recursions import state_form

_ROUNDOFF = 2.0**-53
_MAX_DOUBLINGS = 44
# Squared norms of a power of T: where the sum for P may stop, and the rougher one for G.
_NEGLIGIBLE = 1e-15
_SMALL = 1e-2
_MARGIN = 0.9
# Outside this range of variances, the squares taken below could overflow or vanish.
_VARIANCE_RANGE = 1e-120, 1e120


class FloatSolution(NamedTuple):
    covariance: Array
    """P, the variance of the state."""
    powers: list[Array]
    """T, T², T⁴, …"""
    weights: Array
    """The diagonal of D⁻¹."""
    gain: float
    error: float


def solve_in_floats(model: Coefficients) -> FloatSolution | None:
    """The state's variance with a bound on its error, or None if floats cannot prove it exists."""
    m = model.m
    transition, loading = state_form(model)
    with np.errstate(all="ignore"):
        noise = loading.dot(model.sigma).dot(loading.T)
        powers, rough = _powers(transition)
        if not powers:
            return None
        covariance = sum_by_doubling(powers, noise)
        variances = covariance.diagonal()[:m].tolist()
        if not all(_VARIANCE_RANGE[0] < v < _VARIANCE_RANGE[1] for v in variances):
            return None
        scale = np.array(variances * (len(transition) // m))
        weights = 1 / scale
        column = transition[:, :m]
        size = math.sqrt(weights.dot(column * column).dot(scale[:m]))
        gain = _certified_gain(powers[:rough], scale, m, size)
        gain = gain or _certified_gain(powers, scale, m, size)
        if not gain:
            return None
        residual = transition.dot(covariance).dot(transition.T)
        residual += noise
        residual -= covariance
        rounding = (1 + 2 * size) * scaled_norm(covariance, weights)
        rounding += _noise_rounding(model, loading, weights)
        error = gain * (scaled_norm(residual, weights) + _ROUNDOFF * rounding)
    return FloatSolution(covariance, powers, weights, gain, error)


def sum_by_doubling(powers: list[Array], start: Array) -> Array:
    """Σ_j T^j X T'^j; each power of T doubles the number of terms."""
    total = start + start.T
    for power in powers:
        total += power.dot(total).dot(power.T)
    total = total + total.T
    total *= 0.25
    return total


def scaled_norm(matrix: Array, weights: Array) -> float:
    """The Frobenius norm of D^(−1/2) X D^(−1/2)."""
    return math.sqrt((matrix * matrix).dot(weights).dot(weights))


def _powers(transition: Array) -> tuple[list[Array], int]:
    """T, T², T⁴, … until negligible (none if they never are), and how many are not yet small."""
    powers, rough = [transition], 1
    for count in range(2, _MAX_DOUBLINGS):
        power = powers[-1].dot(powers[-1])
        powers.append(power)
        flat = power.ravel()
        size = float(flat.dot(flat))
        if size * size < _NEGLIGIBLE:
            return powers, rough
        if size > _SMALL:
            rough = count
        if not size < math.inf:
            break
    return [], 0


def _certified_gain(powers: list[Array], scale: Array, m: int, size: float) -> float:
    """max(G_ii/D_ii)/c over the series if G proves T stable, and otherwise 0."""
    n, transition = len(scale), powers[0]
    diagonal = np.zeros((n, n))
    diagonal.ravel()[:: n + 1] = scale
    gramian = sum_by_doubling(powers, diagonal)
    gains = (gramian.diagonal() / scale).tolist()
    rounding = 4 * n * _ROUNDOFF * (1 + size) ** 2 * sum(gains)
    diagonal *= _MARGIN
    diagonal += transition.dot(gramian).dot(transition.T)
    slack = gramian - diagonal
    # Transposed, they are in LAPACK's order and are factored in place.
    if (
        not 0 < rounding < _MARGIN / 2
        or dpotrf(slack.T, 1, 0, 1)[1]
        or dpotrf(gramian.T, 1, 0, 1)[1]
    ):
        return 0.0
    return max(gains[:m]) / (_MARGIN - rounding)


def _noise_rounding(model: Coefficients, loading: Array, weights: Array) -> float:
    """How far rounding can move Q = RΣR', in roundoffs; its terms may cancel, their errors not."""
    if not model.q:
        return float(model.sigma.diagonal().dot(weights[: model.m]))
    reach = np.abs(loading).dot(np.sqrt(model.sigma.diagonal()))
    return 3 * float((reach * reach).dot(weights))
