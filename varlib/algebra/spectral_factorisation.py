"""Spectral factorisation: the invertible scalar moving average that has given autocovariances."""

import math
from typing import Any

from flint import acb, acb_poly, arb, fmpq, fmpq_poly

from varlib.algebra.balls import midpoint
from varlib.algebra.factorisation import rational_factors
from varlib.algebra.rationals import rational, to_decimal, to_sympy
from varlib.algebra.root_isolation import RootDisc, isolate_roots
from varlib.algebra.working_precision import bits_for, precision, with_enough_precision
from varlib.errors import LimitError

_DIGITS = 20


def spectral_factor(gamma: fmpq_poly, tolerance: Any = 0) -> tuple[fmpq_poly, fmpq]:
    """θ(z) and σ² with σ²θ(z)θ(1/z) = Σ γ_h z^h, θ(0) = 1 and no root of θ inside the circle.

    `gamma` holds γ_{−q}, …, γ_q, each to within `tolerance`. Its roots come in pairs z and 1/z, and
    θ takes the outer one of each pair. A rational factor whose roots all go to θ stays exact. The
    others are rounded, to enough digits that θ(z) has 20 correct everywhere on the unit circle.
    """
    if gamma.degree() < 1:
        return fmpq_poly([1]), gamma[0]
    whole = [(tuple(map(to_sympy, gamma.coeffs())), 1)]
    theta, most_digits = fmpq_poly([1]), 0
    for terms, count in whole if tolerance else rational_factors(gamma):
        factor, digits = _invertible_part(terms, count, tolerance)
        theta, most_digits = theta * factor, max(digits, most_digits)
    if 2 * theta.degree() != gamma.degree():
        raise LimitError(
            "Rounding the irrational entries leaves a moving-average root too uncertain to place. "
            "Type those entries as decimals or fractions."
        )
    variance = gamma[gamma.degree() // 2] / sum(c * c for c in theta.coeffs())
    return theta, rational(to_decimal(variance, most_digits)) if most_digits else variance


def _invertible_part(terms: Any, count: int, tolerance: Any) -> tuple[fmpq_poly, int]:
    """θ's part of a factor of multiplicity `count`, and its digits (0 if it is exact)."""
    degree = len(terms) - 1

    def attempt(bits: int) -> tuple[fmpq_poly, int] | None:
        # Multiplying the roots out can cancel up to a bit for each.
        accuracy = bits + degree // 2
        discs = isolate_roots(terms, tolerance, accuracy)
        shares = [_multiplicity_in_theta(disc, count) for disc in discs]
        if not tolerance and len(set(shares)) == 1:
            return fmpq_poly(list(map(rational, terms))) ** shares[0], 0
        kept = [disc for disc, share in zip(discs, shares, strict=True) for _ in range(share)]
        with precision(2 * accuracy):
            blur = acb(*[arb(0, arb(2) ** (2 - accuracy))] * 2) + 1
            theta = math.prod(
                (acb_poly([1, -blur / disc.centre]) for disc in kept), start=acb_poly([1])
            )
            digits = _DIGITS + _digits_lost(theta, kept)
            values = [midpoint(c.real) for c in theta.coeffs()]
        if bits < bits_for(digits):
            return None
        return fmpq_poly([rational(to_decimal(value, digits)) for value in values]), digits

    return with_enough_precision(attempt, bits_for(_DIGITS))


def _multiplicity_in_theta(disc: RootDisc, count: int) -> int:
    copies = disc.count * count
    return {"outside": copies, "on": copies // 2, "inside": 0}[disc.position]


def _digits_lost(theta: acb_poly, roots: list[RootDisc]) -> int:
    """The digits lost to cancellation in evaluating θ on the circle, next to one of its roots."""
    size = sum(abs(c) for c in theta.coeffs())
    outer = [disc.centre for disc in roots if disc.position == "outside"]
    shares = [
        abs(math.prod((1 - root / abs(root) / other for other in outer), start=acb(1))).mid() / size
        for root in outer
    ]
    return math.ceil(max((-float(share.log()) for share in shares), default=0) / math.log(10))
