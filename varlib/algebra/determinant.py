"""The determinant and adjugate of a matrix polynomial C(z) = I − Σ C_k z^k.

They are exact for rational entries. For other entries, or very long ones, the determinant is
computed from rounded entries, with a bound on its error.
"""

import itertools
import math
import random
from collections import defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
import sympy
from flint import fmpq, fmpq_mat, fmpq_poly, nmod, nmod_mat

from varlib.algebra.balls import ROUNDING_BITS, accurate_ball, midpoint
from varlib.algebra.blocks import companion_matrix
from varlib.algebra.rationals import Array, map_entries, rational, to_flint
from varlib.algebra.symbolic import leading_minors
from varlib.algebra.working_precision import with_enough_precision
from varlib.errors import LimitError

PolynomialMatrix = list[list[fmpq_poly]]

# Elimination on the m×m polynomial matrix beats the mp×mp companion matrix up to about here.
_MAX_ELIMINATION_SIZE = 12
# So many, because a root of multiplicity k has only 1/k of the coefficients' correct digits.
_COEFFICIENT_DIGITS = 200
_MAX_BITS = 9000


class RoundedDeterminant(NamedTuple):
    terms: fmpq_poly
    error: fmpq
    """A bound on the error in each coefficient."""
    is_degree_proved: bool
    """False if a top coefficient was dropped that is tiny, but not known to be zero."""


def rational_determinant(coefficients: Array) -> fmpq_poly:
    """det C(z), exactly, for an array (p, m, m) of rationals."""
    p, m, _ = coefficients.shape
    if p == 0 or m > _MAX_ELIMINATION_SIZE:
        return fmpq_poly(to_flint(companion_matrix(coefficients)).charpoly().coeffs()[::-1])
    rows = []
    for i in range(m):
        row = [fmpq_poly([int(i == j), *-coefficients[:, i, j]]) for j in range(m)]
        common = math.lcm(*(int(entry.denom()) for entry in row))
        rows.append([(entry * common).numer() for entry in row])
    determinant = fmpq_poly(leading_minors(rows)[-1])
    return determinant / determinant[0]


def rounded_determinant(coefficients: Array) -> RoundedDeterminant:
    """det C(z) from rounded entries, with enough bits to give each coefficient 200 digits."""
    powers = _nonzero_powers(coefficients)

    def attempt(bits: int) -> RoundedDeterminant | None:
        entries = map_entries(lambda entry: _round_to_bits(entry, bits), coefficients)
        # Each term of the determinant takes one entry from each row, so the row sums bound it.
        row_sums = (1 + int(total) + 1 for total in abs(entries).sum(axis=(0, 2)))
        error = fmpq(math.prod(row_sums) * 4 * entries.size, 2**bits)
        found = rational_determinant(entries)
        least, is_last = error * 10**_COEFFICIENT_DIGITS, 2 * bits > _MAX_BITS
        if least > 1 or (not is_last and any(abs(found[k]) < least for k in powers)):
            return None
        terms = fmpq_poly([term if abs(term) > error else 0 for term in found])
        return RoundedDeterminant(terms, 2 * error, terms.degree() >= max(powers))

    return with_enough_precision(attempt, ROUNDING_BITS, _MAX_BITS, _size_limit_error)


def _round_to_bits(entry: sympy.Expr, bits: int) -> fmpq:
    """The nearest multiple of 2^−bits. An entry is below 2^1024, or it would not be a float."""
    value = rational(entry) if entry.is_Rational else midpoint(accurate_ball(entry, bits + 1024))
    return fmpq((value * 2**bits).round(), 2**bits)


def _nonzero_powers(coefficients: Array) -> list[int]:
    """The powers of z whose coefficients are not zero. Some cancel when C_p is singular.

    The determinant is taken modulo a random prime of 62 bits, with a random residue for each
    irrational constant. A coefficient that is not zero vanishes there by a chance of about 1e-15.
    """
    rng = random.SystemRandom()
    prime = int(sympy.nextprime(rng.randrange(2**61, 2**62)))
    constants: dict[sympy.Expr, nmod] = defaultdict(lambda: nmod(rng.randrange(prime), prime))

    def residue(number: sympy.Expr) -> nmod:
        if number.is_Rational:
            return nmod(number.p, prime) / number.q
        if number.is_Add or number.is_Mul:
            return (sum if number.is_Add else math.prod)(map(residue, number.args))
        if number.is_Pow and number.exp.is_Integer:
            return residue(number.base) ** int(number.exp)
        return constants[number]

    matrix = companion_matrix(map_entries(lambda entry: int(residue(entry)), coefficients))
    terms = nmod_mat(*matrix.shape, matrix.ravel().tolist(), prime).charpoly().coeffs()[::-1]
    return [k for k, term in enumerate(terms) if term != 0]


def _size_limit_error() -> LimitError:
    return LimitError(
        "The determinant has to be computed from rounded entries, and these are past the limit on "
        "size at which it stays accurate. Rescale the series, or type the entries as decimals."
    )


def solve_by_adjugate(coefficients: Array, right: Array) -> tuple[PolynomialMatrix, fmpq_poly]:
    """N(z) = adj C(z) A(z) and det C(z), so that C(z)⁻¹A(z) = N(z) / det C(z).

    `coefficients` holds C_1, …, C_p and `right` holds A_0, A_1, …, all rational. N is found one
    power at a time from C(z)N(z) = det C(z) A(z), so no intermediate number is longer than the
    answer's.
    """
    (p, m, _), width = coefficients.shape, right.shape[2]
    determinant = rational_determinant(coefficients)
    places = list(np.ndindex(m, width))
    right_sides = [determinant * fmpq_poly(list(right[:, i, j])) for i, j in places]
    steps = [(k, to_flint(c)) for k, c in enumerate(coefficients, 1) if any(c.flat)]
    terms: list[fmpq_mat] = []
    for n in range((m - 1) * p + len(right)):
        own = fmpq_mat(m, width, [entry[n] for entry in right_sides])
        terms.append(sum((c * terms[n - k] for k, c in steps if k <= n), own))
    entries = map(fmpq_poly, map(list, zip(*(term.entries() for term in terms), strict=True)))
    return [list(itertools.islice(entries, width)) for _ in range(m)], determinant


def chop_coefficients(polynomial: fmpq_poly, tolerance: Any) -> fmpq_poly:
    """The polynomial with each coefficient of size `tolerance` or less set to zero."""
    if not tolerance:
        return polynomial
    return fmpq_poly([c if abs(c) > tolerance else fmpq(0) for c in polynomial.coeffs()])


def common_multiplicity(
    factor: fmpq_poly, polynomials: Iterable[fmpq_poly], most: int, tolerance: Any = 0
) -> int:
    """How many times, up to `most`, the factor divides every one of the polynomials."""
    for polynomial in polynomials:
        for count in range(most):
            polynomial, remainder = divmod(polynomial, factor)
            if chop_coefficients(remainder, tolerance):
                most = count
                break
    return most
