"""Elimination that has to tell zero from not zero: ranks, null spaces and triangular factors."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

import numpy as np
import sympy
from flint import fmpq

from varlib.algebra.balls import ROUNDING_DIGITS, rounded
from varlib.algebra.rationals import Array, each, rational, solve, to_sympy

# Once irrational entries are rounded, what should cancel comes out below this.
ROUNDING_NOISE = fmpq(1, 10 ** (ROUNDING_DIGITS - 50))
# Cramer's rule on irrational entries is kept to formulas that someone could read.
_MAX_SYMBOLIC_SIZE, _MAX_OPERATIONS = 3, 80
_SHORT_DENOMINATOR = 10**40


def pivots(matrix: Array, order: Iterable[int], tolerance: Any = 0) -> tuple[list[int], list[int]]:
    """The rows and columns of a largest invertible square, taking columns in this order."""
    rest, rows, columns = each(rounded, matrix), [], []
    for j in order:
        i = int(abs(rest[:, j]).argmax())
        if abs(rest[i, j]) > tolerance:
            rest = rest - np.outer(rest[:, j] / rest[i, j], rest[i])
            rows.append(i)
            columns.append(j)
    return rows, columns


def rank_of(matrix: Array, tolerance: Any = 0) -> int:
    return len(pivots(matrix, range(matrix.shape[1]), tolerance)[1])


def row_space(matrix: Array, order: Iterable[int], tolerance: Any = 0) -> tuple[Array, list[int]]:
    """B and J with matrix = matrix[:, J] B' and B[J] = I, for an array of SymPy numbers."""
    rows, columns = pivots(matrix, order, tolerance)
    return solve_symbolically(matrix[np.ix_(rows, columns)], matrix[rows]).T, columns


def complement(basis: Array, leading: Sequence[int]) -> Array:
    """Columns orthogonal to those of a `row_space`, with I in the rows that do not lead."""
    others = [i for i in range(len(basis)) if i not in leading]
    result = each(to_sympy, np.eye(len(basis), dtype=object)[:, others])
    result[list(leading)] = -basis[others].T
    return result


def triangular(columns: Array, order: Iterable[int], floors: Sequence[Any]) -> tuple[Array, Array]:
    """L and d with S = L diag(d) L', from S or its first columns, in their own arithmetic.

    L is unit lower triangular in this order. A pivot that is not above its floor counts as zero,
    and so does its column of L.
    """
    lower, variances, width = columns * 0, columns[0] * 0, columns.shape[1]
    rest = columns.copy()
    for j in order:
        if rest[j, j] > floors[j]:
            lower[:, j], variances[j] = rest[:, j] / rest[j, j], rest[j, j]
            rest = rest - np.outer(lower[:, j], rest[:width, j])
        rest[j] = rest[j] * 0
    return lower, variances


def solve_symbolically(matrix: Array, right: Array) -> Array:
    """An invertible system in SymPy numbers. Long irrational answers are Floats of 300 digits."""
    if not right.size:
        return right.copy()
    values = each(to_sympy, solve(each(rounded, matrix), each(rounded, right)))
    irrational = [x for x in (*matrix.flat, *right.flat) if not to_sympy(x).is_Rational]
    if not irrational:
        return values
    if len(matrix) > _MAX_SYMBOLIC_SIZE or _is_long(irrational):
        return simplified(each(lambda value: sympy.Float(value, ROUNDING_DIGITS), values))
    square = sympy.Matrix(matrix)
    top = np.array(square.adjugate(method="berkowitz")) @ right
    return simplified(top / square.det(method="berkowitz").expand())


def simplified(array: Array) -> Array:
    """SymPy numbers, multiplied out. One that is a short fraction in disguise becomes that."""

    def simplify(number: sympy.Expr) -> sympy.Expr:
        if number.is_Rational:
            return number
        value = rounded(number)
        short = rational(Fraction(int(value.p), int(value.q)).limit_denominator(_SHORT_DENOMINATOR))
        if abs(value - short) <= ROUNDING_NOISE:
            return to_sympy(short)
        if _is_long([number]):
            return sympy.Float(to_sympy(value), ROUNDING_DIGITS)
        return min(number, sympy.radsimp(number).expand(), key=sympy.count_ops)

    return each(simplify, each(to_sympy, array))


def _is_long(numbers: Sequence[sympy.Expr]) -> bool:
    has_floats = any(number.has(sympy.Float) for number in numbers)
    return has_floats or sum(map(sympy.count_ops, numbers)) > _MAX_OPERATIONS
