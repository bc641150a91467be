"""McElroy's (2017) five steps, with W_t = Θ(B)ε_t and no Ψ weights.

    Γ_WX(h) = Σ_j Γ_WX(h + j) Φ_j' + Γ_WW(h)       solved with matrix B, his (3)
    Γ(h)    = Σ_j Φ_j Γ(h − j) + Γ_WX(h)           solved with the folded matrix, his (2)

The folded matrix is invertible for most explosive models too, so solving it proves nothing about
stationarity.
"""

from dataclasses import dataclass

import numpy as np

from varlib.algebra import Array, solve
from varlib.methods.elements import check_system_size, phi_at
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


def work(model: Coefficients, lags: int) -> McElroyWorking:
    m, p, q = model.m, model.p, model.q
    check_system_size(m * m * (max(p, q) + 1), copies=4)
    gamma_ww = ma_autocovariance(model, q)

    row, column = np.indices((q + 1, q + 1))
    b = _join(np.kron(phi_at(model, column - row), model.identity))
    gamma_wx = _unvec(solve(b, vec(gamma_ww)), m)

    known = model.zeros(max(p, q) + 1, m, m)
    known[: q + 1] = gamma_wx
    right = vec(known[: p + 1])

    swap = np.arange(m * m).reshape(m, m).T.ravel()
    folded = _folded(model, swap)
    solution = solve(folded, right)

    known[: p + 1] = _unvec(solution, m)
    gamma = run_recursion(model.ar, known, lags + 1, solved=p + 1)
    commutation = np.eye(m * m, dtype=int)[swap]
    return McElroyWorking(gamma_ww, b, gamma_wx, commutation, folded, right, solution, gamma)


def _folded(model: Coefficients, swap: Array) -> Array:
    """Equation h has I ⊗ Φ_{h−l} on Γ(l), l = −p, …, p. Fold −l onto l through K."""
    p = model.p
    blocks = np.kron(model.identity, phi_at(model, np.arange(-p, 2 * p + 1)))
    h, lag = np.indices((p + 1, p + 1))
    folded = blocks[p + h - lag]
    # Multiplying by K on the right permutes the columns.
    folded[:, 1:] += blocks[..., swap][p + h + lag][:, 1:]
    return _join(folded)


def _join(blocks: Array) -> Array:
    rows, columns, height, width = blocks.shape
    return blocks.transpose(0, 2, 1, 3).reshape(rows * height, columns * width)


def vec(matrices: Array) -> Array:
    """Each matrix column by column, one matrix after another."""
    return matrices.transpose(0, 2, 1).flatten()


def _unvec(vector: Array, m: int) -> Array:
    return vector.reshape(-1, m, m).transpose(0, 2, 1)
