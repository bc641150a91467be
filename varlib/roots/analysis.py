"""The factors and roots of det(I − Σ C_k z^k), each root placed exactly against the unit circle."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import sympy
from flint import acb, arb, fmpq

from varlib.algebra import (
    Array,
    PickledExactly,
    Polynomial,
    Position,
    RootDisc,
    as_expression,
    factor_determinant,
    isolate_roots,
    precision,
    rational,
    round_to_rational,
)
from varlib.display import Displayed, Formula, Line, Table
from varlib.typesetting import Typesetter, power

_POSITION_ORDER = {"inside": 0, "on": 1, "outside": 2}
_MAX_TERMS_SHOWN, _MAX_ROOTS_SHOWN = 9, 4


@dataclass(frozen=True, repr=False)
class Root(Displayed, PickledExactly):
    """A distinct root of det Φ(z) or det Θ(z).

    Attributes
    ----------
    value : complex
        The root, rounded to floats.
    multiplicity : int
        How many times it is repeated.
    position : {"outside", "on", "inside"}
        Where it lies against the unit circle. This is exact, even if `value` rounds onto the
        circle.
    gap : float
        |z| − 1, accurate even when it is tiny.
    is_proved : bool
        False if the determinant was irrational or had to be rounded, and the root is too near the
        circle to place. It is then reported as on the circle.

    Examples
    --------
    >>> import varlib
    >>> (root,) = varlib.stationarity(varlib.VARMA(ar=[1, -0.25])).roots  # (1 − z/2)²
    >>> root.value, root.multiplicity, root.position
    ((2+0j), 2, 'outside')
    """

    value: complex
    multiplicity: int
    position: Position
    gap: float = 0.0
    is_proved: bool = True
    centre: acb = field(default=None, repr=False, compare=False)

    @property
    def modulus(self) -> float:
        """|z|, and exactly 1 for a root on the circle."""
        return 1.0 if self.position == "on" else math.hypot(self.value.real, self.value.imag)

    @cached_property
    def eigenvalue(self) -> complex:
        """1/z, an eigenvalue of the companion matrix."""
        with precision(64):
            return complex(1 / self.centre)

    @property
    def cycle_length(self) -> float | None:
        """The period 2π/|arg z| of the oscillation, or None for a positive real root."""
        angle = abs(cmath.phase(self.value))
        return math.tau / angle if angle else None

    def agrees(self, other: "Root", bits: int = 64) -> bool:
        """Whether the two are the same to this many bits."""
        with precision(128):
            return bool(abs(self.centre - other.centre) * 2**bits < abs(self.centre))

    def __str__(self) -> str:
        real, imag = self.value.real, self.value.imag
        return f"{real:.6g}{imag:+.6g}i" if imag else f"{real:.6g}"

    def _lines(self, writer: Typesetter) -> Iterator[Line]:
        yield self.formula(writer)

    def formula(self, writer: Typesetter, exact: Any = None, is_pair: bool = False) -> Formula:
        """The root and its position. A modulus that is not 1 is never rounded to 1."""
        # The gap itself may be too small for a float.
        just = "just " * (self.position != "on" and not self.gap)
        where = just + self.position if self.is_proved else "too near to tell from"
        repeats = f", multiplicity {self.multiplicity}" * (self.multiplicity > 1)
        after = f", {where} the unit circle{repeats}"
        if exact is not None and self.is_proved:
            return Formula(writer.equation("z", writer.number(exact)), after=after)
        if not 0 < self.modulus < math.inf:
            return Formula("z", after=f" is past the range of floats{after}")
        size = writer.rounded_not_one(
            1 + rational(self.gap) if abs(self.gap) < 0.5 else self.modulus
        )
        if not self.value.imag:
            return Formula(rf"z \approx {'-' * (self.value.real < 0)}{size}", after=after)
        modulus = rf",\quad |z| \approx {size}" if self.gap else ""
        value, writer.has_rounded = writer.complex(self.value, is_pair), False
        return Formula(rf"z \approx {value}{modulus}", after=after)


@dataclass(frozen=True)
class Factor:
    """A factor with constant term 1, irreducible if its coefficients are rational."""

    coefficients: Polynomial
    multiplicity: int
    roots: tuple[Root, ...]

    @property
    def degree(self) -> int:
        return len(self.coefficients) - 1

    def radical(self) -> tuple[sympy.Expr, sympy.Expr]:
        """For a quadratic, exact u and v such that the roots are u ± v."""
        _, b, a = self.coefficients
        return -b / (2 * a), sympy.sqrt(b**2 - 4 * a) / (
            2 * a if round_to_rational(a) > 0 else -2 * a
        )

    def real_factors(self) -> list[tuple[tuple[float, ...], Root]]:
        """Approximate real linear and quadratic factors, each with its (upper) root."""
        pieces: list[tuple[tuple[float, ...], Root]] = []
        for root in self.roots:
            x, y = root.eigenvalue.real, root.eigenvalue.imag
            if root.value.imag > 0:
                pieces.append(((1, -2 * x, x * x + y * y), root))
            elif root.value.imag == 0:
                pieces.append(((1, -x), root))
        return pieces


@dataclass(frozen=True, repr=False)
class RootAnalysis(Displayed, PickledExactly):
    """A determinant, its factors and its distinct roots, smallest modulus first."""

    coefficients: Polynomial
    factors: tuple[Factor, ...]
    roots: tuple[Root, ...]
    is_rounded: bool
    is_degree_proved: bool = True

    @cached_property
    def determinant(self) -> sympy.Expr:
        """The determinant, as a SymPy polynomial in `varlib.z`."""
        return self._expression(self.coefficients)

    @cached_property
    def factored(self) -> sympy.Expr:
        """The determinant as a product of factors, each with the constant term 1."""
        return sympy.Mul(
            *(self._expression(f.coefficients) ** f.multiplicity for f in self.factors)
        )

    @property
    def all_outside(self) -> bool:
        return all(root.position == "outside" for root in self.roots)

    @property
    def decay_rate(self) -> float:
        """The largest eigenvalue modulus, 1/|z| for the nearest root."""
        return max((1 / (root.modulus or math.ulp(0)) for root in self.roots), default=0.0)

    def to_pandas(self) -> Any:
        """A DataFrame of the roots: `value`, `modulus`, `multiplicity` and `position`."""
        columns = ("value", "modulus", "multiplicity", "position")
        values = np.array([[getattr(root, x) for x in columns] for root in self.roots], object)
        return Table("", values, {"root": range(len(values))}, {"": columns}).to_pandas()

    def _verdict_lines(self, writer: Typesetter, quality: str, symbol: str) -> Iterator[Line]:
        """The verdict, the determinant if it is short, and the roots nearest to zero."""
        is_sure = any(root.is_proved and root.position != "outside" for root in self.roots)
        denial = "Not" if is_sure else "Taken as not"
        yield quality.capitalize() if self.all_outside else f"{denial} {quality}"
        if sum(c != 0 for c in self.coefficients) <= _MAX_TERMS_SHOWN:
            yield Formula(self._determinant_formula(writer, symbol))
        linear = (f for f in self.factors if f.degree == 1 and not self.is_rounded)
        exact = {factor.roots[0]: -1 / factor.coefficients[1] for factor in linear}
        upper = [root for root in self.roots if root.value.imag >= 0]
        for root in upper[:_MAX_ROOTS_SHOWN]:
            yield root.formula(writer, exact.get(root), is_pair=True)
        if rest := sum(1 + (root.value.imag > 0) for root in upper[_MAX_ROOTS_SHOWN:]):
            yield f"and {rest:,} more in .roots"

    def _determinant_formula(self, writer: Typesetter, symbol: str) -> str:
        expanded = writer.polynomial(self.coefficients)
        is_rounded = writer.has_rounded = writer.has_rounded or self.is_rounded
        line = writer.equation(rf"\det{symbol}(z)", expanded)
        if sum(f.multiplicity for f in self.factors) < 2 or len(self.roots) > _MAX_TERMS_SHOWN:
            return line
        # Exact factors do not equal a rounded product.
        writer.has_rounded = is_rounded
        each = (
            power(f"({writer.polynomial(f.coefficients)})", f.multiplicity) for f in self.factors
        )
        return writer.equation(line, "".join(each))

    def _expression(self, polynomial: Polynomial) -> sympy.Expr:
        if self.is_rounded:
            polynomial = (polynomial[0], *(sympy.Float(c, 50) for c in polynomial[1:]))
        return as_expression(polynomial)


def analyse_roots(coefficients: Array) -> tuple[Any, ...]:
    """The fields of a `RootAnalysis`, for an array (p, m, m) of SymPy numbers."""
    return _analyse_entries(tuple(coefficients.flat), coefficients.shape)


@lru_cache(maxsize=64)
def _analyse_entries(entries: tuple[sympy.Expr, ...], shape: tuple[int, ...]) -> tuple[Any, ...]:
    found = factor_determinant(np.array(entries, dtype=object).reshape(shape))
    factors = [
        _factor_with_roots(polynomial, count, found.error) for polynomial, count in found.factors
    ]
    factors.sort(key=lambda factor: _sort_key(factor.roots[0]))
    if all(c.is_Rational for factor in factors for c in factor.coefficients):
        roots = [root for factor in factors for root in factor.roots]
    else:
        roots = _distinct_roots(factors)
    roots.sort(key=_sort_key)
    is_rounded = bool(found.error)
    return found.determinant, tuple(factors), tuple(roots), is_rounded, found.is_degree_proved


def _factor_with_roots(polynomial: Polynomial, count: int, error: fmpq | int) -> Factor:
    if len(polynomial) == 2 and polynomial[1].is_Rational and not error:
        discs = [_rational_root(-1 / round_to_rational(polynomial[1]))]
    else:
        discs = isolate_roots(polynomial, error)
    roots = [
        Root(complex(d.centre), count * d.count, d.position, float(d.gap), d.is_proved, d.centre)
        for d in discs
    ]
    return Factor(polynomial, count, tuple(sorted(roots, key=_sort_key)))


def _rational_root(root: fmpq) -> RootDisc:
    gap = abs(root) - 1
    with precision(128):
        return RootDisc(acb(root), arb(gap), "outside" if gap > 0 else "inside" if gap else "on")


def _sort_key(root: Root) -> tuple[float, ...]:
    # Rounded, so that the two members of a conjugate pair tie and the upper one comes first.
    sizes = (float(f"{size:.8e}") for size in (root.gap, root.modulus, -root.value.real))
    return _POSITION_ORDER[root.position], *sizes, -root.value.imag


def _distinct_roots(factors: list[Factor]) -> list[Root]:
    """Factors with irrational coefficients can share a root; list it once."""
    merged: list[Root] = []
    for factor in factors:
        earlier = len(merged)
        for root in factor.roots:
            for i, other in enumerate(merged[:earlier]):
                if root.agrees(other) and root.position == other.position:
                    merged[i] = replace(other, multiplicity=other.multiplicity + root.multiplicity)
                    break
            else:
                merged.append(root)
    return merged
