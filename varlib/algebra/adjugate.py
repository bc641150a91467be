"""C(z)⁻¹A(z) as polynomials over one determinant, and the factors that they share."""

import itertools
from collections.abc import Iterable
from typing import Any

import numpy as np
from flint import fmpq, fmpq_mat, fmpq_poly

from varlib.algebra.determinant import rational_determinant
from varlib.algebra.rationals import Array, to_flint

Rows = list[list[fmpq_poly]]


def over_determinant(coefficients: Array, right: Array) -> tuple[Rows, fmpq_poly]:
    """N(z) = adj C(z) A(z) and det C(z), for C(z) = I − Σ C_k z^k and a stack A, in rationals.

    C(z)N(z) = det C(z) A(z) gives N term by term, and keeps its numbers as short as the answer's.
    """
    (p, m, _), width = coefficients.shape, right.shape[2]
    determinant = rational_determinant(coefficients)
    places = list(np.ndindex(m, width))
    driven = [determinant * fmpq_poly(list(right[:, i, j])) for i, j in places]
    steps = [(k, to_flint(c)) for k, c in enumerate(coefficients, 1) if any(c.flat)]
    terms: list[fmpq_mat] = []
    for n in range((m - 1) * p + len(right)):
        own = fmpq_mat(m, width, [entry[n] for entry in driven])
        terms.append(sum((c * terms[n - k] for k, c in steps if k <= n), own))
    entries = map(fmpq_poly, map(list, zip(*(term.entries() for term in terms), strict=True)))
    return [list(itertools.islice(entries, width)) for _ in range(m)], determinant


def without_noise(polynomial: fmpq_poly, noise: Any) -> fmpq_poly:
    if not noise:
        return polynomial
    return fmpq_poly([c if abs(c) > noise else fmpq(0) for c in polynomial.coeffs()])


def times_dividing(
    factor: fmpq_poly, polynomials: Iterable[fmpq_poly], most: int, noise: Any = 0
) -> int:
    """How often, up to `most`, the factor divides every one of the polynomials."""
    for polynomial in polynomials:
        for count in range(most):
            polynomial, remainder = divmod(polynomial, factor)
            if without_noise(remainder, noise):
                most = count
                break
    return most
