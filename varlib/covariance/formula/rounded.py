"""The constants in balls, rounded to digits that are all correct."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import sympy
from flint import acb, acb_mat, acb_poly, arb

from varlib.algebra import (
    Array,
    Polynomial,
    ball_std_devs,
    bits_for,
    from_flint,
    map_entries,
    midpoint,
    precision,
    to_ball,
    to_sympy,
    with_enough_precision,
)
from varlib.covariance.formula.terms import (
    Eigenvalue,
    Solution,
    Term,
    find_first_lag,
    last_lag_needed,
    terms_of,
    with_enough_digits,
)
from varlib.covariance.precise import precise_autocovariance
from varlib.errors import LimitError
from varlib.model import VARMA
from varlib.roots import Root, stationarity

# What is left of the digits in irrational entries, and in a determinant that had to be rounded.
_ENTRY_DIGITS, _DETERMINANT_DIGITS = 250, 190
# A ball around 0 counts as 0 once it is this many digits below those that are wanted.
_ZERO_DIGITS = 20
_MAX_BITS = 2**13


class _TooWide(ZeroDivisionError):
    """A ball lacks the digits that are wanted. `with_enough_precision` then tries more bits."""


def rounded_terms(factor: Polynomial, shares: Array, digits: int) -> list[Term]:
    """The terms of one factor, from the exact a_jr that `exact` describes.

    `shares[j, row, column]` maps each expression in the letters, or 1, to the a_jr it multiplies.
    """
    roots = _upper(stationarity.result(VARMA([-c for c in factor[1:]])).value.roots)
    digits += _digits_near_circle(roots)

    def attempt(bits: int) -> list[Term]:
        terms: list[Term] = []
        with precision(bits):
            reversed_factor = acb_poly([to_ball(c) for c in factor[::-1]])
            tops = map_entries(lambda x: {key: _in_balls(a) for key, a in x.items()}, shares)
        for root in roots:
            with precision(bits):
                value = _refined(reversed_factor, root)
                scale = 1 / reversed_factor.derivative()(value)
                eigenvalue = _eigenvalue(value, root, len(shares), digits)
                for j, entries in enumerate(tops):
                    constants = np.full((1 + eigenvalue.is_pair, *entries.shape), sympy.S.Zero)
                    for place, parts in np.ndenumerate(entries):
                        for key, (top, size) in parts.items():
                            numbers = _real_form(top(value) * scale, eigenvalue, digits, size)
                            constants[:, *place] += [key * number for number in numbers]
                    terms += terms_of(eigenvalue, j, *constants)
        return terms

    return with_enough_precision(attempt, bits_for(digits + _ZERO_DIGITS), refusal=_too_close)


def solve_in_balls(model: VARMA) -> Solution:
    """The formula where exact arithmetic is slow: fit Σ c h^j λ^h to precise values of Γ(h)."""
    analysis = stationarity.result(model).value
    n, lags = len(analysis.coefficients) - 1, last_lag_needed(model.m, model.p, model.q)
    near_circle = _digits_near_circle(analysis.roots)

    def in_balls(polynomial: Polynomial) -> list[arb]:
        error = arb(1, arb(10) ** -_DETERMINANT_DIGITS if analysis.is_rounded else 0)
        return [to_ball(c) * error for c in polynomial]

    def eigenvalues() -> Iterator[tuple[Root, acb]]:
        """A root that is repeated k times in its factor is a simple root of a derivative."""
        owners = {id(root.centre): (f, root) for f in analysis.factors for root in f.roots}
        for root in _upper(analysis.roots):
            factor, own = owners[id(root.centre)]
            polynomial = acb_poly(in_balls(factor.coefficients[::-1]))
            for _ in range(own.multiplicity // factor.multiplicity - 1):
                polynomial = polynomial.derivative()
            yield root, _refined(polynomial, root)

    def attempt(bits: int) -> Solution:
        gamma, scales = _gamma_in_balls(model, lags, int(bits / math.log2(10)))
        with precision(bits):
            determinant, found = in_balls(analysis.coefficients), list(eigenvalues())
            first = find_first_lag(gamma, determinant, lambda ball: ball.contains(0))
            constants = _fit(found, first, gamma[first : first + n])
            sizes = map_entries(arb.abs_lower, gamma[first : first + n + 1]).max(axis=0)

        def build(digits: int) -> list[Term]:
            terms: list[Term] = []
            for (root, value), powers in zip(found, constants, strict=True):
                with precision(bits):
                    eigenvalue = _eigenvalue(value, root, root.multiplicity, digits + near_circle)
                    for j, balls in enumerate(powers):
                        pairs = zip(balls.flat, scales.flat, strict=True)
                        numbers = [_real_form(c, eigenvalue, digits, size) for c, size in pairs]
                        parts = np.array(numbers, object).T.reshape(-1, *scales.shape)
                        terms += terms_of(eigenvalue, j, *parts)
            return terms

        terms, lost = with_enough_digits(build, first, sizes)
        shown = gamma[: max(first + n + 1, 2)]
        with precision(bits):
            values = [_rounded(x, 17 + lost, size) for x, size in np.broadcast(shown, scales)]
        values_array = np.array(values, object).reshape(shown.shape)
        return Solution(terms, first, values_array, analysis.coefficients, lost)

    return with_enough_precision(attempt, bits_for(60), _MAX_BITS, _too_close)


def _too_close() -> LimitError:
    return LimitError(
        "The roots are so close to each other or to 0 that the formula's constants are past the "
        "limit on precision. Use autocovariance for the values."
    )


def _gamma_in_balls(model: VARMA, lags: int, digits: int) -> tuple[Array, Array]:
    """Γ, and the products of the standard deviations, on which its errors are measured."""
    digits = digits if model.is_rational else min(digits, _ENTRY_DIGITS)
    precise = precise_autocovariance(model, lags, digits)
    varies = np.isin(range(model.m), precise.varying_series()).astype(int).astype(object)
    with precision(precise.bits):
        deviations = ball_std_devs(precise.gamma[0]) * varies
        scales = np.outer(deviations, deviations)
        errors = scales * arb(0, arb(10) ** -digits)
        return precise.gamma * np.outer(varies, varies) + errors, scales


def _fit(found: Sequence[tuple[Root, acb]], first: int, values: Array) -> list[Array]:
    """Each eigenvalue's constants of λ^h, h λ^h, …, to give these values from lag `first` on."""
    if not found:
        return []
    upper = [(value, j) for root, value in found for j in range(root.multiplicity)]
    both = upper + [(value.conjugate(), j) for value, j in upper if not value.imag.is_zero()]
    # Powers start from 0 in the system, as those of a tiny eigenvalue would scale it badly.
    rows = [[(first + k) ** j * value**k for value, j in both] for k in range(len(values))]
    right = acb_mat(values.reshape(len(values), -1).tolist())
    solution = from_flint(acb_mat(rows).solve(right, algorithm="precond"))
    constants = [row / value**first for row, (value, _) in zip(solution, upper, strict=False)]
    ends = np.cumsum([root.multiplicity for root, _ in found])[:-1]
    return np.split(np.array(constants).reshape(-1, *values.shape[1:]), ends)


def _upper(roots: Sequence[Root]) -> list[Root]:
    """The real roots, and of each pair the one whose eigenvalue is above the axis."""
    return [root for root in roots if not root.centre.imag > 0]


def _digits_near_circle(roots: Sequence[Root]) -> int:
    """The extra digits that keep a modulus from rounding to 1."""
    gap = min((root.gap for root in roots), default=1)
    return max(0, -math.floor(math.log10(min(max(gap, math.ulp(0)), 1))) - 8)


def _in_balls(coefficients: Sequence[sympy.Expr]) -> tuple[acb_poly, arb]:
    balls = [to_ball(c) for c in coefficients]
    return acb_poly(balls), sum(map(abs, balls), arb(0))


def _refined(polynomial: acb_poly, root: Root) -> acb:
    """A ball around the polynomial's simple root near 1/root, by Newton's method."""
    point, derivative = (1 / root.centre).mid(), polynomial.derivative()
    for _ in range(40):
        step = polynomial(point) / derivative(point)
        if not step.is_finite():
            raise _TooWide
        if step.contains(0):
            break
        point = (point - step).mid()
    # Some root is within n |f/f'| of any point.
    error = arb(0, polynomial.degree() * abs(step).upper())
    return acb(point.real + error, 0 if root.centre.imag.is_zero() else point.imag + error)


def _eigenvalue(value: acb, root: Root, multiplicity: int, digits: int) -> Eigenvalue:
    def rounded(ball: arb) -> sympy.Expr:
        return _rounded(ball, digits, abs(value))

    real, one = rounded(value.real), sympy.S.One
    if root.centre.imag.is_zero():
        return Eigenvalue((one, -real), multiplicity, real)
    imag, modulus, angle = map(rounded, (value.imag, abs(value), value.arg()))
    if not imag:
        raise _TooWide
    factor = one, -2 * real, rounded(abs(value) ** 2)
    return Eigenvalue(factor, multiplicity, real, imag, modulus, angle)


def _real_form(constant: acb, root: Eigenvalue, digits: int, scale: arb) -> list[sympy.Expr]:
    """c λ^h plus its conjugate is |λ|^h (2 Re c · cos ωh − 2 Im c · sin ωh)."""
    parts = (2 * constant.real, -2 * constant.imag) if root.is_pair else (constant.real,)
    return [_rounded(part, digits, scale) for part in parts]


def _rounded(ball: arb, digits: int, scale: Any) -> sympy.Expr:
    """A Float with only correct digits, or 0 for a ball around 0 that is tiny beside `scale`."""
    if ball.contains(0) and ball.rad() * 10 ** (digits + _ZERO_DIGITS) <= abs(scale).upper():
        return sympy.S.Zero
    if not ball.rel_accuracy_bits() > bits_for(digits + 3):
        raise _TooWide
    return sympy.Float(to_sympy(midpoint(ball)), digits)
