"""A model's four arrays, in whichever arithmetic a calculation needs."""

from typing import NamedTuple

import numpy as np
from flint import arb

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
