"""A model's four arrays, in whichever arithmetic a calculation needs."""

from typing import NamedTuple

import numpy as np
from flint import arb

from varlib import limits
from varlib.algebra import Array, each


class Coefficients(NamedTuple):
    """A model's four arrays, all in one arithmetic: floats, rationals, balls or expressions."""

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
        return Coefficients(*(each(arb, part) for part in self))


def state_transition(model: Coefficients) -> Array:
    """T in α_t = T α_{t−1} + R ε_t, which has max(p, q + 1) blocks, the first of them x_t.

    Block k of α_t is the part of x_{t+k} that x_{t−1}, x_{t−2}, … and ε_t, ε_{t−1}, … put in
    directly. So Γ(z) = Φ(z)⁻¹A(z), where A_k is block (k, 0) of Var α_t.
    """
    p, m, _ = model.ar.shape
    n = m * max(p, len(model.ma) + 1)
    limits.check_memory(16 * n * n, "The state's variance", "Use a smaller model.")
    transition = np.zeros((n, n), model.ar.dtype)
    transition[: m * p, :m] = model.ar.reshape(-1, m)
    transition.ravel()[m : (n - m) * (n + 1) + m : n + 1] = 1
    return transition


def state_loading(model: Coefficients) -> Array:
    """R, which stacks I, Θ_1, …, Θ_q and zeros."""
    q, m, _ = model.ma.shape
    loading = model.zeros(m * max(model.p, q + 1), m)
    loading.ravel()[: m * m : m + 1] = 1
    loading[m : m * (q + 1)] = model.ma.reshape(-1, m)
    return loading
