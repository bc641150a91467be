"""Ball arithmetic (a midpoint and a certified radius) at a precision that cannot leak."""

import math
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import flint
import sympy
from flint import arb, arb_mat, fmpq

from varlib import limits
from varlib.algebra.rationals import Array, each, from_flint, rational

# Irrational entries are rounded to this many digits wherever a rational is needed.
ROUNDING_DIGITS = 300
ROUNDING_BITS = math.ceil(ROUNDING_DIGITS * math.log2(10))

_PRECISION_LOCK = threading.RLock()
_waiting: set[int] = set()


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Work at this precision. Keep the block short: it holds a lock.

    flint has one precision for the whole process, and the app gives each user a thread.
    """
    limits.check_time()
    if not _PRECISION_LOCK.acquire(blocking=False):
        _wait_for_turn()
    elif _waiting:
        # Python's locks are not fair: step aside, or a long job starves the short ones.
        _PRECISION_LOCK.release()
        time.sleep(0.001)
        _wait_for_turn()
    before, flint.ctx.prec = flint.ctx.prec, bits
    try:
        yield
    finally:
        flint.ctx.prec = before
        _PRECISION_LOCK.release()


def _wait_for_turn() -> None:
    _waiting.add(threading.get_ident())
    try:
        _PRECISION_LOCK.acquire()
    finally:
        _waiting.discard(threading.get_ident())


@contextmanager
def tidy_thread() -> Iterator[None]:
    """Free flint's caches for this thread afterwards; a thread that just ends leaks 230 kB."""
    try:
        yield
    finally:
        flint.ctx.cleanup()


def enclose(number: sympy.Expr) -> arb:
    """A ball around a real SymPy number, at the current precision."""
    if number.is_Rational:
        return arb(fmpq(number.p, number.q))
    if number is sympy.pi:
        return arb.pi()
    if number.is_Add:
        return sum(map(enclose, number.args), arb(0))
    if number.is_Mul:
        return math.prod(map(enclose, number.args), start=arb(1))
    if number.is_Pow and number.exp.is_Integer:
        base = enclose(number.base)
        # arb's power is undefined on a ball around zero, where a product is not.
        if base.contains(0) and number.exp > 0:
            return arb(0, base.abs_upper() ** int(number.exp))
        return base ** int(number.exp)
    if number.is_Pow:
        return enclose(number.base) ** enclose(number.exp)
    if isinstance(number, sympy.sin | sympy.cos):
        angle = enclose(number.args[0])
        return angle.sin() if isinstance(number, sympy.sin) else angle.cos()
    # Only a program can supply other functions, such as exp or log: leave those to SymPy.
    value = number.evalf(flint.ctx.dps + 10)
    if not (value.is_Float or value.is_zero):
        return arb("nan")
    return arb(rational(sympy.Rational(value))) * arb(1, arb(2) ** -flint.ctx.prec)


def tight_ball(number: sympy.Expr) -> arb:
    """A ball around a number, narrow enough to round it unless it is zero in disguise."""
    for bits in (ROUNDING_BITS + 64, 4 * ROUNDING_BITS):
        with precision(bits):
            ball = enclose(number)
        if ball.rel_accuracy_bits() >= ROUNDING_BITS:
            break
    return ball


def midpoint(ball: arb) -> fmpq:
    """The centre of a ball as a rational, or zero if the ball cannot be told from zero."""
    if ball.contains(0):
        return fmpq(0)
    mantissa, exponent = ball.mid().man_exp()
    return fmpq(mantissa) * fmpq(2) ** int(exponent)


def rounded(number: Any) -> fmpq:
    """A rational as it is, and an irrational number to ROUNDING_DIGITS digits."""
    if isinstance(number, sympy.Expr) and not number.is_Rational:
        return midpoint(tight_ball(number))
    return rational(number)


def ball_matrix(matrix: Array) -> arb_mat:
    """An array of floats, rationals or balls as a ball matrix at the current precision."""
    return arb_mat(*matrix.shape, matrix.ravel().tolist())


def ball_floats(matrix: arb_mat) -> Array:
    """The floats nearest to the midpoints."""
    return each(float, from_flint(matrix), float)
