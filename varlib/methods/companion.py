"""The companion method: rewrite the model as a VAR(1) and solve a Lyapunov equation.

    s_t = (x_t, …, x_{t−p+1}, ε_t, …, ε_{t−q+1}) = F s_{t−1} + G ε_t

P = Var s_t solves the discrete Lyapunov equation P = F P F' + GΣG', and Γ(h) is the top left
block of F^h P. This is Lütkepohl's method, as described in McElroy (2017), §1.
"""

from dataclasses import dataclass

import numpy as np
import scipy.linalg

from varlib import limits
from varlib.algebra import Array, companion_matrix, solve
from varlib.model import Coefficients


@dataclass(frozen=True)
class CompanionWorking:
    """F, GΣG', P and Γ(0), …, Γ(lags)."""

    transition: Array
    noise: Array
    state_variance: Array
    gamma: Array

    @property
    def size(self) -> int:
        return len(self.transition)


def compute(model: Coefficients, lags: int) -> CompanionWorking:
    m = model.m
    transition, loading = _state_space_form(model)
    noise = loading @ model.sigma @ loading.T
    variance = _solve_lyapunov(transition, noise)

    gamma, column = model.zeros(lags + 1, m, m), variance[:, :m]
    for h in range(lags + 1):
        gamma[h], column = column[:m], transition @ column
    return CompanionWorking(transition, noise, variance, gamma)


def _state_space_form(model: Coefficients) -> tuple[Array, Array]:
    """F and G."""
    m, q = model.m, model.q
    ar = model.ar if model.p else model.zeros(1, m, m)
    split, n = m * len(ar), m * (len(ar) + q)
    limits.check_memory(8 * n * n, f"A state of size {n:,}", "Use a smaller model.")
    transition, loading = model.zeros(n, n), model.zeros(n, m)
    transition[:split, :split] = companion_matrix(ar)
    loading[:m] = model.identity
    if q:
        transition[:m, split:] = np.hstack(list(model.ma))
        transition[split:, split:] = companion_matrix(model.zeros(q, m, m))
        loading[split : split + m] = model.identity
    return transition, loading


def _solve_lyapunov(transition: Array, noise: Array) -> Array:
    """Solve P = F P F' + Q: in floats from F's Schur form, and exactly as a Kronecker system.

    SciPy's solver is not used because it issues warnings of its own, which cannot be silenced in
    one thread alone.
    """
    n = len(transition)
    if transition.dtype == object:
        system = np.eye(n * n, dtype=object) - np.kron(transition, transition)
        return solve(system, noise.ravel()).reshape(n, n)
    balanced, (scale, _) = scipy.linalg.matrix_balance(transition, permute=False, separate=True)
    scales = np.outer(scale, scale)
    upper, basis = scipy.linalg.schur(balanced, output="complex", check_finite=False)
    x = basis.conj().T @ (noise / scales) @ basis
    for j in reversed(range(n)):
        right = x[:, j] + upper @ (x[:, j + 1 :] @ upper[j, j + 1 :].conj())
        left = np.eye(n) - upper[j, j].conj() * upper
        x[:, j] = scipy.linalg.solve_triangular(left, right, check_finite=False)
    variance = (basis @ x @ basis.conj().T).real * scales
    return (variance + variance.T) / 2
