"""The part of a formula for Γ(h) that a reader has chosen, and its pieces as LaTeX."""

import copy
from collections.abc import Iterable, Iterator
from typing import NamedTuple, TypeAlias

import numpy as np
import sympy

from varapp.session.result_options import GammaView
from varapp.topics.autocovariances.derivation import symbol
from varapp.ui.typesetting.blocks import Formula
from varlib.algebra import Array
from varlib.covariance import AutocovarianceFormula, Term
from varlib.typesetting import Mode, Typesetter

Value: TypeAlias = sympy.Expr | Array
"""One entry, or a whole matrix."""

# Symbols and operations in an expression: what fits in a matrix, in a term, and on a page.
_IN_A_MATRIX, _IN_A_TERM, READABLE = 90, 45, 900


class Choice(NamedTuple):
    """How the formula is shown. `entry` counts only where whole matrices would not fit."""

    view: GammaView = GammaView()
    entry: tuple[int, int] = (0, 0)
    mode: Mode = "shortest"
    letters: tuple[sympy.Symbol, ...] = ()
    """Of the family that the model is from, so that no constant takes one of their names."""


def fits_as_matrices(m: int, p: int) -> bool:
    return m <= 4 and m * m * p <= 12


def length(values: Iterable[Value]) -> int:
    """Roughly, the symbols that it takes to write the entries that have letters."""
    entries = (x for value in values for x in np.ravel(value) if x.free_symbols)
    return sum(1 for x in entries for node in sympy.preorder_traversal(x) if node.is_Atom)


def side_by_side(equations: Iterable[str]) -> Formula:
    """Equations on as few lines as fit. A short one is kept whole."""
    return Formula(r",\qquad\allowbreak ".join(f"{{{x}}}" if len(x) < 90 else x for x in equations))


class Selection:
    """Γ or the correlations, in one convention, and as matrices or one entry."""

    def __init__(self, variance: Array, choice: Choice, is_whole: bool) -> None:
        self.m, self.view = len(variance), choice.view
        self.entry = (0, 0) if self.m == 1 else None if is_whole else choice.entry
        variances = variance.diagonal()
        # Square roots of quotients in letters would say less than the covariances do.
        can_divide = all(x != 0 for x in variances) and (self.m == 1 or not length(variances))
        self.is_correlation = choice.view.is_correlation and can_divide
        self._variances = variances

    def as_covariances(self) -> "Selection":
        other = copy.copy(self)
        other.is_correlation = False
        return other

    def of(self, matrix: Array) -> Value:
        matrix = matrix.T if self.view.is_lead else matrix
        if self.entry is not None:
            return self._scaled(matrix, *self.entry)
        entries = [self._scaled(matrix, i, j) for i, j in np.ndindex(matrix.shape)]
        return np.array(entries, object).reshape(matrix.shape)

    def _scaled(self, matrix: Array, i: int, j: int) -> sympy.Expr:
        if not self.is_correlation:
            return matrix[i, j]
        first, second = self._variances[[i, j]]
        scale = first if i == j else sympy.sqrt(first * second)
        return sympy.Add(*(part / scale for part in sympy.Add.make_args(matrix[i, j])))

    def name(self, lag: object) -> str:
        """Such as γ(h), Γ(0) or R_12(h)."""
        letter = symbol(self.m, self.is_correlation)
        if self.m == 1 or self.entry is None:
            return f"{letter}({lag})"
        i, j = self.entry
        return f"{letter}_{{{i + 1}{',' * (self.m > 9)}{j + 1}}}({lag})"


class Parts:
    """A formula's terms, with the selected constants and a writer that suits them."""

    def __init__(self, formula: AutocovarianceFormula, p: int, choice: Choice) -> None:
        self.formula, m = formula, len(formula.names)
        longest = max(length([x]) for x in (*formula.values, *(t.constants for t in formula.terms)))
        is_whole = fits_as_matrices(m, p) and longest <= _IN_A_MATRIX
        self.selection = Selection(formula.values[0], choice, is_whole)
        self.constants = [self.selection.of(term.constants) for term in formula.terms]
        pairs = zip(formula.terms, self.constants, strict=True)
        self.present = [(term, x) for term, x in pairs if np.any(np.ravel(x) != 0)]
        self.pen = formula.writer(Typesetter(choice.mode), choice.letters).suited_to(self.present)
        self.roots = list(dict.fromkeys(term.eigenvalue for term, _ in self.present))

    @property
    def left(self) -> str:
        return self.selection.name(self.pen.lag)

    @property
    def names_its_constants(self) -> bool:
        """Whether they are too long to stand in the formula."""
        return self.selection.entry is not None and any(
            length([x]) > _IN_A_TERM
            or (length([x]) and isinstance(x, sympy.Add) and self.pen.is_named(t.eigenvalue))
            for t, x in self.present
        )

    def constant_name(self, term: Term) -> str:
        terms, symbols = self.formula.terms, self.pen.symbols
        letter = symbols["matrix" if self.selection.entry is None else "constant"]
        number = 1 + next(k for k, other in enumerate(terms) if other is term)
        argument = f"({symbols['eigenvalue']})" * term.eigenvalue.is_sum
        return letter + f"_{{{number}}}" * (len(terms) > 1) + argument

    def in_general(self, terms: Iterable[Term]) -> str:
        """The sum of these terms, with names for their constants."""
        return self.pen.total((term, self.constant_name(term)) for term in terms)

    def equation(self, left: str, value: Value) -> str:
        return self.pen.writer.equation(left, self.pen.value(value))

    def constant_equations(self, pairs: Iterable[tuple[Term, Value]]) -> Iterator[str]:
        """Each constant by its name. Those of a quadratic's two roots in letters share a ±."""
        waiting = list(pairs)
        while waiting:
            term, value = waiting.pop(0)
            twin = next((pair for pair in waiting if _are_twins(term, pair[0])), None)
            if twin and isinstance(value, sympy.Add) and len(value.args) == 2:
                even, odd = (value + twin[1]) / 2, (value - twin[1]) / 2
                if length([even, odd]) <= length([value]) + 2:
                    waiting = [pair for pair in waiting if pair is not twin]
                    names = rf"{self.constant_name(term)},\, {self.constant_name(twin[0])}"
                    second = self.pen.value(odd)
                    second = rf"\mp {second[1:]}" if second[0] == "-" else rf"\pm {second}"
                    yield self.pen.writer.equation(names, f"{self.pen.value(even)} {second}")
                    continue
            yield self.equation(self.constant_name(term), value)


def _are_twins(term: Term, other: Term) -> bool:
    root = term.eigenvalue
    is_alike = (root.factor, term.power) == (other.eigenvalue.factor, other.power)
    return is_alike and root.has_letters and not root.is_pair
