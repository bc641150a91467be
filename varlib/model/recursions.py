"""The autoregressive recursion and the moving-average sums, in the arithmetic of their inputs."""

from collections import deque
from collections.abc import Callable
from typing import Any

import numpy as np

from varlib.algebra import Array
from varlib.model.coefficients import Coefficients


def run_recursion(ar: Array, inputs: Array, length: int, solved: int = 0) -> Array:
    """The power series of Φ(z)⁻¹A(z): H_k = A_k + Σ Φ_i H_{k−i} for k < length.

    `inputs` holds A_0, A_1, … as an array (any, m, columns); later ones are zero. The first
    `solved` inputs are instead values of H that are already known.
    """
    p, (given, m, columns) = len(ar), inputs[:length].shape
    padded = np.zeros((p + length, m, columns), inputs.dtype)
    terms = padded[p:]
    terms[:given] = inputs[:given]
    if p:
        step = ar[::-1].transpose(1, 0, 2).reshape(m, m * p).dot
        # Row k of this view is H_{k−p}, …, H_{k−1}, stacked.
        pasts = np.ndarray((length, m * p, columns), padded.dtype, padded, 0, padded.strides)
        for k in range(solved or 1, given):
            terms[k] += step(pasts[k])
        for past, term in zip(pasts[given:], terms[given:], strict=True):
            step(past, term)
    return terms


def run_flint_recursion(
    ar: list[Any], inputs: list[Any], length: int, solved: int, finish_term: Callable[[Any], Any]
) -> list[Any]:
    """`run_recursion` on lists of flint matrices, ten times faster than on object arrays.

    `finish_term` is applied to each new term, for example to drop the radii of its balls.
    """
    terms, zero = inputs[: min(solved, length)], inputs[0] * 0
    matrix, m, columns, p = type(zero), zero.nrows(), zero.ncols(), len(ar)
    step = matrix(m, m * p, [phi[i, j] for i in range(m) for phi in ar[::-1] for j in range(m)])
    # The entries of H_{k−p}, …, H_{k−1}, so that each term takes one product.
    past = deque(zero.entries() * p, maxlen=p * m * columns)
    past.extend(entry for term in terms[-p:] for entry in term.entries())
    for k in range(len(terms), length):
        term = step * matrix(m * p, columns, list(past))
        terms.append(finish_term(term + inputs[k] if k < len(inputs) else term))
        past.extend(terms[-1].entries())
    return terms


def psi_series(model: Coefficients, lags: int) -> Array:
    """The MA(∞) weights Ψ_0, …, Ψ_lags, from Ψ_s = Θ_s + Σ Φ_k Ψ_{s−k}."""
    return run_recursion(model.ar, model.theta, lags + 1)


def lagged_products(left: Array, sigma: Array, right: Array, lags: int) -> Array:
    """Σ_j L_{j+h} Σ R_j' for h = 0, …, lags, over the terms that both arrays hold."""
    m = len(sigma)
    wide_left = left.transpose(1, 0, 2).reshape(m, -1)
    tall_right = (sigma @ right.transpose(0, 2, 1)).reshape(-1, m)
    sums = np.zeros((lags + 1, m, m), dtype=left.dtype)
    for h in range(min(lags + 1, len(left))):
        width = m * min(len(left) - h, len(right))
        sums[h] = wide_left[:, h * m : h * m + width] @ tall_right[:width]
    return sums


def ma_autocovariance(model: Coefficients, lags: int) -> Array:
    """The autocovariances of the MA part W_t = Θ(B)ε_t: Γ_WW(h) = Σ_j Θ_{j+h} Σ Θ_j'."""
    return lagged_products(model.theta, model.sigma, model.theta, lags)


def variance_terms(psi: Array, sigma: Array) -> Array:
    """The diagonals of Ψ_j Σ Ψ_j': what the shock j steps back adds to each series' variance."""
    return ((psi @ sigma) * psi).sum(axis=2)
