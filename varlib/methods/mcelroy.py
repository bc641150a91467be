"""The method of McElroy (2017), which needs no Ψ weights.

Let W_t = Θ(B)ε_t be the MA part, Γ_WW its autocovariances, and Γ_WX(h) = Cov(W_t, x_{t−h}). Then

    Γ_WX(h) = Σ_j Γ_WX(h + j) Φ_j' + Γ_WW(h),      h = 0, …, q
    Γ(h)    = Σ_j Φ_j Γ(h − j) + Γ_WX(h),          h = 0, …, p

Stacked with vec, the first is a block upper triangular system, whose matrix the paper calls B. The
second involves Γ(−p), …, Γ(p). It is made square, or *folded*, by vec Γ(−h) = K vec Γ(h), where K
is the commutation matrix.

The folded matrix is invertible for most explosive models too, so solving it proves nothing about
stationarity.
"""

from dataclasses import dataclass

import numpy as np

from varlib.algebra import Array, blocks_at_lags, join_blocks, solve, upper_toeplitz
from varlib.methods.element_equations import check_system_size
from varlib.model import Coefficients, ma_autocovariance, run_recursion


@dataclass(frozen=True)
class McElroyWorking:
    gamma_ww: Array
    b: Array
    gamma_wx: Array
    commutation: Array
    """K, with K vec(X) = vec(X')."""
    folded: Array
    right: Array
    solution: Array
    gamma: Array

    @property
    def size(self) -> int:
        return len(self.folded)


def compute(model: Coefficients, lags: int) -> McElroyWorking:
    m, p, q = model.m, model.p, model.q
    check_system_size(m * m * (max(p, q) + 1), copies=4)
    gamma_ww = ma_autocovariance(model, q)

    b = upper_toeplitz(np.kron(model.phi, model.identity), q + 1)
    gamma_wx = _unvec(solve(b, _vec(gamma_ww)), m)

    known = model.zeros(max(p, q) + 1, m, m)
    known[: q + 1] = gamma_wx
    right = _vec(known[: p + 1])

    swap = np.arange(m * m).reshape(m, m).T.ravel()
    folded = _folded_matrix(model, swap)
    solution = solve(folded, right)

    known[: p + 1] = _unvec(solution, m)
    gamma = run_recursion(model.ar, known, lags + 1, solved=p + 1)
    commutation = np.eye(m * m, dtype=int)[swap]
    return McElroyWorking(gamma_ww, b, gamma_wx, commutation, folded, right, solution, gamma)


def _folded_matrix(model: Coefficients, swap: Array) -> Array:
    """Equation h has −I ⊗ Φ_{h−l} on vec Γ(l), with Φ_0 = −I. Move lag −l onto l, through K."""
    blocks = np.kron(model.identity, model.phi)
    h, lag = np.indices((model.p + 1, model.p + 1))
    folded = blocks_at_lags(blocks, h - lag)
    # Multiplying by K on the right permutes the columns.
    folded[:, 1:] += blocks_at_lags(blocks[..., swap], h + lag)[:, 1:]
    return join_blocks(folded)


def _vec(matrices: Array) -> Array:
    """Each matrix column by column, one matrix after another."""
    return matrices.transpose(0, 2, 1).flatten()


def _unvec(vector: Array, m: int) -> Array:
    return vector.reshape(-1, m, m).transpose(0, 2, 1)
