"""Factoring det(I − Σ C_k z^k) exactly. Each factor is scaled to have the constant term 1."""

import math
from typing import NamedTuple

import sympy
from flint import fmpq, fmpq_poly, fmpz_poly, nmod_poly

from varlib.algebra.balls import accurate_ball, round_to_rational
from varlib.algebra.determinant import rational_determinant, rounded_determinant
from varlib.algebra.rationals import Array, map_entries, to_sympy
from varlib.algebra.symbolic import Ring, z
from varlib.errors import LimitError

Polynomial = tuple[sympy.Expr, ...]
"""Coefficients from z⁰ up."""

# Past this many bits of common denominator, rounding gives the shorter numbers.
_MAX_DENOMINATOR_BITS = 1500
_MAX_DETERMINANT_BITS = 1_500_000


class Factorisation(NamedTuple):
    determinant: Polynomial
    factors: list[tuple[Polynomial, int]]
    error: fmpq | int = 0
    """A bound on the error in each coefficient, where entries had to be rounded."""
    is_degree_proved: bool = True


def factor_determinant(coefficients: Array) -> Factorisation:
    """The determinant and its factors, for an array (p, m, m) of SymPy numbers."""
    if all(entry.is_Rational for entry in coefficients.flat):
        entries = map_entries(round_to_rational, coefficients)
        if _is_too_long(entries):
            return _rounded_factorisation(coefficients)
        determinant = rational_determinant(entries)
        return Factorisation(_to_sympy(determinant), rational_factors(determinant))
    try:
        return _symbolic_factorisation(coefficients)
    except LimitError:
        return _rounded_factorisation(coefficients)


def as_expression(polynomial: Polynomial) -> sympy.Expr:
    """The polynomial as a SymPy expression in z."""
    return sympy.Add(*(coefficient * z**k for k, coefficient in enumerate(polynomial)))


def _to_sympy(polynomial: fmpq_poly) -> Polynomial:
    return tuple(map(to_sympy, polynomial.coeffs()))


def _is_too_long(entries: Array) -> bool:
    """Whether to round: hundreds of unrelated denominators give coefficients of 50,000 digits."""
    p, m, _ = entries.shape
    rows = [math.lcm(*(int(entry.q) for entry in entries[:, i].flat)) for i in range(m)]
    bits = sum(common.bit_length() for common in rows)
    return bits > m * _MAX_DENOMINATOR_BITS and bits * m * p > _MAX_DETERMINANT_BITS


def rational_factors(polynomial: fmpq_poly) -> list[tuple[Polynomial, int]]:
    """The irreducible factors over the rationals, each with its multiplicity."""
    integers = polynomial.numer()
    if integers.height_bits() > 2000 and _is_clearly_irreducible(integers):
        return [(_to_sympy(polynomial), 1)]
    whole = sympy.Poly([int(c) for c in integers.coeffs()[::-1]], z, domain=sympy.ZZ)
    return [
        (tuple(c / factor.TC() for c in factor.all_coeffs()[::-1]), count)
        for factor, count in whole.factor_list()[1]
    ]


def _is_clearly_irreducible(polynomial: fmpz_poly) -> bool:
    """Whether the factor degrees modulo a few primes rule out every proper factor.

    Full factoring slows down with the length of the coefficients; this test does not.
    """
    n = polynomial.degree()
    possible = set(range(1, n))
    for prime in sympy.primerange(10_000, 10_400):
        reduced = nmod_poly(polynomial, int(prime))
        if reduced.degree() == n:
            degrees = {0}
            for factor, count in reduced.factor()[1]:
                degrees = {d + k * factor.degree() for d in degrees for k in range(count + 1)}
            possible &= degrees
            if not possible:
                return n > 0
    return False


def _symbolic_factorisation(coefficients: Array) -> Factorisation:
    """Factor with each irrational constant, such as sqrt(2), treated as a variable."""
    ring = Ring(coefficients.flat)
    determinant = ring.determinant(coefficients)

    def normalised(polynomial: fmpq_poly) -> Polynomial:
        parts = ring.in_powers_of(polynomial)
        terms = [ring.expression(part / parts[0]) for part in parts]
        while accurate_ball(terms[-1]).contains(0):
            terms.pop()
        return tuple(terms)

    counts: dict[Polynomial, int] = {}
    for factor, count in ring.factors(determinant):
        terms = normalised(factor)
        pieces = [(terms, 1)]
        if all(term.is_Rational for term in terms):
            pieces = rational_factors(fmpq_poly([round_to_rational(term) for term in terms]))
        for piece, repeats in pieces:
            counts[piece] = counts.get(piece, 0) + count * repeats
    factors = [(factor, count) for factor, count in counts.items() if len(factor) > 1]
    return Factorisation(normalised(ring.reduce(determinant)), factors)


def _rounded_factorisation(coefficients: Array) -> Factorisation:
    """A rounded determinant cannot be factored, so it is its own only factor."""
    terms, error, is_degree_proved = rounded_determinant(coefficients)
    determinant = _to_sympy(terms)
    factors = [(determinant, 1)] if len(determinant) > 1 else []
    return Factorisation(determinant, factors, error, is_degree_proved)
