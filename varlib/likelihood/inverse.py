"""The inverse of Var(x_1, …, x_n), by Wilson's formula (2017, inverse covariance).

    G_n⁻¹ = M' W M − N' W̃ N          his (4), for a VAR(p) with n ≥ p

M applies Φ(B) to the stacked series and N holds the backward coefficients; W and W̃ repeat Σ⁻¹
and Σ̃⁻¹ down the diagonal. His Φ_k are the coefficients of our Φ(z), so ours negated.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import scipy.sparse as sparse
from flint import arb_mat

from varlib import limits
from varlib.algebra import (
    Array,
    are_sharp,
    as_floats,
    ball_matrix,
    ball_scale,
    each,
    from_flint,
    lower_band,
    lower_toeplitz,
    precision,
    solve,
    toeplitz,
    upper_toeplitz,
    with_enough_precision,
)
from varlib.errors import Result, warns
from varlib.likelihood.backward import backward_model
from varlib.likelihood.dense import direct_inverse
from varlib.model import VARMA, require_definite_sigma
from varlib.roots import require_stationary

_CORNER_DIGITS = 20


@warns
def inverse_covariance(model: VARMA, n: int) -> Result[sparse.csr_array]:
    """The inverse of Var(x_1, …, x_n), stacked by time, as a sparse array (n·m, n·m).

    For a VAR(p) with n ≥ p it is banded, and costs time and memory in proportion to n. For n < p
    or an MA part the formula does not hold, and the matrix is inverted directly, up to
    n·m = MAX_DIRECT_INVERSE.
    """
    n = limits.whole_number(n, "n", least=1)
    require_stationary(model)
    require_definite_sigma(model)
    if formula_applies(model, n):
        return Result(Wilson.of(model, n).inverse())
    inverse, cautions = direct_inverse(model, n)
    return Result(sparse.csr_array(inverse), cautions)


def formula_applies(model: VARMA, n: int) -> bool:
    return n >= model.p and not model.ma.any()


class Corners(NamedTuple):
    """The p×p blocks in his (9) and (15), and their weights, all exact. `_back` is his tilde."""

    c: Array
    d: Array
    w: Array
    c_back: Array
    d_back: Array
    w_back: Array


@dataclass(frozen=True)
class Wilson:
    """The parts of the formula, under the paper's names."""

    forward: VARMA
    backward: VARMA
    n: int

    @classmethod
    def of(cls, model: VARMA, n: int) -> "Wilson":
        """For a model to which the formula applies; any MA matrices are zero."""
        require_definite_sigma(model)
        return cls(model, backward_model(model), n)

    def m_matrix(self) -> sparse.csr_array:
        """M, his (5): n×n blocks, with I, Φ_1, …, Φ_p down the first column."""
        return lower_band(self.forward.floats.phi, self.n)

    def n_matrix(self) -> Array:
        """N, his (6): p×n blocks, with Φ̃_p, …, Φ̃_1 down the first column."""
        return toeplitz(self.backward.floats.phi[:0:-1], self.forward.p, self.n)

    @cached_property
    def corners(self) -> Corners:
        p, phi, phi_back = self.forward.p, self.forward.rationals.phi, self.backward.rationals.phi
        return Corners(
            c=upper_toeplitz(phi[::-1], p),
            d=lower_toeplitz(phi, p),
            w=lower_toeplitz(_sigma_inverse(self.forward)[None], p),
            c_back=upper_toeplitz(phi_back, p),
            d_back=lower_toeplitz(phi_back[::-1], p),
            w_back=lower_toeplitz(_sigma_inverse(self.backward)[None], p),
        )

    @cached_property
    def p_block_by_20(self) -> Array:
        """G_p⁻¹ = D' W D − D̃' W̃ D̃."""
        _, d, w, _, d_back, w_back = self.corners
        return _in_floats(lambda: _form(d, w) - _form(d_back, w_back))

    @cached_property
    def p_block_by_22(self) -> Array:
        """G_p⁻¹ = C̃' W̃ C̃ − C' W C."""
        c, _, w, c_back, _, w_back = self.corners
        return _in_floats(lambda: _form(c_back, w_back) - _form(c, w))

    def forward_term(self) -> sparse.csr_array:
        """M' W M."""
        return self._weighted(self.m_matrix())

    def correction(self) -> Array:
        """D̃' W̃ D̃, the only part of N' W̃ N that is not zero: his (27)."""
        return _in_floats(lambda: _form(self.corners.d_back, self.corners.w_back))

    def inverse(self) -> sparse.csr_array:
        """M' W M − N' W̃ N, as his (23): G_p⁻¹ in the top left corner, plus B' W B.

        B is M without its first p block rows. Near a unit root those rows and N almost cancel, so
        their difference, which is (20), is taken first and in high precision.
        """
        m, p = self.forward.m, self.forward.p
        limits.check_memory(2 * self.n * (2 * p + 1) * m * m, "The band", "Use a smaller n.")
        corner = sparse.csr_array(self.p_block_by_20)
        corner.resize(self.n * m, self.n * m)
        b = self.m_matrix()[m * p :]
        total = corner + self._weighted(b)
        return sparse.csr_array((total + total.T) / 2)

    def _weighted(self, x: sparse.csr_array) -> sparse.csr_array:
        """X' W X."""
        w = lower_band(as_floats(_sigma_inverse(self.forward))[None], x.shape[0] // self.forward.m)
        return x.T.tocsr() @ (w @ x)


def _in_floats(formula: Callable[[], arb_mat]) -> Array:
    """A formula in balls, at whatever precision its cancellation turns out to need."""

    def attempt(bits: int) -> Array | None:
        with precision(bits):
            balls = from_flint(formula())
            scale = ball_scale(balls)
            is_sharp = are_sharp(balls, np.outer(scale, scale), _CORNER_DIGITS)
        return each(float, balls, float) if is_sharp else None

    return with_enough_precision(attempt)


def _sigma_inverse(model: VARMA) -> Array:
    return solve(model.rationals.sigma, model.rationals.identity)


def _form(x: Array, w: Array) -> arb_mat:
    """X' W X, in balls."""
    outer = ball_matrix(x)
    return outer.transpose() * ball_matrix(w) * outer
