"""A model's arrays Φ, Θ, Σ and δ, and the lag polynomials and state-space form built from them."""

from typing import NamedTuple

import numpy as np
from flint import arb

from varlib import limits
from varlib.algebra import Array, map_entries


class Coefficients(NamedTuple):
    """Φ, Θ, Σ and δ, all of one number type: floats, rationals, balls or SymPy expressions."""

    ar: Array
    ma: Array
    sigma: Array
    intercept: Array

    @property
    def m(self) -> int:
        return len(self.sigma)

    @property
    def p(self) -> int:
        return len(self.ar)

    @property
    def q(self) -> int:
        return len(self.ma)

    @property
    def identity(self) -> Array:
        return np.eye(self.m, dtype=self.sigma.dtype)

    @property
    def phi(self) -> Array:
        """The coefficients of Φ(z): I, −Φ_1, …, −Φ_p."""
        return np.concatenate([self.identity[None], -self.ar])

    @property
    def theta(self) -> Array:
        """The coefficients of Θ(z): I, Θ_1, …, Θ_q."""
        return np.concatenate([self.identity[None], self.ma])

    def zeros(self, *shape: int) -> Array:
        return np.zeros(shape, dtype=self.sigma.dtype)

    def in_balls(self) -> "Coefficients":
        """Rationals as balls, at the current precision."""
        return Coefficients(*(map_entries(arb, part) for part in self))


def state_transition(model: Coefficients) -> Array:
    """The transition matrix T of the state-space form α_t = T α_{t−1} + R ε_t.

    The state α_t has max(p, q + 1) blocks, and the first is x_t. Block k is the sum of the terms in
    the equation for x_{t+k} that involve x_{t−1}, x_{t−2}, … and ε_t, ε_{t−1}, … It follows that
    Σ_{h≥0} Γ(h) z^h = Φ(z)⁻¹A(z), where A_k is block (k, 0) of Var α_t.
    """
    p, m, _ = model.ar.shape
    n = m * max(p, len(model.ma) + 1)
    limits.check_memory(16 * n * n, "The state-space form", "Use a smaller model.")
    transition = np.zeros((n, n), model.ar.dtype)
    transition[: m * p, :m] = model.ar.reshape(-1, m)
    transition.ravel()[m : (n - m) * (n + 1) + m : n + 1] = 1
    return transition


def state_loading(model: Coefficients) -> Array:
    """The matrix R in α_t = T α_{t−1} + R ε_t, which stacks I, Θ_1, …, Θ_q and zeros."""
    q, m, _ = model.ma.shape
    loading = model.zeros(m * max(model.p, q + 1), m)
    loading.ravel()[: m * m : m + 1] = 1
    loading[m : m * (q + 1)] = model.ma.reshape(-1, m)
    return loading
