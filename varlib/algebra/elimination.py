"""Exact Gaussian elimination: ranks, row and null spaces, the LDL' factorisation, linear systems.

Where irrational entries were rounded, a value of size `tolerance` or less counts as zero.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

import numpy as np
import sympy
from flint import fmpq

from varlib.algebra.balls import ROUNDING_DIGITS, round_to_rational
from varlib.algebra.rationals import Array, map_entries, rational, solve, to_sympy

# After irrational entries are rounded, a value that should be exactly zero is below this.
ZERO_TOLERANCE = fmpq(1, 10 ** (ROUNDING_DIGITS - 50))
# Cramer's rule is used on irrational entries only while its formulas stay short enough to read.
_MAX_SYMBOLIC_SIZE, _MAX_OPERATIONS = 3, 80
_SHORT_DENOMINATOR = 10**40


def find_pivots(
    matrix: Array, order: Iterable[int], tolerance: Any = 0
) -> tuple[list[int], list[int]]:
    """The pivot rows and columns, which pick out a largest invertible submatrix.

    Columns are tried in this order.
    """
    rest, rows, columns = map_entries(round_to_rational, matrix), [], []
    for j in order:
        i = int(abs(rest[:, j]).argmax())
        if abs(rest[i, j]) > tolerance:
            rest = rest - np.outer(rest[:, j] / rest[i, j], rest[i])
            rows.append(i)
            columns.append(j)
    return rows, columns


def matrix_rank(matrix: Array, tolerance: Any = 0) -> int:
    return len(find_pivots(matrix, range(matrix.shape[1]), tolerance)[1])


def row_space(matrix: Array, order: Iterable[int], tolerance: Any = 0) -> tuple[Array, list[int]]:
    """A basis B of the row space, and the pivot columns J, for an array of SymPy numbers.

    They satisfy matrix = matrix[:, J] B' and B[J] = I.
    """
    rows, columns = find_pivots(matrix, order, tolerance)
    return solve_symbolically(matrix[np.ix_(rows, columns)], matrix[rows]).T, columns


def orthogonal_complement(basis: Array, leading: Sequence[int]) -> Array:
    """The orthogonal complement of a basis from `row_space`, given its pivot rows.

    The result has I in the other rows.
    """
    others = [i for i in range(len(basis)) if i not in leading]
    result = map_entries(to_sympy, np.eye(len(basis), dtype=object)[:, others])
    result[list(leading)] = -basis[others].T
    return result


def ldl(columns: Array, order: Iterable[int], floors: Sequence[Any]) -> tuple[Array, Array]:
    """The factorisation S = L diag(d) L', from S or its first columns, in their own arithmetic.

    Returns L and d. L is unit lower triangular when the series are taken in this order. Pivot j
    counts as zero unless it is above floors[j], and column j of L is then zero too.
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
    """Solve an invertible system of SymPy numbers. Long irrational answers become Floats."""
    if not right.size:
        return right.copy()
    values = map_entries(
        to_sympy,
        solve(map_entries(round_to_rational, matrix), map_entries(round_to_rational, right)),
    )
    irrational = [x for x in (*matrix.flat, *right.flat) if not to_sympy(x).is_Rational]
    if not irrational:
        return values
    if len(matrix) > _MAX_SYMBOLIC_SIZE or _is_long(irrational):
        return simplify_entries(
            map_entries(lambda value: sympy.Float(value, ROUNDING_DIGITS), values)
        )
    square = sympy.Matrix(matrix)
    top = np.array(square.adjugate(method="berkowitz")) @ right
    return simplify_entries(top / square.det(method="berkowitz").expand())


def simplify_entries(array: Array) -> Array:
    """Expand each SymPy number, and replace one that equals a short fraction by that fraction.

    One whose formula is too long to read becomes a Float of 300 digits.
    """

    def simplify(number: sympy.Expr) -> sympy.Expr:
        if number.is_Rational:
            return number
        value = round_to_rational(number)
        short = rational(Fraction(int(value.p), int(value.q)).limit_denominator(_SHORT_DENOMINATOR))
        if abs(value - short) <= ZERO_TOLERANCE:
            return to_sympy(short)
        if _is_long([number]):
            return sympy.Float(to_sympy(value), ROUNDING_DIGITS)
        return min(number, sympy.radsimp(number).expand(), key=sympy.count_ops)

    return map_entries(simplify, map_entries(to_sympy, array))


def _is_long(numbers: Sequence[sympy.Expr]) -> bool:
    has_floats = any(number.has(sympy.Float) for number in numbers)
    return has_floats or sum(map(sympy.count_ops, numbers)) > _MAX_OPERATIONS
