"""The fast path: 2π f = H Σ H* in floats, with a bound on the error at each frequency.

Let X be the computed inverse of Φ(z), H = X Θ(z), and s the shocks' standard deviations. Below,
|·| is taken entry by entry, and δ(·) bounds the rounding in a polynomial and in a product with it.

    b = Σ_k |Θ_k| s                                 bounds the rows of Θ(z) Σ^½
    g = (|Φ(z) X − I| + δΦ |X|) b + δΘ s            bounds the rows of the residual
    e = |X| g                                       bounds the error in the rows of H Σ^½

Row i of H Σ^½ has the length √(2π f_ii), so e_i over that length is the relative error. The bound
does not depend on the series' units. It grows where Φ(z) or Θ(z) cancels, as near a repeated root.
"""

import numpy as np

from varlib.algebra import Array
from varlib.model import Coefficients
from varlib.roots import ROUNDOFF

# The promise is 1e-10, and a squared coherence has up to four times the density's error.
TOLERANCE = 2e-11
# The roundoffs that each factor of z adds to a power: z's own, its angle's and the product's.
_ROUNDOFFS_PER_POWER = 6
# Within this range, nothing that underflows can matter. _TINY stands in for whatever did.
_SMALLEST, _LARGEST, _TINY = 1e-100, 1e100, 1e-150


def spectrum_in_floats(model: Coefficients, frequencies: Array) -> tuple[Array, Array]:
    """2π f at each frequency, and a bound on each series' error there, which may be infinite."""
    m, z = model.m, np.exp(-1j * frequencies)
    phi, theta, spread = model.phi, model.theta, np.sqrt(model.sigma.diagonal()) + _TINY
    with np.errstate(all="ignore"):
        left = _evaluate(phi, z)
        inverse = _invert(left)
        response = inverse @ _evaluate(theta, z) if model.q else inverse
        weighted = (response.reshape(-1, m) @ model.sigma.astype(complex)).reshape(-1, m, m)
        values = weighted @ response.conj().mT

        residual = left @ inverse
        residual.reshape(-1, m * m)[:, :: m + 1] -= 1
        residual, size = np.abs(residual), np.abs(inverse)
        b = np.abs(theta).sum(axis=0) @ spread
        reach = _times(size, b)
        g = _times(residual, b) + reach @ _rounding(phi).T + _rounding(theta) @ spread
        # The bound is of first order, and so holds only if the next order is far smaller.
        is_converging = (100 * _times(residual, g) <= g).all(axis=1, keepdims=True)

        power = values.diagonal(0, 1, 2).real
        if model.q:
            reach = _times(np.abs(response), spread)
        in_product = 2 * (m + 2) * ROUNDOFF * reach**2 / power
        errors = 2 * _times(size, g) / np.sqrt(power) + in_product
        is_bounded = is_converging & (power > _SMALLEST) & (power < _LARGEST) & (errors >= 0)
    return values, np.where(is_bounded, errors, np.inf)


def _evaluate(coefficients: Array, z: Array) -> Array:
    """A matrix polynomial at each z."""
    count, m, _ = coefficients.shape
    powers = np.vander(z, count, increasing=True)
    return (powers @ coefficients.reshape(count, -1).astype(complex)).reshape(-1, m, m)


def _rounding(coefficients: Array) -> Array:
    count, m, _ = coefficients.shape
    roundoffs = m + count + 2 + _ROUNDOFFS_PER_POWER * np.arange(count)
    return ROUNDOFF * (roundoffs[:, None, None] * np.abs(coefficients)).sum(axis=0) + _TINY


def _invert(matrices: Array) -> Array:
    """The inverses, with NaN for any matrix that rounding has made singular."""
    try:
        return np.linalg.inv(matrices)
    except np.linalg.LinAlgError:
        if len(matrices) == 1:
            return matrices * np.nan
        return np.concatenate([_invert(half) for half in np.array_split(matrices, 2)])


def _times(matrices: Array, vectors: Array) -> Array:
    """Each matrix times its own vector, or times the same one."""
    if vectors.ndim == 1:
        # As one tall matrix, which takes one call to BLAS.
        return (matrices.reshape(-1, len(vectors)) @ vectors).reshape(len(matrices), -1)
    return np.einsum("nij,nj->ni", matrices, vectors)
