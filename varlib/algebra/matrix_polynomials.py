"""Division of matrix polynomials. Each is a stack of coefficients, from z⁰ up."""

from collections.abc import Callable

import numpy as np
import sympy

from varlib.algebra.elimination import simplify_entries
from varlib.algebra.rationals import Array, from_flint, map_entries, to_flint

Simplify = Callable[[Array], Array]


def left_series(
    divisor: Array, dividend: Array, length: int, simplify: Simplify = simplify_entries
) -> Array:
    """The first terms of the power series D(z)⁻¹A(z), where D(0) = I.

    The entries are rationals, or else SymPy expressions, which `simplify` keeps short.
    """
    is_symbolic = any(isinstance(x, sympy.Expr) for x in (*divisor.flat, *dividend.flat))
    convert = (lambda matrix: matrix) if is_symbolic else to_flint
    product = np.matmul if is_symbolic else (lambda left, right: left * right)
    steps = [(k, convert(d)) for k, d in enumerate(divisor) if k and (d != 0).any()]
    terms: list[Array] = []
    for n in range(length):
        term = convert(dividend[n] if n < len(dividend) else dividend[0] * 0)
        for k, step in steps:
            if k <= n:
                term = term - product(step, terms[n - k])
        terms.append(simplify(term) if is_symbolic else term)
    return np.array(terms if is_symbolic else list(map(from_flint, terms)))


def left_quotient(
    divisor: Array, dividend: Array, degree: int, simplify: Simplify = simplify_entries
) -> Array | None:
    """The polynomial Q of at most this degree with DQ = A, or None if there is none."""
    # Past A's last term, as many zeros in a row as D has lags are followed by zeros for ever.
    length = max(degree + len(divisor), len(dividend))
    quotient = without_trailing_zeros(left_series(divisor, dividend, length, simplify))
    return quotient if len(quotient) <= degree + 1 else None


def right_quotient(dividend: Array, divisor: Array, degree: int) -> Array | None:
    """The polynomial Q of at most this degree with QD = A, or None if there is none."""
    quotient = left_quotient(divisor.swapaxes(1, 2), dividend.swapaxes(1, 2), degree)
    return None if quotient is None else quotient.swapaxes(1, 2)


def without_trailing_zeros(stack: Array) -> Array:
    return stack[: 1 + np.flatnonzero((stack != 0).any(axis=(1, 2))).max(initial=0)]


def expand_entries(array: Array) -> Array:
    """The `simplify` for entries with letters."""
    return map_entries(sympy.expand, array)
