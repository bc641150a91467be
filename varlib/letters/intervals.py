"""For one letter, the exact intervals on which the model is stationary.

A root can cross the unit circle only at 1, at −1 or in a complex pair, and in each case the margin
of one condition is zero. So the verdict is constant between the margins' real zeros, and one exact
test decides each interval. At a zero itself the model is not stationary.
"""

from itertools import pairwise
from typing import NamedTuple

import sympy
from flint import fmpq

from varlib.algebra import isolate_roots, midpoint, round_to_rational, to_float, to_sympy
from varlib.letters.conditions import SymbolicAR

_ACCURACY_BITS = 400


class Endpoint(NamedTuple):
    value: float
    exact: sympy.Expr | None
    """In radicals, where it is the root of a linear or quadratic factor."""


class Interval(NamedTuple):
    """An open interval. An end that is None is infinite."""

    low: Endpoint | None
    high: Endpoint | None


def stationary_intervals(algebra: SymbolicAR, letter: sympy.Symbol) -> list[Interval]:
    """Where the model is stationary, for an AR part that holds no other letter."""
    zeros = sorted(_boundary_candidates(algebra, letter).items())
    points = [point for point, _ in zeros]
    far = 2 + 2 * max(map(abs, points), default=fmpq(0))
    samples = [_short_fraction_between(*gap) for gap in pairwise([-far, *points, far])]
    ends = [None, *(Endpoint(to_float(point), exact) for point, exact in zeros), None]
    return [
        Interval(low, high)
        for (low, high), sample in zip(pairwise(ends), samples, strict=True)
        if all(condition.holds({letter: to_sympy(sample)}) for condition in algebra.conditions)
    ]


def _short_fraction_between(low: fmpq, high: fmpq) -> fmpq:
    """The shortest binary fraction in the middle half of a gap, whose ends are only rounded."""
    middle, step = (low + high) / 2, fmpq(1)
    while step > (high - low) / 2:
        step /= 2
    return (middle / step).round() * step


def _boundary_candidates(
    algebra: SymbolicAR, letter: sympy.Symbol
) -> dict[fmpq, sympy.Expr | None]:
    """The real zeros of the margins, each as a close rational, and in radicals where possible."""
    ring = algebra.ring
    zeros: dict[fmpq, sympy.Expr | None] = {}
    margins = [margin for margin, guard in algebra.margins if guard != "beyond" and margin != 0]
    factors = {
        tuple(map(ring.expression, ring.in_powers_of(factor, letter)))
        for margin in margins
        for factor, _ in ring.factors(margin)
        if ring.expression(factor).has(letter)
    }
    for factor in sorted(factors, key=len):
        for point, exact in _real_zeros(list(factor)):
            # Factors with irrational coefficients can share a zero.
            if all(abs(point - other) * 2 ** (_ACCURACY_BITS - 8) > abs(point) for other in zeros):
                zeros[point] = exact
    return zeros


def _real_zeros(c: list[sympy.Expr]) -> list[tuple[fmpq, sympy.Expr | None]]:
    while c and round_to_rational(c[-1]) == 0:
        c.pop()
    if len(c) < 2:
        return []
    if round_to_rational(c[0]) == 0:
        return [(fmpq(0), sympy.S.Zero), *_real_zeros(c[1:])]
    if len(c) == 2:
        return [(round_to_rational(-c[0] / c[1]), -c[0] / c[1])]
    if len(c) == 3:
        discriminant = c[1] ** 2 - 4 * c[2] * c[0]
        if round_to_rational(discriminant) < 0:
            return []
        root = sympy.sqrt(discriminant) if round_to_rational(discriminant) else 0
        return [
            (round_to_rational(x), x) for x in ((-c[1] + s * root) / (2 * c[2]) for s in (-1, 1))
        ]
    discs = isolate_roots(c, accuracy_bits=_ACCURACY_BITS)
    return [(midpoint(disc.centre.real), None) for disc in discs if disc.centre.imag == 0]
