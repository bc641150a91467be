"""Matrices whose entries are linear in dated symbols, and exact arithmetic on them.

A *form* maps (symbol, lag) to a coefficient. With no symbol, the lag is a power of the lag
operator, so one multiplication serves numbers, lag polynomials and series alike.
"""

from typing import TypeAlias

import sympy

from varlib import limits
from varlib.errors import LimitError, ParseError
from varlib.grammar import bounded, over, sign_of, times

Form: TypeAlias = dict[tuple[str, int], sympy.Expr]
Matrix: TypeAlias = list[list[Form]]

ONE, ZERO = sympy.S.One, sympy.S.Zero
CONSTANT = ("", 0)
_MOST_PARTS = 400


def number(value: sympy.Expr) -> Matrix:
    return [[{CONSTANT: value}]]


def shape(matrix: Matrix) -> tuple[int, int]:
    return len(matrix), len(matrix[0])


def symbols_in(matrix: Matrix) -> list[str]:
    """In order of appearance."""
    found = (symbol for row in matrix for form in row for symbol, _ in form if symbol)
    return list(dict.fromkeys(found))


def has_lags(matrix: Matrix) -> bool:
    """Whether it holds a lag operator that has not been applied yet."""
    return any(lag and not symbol for row in matrix for form in row for symbol, lag in form)


def transposed(matrix: Matrix) -> Matrix:
    return [list(column) for column in zip(*matrix, strict=True)]


def diagonal(form: Form, size: int) -> Matrix:
    return [[form if i == j else {} for j in range(size)] for i in range(size)]


def is_zero(value: sympy.Expr) -> bool:
    """For a polynomial in letters, whether it vanishes at a point chosen to be no special one."""
    letters = sorted(value.free_symbols, key=str)
    point = {letter: sympy.Rational(7919 + 104729 * k, 1299709) for k, letter in enumerate(letters)}
    return not sign_of(value.xreplace(point) if point else value)


class Arithmetic:
    """Sums and products, with a bound on their total cost, since a short text can ask for a lot."""

    def __init__(self) -> None:
        self._left = limits.MAX_EQUATION_STEPS

    def spend(self, steps: int) -> None:
        self._left -= steps
        if self._left < 0:
            raise LimitError(
                "Multiplying this out is past the limit on work for equations. Give the matrices."
            )

    def checked(self, value: sympy.Expr) -> sympy.Expr:
        parts = 0 if value.is_Rational else sum(1 for _ in sympy.preorder_traversal(value))
        self.spend(60 + 10 * parts if parts else 1 + (value.q.bit_length() >> 8))
        if parts > _MOST_PARTS:
            raise LimitError("A coefficient is past the limit on a formula's length. Round it.")
        return bounded(value)

    def times(self, a: sympy.Expr, b: sympy.Expr) -> sympy.Expr:
        if a is ONE or b is ZERO:
            return b
        return a if b is ONE or a is ZERO else self.checked(times(a, b))

    def plus(self, a: sympy.Expr, b: sympy.Expr) -> sympy.Expr:
        return b if a is ZERO else a if b is ZERO else self.checked(a + b)

    def over(self, a: sympy.Expr, b: sympy.Expr) -> sympy.Expr:
        return a if a is ZERO or b is ONE else self.checked(over(a, b))

    def add_to(self, total: Form, form: Form, is_negated: bool = False) -> None:
        self.spend(len(form))
        for key, value in form.items():
            total[key] = self.plus(total.get(key, ZERO), -value if is_negated else value)

    def product(self, a: Form, b: Form) -> Form:
        """At most one of the two may hold symbols."""
        a, b = (b, a) if any(symbol for symbol, _ in a) else (a, b)
        is_applied = any(symbol for symbol, _ in b)
        self.spend(1 + len(a) * len(b))
        result: Form = {}
        for (_, shift), x in a.items():
            for (symbol, lag), y in b.items():
                if is_applied and lag and not symbol:
                    raise ParseError("A lag operator is added to a series. Check the brackets.")
                # Lagging a constant changes nothing.
                key = CONSTANT if is_applied and not symbol else (symbol, lag + shift)
                limits.check_lag(key[1])
                result[key] = self.plus(result.get(key, ZERO), self.times(x, y))
        return result

    def matrix_product(self, a: Matrix, b: Matrix) -> Matrix:
        columns = transposed(b)
        result: Matrix = [[{} for _ in columns] for _ in a]
        for row, totals in zip(a, result, strict=True):
            for column, total in zip(columns, totals, strict=True):
                for x, y in zip(row, column, strict=True):
                    self.add_to(total, self.product(x, y))
        return result
