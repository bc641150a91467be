"""Interval arithmetic with flint's balls: a midpoint, and a radius that bounds the error."""

import math
from typing import Any

import flint
import numpy as np
import sympy
from flint import arb, arb_mat, fmpq

from varlib.algebra.rationals import Array, from_flint, map_entries, rational
from varlib.algebra.working_precision import bits_for, precision, with_enough_precision

# Irrational entries are rounded to this many digits wherever a rational is needed.
ROUNDING_DIGITS = 300
ROUNDING_BITS = bits_for(ROUNDING_DIGITS)
# A number that still cancels at this many times the bits wanted is treated as zero.
_ZERO_BITS_FACTOR = 4


def to_ball(number: sympy.Expr) -> arb:
    """A ball that contains a real SymPy number, computed at the current precision."""
    if number.is_Rational:
        return arb(fmpq(number.p, number.q))
    if number is sympy.pi:
        return arb.pi()
    if number.is_Add:
        return sum(map(to_ball, number.args), arb(0))
    if number.is_Mul:
        return math.prod(map(to_ball, number.args), start=arb(1))
    if number.is_Pow and number.exp.is_Integer:
        base = to_ball(number.base)
        # arb's power is undefined on a ball around zero, where a product is not.
        if base.contains(0) and number.exp > 0:
            return arb(0, base.abs_upper() ** int(number.exp))
        return base ** int(number.exp)
    if number.is_Pow:
        return to_ball(number.base) ** to_ball(number.exp)
    if isinstance(number, sympy.sin | sympy.cos):
        angle = to_ball(number.args[0])
        return angle.sin() if isinstance(number, sympy.sin) else angle.cos()
    # The parser has no other functions, but a SymPy entry may use exp, log and so on.
    value = number.evalf(flint.ctx.dps + 10)
    if not (value.is_Float or value.is_zero):
        return arb("nan")
    return arb(rational(sympy.Rational(value))) * arb(1, arb(2) ** -flint.ctx.prec)


def accurate_ball(number: sympy.Expr, wanted_bits: int = ROUNDING_BITS) -> arb:
    """A ball around a number, accurate to this many bits.

    An expression that cancels to zero has no relative accuracy, and gets a tiny ball around zero.
    """

    def attempt(bits: int) -> arb | None:
        with precision(bits):
            ball = to_ball(number)
        is_tight = ball.rel_accuracy_bits() >= wanted_bits
        return ball if is_tight or bits > _ZERO_BITS_FACTOR * wanted_bits else None

    return with_enough_precision(
        attempt, wanted_bits, most_bits=4 * _ZERO_BITS_FACTOR * wanted_bits
    )


def midpoint(ball: arb) -> fmpq:
    """The midpoint of a ball as a rational, or zero if the ball contains zero."""
    if ball.contains(0):
        return fmpq(0)
    mantissa, exponent = ball.mid().man_exp()
    return fmpq(mantissa) * fmpq(2) ** int(exponent)


def round_to_radius(ball: arb) -> fmpq:
    """The midpoint, rounded to the decimal places that the radius leaves: 1 ± 1e-40 gives 1."""
    if ball.is_exact():
        return midpoint(ball)
    step = fmpq(10) ** math.ceil(float(ball.rad().log()) / math.log(10) + 0.5)
    return (midpoint(ball) / step).round() * step


def round_to_rational(number: Any) -> fmpq:
    """A number as a flint rational: exact if it is rational, and otherwise to 300 digits."""
    if isinstance(number, sympy.Expr) and not number.is_Rational:
        return midpoint(accurate_ball(number))
    return rational(number)


def ball_matrix(matrix: Array) -> arb_mat:
    """An array of floats, rationals or balls as a ball matrix at the current precision."""
    return arb_mat(*matrix.shape, matrix.ravel().tolist())


def matrix_product(left: Array, right: Array) -> Array:
    """A matrix product: in floats if both are floats, and otherwise in balls."""
    if left.dtype == right.dtype == float:
        return left @ right
    return from_flint(ball_matrix(left) * ball_matrix(right))


def ball_inverse(matrix: Array) -> Array:
    """The inverse in balls. Raises ZeroDivisionError if they are too wide to prove it exists."""
    return ball_solve(matrix, np.eye(len(matrix)))


def ball_solve(matrix: Array, right: Array) -> Array:
    """Solve a linear system in balls. Raises ZeroDivisionError if it may be singular."""
    # At high precision flint would eliminate directly, which widens the balls with every row.
    return from_flint(ball_matrix(matrix).solve(ball_matrix(right), algorithm="precond"))


def midpoint_floats(matrix: arb_mat) -> Array:
    """The floats nearest to the midpoints."""
    return map_entries(float, from_flint(matrix), float)


def ball_std_devs(variance: Array) -> Array:
    """The standard deviations, from a covariance matrix of balls."""
    return map_entries(lambda ball: abs(ball.mid()).sqrt(), variance.diagonal())


def are_accurate(balls: Array, scales: Array, digits: int) -> bool:
    """Whether every radius is at most 10^−digits times its scale. The scales are broadcast."""
    return all(ball.rad() * 10**digits <= scale for ball, scale in np.broadcast(balls, scales))
