"""Exact arithmetic on quotients of polynomials in letters and irrational constants."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import sympy
from flint import arb, fmpq, fmpq_mpoly

from varlib.algebra.balls import ROUNDING_BITS, to_ball
from varlib.algebra.rationals import Array, map_entries, rational, solve, to_sympy
from varlib.algebra.symbolic import Ring, is_square_root, symbolic_limit_error
from varlib.algebra.working_precision import precision
from varlib.limits import MAX_LETTERS

# In units of about 20 ns: one product of two terms, one operation, one term written in SymPy.
_OPERATION, _WRITTEN_TERM = 400, 6000
_ONE_SECOND = 50_000_000


class Field:
    """The field that some entries generate. An element is a flint rational or a `Quotient`.

    Both work in object arrays, so code that runs on rationals runs on letters too. Operations count
    against a budget of roughly `seconds`, and raise LimitError once it is spent. They are counted,
    not timed, so a model is refused on every machine or on none.
    """

    def __init__(self, expressions: Iterable[sympy.Expr], seconds: float = 1) -> None:
        entries = list(expressions)
        self.ring = Ring(x for x in entries if not x.is_Rational)
        self._has_fractions = any(x.q > 1 for entry in entries for x in entry.atoms(sympy.Rational))
        self.one, self._work_left = self.ring.constant(1), seconds * _ONE_SECOND
        generators = self.ring.generators[:-1]
        self.letters = sorted((g for g in generators if g.is_Symbol), key=str)
        self.has_irrationals = len(self.letters) < len(generators)
        # Among other variables, identities would hide common factors, so they wait until the end.
        self._has_only_square_roots = all(map(is_square_root, generators))

    def element(self, expression: sympy.Expr) -> Any:
        if expression.is_Rational:
            return rational(expression)
        return self.quotient(self.ring.element(expression), self.one)

    def spend(self, a: fmpq_mpoly, b: fmpq_mpoly) -> None:
        """Count a product or a greatest common divisor, before it is computed."""
        bits = sum(x.leading_coefficient().height_bits() for x in (a, b) if x)
        self._spend(
            _OPERATION + len(a) * len(b) * (1 + bits // 128) + (len(a) + len(b)) * bits // 3
        )

    def _spend(self, work: int) -> None:
        self._work_left -= work
        if self._work_left < 0:
            raise symbolic_limit_error()

    def quotient(self, top: fmpq_mpoly, bottom: fmpq_mpoly) -> Any:
        """top / bottom in lowest terms, and as a rational if it is one."""
        if self._has_only_square_roots and (max(top.degrees()) > 1 or not bottom.is_constant()):
            top, bottom = self._with_identities(top, bottom)
        if not top:
            return fmpq(0)
        if not bottom.is_constant():
            self.spend(top, bottom)
            common = top.gcd(bottom)
            top, bottom = top / common, bottom / common
        if (scale := bottom.leading_coefficient()) != 1:
            top, bottom = top / scale, bottom / scale
        if top.is_constant() and bottom.is_constant():
            return top.leading_coefficient()
        return Quotient(self, top, bottom)

    def simplified(self, value: Any) -> Any:
        """The value once the ring's identities are applied."""
        if not (self.has_irrationals and isinstance(value, Quotient)):
            return value
        return self.quotient(*self._with_identities(value.top, value.bottom))

    def _with_identities(self, top: fmpq_mpoly, bottom: fmpq_mpoly) -> tuple[fmpq_mpoly, ...]:
        """Reduce both, and clear a denominator that has only square roots by its conjugates."""
        self._spend(2 * _OPERATION + 100 * (len(top) + len(bottom)))
        top, bottom = self.ring.reduce(top), self.ring.reduce(bottom)
        while (roots := self._generators_in(bottom)) and all(map(is_square_root, roots)):
            conjugate = 2 * self.ring.in_powers_of(bottom, roots[0])[0] - bottom
            if self._vanishes(conjugate):
                break
            self.spend(top + bottom, conjugate)
            top, bottom = self.ring.reduce(top * conjugate), self.ring.reduce(bottom * conjugate)
        return top, bottom

    def _generators_in(self, polynomial: fmpq_mpoly) -> list[sympy.Expr]:
        pairs = zip(self.ring.generators, polynomial.degrees(), strict=True)
        return [generator for generator, degree in pairs if degree > 0]

    def has_letters(self, value: Any) -> bool:
        parts = (value.top, value.bottom) if isinstance(value, Quotient) else ()
        return any(g.is_Symbol for part in parts for g in self._generators_in(part))

    def is_zero(self, value: Any) -> bool:
        """Exact, except that irrational constants which cancel to 300 digits count as zero."""
        return self._vanishes(value.top) if isinstance(value, Quotient) else value == 0

    def _vanishes(self, polynomial: fmpq_mpoly) -> bool:
        # The ring knows only some identities: not that sqrt(6) is sqrt(2)·sqrt(3), for one.
        return self.has_irrationals and self._at_a_point(polynomial).contains(0)

    def size(self, value: Any) -> arb:
        """|value|, with the letters at a point where no polynomial is likely to vanish."""
        if not isinstance(value, Quotient):
            return abs(arb(value))
        return abs(self._at_a_point(value.top) / self._at_a_point(value.bottom))

    def _at_a_point(self, polynomial: fmpq_mpoly) -> arb:
        self._spend(_OPERATION * (len(polynomial) + 2) * len(self.ring.generators))
        with precision(ROUNDING_BITS):
            point = [to_ball(at_a_point(g, self.letters)) for g in self.ring.generators[:-1]]
            terms = (
                math.prod((x**k for x, k in zip(point, powers, strict=False) if k), start=arb(c))
                for powers, c in polynomial.terms()
            )
            return sum(terms, arb(0))

    def solve(self, matrix: Array, right: Array) -> Array:
        """Solve a linear system. Raises LinAlgError if it is singular whatever the letters are."""
        columns = right.reshape(len(right), -1)
        if _is_symbolic(matrix).any():
            return self._eliminate(np.hstack([matrix, columns])).reshape(right.shape)
        # flint is far quicker, so it does all but multiply by the rows that are not rational.
        is_left = np.asarray(_is_symbolic(columns).any(axis=1))
        solution = solve(matrix, np.where(is_left[:, None], 0, columns))
        if is_left.any():
            units = np.eye(len(matrix), dtype=object)[:, is_left]
            solution = solution + solve(matrix, units) @ columns[is_left]
        return solution.reshape(right.shape)

    def _eliminate(self, system: Array) -> Array:
        """Gaussian elimination on [A B], taking the pivots that keep the polynomials short."""
        n, pivots = len(system), []
        rows, columns = list(range(n)), list(range(n))
        while rows:
            self._spend(20 * len(rows) ** 2)
            lengths = map_entries(_length, system[np.ix_(rows, columns)], int)
            others = [(lengths > 0).sum(axis) - 1 for axis in (1, 0)]
            costs = np.where(lengths, lengths**2 * (1 + np.outer(*others)), np.inf)
            i, j = np.unravel_index(costs.argmin(), costs.shape)
            row, column = rows[i], columns[j]
            if not lengths[i, j]:
                raise np.linalg.LinAlgError("Singular matrix")
            if self.is_zero(system[row, column]):
                system[row, column] = 0
                continue
            pivots.append((rows.pop(i), columns.pop(j)))
            used = np.flatnonzero(system[row] != 0)
            system[row, used] = system[row, used] * (fmpq(1) / system[row, column])
            for other in rows:
                if system[other, column] != 0:
                    self._spend(100 * len(used))
                    system[other, used] -= system[row, used] * system[other, column]
        solution = np.zeros((n, system.shape[1] - n), object)
        for row, column in reversed(pivots):
            solution[column] = system[row, n:] - system[row, :n] @ solution
        return solution

    def square_part(self, value: Any) -> Any:
        """The largest polynomial in letters whose square divides this polynomial."""
        found = self.ring.factors(value.top) if self.has_letters(value) else []
        halves = (self.quotient(factor ** (count // 2), self.one) for factor, count in found)
        return math.prod(filter(self.has_letters, halves), start=fmpq(1))

    def expression(self, value: Any) -> sympy.Expr:
        """An element in SymPy, factored as a textbook would print it."""
        if self.is_zero(value):
            return sympy.S.Zero
        simple = self.simplified(value)
        if not isinstance(simple, Quotient):
            return to_sympy(simple)
        if self._has_only_square_roots:
            return self._written(simple.top) / self._written(simple.bottom)
        forms = [
            (self._factored(x.top), self._factored(x.bottom))
            for x in dict.fromkeys([simple, value])
        ]
        (above, tops), (below, bottoms) = min(
            forms, key=lambda form: sum(len(factor) for _, part in form for factor, _ in part)
        )
        powers = [self._written(factor) ** count for factor, count in tops]
        powers += [self._written(factor) ** -count for factor, count in bottoms]
        return sympy.Mul(to_sympy(above / below), *powers)

    def expanded(self, value: Any) -> sympy.Expr:
        """A polynomial element in SymPy, multiplied out."""
        value = self.simplified(value)
        return self._written(value.top) if isinstance(value, Quotient) else to_sympy(value)

    def _written(self, polynomial: fmpq_mpoly) -> sympy.Expr:
        self._spend(_WRITTEN_TERM * len(polynomial))
        return self.ring.expression(polynomial)

    def _factored(self, polynomial: fmpq_mpoly) -> tuple[fmpq, list[tuple[fmpq_mpoly, int]]]:
        """A constant and powers of factors, with 1 − a² in place of (1 − a)(1 + a)."""
        self.spend(polynomial, polynomial)
        found: list[tuple[fmpq_mpoly, int]] = []
        for factor, count in polynomial.factor()[1]:
            twins = (x for x in found if x[1] == count and len(x[0] * factor) == len(factor) == 2)
            twin = next((x for x in twins if len(x[0]) == 2), (self.one, 0))
            found = [x for x in found if x is not twin]
            found.append((self._normalised(factor * twin[0]), count))
        leading = math.prod(factor.leading_coefficient() ** count for factor, count in found)
        return polynomial.leading_coefficient() / leading, found

    def _normalised(self, factor: fmpq_mpoly) -> fmpq_mpoly:
        """With a positive constant term, which is 1 if short decimals suit the entries."""
        powers, constant = list(factor.terms())[-1]
        if any(powers):
            return factor
        is_decimal = self._has_fractions and 10**6 % constant.p == 0
        return factor / constant if is_decimal else factor * (1 if constant > 0 else -1)

    def letter_factors(
        self, values: Iterable[Any], of_denominators: bool = False
    ) -> set[sympy.Expr]:
        """The irreducible factors of the values' numerators that have letters in them."""
        parts = (x.bottom if of_denominators else x.top for x in filter(self.has_letters, values))
        found = set()
        for polynomial in {str(part): part for part in parts}.values():
            self.spend(polynomial, polynomial)
            found |= {
                self._written(self._normalised(factor)) for factor, _ in polynomial.factor()[1]
            }
        return {factor for factor in found if factor.free_symbols}

    def resultant(self, f: Sequence[Any], g: Sequence[Any]) -> Any:
        """Zero where two polynomials in z, with polynomial coefficients, share a root."""
        z = self.ring.z
        first, second = (
            sum((self._parts(c)[0] * z**k for k, c in enumerate(x)), 0 * z) for x in (f, g)
        )
        self._spend(_OPERATION * len(first) * len(second) * len(f) * len(g))
        return self.quotient(first.resultant(second, z.context().nvars() - 1), self.one)

    def by_monomial(self, values: Array) -> dict[sympy.Expr, list[sympy.Expr]]:
        """Write a vector as a sum of expressions in the letters, each times a vector of numbers."""
        if not any(map(self.has_letters, values)):
            return {sympy.S.One: list(map(self.expression, values))}
        common = self.one
        for _, bottom in map(self._parts, values):
            self.spend(common, bottom)
            common = common * bottom / common.gcd(bottom)
        divisor = self.quotient(common, self.one)
        found: dict[sympy.Expr, list[sympy.Expr]] = {}
        for k, value in enumerate(values):
            for term in sympy.Add.make_args(self.expanded(value * divisor)):
                number, monomial = term.as_independent(*self.letters, as_Add=False)
                found.setdefault(monomial, [sympy.S.Zero] * len(values))[k] += number
        below = self.expression(divisor)
        return {monomial / below: numbers for monomial, numbers in found.items()}

    def _parts(self, value: Any) -> tuple[fmpq_mpoly, fmpq_mpoly]:
        is_quotient = isinstance(value, Quotient)
        return (value.top, value.bottom) if is_quotient else (self.one * value, self.one)


class Quotient:
    """An element of a `Field` that is not rational. The denominator's leading coefficient is 1."""

    __slots__ = ("bottom", "field", "top")

    def __init__(self, field: Field, top: fmpq_mpoly, bottom: fmpq_mpoly) -> None:
        self.field, self.top, self.bottom = field, top, bottom

    def __add__(self, other: Any) -> Any:
        field = self.field
        if not isinstance(other, Quotient):
            if other == 0:
                return self
            field.spend(self.bottom, field.one)
            return Quotient(field, self.top + self.bottom * other, self.bottom)
        if self.bottom == other.bottom:
            field.spend(self.top, field.one)
            return field.quotient(self.top + other.top, self.bottom)
        field.spend(self.bottom, other.bottom)
        common = self.bottom.gcd(other.bottom)
        mine, theirs = self.bottom / common, other.bottom / common
        field.spend(self.top, theirs)
        field.spend(other.top, mine)
        return field.quotient(self.top * theirs + other.top * mine, self.bottom * theirs)

    def __mul__(self, other: Any) -> Any:
        field = self.field
        if not isinstance(other, Quotient):
            if other == 0:
                return fmpq(0)
            field.spend(self.top, field.one)
            return Quotient(field, self.top * other, self.bottom)
        field.spend(self.top, other.top)
        field.spend(self.bottom, other.bottom)
        return field.quotient(self.top * other.top, self.bottom * other.bottom)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "Quotient":
        return Quotient(self.field, -self.top, self.bottom)

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __truediv__(self, other: Any) -> Any:
        return self * (fmpq(1) / other)

    def __rtruediv__(self, other: Any) -> Any:
        return self.field.quotient(self.bottom * other, self.top)


def at_a_point(expression: sympy.Expr, letters: list[sympy.Symbol]) -> sympy.Expr:
    """The expression with each letter at a fixed value that is nobody's special case."""
    values = [
        sympy.Rational(3141592653 + 577215664 * k**2, 10**10 + 19) for k in range(MAX_LETTERS)
    ]
    return expression.xreplace(dict(zip(letters, values, strict=False)))


def _is_symbolic(array: Array) -> Array:
    return map_entries(lambda entry: isinstance(entry, Quotient), array, bool)


def _length(value: Any) -> int:
    return len(value.top) + len(value.bottom) if isinstance(value, Quotient) else int(value != 0)
