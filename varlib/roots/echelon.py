"""The echelon form of Ψ(z) = Φ(z)⁻¹Θ(z): a Φ̃ and a Θ̃ with no common left factor.

Block (r, j) of the Hankel matrix is Ψ_{r+j+1−s}, for a shift s. Series i has the Kronecker index
n_i if its row is independent of all rows above it in the first n_i blocks. Its next row is then a
combination of those, and the weights are its equation, with n_i lags of x and n_i − s lags of ε.
No equations with that difference in their lags are shorter.

Which rows are independent is found modulo a prime, or in balls if entries are irrational. Only
the weights are solved for exactly.
"""

from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any, NamedTuple

import numpy as np
from flint import arb, nmod, nmod_mat

from varlib.algebra import (
    ROUNDING_DIGITS,
    Array,
    ball_matrix,
    bits_for,
    from_flint,
    left_series,
    map_entries,
    precision,
    solve,
    solve_symbolically,
    to_ball,
    to_sympy,
    toeplitz,
    with_enough_precision,
    without_trailing_zeros,
)
from varlib.model import VARMA

Pivots = tuple[list[int], list[int]]


class Structure(NamedTuple):
    """The Hankel matrix's first independent rows, and as many independent columns."""

    m: int
    shift: int
    rows: list[int]
    columns: list[int]

    @property
    def indices(self) -> list[int]:
        return np.bincount(np.array(self.rows, int) % self.m, minlength=self.m).tolist()

    @property
    def p(self) -> int:
        return max(self.indices)

    @property
    def q(self) -> int:
        return self.p - self.shift


def lowest_structure(model: VARMA, prime: int) -> Structure | None:
    """The structure with the least p + q, and neither above the model's own.

    None if the ranks alone prove that there is no common factor.
    """
    pivots = _modular_pivots(model, prime) if model.is_rational else partial(_ball_pivots, model)
    own = model.p - model.q
    best = _structure(model, own, pivots)
    # The rows' degrees add up to at least the rank plus the degree of det U.
    if len(best.rows) >= _total_degree(model, own):
        return None
    tried = [best]
    # One series has only one form.
    shifts = range(-model.q, model.p + 1) if model.m > 1 else ()
    for shift in sorted(shifts, key=lambda shift: abs(shift - own)):
        # A step in the shift changes p + q by 1, which rules most shifts out.
        if all(x.p + x.q - abs(x.shift - shift) < best.p + best.q for x in tried):
            tried.append(found := _structure(model, shift, pivots))
            if found.p + found.q < best.p + best.q and found.p <= model.p and found.q <= model.q:
                best = found
    return best


def echelon_phi(model: VARMA, structure: Structure) -> Array:
    """The coefficients of Φ̃(z), with Φ̃(0) = I: in rationals, or else in SymPy numbers."""
    (m, shift, rows, columns), indices = structure, structure.indices
    exact = model.rationals if model.is_rational else model.expressions
    solve_exactly = solve if model.is_rational else solve_symbolically
    height, width = structure.p + 1, max(columns, default=0) // m + 1
    psi = left_series(exact.phi, exact.theta, height + width - shift)
    hankel = _hankel(psi, shift, height, width)[:, columns]
    equations = np.zeros((m, height, m), dtype=object)
    equations[:, 0] = exact.identity
    if rows:
        dependent = [n * m + i for i, n in enumerate(indices)]
        weights = solve_exactly(hankel[rows].T, hankel[dependent].T)
        for (k, i), weight in np.ndenumerate(weights):
            if rows[k] < dependent[i]:
                equations[i, indices[i] - rows[k] // m, rows[k] % m] -= weight
    phi = solve_exactly(equations[:, 0], equations.reshape(m, -1))
    return without_trailing_zeros(phi.reshape(m, height, m).swapaxes(0, 1))


def residues(array: Array, prime: int) -> Array:
    """Rationals modulo a prime. Raises ZeroDivisionError if it divides a denominator."""
    return map_entries(lambda x: int(nmod(x.numerator, prime) / x.denominator), array, int)


def modular_matrix(matrix: Array, prime: int) -> nmod_mat:
    return nmod_mat(*matrix.shape, matrix.ravel().tolist(), prime)


def _total_degree(model: VARMA, shift: int) -> int:
    """The sum over the model's equations of the larger of p_i and q_i + shift."""
    p, q = (
        ((part != 0).any(axis=2).T * np.arange(1, len(part) + 1)).max(axis=1)
        for part in (model.given.ar, model.given.ma)
    )
    return int(np.maximum(p, q + shift).sum())


def _psi(ar: list[Any], theta: list[Any], length: int) -> Array:
    """The first Ψ weights, from flint matrices of any kind."""
    terms: list[Any] = []
    for h in range(length):
        own = theta[h] if h < len(theta) else theta[0] * 0
        terms.append(sum((phi * terms[h - k] for k, phi in enumerate(ar[:h], 1)), own))
    return np.array(list(map(from_flint, terms)))


def _hankel(psi: Array, shift: int, height: int, width: int) -> Array:
    mirrored = toeplitz(psi, height, width, corner=width - shift)
    return mirrored.reshape(len(mirrored), width, -1)[:, ::-1].reshape(mirrored.shape)


def _structure(model: VARMA, shift: int, pivots: Callable[[int, int, int], Pivots]) -> Structure:
    height = max(model.p, model.q + shift)
    width = height + 1
    while True:
        rows, columns = pivots(shift, height, width)
        # Once a block of columns adds nothing to the rank, no later one does.
        if max(columns, default=0) < model.m * (width - 1):
            return Structure(model.m, shift, rows, columns)
        width *= 2


def _modular_pivots(model: VARMA, prime: int) -> Callable[[int, int, int], Pivots]:
    ar, theta = (
        [modular_matrix(matrix, prime) for matrix in residues(stack, prime)]
        for stack in (model.rationals.ar, model.rationals.theta)
    )

    @lru_cache
    def psi(length: int) -> Array:
        return map_entries(int, _psi(ar, theta, length), int)

    def leading(matrix: Array) -> list[int]:
        echelon, rank = modular_matrix(matrix, prime).rref()
        found = [-1]
        for i in range(rank):
            found.append(next(j for j in range(found[-1] + 1, matrix.shape[1]) if echelon[i, j]))
        return found[1:]

    def pivots(shift: int, height: int, width: int) -> Pivots:
        hankel = _hankel(psi(height + width - shift), shift, height, width)
        columns = leading(hankel)
        return leading(hankel[:, columns].T), columns

    return pivots


def _ball_pivots(model: VARMA, shift: int, height: int, width: int) -> Pivots:
    """A ball around zero counts as zero, provided that every pivot keeps 300 digits."""
    wanted, exact = bits_for(ROUNDING_DIGITS), model.expressions

    def attempt(bits: int) -> Pivots | None:
        with precision(bits):
            ar, theta = (
                [ball_matrix(matrix) for matrix in map_entries(to_ball, map_entries(to_sympy, x))]
                for x in (exact.ar, exact.theta)
            )
            psi = _psi(ar, theta, height + width - shift)
        rest = map_entries(arb, _hankel(psi, shift, height, width))
        rows, columns = [], []
        for i, row in enumerate(rest):
            with precision(bits):
                j = next((j for j, ball in enumerate(row) if not ball.contains(0)), None)
                if j is not None:
                    if row[j].rel_accuracy_bits() < wanted:
                        return None
                    rest[i + 1 :, j:] -= np.outer(rest[i + 1 :, j] / row[j], row[j:])
                    rows.append(i)
                    columns.append(j)
        return rows, sorted(columns)

    return with_enough_precision(attempt, 2 * wanted)
