"""The exact conditions for stationarity, as inequalities in the letters.

They are equivalent to the Schur-Cohn conditions. For a factor f(z) = Σ c_k z^k of degree n,

    g(s) = Σ c_k (1 − s)^k (1 + s)^(n − k) = a_0 s^n + … + a_n

has its roots in the left half-plane exactly when f has its own outside the unit circle. By the
Liénard-Chipart criterion that holds when a_0 = f(−1), a_n = f(1), a_{n−2}, a_{n−4}, … and the
Hurwitz minors Δ_{n−1}, Δ_{n−3}, … are all positive: about half of Jury's determinants. Nothing is
divided by c_n, so the conditions also hold where it vanishes.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import sympy
from flint import fmpq_mpoly, fmpz_poly

from varlib.algebra import (
    Array,
    Polynomial,
    Ring,
    as_expression,
    leading_minors,
    round_to_rational,
    symbolic_limit_error,
)

Boundary = Literal["plus_one", "minus_one", "complex_pair", "beyond"]
"""How a root reaches the unit circle when a condition fails: at 1, at −1 or in a complex pair.

A "beyond" condition is not on the region's boundary. It excludes areas that pass the others.
"""

_MAX_TOTAL_TERMS = 2500


@dataclass(frozen=True)
class Condition:
    """One of the inequalities that together mean stationarity."""

    margin: sympy.Expr
    """Positive where the condition holds."""
    boundary: Boundary

    @cached_property
    def inequality(self) -> sympy.logic.boolalg.Boolean:
        """`margin > 0` with the constant on the right, and few minus signs on the left."""
        if not self.margin.free_symbols:
            return sympy.true if round_to_rational(self.margin) > 0 else sympy.false
        constant, rest = self.margin.as_independent(*self.margin.free_symbols, as_Add=True)
        terms = sympy.Add.make_args(rest)
        sizes = [abs(term.as_coeff_Mul()[0]) for term in terms]
        # Scale to a coefficient of 1, unless that turns short decimals into awkward fractions.
        if all((size / min(sizes)).is_Integer for size in sizes) and max(sizes) <= 4 * min(sizes):
            constant, rest = constant / min(sizes), rest / min(sizes)
        elif all(_is_decimal(x / max(sizes)) for x in (constant, *sizes)):
            constant, rest = constant / max(sizes), rest / max(sizes)
        if 2 * sum(term.could_extract_minus_sign() for term in terms) >= len(terms):
            return sympy.Lt(-rest, constant, evaluate=False)
        return sympy.Gt(rest, -constant, evaluate=False)

    def holds(self, values: Mapping[sympy.Symbol, sympy.Expr]) -> bool:
        return bool(round_to_rational(self.margin.xreplace(values)) > 0)


class SymbolicAR:
    """det Φ(z), its factors and the conditions for stationarity, when Φ has letters in it.

    `ar` is an array (p, m, m) of polynomials in the letters. Each result is computed on first use,
    and raises LimitError if it is past the limit on symbolic work.
    """

    def __init__(self, ar: Array) -> None:
        self.ar = ar

    @cached_property
    def _ring_and_determinant(self) -> tuple[Ring, fmpq_mpoly]:
        ring = Ring(self.ar.flat)
        return ring, ring.determinant(self.ar)

    @cached_property
    def _factors(self) -> list[tuple[list[fmpq_mpoly], int]]:
        ring, determinant = self._ring_and_determinant
        pairs = [(ring.in_powers_of(factor), count) for factor, count in ring.factors(determinant)]
        return [([c / factor[0] for c in factor], count) for factor, count in pairs]

    @cached_property
    def coefficients(self) -> Polynomial:
        ring, determinant = self._ring_and_determinant
        return tuple(map(ring.expression, ring.in_powers_of(ring.reduce(determinant))))

    @cached_property
    def factors(self) -> list[tuple[Polynomial, int]]:
        ring, _ = self._ring_and_determinant
        return [(tuple(map(ring.expression, factor)), count) for factor, count in self._factors]

    @property
    def determinant(self) -> sympy.Expr:
        return as_expression(self.coefficients)

    @property
    def factored(self) -> sympy.Expr:
        return sympy.Mul(*(as_expression(factor) ** count for factor, count in self.factors))

    @cached_property
    def margins(self) -> list[tuple[fmpq_mpoly, Boundary]]:
        """Polynomials that are all positive exactly where the model is stationary."""
        ring = self.ring.with_fresh_budget()
        margins = [pair for factor, _ in self._factors for pair in _lienard_chipart(factor, ring)]
        if sum(len(margin) for margin, _ in margins) > _MAX_TOTAL_TERMS:
            raise symbolic_limit_error()
        return margins

    @property
    def ring(self) -> Ring:
        return self._ring_and_determinant[0]

    @cached_property
    def conditions(self) -> tuple[Condition, ...]:
        """The margins as inequalities, without repeats or factors that the others keep positive."""
        kept: list[tuple[fmpq_mpoly, Boundary]] = []
        for margin, guard in sorted(self.margins, key=lambda pair: pair[0].total_degree()):
            for known, _ in kept:
                while margin != 0 and not known.is_constant() and margin % known == 0:
                    margin = margin / known
            if not _is_plainly_positive(margin):
                kept.append((margin, guard))
        conditions = [Condition(self.ring.expression(margin), guard) for margin, guard in kept]
        conditions = _drop_weaker_bounds([c for c in conditions if c.inequality is not sympy.true])
        failing = [c for c in conditions if c.inequality is sympy.false]
        order = ["plus_one", "minus_one", "complex_pair", "beyond"]
        return tuple(failing[:1] or sorted(conditions, key=lambda c: order.index(c.boundary)))


def _lienard_chipart(c: list[fmpq_mpoly], ring: Ring) -> Iterator[tuple[fmpq_mpoly, Boundary]]:
    """The quantities that must be positive for the factor Σ c_k z^k; see the module's docstring."""
    n, zero = len(c) - 1, ring.constant(0)
    weights = [fmpz_poly([1, -1]) ** k * fmpz_poly([1, 1]) ** (n - k) for k in range(n + 1)]
    a = [
        sum((c_k * w[n - j] for c_k, w in zip(c, weights, strict=True)), zero) for j in range(n + 1)
    ]
    yield a[n], "plus_one"
    yield a[0], "minus_one"
    for j in range(n - 2, 0, -2):
        yield a[j], "beyond"
    size = range(n - 1)
    hurwitz = [[a[k] if 0 <= (k := 2 * j - i + 1) <= n else zero for j in size] for i in size]
    minors = leading_minors(hurwitz, ring.multiply)
    for order in range(len(minors), 0, -2):
        yield ring.reduce(minors[order - 1]), "complex_pair" if order == n - 1 else "beyond"


def _is_decimal(number: sympy.Expr) -> bool:
    return bool(number.is_Rational and 10**6 % number.q == 0)


def _is_plainly_positive(margin: fmpq_mpoly) -> bool:
    """Whether it is a positive constant plus even powers with positive coefficients."""
    terms = list(margin.terms())
    has_constant = any(not any(powers) for powers, _ in terms)
    return has_constant and all(c > 0 and math.gcd(2, *map(int, k)) == 2 for k, c in terms)


def _drop_weaker_bounds(conditions: list[Condition]) -> list[Condition]:
    """Of bounds on the same side of the same expression, keep the tightest."""
    tightest: dict[sympy.Expr, tuple[object, Condition]] = {}
    for condition in conditions:
        letters = condition.margin.free_symbols
        constant, rest = condition.margin.as_independent(*letters, as_Add=True)
        content, shape = rest.primitive() if letters else (1, condition.margin)
        slack = round_to_rational(constant / content)
        if shape not in tightest or slack < tightest[shape][0]:
            tightest[shape] = slack, condition
    return [condition for _, condition in tightest.values()]
