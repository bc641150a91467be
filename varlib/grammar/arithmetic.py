"""Exact arithmetic on SymPy numbers that refuses any value past the size limits."""

import math
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache, reduce
from itertools import combinations

import sympy

from varlib import limits
from varlib.algebra import accurate_ball, precision, to_ball
from varlib.errors import LimitError, ParseError

_MAGNITUDE = limits.MAX_EXPONENT + limits.MAX_DIGITS
_LARGEST_VALUE, _LARGEST_INTEGER = 10**_MAGNITUDE, 10**limits.MAX_COMPUTED_DIGITS
_DIGIT_LIMIT = f"{limits.MAX_COMPUTED_DIGITS} digits when evaluated exactly"
Radical = tuple[int, sympy.Rational]

# As far as SymPy itself looks for factors.
_TRIAL_DIVISION_LIMIT = 2**15


def degree(polynomial: sympy.Expr) -> int:
    """An upper bound on the total degree in the letters, found without expanding."""
    if not polynomial.free_symbols:
        return 0
    if polynomial.is_Add:
        return max(map(degree, polynomial.args))
    if polynomial.is_Mul:
        return sum(map(degree, polynomial.args))
    if polynomial.is_Pow and polynomial.exp.is_Integer and polynomial.exp > 0:
        return degree(polynomial.base) * int(polynomial.exp)
    if polynomial.is_Symbol:
        return 1
    raise ParseError(
        "is not a polynomial. Letters may be added, multiplied and raised to whole powers."
    )


def _too_large(rule: str) -> LimitError:
    return LimitError(f"is past the limit on a number's size: {rule}. Round or rescale it.")


def parse_decimal(text: str) -> sympy.Rational:
    """The exact value of a decimal such as 0.5, 1e-3 or Fortran's 1.0D-03."""
    mantissa, _, exponent = re.sub("[ED]", "e", text).partition("e")
    if len(mantissa.replace(".", "").lstrip("+-0")) > limits.MAX_DIGITS:
        raise _too_large(f"{limits.MAX_DIGITS} digits")
    if abs(int(exponent or 0)) > limits.MAX_EXPONENT:
        raise _too_large(f"exponents to ±{limits.MAX_EXPONENT}")
    return check_limits(sympy.Rational(*Decimal(f"{mantissa}e{exponent or 0}").as_integer_ratio()))


def check_limits(value: sympy.Expr) -> sympy.Expr:
    """Return the value, or raise LimitError if it is so large that later steps could be slow."""
    if value.is_Rational:
        fractions = [value]
        in_range = not value.p or (
            abs(value.p) <= value.q * _LARGEST_VALUE and value.q <= abs(value.p) * _LARGEST_VALUE
        )
    else:
        fractions = value.atoms(sympy.Rational)
        in_range = bool(value.free_symbols) or _is_in_range(value)
        if degree(value) > limits.MAX_CELL_DEGREE:
            raise LimitError(f"is past the limit of degree {limits.MAX_CELL_DEGREE} in letters.")
    if not in_range:
        raise _too_large(f"from 1e-{_MAGNITUDE} to 1e{_MAGNITUDE}")
    if any(max(abs(part.p), part.q) > _LARGEST_INTEGER for part in fractions):
        raise _too_large(_DIGIT_LIMIT)
    return value


def _is_in_range(number: sympy.Expr) -> bool:
    with precision(1024):
        size = abs(to_ball(number))
        return size < _LARGEST_VALUE and (size.contains(0) or size * _LARGEST_VALUE > 1)


def sign_of(number: sympy.Expr) -> int:
    """The sign of a number; 0 also for one that cannot be distinguished from zero."""
    value = number.p if number.is_Rational else accurate_ball(number)
    return (value > 0) - (value < 0)


def power(base: sympy.Expr, exponent: sympy.Expr) -> sympy.Expr:
    """Raise to a rational power. The result must be real."""
    if not exponent.is_Rational:
        raise ParseError("has an exponent that is not a whole number or a fraction.")
    if abs(exponent) > limits.MAX_EXPONENT or exponent.q > limits.MAX_EXPONENT:
        raise _too_large(f"exponents to ±{limits.MAX_EXPONENT}")
    if not base.free_symbols and (exponent < 0 or exponent.q > 1):
        sign = sign_of(base)
        if sign == 0 and exponent < 0:
            raise ParseError("has a division by zero.")
        if sign < 0 and exponent.q > 1:
            raise ParseError("takes a root of a negative number, and entries must be real.")
        if sign == 0 and base != 0:
            raise ParseError(
                "takes a root of a number that is zero, or too close to zero to tell. Type 0."
            )
    if base.is_Rational and exponent.is_Integer:
        return check_limits(base**exponent)
    # One radical at a time, so that each step's cost can be estimated before SymPy takes it.
    radicals = [factor for factor in sympy.Mul.make_args(base) if radicals_in(factor)]
    rest = sympy.Mul(*(factor for factor in sympy.Mul.make_args(base) if factor not in radicals))
    return check_limits(
        reduce(_safe_product, (_safe_power(part, exponent) for part in (rest, *radicals)))
    )


def _safe_power(base: sympy.Expr, exponent: sympy.Rational) -> sympy.Expr:
    return _compute_if_small(lambda: base**exponent, radicals_in(base, exponent))


def multiply(left: sympy.Expr, right: sympy.Expr) -> sympy.Expr:
    return check_limits(
        left * right if left.is_Rational and right.is_Rational else _safe_product(left, right)
    )


def divide(left: sympy.Expr, right: sympy.Expr) -> sympy.Expr:
    """Divide. Unlike `power`, this accepts a divisor with letters, provided that they cancel."""
    return check_limits(_safe_product(left, _safe_power(right, -sympy.S.One)))


def _safe_product(left: sympy.Expr, right: sympy.Expr) -> sympy.Expr:
    return _compute_if_small(lambda: left * right, radicals_in(left) + radicals_in(right))


def _compute_if_small(compute: Callable[[], sympy.Expr], radicals: list[Radical]) -> sympy.Expr:
    # The estimate is rough, so it refuses only what is far past the limit.
    if longest_radicand(radicals) <= 3 * limits.MAX_COMPUTED_DIGITS:
        # SymPy overflows on some numbers of over 308 digits.
        with suppress(OverflowError):
            return compute()
    raise _too_large(_DIGIT_LIMIT)


def apply_function(function: str, argument: sympy.Expr) -> sympy.Expr:
    """Apply "sqrt", "sin" or "cos"."""
    if function == "sqrt":
        return power(argument, sympy.S.Half)
    return check_limits({"sin": sympy.sin, "cos": sympy.cos}[function](argument))


def radicals_in(product: sympy.Expr, exponent: sympy.Rational = sympy.S.One) -> list[Radical]:
    """The integers under a root sign in `product ** exponent`, each with its exponent."""
    powers = (factor.as_base_exp() for factor in sympy.Mul.make_args(product))
    return [
        (number, sign * inner * exponent)
        for base, inner in powers
        if base.is_Rational and not (inner * exponent).is_Integer
        for number, sign in ((abs(base.p), 1), (base.q, -1))
        if number > 1
    ]


def longest_radicand(radicals: list[Radical]) -> float:
    """Estimate the digits of the longest integer under a root sign in the product of these.

    SymPy gathers primes under one sign, so (12·n³)^(99/100) becomes a hundredth root of about n⁹⁷,
    which it then spends seconds testing for primality. This predicts that without trying it.
    """
    return max((_radicand_digits(*radical) for radical in _merged_radicals(radicals)), default=0)


def _merged_radicals(radicals: list[Radical]) -> Iterator[Radical]:
    """The radicals, and those that SymPy would form by combining any two."""
    yield from radicals
    for (a, e), (b, f) in combinations(radicals, 2):
        if e == f:
            yield a * b, e
        elif (common := math.gcd(a, b)) > 1:
            yield from ((common, e + f), (a // common, e), (b // common, f))


@lru_cache(maxsize=1024)
def _radicand_digits(number: int, exponent: sympy.Rational) -> float:
    if exponent.q <= 2:
        return 0
    p, q = int(exponent.p), int(exponent.q)
    counts = sympy.Integer(number).factors(limit=_TRIAL_DIVISION_LIMIT)
    left = {int(prime): int(count) * p % q for prime, count in counts.items()}
    left = {prime: count for prime, count in left.items() if math.gcd(count, q) == 1}
    common = math.gcd(*left.values())
    return sum(count // common * math.log10(prime) for prime, count in left.items())
