"""The inverse of Var(x_1, …, x_n), by Wilson's formula (2017, inverse covariance).

    G_n⁻¹ = M' W M − N' W̃ N          his (4), for a VAR(p) with n ≥ p

M applies Φ(B) to the stacked series and N holds the backward coefficients; W and W̃ repeat Σ⁻¹
and Σ̃⁻¹ down the diagonal. His Φ_k are the coefficients of our Φ(z), so ours negated.

The terms cancel near a unit root, and within each where the shocks are nearly collinear. So every
form is worked out in balls, from Γ to as many digits as it turns out to need.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy.sparse as sparse

from varlib import limits
from varlib.algebra import (
    Array,
    inverse,
    lengthened,
    lower_toeplitz,
    product,
    toeplitz,
    upper_toeplitz,
)
from varlib.covariance import certified
from varlib.errors import Result, warns
from varlib.likelihood.backward import backward_in_balls, backward_model
from varlib.likelihood.dense import direct_inverse, round_inverse
from varlib.model import VARMA, Coefficients, ModelLike, as_model, require_definite_sigma
from varlib.roots import require_stationary

_FLOATS_IN_A_BALL = 16


@warns
def inverse_covariance(model: ModelLike, n: int) -> Result[sparse.csr_array]:
    """The inverse of Var(x_1, …, x_n), stacked by time, as a sparse array (n·m, n·m).

    For a VAR(p) with n ≥ p it is banded, and costs time and memory in proportion to n. For n < p
    or an MA part the formula does not hold, and the matrix is inverted directly, up to
    n·m = MAX_DIRECT_INVERSE.
    """
    model = as_model(model)
    n = limits.whole_number(n, "n", least=1)
    require_stationary(model)
    require_definite_sigma(model)
    if formula_applies(model, n):
        return Result(Wilson(model, n).inverse())
    dense, cautions = direct_inverse(model, n)
    return Result(sparse.csr_array(dense), cautions)


def formula_applies(model: VARMA, n: int) -> bool:
    return n >= model.p and not model.has_ma_part


@dataclass(frozen=True)
class Wilson:
    """The parts of the formula, under the paper's names, for a model to which it applies."""

    forward: VARMA
    n: int

    @cached_property
    def backward(self) -> VARMA:
        return backward_model(self.forward)

    def m_matrix(self) -> Array:
        """M, his (5): n×n blocks, with I, Φ_1, …, Φ_p down the first column."""
        return lower_toeplitz(self.forward.floats.phi, self.n)

    def n_matrix(self) -> Array:
        """N, his (6): p×n blocks, with Φ̃_p, …, Φ̃_1 down the first column."""
        return toeplitz(self.backward.floats.phi[:0:-1], self.forward.p, self.n)

    def p_block_by_20(self) -> Array:
        """G_p⁻¹ = D' W D − D̃' W̃ D̃."""
        return self._evaluate(_initial_inverse)

    def p_block_by_22(self) -> Array:
        """G_p⁻¹ = C̃' W̃ C̃ − C' W C."""
        return self._evaluate(
            lambda forward, backward: (
                _quadratic_form(backward, upper_toeplitz(backward.phi, backward.p))
                - _quadratic_form(forward, upper_toeplitz(forward.phi[::-1], forward.p))
            )
        )

    def forward_corner(self) -> Array:
        """The top left p×p blocks of M' W M."""
        rows = min(self.n, 2 * self.forward.p)
        return self._evaluate(
            lambda forward, _: _quadratic_form(forward, toeplitz(forward.phi, rows, forward.p))
        )

    def correction(self) -> Array:
        """D̃' W̃ D̃, the only part of N' W̃ N that is not zero: his (27)."""
        # It can be exactly zero, so its own size is no measure of its error.
        floor = np.tile(self.forward.sigma.diagonal() ** -0.5, self.forward.p)
        return self._evaluate(lambda _, backward: _backward_term(backward), floor)

    def inverse(self) -> sparse.csr_array:
        """M' W M − N' W̃ N, as his (23): G_p⁻¹ in the top left corner, plus B' W B.

        B is M without its first p block rows. Past n = 2p + 1, only the middle row repeats.
        """
        m, p = self.forward.m, self.forward.p
        limits.check_memory(2 * self.n * (2 * p + 1) * m * m, "The band", "Use a smaller n.")
        short = min(self.n, 2 * p + 1)
        numbers = _FLOATS_IN_A_BALL * (m * short) ** 2
        limits.check_memory(numbers, "In high precision, Wilson's formula", "Use a smaller model.")

        def formula(forward: Coefficients, backward: Coefficients) -> Array:
            total = _quadratic_form(forward, toeplitz(forward.phi, short - p, short, corner=p))
            total[: m * p, : m * p] += _initial_inverse(forward, backward)
            return total

        return lengthened(self._evaluate(formula), m, p, self.n)

    def _evaluate(
        self, formula: Callable[[Coefficients, Coefficients], Array], floor: Array | int = 0
    ) -> Array:
        """A formula in the forward and backward models."""

        def attempt(gamma: Array) -> Array | None:
            forward = self.forward.rationals.in_balls()
            ar, sigma = backward_in_balls(gamma) if forward.p else (forward.ar, forward.sigma)
            return round_inverse(formula(forward, forward._replace(ar=ar, sigma=sigma)), floor)

        return certified(self.forward, self.forward.p, attempt)


def _initial_inverse(forward: Coefficients, backward: Coefficients) -> Array:
    return _quadratic_form(forward, lower_toeplitz(forward.phi, forward.p)) - _backward_term(
        backward
    )


def _backward_term(backward: Coefficients) -> Array:
    return _quadratic_form(backward, lower_toeplitz(backward.phi[::-1], backward.p))


def _quadratic_form(model: Coefficients, x: Array) -> Array:
    """X' W X, where W repeats this model's Σ⁻¹ down the diagonal."""
    w = inverse(model.sigma)
    rows = [product(w, x[start : start + model.m]) for start in range(0, len(x), model.m)]
    return product(x.T, np.vstack([x[:0], *rows]))
