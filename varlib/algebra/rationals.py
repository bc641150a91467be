"""Arrays of exact rationals, and conversions between the kinds of number in use.

An exact array is a NumPy array of dtype object that holds flint rationals and plain ints, so
the same array code runs in floats or exactly.
"""

import math
from decimal import Context, Decimal
from typing import Any, TypeAlias

import numpy as np
import sympy
from flint import fmpq, fmpq_mat
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]


def rational(value: Any) -> fmpq:
    """An exact number of any kind as a flint rational. A float means its shortest decimal."""
    if isinstance(value, fmpq):
        return value
    if isinstance(value, float | np.floating):
        value = Decimal(str(value))
    if isinstance(value, Decimal):
        return fmpq(*value.as_integer_ratio())
    return fmpq(int(value.numerator), int(value.denominator))


def to_sympy(value: Any) -> sympy.Expr:
    """A number as a SymPy number, exactly."""
    if isinstance(value, sympy.Expr):
        return value
    exact = rational(value)
    return sympy.Rational.from_coprime_ints(int(exact.p), int(exact.q))


def to_float(value: Any) -> float:
    """The float nearest to a rational, or ±inf if it is too large for one."""
    try:
        return int(value.numerator) / int(value.denominator)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def to_decimal(value: Any, digits: int) -> Decimal:
    """A rational to this many significant digits, however large or small it is."""
    exact = rational(value)
    # Only the leading bits matter, and Decimal is slow to convert thousands of digits.
    shift = 200 + 4 * digits - exact.p.bit_length() + exact.q.bit_length()
    head = int((exact * fmpq(2) ** shift).round())
    working = Context(60 + digits)
    return working.multiply(head, working.power(2, -shift)).normalize(Context(digits))


def map_entries(function: Any, array: Array, dtype: type = object) -> Array:
    """Apply a function to every entry."""
    return np.fromiter(map(function, array.flat), dtype, array.size).reshape(array.shape)


def as_floats(array: Array) -> Array:
    """An exact array rounded to floats; a float array as it is."""
    return map_entries(to_float, array, float) if array.dtype == object else array


def to_flint(matrix: Array) -> fmpq_mat:
    return fmpq_mat(*matrix.shape, list(matrix.flat))


def from_flint(matrix: Any) -> Array:
    """A flint matrix of any kind as an object array of its entries."""
    entries = matrix.entries()
    return np.fromiter(entries, object, len(entries)).reshape(matrix.nrows(), matrix.ncols())


def solve(matrix: Array, right: Array) -> Array:
    """Solve a linear system in the arithmetic of its entries. Raises LinAlgError if singular."""
    if matrix.dtype != object:
        return np.linalg.solve(matrix, right)
    try:
        solution = to_flint(matrix).solve(to_flint(right.reshape(len(right), -1)))
    except ZeroDivisionError:
        raise np.linalg.LinAlgError("Singular matrix") from None
    return from_flint(solution).reshape(right.shape)


def height_bits(array: Array) -> int:
    """The bit length of the largest entry of an exact array, once denominators are cleared."""
    common = math.lcm(*{int(entry.denominator) for entry in array.flat})
    largest = max((abs(entry) for entry in array.flat), default=0)
    return common.bit_length() + int(largest).bit_length()


def semidefinite_rank(matrix: Array) -> int | None:
    """The rank of an exact symmetric matrix, or None if it is not positive semidefinite."""
    rank = 0
    while len(matrix):
        pivot, column, matrix = fmpq(matrix[0, 0]), matrix[1:, 0], matrix[1:, 1:]
        if pivot < 0 or (pivot == 0 and any(column)):
            return None
        if pivot > 0:
            matrix = matrix - np.outer(column, column / pivot)
            rank += 1
    return rank
