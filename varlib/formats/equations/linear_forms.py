"""Matrices of linear forms in dated symbols, and exact arithmetic on them.

A linear form maps (symbol, lag) to a coefficient: 2 + 0.5x_{t-1} is {("", 0): 2, ("x", 1): 1/2}.
With no symbol, the lag is a power of the lag operator, so one multiplication serves numbers, lag
polynomials and series alike.
"""

from typing import TypeAlias

import sympy

from varlib import limits
from varlib.errors import LimitError, ParseError
from varlib.grammar import check_limits, divide, multiply, sign_of

LinearForm: TypeAlias = dict[tuple[str, int], sympy.Expr]
FormMatrix: TypeAlias = list[list[LinearForm]]

ONE, ZERO = sympy.S.One, sympy.S.Zero
CONSTANT = ("", 0)
_MAX_NODES = 400


def scalar(value: sympy.Expr) -> FormMatrix:
    return [[{CONSTANT: value}]]


def shape(matrix: FormMatrix) -> tuple[int, int]:
    return len(matrix), len(matrix[0])


def symbols_in(matrix: FormMatrix) -> list[str]:
    """The series and shocks in the matrix, in order of appearance."""
    found = (symbol for row in matrix for form in row for symbol, _ in form if symbol)
    return list(dict.fromkeys(found))


def has_lags(matrix: FormMatrix) -> bool:
    """Whether the matrix contains a lag operator that is not yet applied to a series."""
    return any(lag and not symbol for row in matrix for form in row for symbol, lag in form)


def transpose(matrix: FormMatrix) -> FormMatrix:
    return [list(column) for column in zip(*matrix, strict=True)]


def diagonal(form: LinearForm, size: int) -> FormMatrix:
    return [[form if i == j else {} for j in range(size)] for i in range(size)]


def is_zero(value: sympy.Expr) -> bool:
    """Whether a value is zero. A polynomial in letters is tested at one generic point."""
    letters = sorted(value.free_symbols, key=str)
    point = {letter: sympy.Rational(7919 + 104729 * k, 1299709) for k, letter in enumerate(letters)}
    return not sign_of(value.xreplace(point) if point else value)


class Arithmetic:
    """Sums and products with a limit on their total cost, since a short text can be costly."""

    def __init__(self) -> None:
        self._budget = limits.MAX_EQUATION_STEPS

    def count_work(self, steps: int) -> None:
        self._budget -= steps
        if self._budget < 0:
            raise LimitError(
                "Multiplying out these equations is past the limit on computation. Give the "
                "coefficient matrices instead."
            )

    def check_size(self, value: sympy.Expr) -> sympy.Expr:
        nodes = 0 if value.is_Rational else sum(1 for _ in sympy.preorder_traversal(value))
        self.count_work(60 + 10 * nodes if nodes else 1 + (value.q.bit_length() >> 8))
        if nodes > _MAX_NODES:
            raise LimitError("A coefficient is past the limit on a formula's length. Round it.")
        return check_limits(value)

    def multiply(self, a: sympy.Expr, b: sympy.Expr) -> sympy.Expr:
        if a is ONE or b is ZERO:
            return b
        return a if b is ONE or a is ZERO else self.check_size(multiply(a, b))

    def add(self, a: sympy.Expr, b: sympy.Expr) -> sympy.Expr:
        return b if a is ZERO else a if b is ZERO else self.check_size(a + b)

    def divide(self, a: sympy.Expr, b: sympy.Expr) -> sympy.Expr:
        return a if a is ZERO or b is ONE else self.check_size(divide(a, b))

    def add_to(self, total: LinearForm, form: LinearForm, is_negated: bool = False) -> None:
        self.count_work(len(form))
        for key, value in form.items():
            total[key] = self.add(total.get(key, ZERO), -value if is_negated else value)

    def product(self, a: LinearForm, b: LinearForm) -> LinearForm:
        """Multiply two linear forms, of which at most one contains a series or shock."""
        a, b = (b, a) if any(symbol for symbol, _ in a) else (a, b)
        is_applied = any(symbol for symbol, _ in b)
        self.count_work(1 + len(a) * len(b))
        result: LinearForm = {}
        for (_, shift), x in a.items():
            for (symbol, lag), y in b.items():
                if is_applied and lag and not symbol:
                    raise ParseError("A lag operator is added to a series. Check the brackets.")
                # Lagging a constant changes nothing.
                key = CONSTANT if is_applied and not symbol else (symbol, lag + shift)
                limits.check_lag(key[1])
                result[key] = self.add(result.get(key, ZERO), self.multiply(x, y))
        return result

    def matrix_product(self, a: FormMatrix, b: FormMatrix) -> FormMatrix:
        columns = transpose(b)
        result: FormMatrix = [[{} for _ in columns] for _ in a]
        for row, totals in zip(a, result, strict=True):
            for column, total in zip(columns, totals, strict=True):
                for x, y in zip(row, column, strict=True):
                    self.add_to(total, self.product(x, y))
        return result
