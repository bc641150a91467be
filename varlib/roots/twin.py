"""The invertible twin of one series' MA part: each root inside the circle moved to 1/conj(z)."""

from typing import NamedTuple

import numpy as np
import sympy
from flint import fmpq_poly

from varlib.algebra import (
    ZERO_TOLERANCE,
    Array,
    expand_entries,
    map_entries,
    round_to_rational,
    simplify_entries,
    spectral_factor,
    to_decimal,
    to_sympy,
)
from varlib.model import VARMA
from varlib.roots.analysis import Factor
from varlib.roots.poles import to_flint_polynomial
from varlib.roots.verdict import invertibility
from varlib.typesetting import is_readable

_DIGITS = 20


class Twin(NamedTuple):
    """A model whose MA side has the same autocovariances, and no root inside the circle."""

    model: VARMA
    scale: sympy.Expr
    """Its σ² over the original's."""
    is_exact: bool


def invertible_twin(model: VARMA) -> Twin | None:
    """The twin of a model of one series, or None if θ(z) has no root inside the unit circle."""
    analysis = invertibility.result(model).value
    if all(root.position != "inside" for root in analysis.roots):
        return None
    theta, scale, is_exact = np.array([sympy.S.One]), sympy.S.One, not analysis.is_rounded
    for factor in analysis.factors:
        terms, gain, is_own_exact = _flipped(factor)
        for _ in range(factor.multiplicity):
            theta, scale = simplify_entries(np.convolve(theta, terms)), scale * gain
        is_exact &= is_own_exact
    numbers = simplify_entries(expand_entries(np.array([*theta[1:], scale])))
    if not (is_exact := is_exact and not any(x.has(sympy.Float) for x in numbers)):
        numbers = map_entries(
            lambda x: to_sympy(to_decimal(round_to_rational(x), _DIGITS)), numbers
        )
    sigma = sympy.expand(model.expressions.sigma.item() * numbers[-1])
    twin = VARMA(model.given.ar, numbers[:-1], sigma, model.given.intercept, names=model.names)
    return Twin(twin, numbers[-1], is_exact)


def _flipped(factor: Factor) -> tuple[Array, sympy.Expr, bool]:
    """The factor with no root inside, what that multiplies σ² by, and whether both are exact."""
    terms, sides = np.array(factor.coefficients), {root.position for root in factor.roots}
    if "inside" not in sides:
        return terms, sympy.S.One, True
    if "outside" not in sides:
        return terms[::-1] / terms[-1], terms[-1] ** 2, True
    if factor.degree == 2 and all(map(is_readable, terms)):
        centre, offset = factor.radical()
        inner, outer = sorted(
            (centre - offset, centre + offset), key=lambda x: abs(round_to_rational(x))
        )
        # The roots' product is 1/c₂, which gives each one's reciprocal without a division.
        flipped = np.convolve([1, -inner], [1, -inner * terms[2]])
        return flipped, (outer * terms[2]) ** 2, True
    polynomial = to_flint_polynomial(factor)
    reverse = fmpq_poly(polynomial.coeffs()[::-1])
    tolerance = 0 if all(c.is_Rational for c in terms) else ZERO_TOLERANCE
    theta, variance = spectral_factor(polynomial * reverse, tolerance)
    return np.array(list(map(to_sympy, theta.coeffs()))), to_sympy(variance), False
