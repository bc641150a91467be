"""The inverse of Var(x_1, …, x_n), by Wilson's formula (2017, inverse covariance).

    G_n⁻¹ = M' W M − N' W̃ N          his (4), for a VAR(p) with n ≥ p

M applies Φ(B) to the stacked series and N holds the backward coefficients; W and W̃ repeat Σ⁻¹
and Σ̃⁻¹ down the diagonal. His Φ_k are the coefficients of our Φ(z), so ours negated.
"""

import warnings
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy.sparse as sparse
from flint import arb_mat

from varlib import limits
from varlib.algebra import Array, as_floats, ball_floats, ball_matrix, height, precision, solve
from varlib.covariance import (
    HALF_THE_DIGITS,
    require_stationary,
)
from varlib.errors import AccuracyWarning
from varlib.likelihood.backward import backward_model
from varlib.likelihood.dense import direct_inverse
from varlib.model import VARMA, require_definite_sigma


def inverse_covariance(model: VARMA, n: int) -> sparse.csr_array:
    """The inverse of Var(x_1, …, x_n), stacked by time, as a sparse array (n·m, n·m).

    For a VAR(p) with n ≥ p it is banded, and costs time and memory in proportion to n. For n < p
    or an MA part the formula does not hold, and the matrix is inverted directly, up to
    n·m = MAX_DIRECT_INVERSE.
    """
    n = limits.whole_number(n, "n", least=1)
    require_stationary(model)
    require_definite_sigma(model)
    if formula_applies(model, n):
        return Wilson.of(model, n).inverse()
    inverse, error = direct_inverse(model, n)
    if error > HALF_THE_DIGITS:
        message = "The covariance matrix is nearly singular: over half the digits may be lost."
        warnings.warn(f"{message} Use a smaller n.", AccuracyWarning, stacklevel=2)
    return sparse.csr_array(inverse)


def formula_applies(model: VARMA, n: int) -> bool:
    return n >= model.p and not model.ma.any()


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
        """M, his (5): n×n blocks, with Φ(z)'s coefficients down each column."""
        return _block_band(dict(enumerate(self.forward.floats.phi)), self.n)

    def n_matrix(self) -> Array:
        """N, his (6): p×n blocks, zero beyond the first p."""
        corner = _lower_toeplitz(self.backward.floats.phi[:0:-1])
        return np.pad(corner, [(0, 0), (0, self.n * self.forward.m - len(corner))])

    def forward_term(self) -> sparse.csr_array:
        """M' W M."""
        return self._weighted(self.m_matrix())

    def correction(self) -> Array:
        """The top left p×p blocks of N' W̃ N, which is zero elsewhere."""
        return self._rounded((+1, self.backward, self.backward.rationals.phi[:0:-1], False))

    @cached_property
    def p_block_by_20(self) -> Array:
        """G_p⁻¹ = D' W D − D̃' W̃ D̃."""
        phi, back = self.forward.rationals.phi, self.backward.rationals.phi
        return self._rounded(
            (+1, self.forward, phi[:-1], False), (-1, self.backward, back[:0:-1], False)
        )

    @cached_property
    def p_block_by_22(self) -> Array:
        """G_p⁻¹ = C̃' W̃ C̃ − C' W C."""
        phi, back = self.forward.rationals.phi, self.backward.rationals.phi
        return self._rounded(
            (+1, self.backward, back[:-1], True), (-1, self.forward, phi[:0:-1], True)
        )

    def inverse(self) -> sparse.csr_array:
        """M' W M − N' W̃ N.

        N meets only the first p block rows of M, and near a unit root the two almost cancel.
        So that difference, which is (20), is taken first and in high precision, as in his (23).
        """
        m, p = self.forward.m, self.forward.p
        limits.check_memory(2 * self.n * (2 * p + 1) * m * m, "The band", "Use a smaller n.")
        head = sparse.csr_array(self.p_block_by_20)
        head.resize(self.n * m, self.n * m)
        total = head + self._weighted(self.m_matrix()[m * p :])
        return sparse.csr_array((total + total.T) / 2)

    def _weighted(self, rows: sparse.csr_array) -> sparse.csr_array:
        exact = self.forward.rationals
        weight = as_floats(solve(exact.sigma, exact.identity))
        return rows.T.tocsr() @ (_block_band({0: weight}, rows.shape[0] // exact.m) @ rows)

    def _rounded(self, *terms: tuple[int, VARMA, Array, bool]) -> Array:
        """Σ ± X' W X, where X is block Toeplitz with these blocks, lower or upper triangular."""
        size = self.forward.m * self.forward.p
        total = arb_mat(size, size)
        for sign, model, blocks, is_upper in terms if size else ():
            exact = model.rationals
            weight = solve(exact.sigma, exact.identity)
            weights = _lower_toeplitz(
                np.array([weight] + [exact.zeros(model.m, model.m)] * model.p)
            )
            x = (
                _lower_toeplitz(blocks.transpose(0, 2, 1)).T
                if is_upper
                else _lower_toeplitz(blocks)
            )
            with precision(200 + 2 * height(self.forward.rationals.ar)):
                outer = ball_matrix(x)
                total += sign * outer.transpose() * ball_matrix(weights[:size, :size]) * outer
        return ball_floats(total)


def _lower_toeplitz(blocks: Array) -> Array:
    k, m, _ = blocks.shape
    lag = np.subtract.outer(np.arange(k), np.arange(k))
    padded = np.concatenate([blocks, np.zeros((1, m, m), dtype=blocks.dtype)])
    return padded[np.where(lag >= 0, lag, k)].transpose(0, 2, 1, 3).reshape(k * m, k * m)


def _block_band(blocks: dict[int, Array], n: int) -> sparse.csr_array:
    """n×n blocks, with blocks[k] all along the kth diagonal below the main one."""
    m = len(blocks[0])
    lags = np.array(sorted(blocks, reverse=True))
    columns = np.arange(n)[:, None] - lags
    present = columns >= 0
    data = np.array([blocks[k] for k in lags])[np.nonzero(present)[1]]
    starts = np.concatenate([[0], present.sum(axis=1).cumsum()])
    band = sparse.bsr_array((data, columns[present], starts), (n * m, n * m), blocksize=(m, m))
    return band.tocsr()
