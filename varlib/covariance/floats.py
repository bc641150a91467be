"""The fast path: P = T P T' + Q by doubling in floats, with a certificate and an error bound.

Write L(X) = X − T X T', and D for a diagonal of scales, one for each series, repeated down the
state.

Certificate. If G is positive definite and L(G) ≥ cD, then T is stable (Lyapunov's theorem). This
is checked with room for rounding, so no unit root gets through.

Error. If the residual of P lies within ±εD, then the error of P lies within ±εG/c, and so the
error of every Γ(h) is at most ε·max(G_ii/P_ii)/c on the scale of correlations. That gain is what
a small residual alone leaves out. ε also counts the rounding of the entries themselves, which
no residual computed in floats can see.

Finding G. T only shifts the lower of its r blocks up. So if Y solves L(Y) = diag(S, 0, …, 0), then
G = rY + diag(0, (r − 1)S, …, S) has L(G) = diag(S, …, S). For a VAR whose shocks are not highly
correlated, S = Σ will do, and Y is P itself. Otherwise S holds the variances of the series, and Y
takes a second, shorter doubling.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dpotrf, dsyev

from varlib.algebra import Array
from varlib.model import Coefficients, state_loading, state_transition

# Under 1e-12 by enough for the recursion that extends the lags.
TOLERANCE = 8e-13

_ROUNDOFF = 2.0**-53
_MAX_DOUBLINGS = 44
# The squared norm of the last power of T that is needed: the terms left out are its square.
_NEGLIGIBLE = 3e-8
_MARGIN = 0.9
_LEAST_WORTH_TRYING = 0.1
# Outside this range of variances, the squares taken below could overflow or vanish.
_SMALLEST, _LARGEST = 1e-120, 1e120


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
    m, transition = len(model.sigma), state_transition(model)
    with np.errstate(all="ignore"):
        powers = _powers(transition)
        if not powers:
            return None
        if len(model.ma):
            loading = state_loading(model)
            noise = loading.dot(model.sigma).dot(loading.T)
            covariance = sum_by_doubling(powers, noise)
        else:
            noise, covariance = model.sigma, _sum_from_first_block(powers, model.sigma)
        variances = covariance.diagonal()[:m].tolist()
        if not (min(variances) > _SMALLEST and sum(variances) < _LARGEST):
            return None
        residual = transition.dot(covariance).dot(transition.T)
        residual[: len(noise), : len(noise)] += noise
        residual -= covariance
        quick = None if len(model.ma) else _bound_from_sigma(model, powers, covariance, residual)
        if quick is not None and quick.error < TOLERANCE:
            return quick
        return _bound_by_doubling(model, powers, covariance, residual)


def sum_by_doubling(powers: list[Array], start: Array) -> Array:
    """Σ_j T^j X T'^j, made symmetric; each power of T doubles the number of terms."""
    total = start * 0.5
    for power in powers:
        total += power.dot(total).dot(power.T)
    symmetric = total.T.copy()
    symmetric += total
    return symmetric


def scaled_norm(matrix: Array, weights: Array) -> float:
    """The Frobenius norm of D^(−1/2) X D^(−1/2)."""
    return math.sqrt((matrix * matrix).dot(weights).dot(weights))


def _powers(transition: Array) -> list[Array]:
    """T, T², T⁴, … until they are negligible, or none if they never are."""
    power, powers = transition, [transition]
    for count in range(_MAX_DOUBLINGS):
        power = power.dot(power)
        powers.append(power)
        # Few models have died out by T¹⁶, so looking earlier costs more than it saves.
        if count > 3:
            flat = power.ravel()
            size = float(flat.dot(flat))
            if size < _NEGLIGIBLE:
                return powers
            if not size < math.inf:
                break
    return []


def _sum_from_first_block(powers: list[Array], block: Array) -> Array:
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


def _residual_bound(
    transition: Array, covariance: Array, residual: Array, weights: Array, m: int
) -> tuple[float, float]:
    """ε, apart from the rounding of Q, and the scaled norm of the AR coefficients."""
    column = transition[:, :m]
    size = math.sqrt(weights.dot(column * column).dot(1 / weights[:m]))
    rounding = (1 + 2 * size) * scaled_norm(covariance, weights)
    return scaled_norm(residual, weights) + _ROUNDOFF * rounding, size


def _bound_from_sigma(
    model: Coefficients, powers: list[Array], covariance: Array, residual: Array
) -> FloatSolution | None:
    """With S = Σ and D its diagonal, c is the least eigenvalue of the shocks' correlations."""
    m, n, scale = len(model.sigma), len(covariance), model.sigma.diagonal().tolist()
    if not min(scale) > _SMALLEST:
        return None
    blocks, least = n // m, 1.0
    if np.count_nonzero(model.sigma) > m:
        root = np.array([s**-0.5 for s in scale])
        least = float(dsyev(root[:, None] * model.sigma * root, 0)[0][0])
    if least < _LEAST_WORTH_TRYING:
        return None
    weights = np.array([1 / s for s in scale] * blocks)
    bound, size = _residual_bound(powers[0], covariance, residual, weights, m)
    bound += m * _ROUNDOFF
    if not 8 * n * (1 + size) * blocks * bound < (1 - _MARGIN) * least:
        return None
    # G/r is at least this, so it is positive definite if this is.
    floor = covariance.copy()
    lower = floor.ravel()[m * (n + 1) :: n + 1]
    lower += (_MARGIN * least / blocks) / weights[m:]
    if not _is_definite(floor):
        return None
    gain = blocks / (_MARGIN * least)
    return FloatSolution(covariance, powers, weights, gain, gain * bound)


def _bound_by_doubling(
    model: Coefficients, powers: list[Array], covariance: Array, residual: Array
) -> FloatSolution | None:
    """With S = D's first block, the variances of the series."""
    m, n, transition = len(model.sigma), len(covariance), powers[0]
    blocks, variances = n // m, covariance.diagonal()[:m].tolist()
    scale = np.array(variances * blocks)
    weights = 1 / scale
    bound, size = _residual_bound(transition, covariance, residual, weights, m)
    bound += _ROUNDOFF * _noise_rounding(model, weights)
    # G/r is needed only roughly, so the last two powers can usually be left out.
    for needed in (powers[:-2], powers):
        gramian = _sum_from_first_block(needed, np.diag(variances))
        diagonal = gramian.ravel()[:: n + 1]
        diagonal[m:] += [v * (1 - k / blocks) for k in range(1, blocks) for v in variances]
        gains = (diagonal * weights).tolist()
        rounding = 4 * n * _ROUNDOFF * (1 + size) ** 2 * blocks * sum(gains)
        slack = gramian - transition.dot(gramian).dot(transition.T)
        diagonal = slack.ravel()[:: n + 1]
        diagonal -= scale * (_MARGIN / blocks)
        if 0 < rounding < _MARGIN / 2 and _is_definite(slack) and _is_definite(gramian):
            gain = blocks * max(gains[:m]) / (_MARGIN - rounding)
            return FloatSolution(covariance, powers, weights, gain, gain * bound)
    return None


def _noise_rounding(model: Coefficients, weights: Array) -> float:
    """How far rounding can move Q = RΣR', in roundoffs. Its terms may cancel; their errors not."""
    if not len(model.ma):
        return len(model.sigma)
    reach = np.abs(state_loading(model)).dot(np.sqrt(model.sigma.diagonal()))
    return 3 * float((reach * reach).dot(weights))


def _is_definite(scratch: Array) -> bool:
    # Transposed, it is in LAPACK's order and is factored in place.
    return not dpotrf(scratch.T, 1, 0, 1)[1]
