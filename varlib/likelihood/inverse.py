"""The inverse of G_n = Var(x_1, …, x_n), by the formula of Wilson (2017, inverse covariance).

    G_n⁻¹ = M' W M − N' W̃ N,   for a VAR(p) with n ≥ p

M applies Φ(B) to the stacked series, and N holds the coefficients of the backward model. W and W̃
repeat Σ⁻¹ and the backward model's Σ̃⁻¹ down the diagonal. In this file, as in the paper, Φ_k and
Φ̃_k are the coefficients of the lag polynomials: the negatives of a model's `ar`.

The terms cancel near a unit root, and within each term if the shocks are nearly collinear. So every
product is computed in balls, from Γ to as many digits as it turns out to need.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy.sparse as sparse

from varlib import limits
from varlib.algebra import (
    Array,
    ball_inverse,
    extend_banded,
    lower_toeplitz,
    matrix_product,
    toeplitz,
    upper_toeplitz,
)
from varlib.covariance import with_certified_gamma
from varlib.errors import Result, warns
from varlib.likelihood.backward import backward_in_balls, backward_model
from varlib.likelihood.dense import direct_inverse, round_inverse
from varlib.model import VARMA, Coefficients, ModelLike, as_model, require_definite_sigma
from varlib.roots import require_stationary

_FLOATS_IN_A_BALL = 16


@warns
def inverse_covariance(model: ModelLike, n: int) -> Result[sparse.csr_array]:
    """The inverse covariance (precision) matrix of n consecutive values of a stationary process.

    For a VAR(p) with n ≥ p it is banded, and is given by Wilson's formula,

        Var(x_1, …, x_n)⁻¹ = M' W M − N' W̃ N

    in time and memory proportional to n. M applies Φ(B) to the stacked values, N holds the
    coefficients of `backward_model`, and W and W̃ repeat the two models' Σ⁻¹ down the diagonal.
    With n < p or an MA part, the matrix is inverted directly, up to n·m = 2,000.

    Parameters
    ----------
    model : VARMA or fit
        The model. A result of `fit`, or of statsmodels' `VAR.fit`, stands for its estimates.
    n : int
        The number of periods, 1 or more.

    Returns
    -------
    scipy.sparse.csr_array, shape (n·m, n·m)
        Stacked by time: counting from 0, series i at time t has the index t·m + i.

    Raises
    ------
    VarlibError
        If `n` is invalid, or Σ is singular.
    NotStationaryError
        If det Φ(z) has a root on or inside the unit circle.
    LimitError
        If the answer is past the limit on memory, on direct inversion or on working precision, or
        past the range of floats.

    Warns
    -----
    AccuracyWarning
        If direct inversion may have lost over half the digits.

    References
    ----------
    Wilson (2017), A formula for the inverse covariance matrix of a vector autoregression.

    Examples
    --------
    >>> import varlib
    >>> varlib.inverse_covariance(varlib.VARMA(ar=[0.5]), 3).toarray().tolist()
    [[1.0, -0.5, 0.0], [-0.5, 1.25, -0.5], [0.0, -0.5, 1.0]]
    """
    model = as_model(model)
    n = limits.check_whole_number(n, "n", least=1)
    require_stationary(model)
    require_definite_sigma(model)
    if wilson_formula_applies(model, n):
        return Result(WilsonFormula(model, n).inverse())
    dense, cautions = direct_inverse(model, n)
    return Result(sparse.csr_array(dense), cautions)


def wilson_formula_applies(model: VARMA, n: int) -> bool:
    """Whether Wilson's formula holds: for a pure VAR with n ≥ p."""
    return n >= model.p and not model.has_ma_part


@dataclass(frozen=True)
class WilsonFormula:
    """The parts of Wilson's formula, under the paper's names, for a model to which it applies.

    D, D̃, C and C̃ have p×p blocks and are block Toeplitz. D is lower triangular with I, Φ_1, …,
    Φ_{p−1} down its first column, and D̃ likewise with Φ̃_p, …, Φ̃_1. C is upper triangular with
    Φ_p, …, Φ_1 along its first row, and C̃ likewise with I, Φ̃_1, …, Φ̃_{p−1}.
    """

    forward: VARMA
    n: int

    @cached_property
    def backward(self) -> VARMA:
        return backward_model(self.forward)

    def m_matrix(self) -> Array:
        """M: n×n blocks, with I, Φ_1, …, Φ_p down the first column."""
        return lower_toeplitz(self.forward.floats.phi, self.n)

    def n_matrix(self) -> Array:
        """N: p×n blocks, with Φ̃_p, …, Φ̃_1 down the first column."""
        return toeplitz(self.backward.floats.phi[:0:-1], self.forward.p, self.n)

    def p_block_from_d(self) -> Array:
        """G_p⁻¹ = D' W D − D̃' W̃ D̃ (Wilson 2017, equation 20)."""
        return self._evaluate(_initial_inverse)

    def p_block_from_c(self) -> Array:
        """G_p⁻¹ = C̃' W̃ C̃ − C' W C (Wilson 2017, equation 22)."""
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
        """D̃' W̃ D̃, the top left p×p blocks of N' W̃ N. The rest of it is zero."""
        # It can be exactly zero, so its own size is no measure of its error.
        floor = np.tile(self.forward.sigma.diagonal() ** -0.5, self.forward.p)
        return self._evaluate(lambda _, backward: _backward_term(backward), floor)

    def inverse(self) -> sparse.csr_array:
        """G_n⁻¹, computed as B' W B plus G_p⁻¹ in the top left corner (Wilson 2017, equation 23).

        B is M without its first p block rows. Only 2p + 1 block rows are computed, as a larger n
        just repeats the middle one.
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

        return extend_banded(self._evaluate(formula), m, p, self.n)

    def _evaluate(
        self, formula: Callable[[Coefficients, Coefficients], Array], floor: Array | int = 0
    ) -> Array:
        """Evaluate a formula of the forward and backward models in balls, and round it."""

        def attempt(gamma: Array) -> Array | None:
            forward = self.forward.rationals.in_balls()
            ar, sigma = backward_in_balls(gamma) if forward.p else (forward.ar, forward.sigma)
            return round_inverse(formula(forward, forward._replace(ar=ar, sigma=sigma)), floor)

        return with_certified_gamma(self.forward, self.forward.p, attempt)


def _initial_inverse(forward: Coefficients, backward: Coefficients) -> Array:
    return _quadratic_form(forward, lower_toeplitz(forward.phi, forward.p)) - _backward_term(
        backward
    )


def _backward_term(backward: Coefficients) -> Array:
    return _quadratic_form(backward, lower_toeplitz(backward.phi[::-1], backward.p))


def _quadratic_form(model: Coefficients, x: Array) -> Array:
    """X' W X, where W repeats this model's Σ⁻¹ down the diagonal."""
    w = ball_inverse(model.sigma)
    rows = [matrix_product(w, x[start : start + model.m]) for start in range(0, len(x), model.m)]
    return matrix_product(x.T, np.vstack([x[:0], *rows]))
