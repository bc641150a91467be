"""Polynomials in z, letters and irrational constants, with a limit on the work spent on them."""

import copy
import math
from collections.abc import Iterable, Iterator
from typing import Any

import sympy
from flint import fmpq_mpoly, fmpq_mpoly_ctx

from varlib.algebra.rationals import Array, rational, to_sympy
from varlib.errors import LimitError

z = sympy.Symbol("z")
"""The SymPy symbol in which det Φ(z) and det Θ(z) are written."""

h = sympy.Symbol("h", integer=True, nonnegative=True)
"""The SymPy symbol for the lag in a formula for Γ(h). It differs from a model's own letter h."""

_MAX_GENERATORS = 24
_MAX_WORK = 4_000_000
_MAX_TERMS = 1500
_MAX_DEGREE = 240
_MAX_BITS = 6000


def symbolic_limit_error() -> LimitError:
    return LimitError(
        "The algebra for this model is past the limit on symbolic work. "
        "Use fewer letters, lower powers or a smaller model."
    )


class Ring:
    """The polynomial ring, over the rationals, in z and the letters and constants of some entries.

    An irrational constant such as sqrt(2) or cos(1) is one more variable. `reduce` then applies the
    known identities: sqrt(a)² = a and sin² + cos² = 1. Multiplications count against a budget, and
    raise LimitError once it is spent.
    """

    def __init__(self, expressions: Iterable[sympy.Expr]) -> None:
        found: dict[sympy.Expr, None] = {}
        for expression in expressions:
            for generator in _generators(expression):
                found[generator] = None
            if len(found) > _MAX_GENERATORS:
                raise symbolic_limit_error()
        # A square root comes before the constants inside it, so its identity leads with its square.
        self.generators = [*reversed(found), z]
        self._context = fmpq_mpoly_ctx.get(("g", len(self.generators)), "lex")
        self._variables = dict(zip(self.generators, self._context.gens(), strict=True))
        self._work = 0
        self.z = self._variables[z]
        self._relations = []
        for generator, variable in self._variables.items():
            if is_square_root(generator):
                self._relations.append(variable**2 - self.element(generator.base))
            elif isinstance(generator, sympy.sin) and sympy.cos(*generator.args) in found:
                cosine = self._variables[sympy.cos(*generator.args)]
                self._relations.append(variable**2 + cosine**2 - 1)

    def with_fresh_budget(self) -> "Ring":
        """A copy with an unspent budget, so that no result depends on what was computed before."""
        ring = copy.copy(self)
        ring._work = 0
        return ring

    def constant(self, value: Any) -> fmpq_mpoly:
        return self._context.constant(rational(value))

    def element(self, expression: sympy.Expr) -> fmpq_mpoly:
        """A SymPy expression as a polynomial of this ring."""
        if expression.is_Rational:
            return self.constant(expression)
        if expression in self._variables:
            return self._variables[expression]
        if expression.is_Add:
            return sum(map(self.element, expression.args), self.constant(0))
        if expression.is_Mul:
            factors = [self.element(factor) for factor in expression.args]
        elif expression.exp > _MAX_DEGREE:
            raise symbolic_limit_error()
        else:
            factors = [self.element(expression.base)] * int(expression.exp)
        product = self.constant(1)
        for factor in factors:
            product = self.multiply(product, factor)
        return product

    def multiply(self, a: fmpq_mpoly, b: fmpq_mpoly) -> fmpq_mpoly:
        """The product. Its cost is checked against the budget before it is computed."""
        self._work += len(a) * len(b) * (1 + (_coefficient_bits(a) + _coefficient_bits(b)) // 256)
        if self._work > _MAX_WORK:
            raise symbolic_limit_error()
        return a * b

    def reduce(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        for relation in self._relations:
            polynomial = _check_size(polynomial) % relation
        return polynomial

    def factors(self, polynomial: fmpq_mpoly) -> list[tuple[fmpq_mpoly, int]]:
        """Factors with multiplicities, up to a constant. Reducing can hide or reveal a factor."""
        found: list[tuple[fmpq_mpoly, int]] = []
        for outer, outer_count in _check_size(polynomial).factor()[1]:
            for factor, count in _check_size(self.reduce(outer)).factor()[1]:
                earlier = sum(n for other, n in found if other == factor)
                found = [pair for pair in found if pair[0] != factor]
                found.append((factor, earlier + outer_count * count))
        return found

    def in_powers_of(self, polynomial: fmpq_mpoly, symbol: sympy.Symbol = z) -> list[fmpq_mpoly]:
        """The coefficients of symbol⁰, symbol¹, …"""
        at = self.generators.index(symbol)
        groups: list[dict[Any, Any]] = [{} for _ in range(max(polynomial.degrees()[at], 0) + 1)]
        for powers, coefficient in polynomial.terms():
            groups[powers[at]][(*powers[:at], 0, *powers[at + 1 :])] = coefficient
        return [self._context.from_dict(group) for group in groups]

    def expression(self, polynomial: fmpq_mpoly) -> sympy.Expr:
        """A polynomial of this ring as a SymPy expression."""
        terms = (
            to_sympy(coefficient)
            * math.prod(g ** int(k) for g, k in zip(self.generators, powers, strict=True) if k)
            for powers, coefficient in _check_size(polynomial).terms()
        )
        return sympy.Add(*terms)

    def determinant(self, coefficients: Array) -> fmpq_mpoly:
        """det(I − Σ C_k z^k) for an array (p, m, m) of SymPy expressions."""
        m = coefficients.shape[-1]
        rows = [[self.constant(int(i == j)) for j in range(m)] for i in range(m)]
        for k, matrix in enumerate(coefficients, 1):
            for i, row in enumerate(matrix):
                for j, entry in enumerate(row):
                    rows[i][j] -= self.element(entry) * self.z**k
        return leading_minors(rows, self.multiply)[-1]


def leading_minors(rows: list[list[Any]], multiply: Any = lambda a, b: a * b) -> list[Any]:
    """The leading principal minors of a polynomial matrix, by Bareiss's exact elimination.

    The list stops early at a minor that is identically zero.
    """
    minors: list[Any] = []
    while rows:
        (pivot, *top), rest = rows[0], rows[1:]
        if pivot == 0:
            return [*minors, pivot]
        divisor = minors[-1] if minors else 1
        rows = [
            [
                (multiply(pivot, entry) - multiply(left, above)) / divisor
                for entry, above in zip(row, top, strict=True)
            ]
            for left, *row in rest
        ]
        minors.append(pivot)
    return minors


def is_square_root(expression: sympy.Expr) -> bool:
    return bool(expression.is_Pow and expression.exp == sympy.S.Half)


def _generators(expression: sympy.Expr) -> Iterator[sympy.Expr]:
    """The letters and irrational constants that the expression is a polynomial in."""
    if expression.is_Add or expression.is_Mul:
        for part in expression.args:
            yield from _generators(part)
    elif expression.is_Pow and expression.exp.is_Integer and expression.exp > 0:
        yield from _generators(expression.base)
    elif not expression.is_Rational:
        if is_square_root(expression):
            yield from _generators(expression.base)
        yield expression


def _coefficient_bits(polynomial: fmpq_mpoly) -> int:
    return max((int(c.height_bits()) for c in polynomial.coeffs()), default=0)


def _check_size(polynomial: fmpq_mpoly) -> fmpq_mpoly:
    if (
        len(polynomial) > _MAX_TERMS
        or polynomial.total_degree() > _MAX_DEGREE
        or _coefficient_bits(polynomial) > _MAX_BITS
    ):
        raise symbolic_limit_error()
    return polynomial
