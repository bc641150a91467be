"""Models with letters (unknown parameters) in their entries."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import sympy

from varlib import limits
from varlib.algebra import Array, PickledExactly, map_entries, to_sympy
from varlib.display import Displayed, Formula, Line, listed
from varlib.errors import LimitError, VarlibError, excerpt
from varlib.grammar import split_letter
from varlib.letters.conditions import SymbolicAR
from varlib.model import (
    VARMA,
    Coefficients,
    default_names,
    model_lines,
    model_title,
    read_coefficients,
    read_entry,
    read_names,
)
from varlib.typesetting import Typesetter

# Within these, a family's repr has its determinant and conditions, and is still quick.
_MAX_STATE_SHOWN, _MAX_TERMS_SHOWN = 4, 20


class Family(Displayed, PickledExactly):
    """A family of VARMA models, whose entries are polynomials in unknown parameters (letters).

    It gives det Φ(z) and the conditions for stationarity in terms of the letters. Those are
    computed on first use, and raise `LimitError` if that would take long; `at` does not need them.
    Families are equal if their entries and names are. A notebook shows a family as its equation,
    with the determinant and the conditions if they are short.

    Parameters
    ----------
    ar : sequence of m×m matrices, optional
        Φ_1, …, Φ_p, as for `VARMA`. Here and below, an entry may also be a polynomial in letters,
        as text such as "1-b" or "2a", or as a SymPy expression. The letter z is reserved.
    ma : sequence of m×m matrices, optional
        Θ_1, …, Θ_q.
    sigma : m×m matrix, optional
        Σ, by default I.
    intercept : sequence of m entries, optional
        δ, by default 0.
    names : sequence of m str, optional
        The names of the series; by default x1, x2, …

    Attributes
    ----------
    parameters : tuple of sympy.Symbol
        The letters, in alphabetical order.
    determinant, factored : sympy.Expr
        det Φ(z), expanded and as a product of factors.
    conditions : SymPy Boolean
        The inequalities that hold exactly where the model is stationary.

    Raises
    ------
    VarlibError
        If the sizes differ, or an entry is not a number or a polynomial in letters.
    LimitError
        If there are more than four letters, or there are letters and m·p is above 8.

    Examples
    --------
    The stationarity triangle of an AR(2):

    >>> import varlib
    >>> family = varlib.Family(ar=["a", "b"])
    >>> family.determinant
    -a*z - b*z**2 + 1
    >>> a, b = family.parameters
    >>> family.conditions == (a + b < 1) & (b - a < 1) & (b > -1)
    True
    """

    _not_pickled = ("symbolic", "_expressions", "_key")

    def __init__(
        self,
        ar: Any = (),
        ma: Any = (),
        sigma: Any = None,
        intercept: Any = None,
        *,
        names: Iterable[str] | None = None,
    ) -> None:
        self._given = read_coefficients(ar, ma, sigma, intercept, letters=True)
        self._names = default_names(self._given.m) if names is None else read_names(names, self.m)
        self._parameters = tuple(sorted(letters_in(*self._given), key=str))
        limits.check_letters(self._parameters, self._given.m * self._given.p)
        _check_spellings(self._parameters)
        if self._parameters and not letters_in(self._given.sigma):
            VARMA(sigma=self._given.sigma)

    @property
    def m(self) -> int:
        """The number of series."""
        return self._given.m

    @property
    def names(self) -> tuple[str, ...]:
        """The names of the series."""
        return self._names

    @property
    def parameters(self) -> tuple[sympy.Symbol, ...]:
        """The letters, as SymPy symbols in alphabetical order."""
        return self._parameters

    @property
    def expressions(self) -> Coefficients:
        """The entries as SymPy expressions, in new arrays that the caller may change."""
        return Coefficients(*(part.copy() for part in self._expressions))

    @cached_property
    def _expressions(self) -> Coefficients:
        return Coefficients(*(map_entries(to_sympy, part) for part in self._given))

    @cached_property
    def symbolic(self) -> SymbolicAR:
        return SymbolicAR(self._expressions.ar)

    @property
    def determinant(self) -> sympy.Expr:
        """det Φ(z), as a SymPy expression in `varlib.z` and the letters."""
        return self.symbolic.determinant

    @property
    def factored(self) -> sympy.Expr:
        """det Φ(z) as a product of factors, each with the constant term 1."""
        return self.symbolic.factored

    @property
    def conditions(self) -> sympy.logic.boolalg.Boolean:
        """The conditions for stationarity, as a SymPy Boolean in the letters.

        They are strict inequalities, from the Liénard-Chipart criterion, and all hold exactly where
        every root of det Φ(z) is outside the unit circle.

        Raises
        ------
        LimitError
            If the algebra is past the limit on symbolic work.

        Examples
        --------
        >>> import varlib
        >>> varlib.Family(ar=["2a"]).conditions
        (a > -1/2) & (a < 1/2)
        """
        return sympy.And(*(condition.inequality for condition in self.symbolic.conditions))

    def at(self, **values: Any) -> VARMA:
        """The model that results from giving each letter a value.

        Parameters
        ----------
        **values : number or str
            A value for each letter, in any form that `VARMA` takes as an entry. A Greek letter can
            be spelled either way: rho or ρ.

        Returns
        -------
        VARMA
            The model, with exact entries.

        Raises
        ------
        VarlibError
            If a letter is unknown or has no value, a value is not a finite real number, or Σ is not
            a covariance matrix at these values.

        Examples
        --------
        >>> import varlib
        >>> varlib.Family(ar=["a", "1-a"]).at(a=0.7).ar.ravel().tolist()
        [0.7, 0.3]
        """
        chosen = dict(self.letter_and_value(name, value) for name, value in values.items())
        if missing := [letter.name for letter in self._parameters if letter not in chosen]:
            raise VarlibError(f"{', '.join(missing)} has no value. Give one, as {missing[0]}=0.5.")
        parts = (substitute(part, chosen) if letters_in(part) else part for part in self._given)
        return VARMA(*parts, names=self._names)

    def letter_and_value(self, name: str, value: Any) -> tuple[sympy.Symbol, sympy.Expr]:
        """The letter with this name, in either spelling, and the value as an exact number."""
        for letter in self._parameters:
            if _letter_key(letter.name) == _letter_key(name):
                return letter, to_sympy(read_entry(value, f"the letter {name}"))
        known = ", ".join(map(str, self._parameters)) or "none"
        raise VarlibError(f"There is no letter {excerpt(name)}. The letters are: {known}.")

    @cached_property
    def _key(self) -> tuple[Any, ...]:
        return (self._names, *(tuple(part.flat) for part in self._expressions))

    def __eq__(self, other: object) -> bool:
        return self._key == other._key if isinstance(other, Family) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key)

    def _lines(self, writer: Typesetter) -> Iterator[Line]:
        letters = listed([letter.name for letter in self._parameters]) or "no letters"
        yield f"Family in {letters}: {model_title(self._given, self._names)}"
        yield from model_lines(self._given, writer)
        if letters_in(self._given.ar) and self.m * self._given.p <= _MAX_STATE_SHOWN:
            with suppress(LimitError):
                yield from self._stationarity_lines(writer)

    def _stationarity_lines(self, writer: Typesetter) -> Iterator[Line]:
        """The determinant and the conditions, if they are short enough to read."""
        coefficients = self.symbolic.coefficients
        if _count_terms(coefficients) > _MAX_TERMS_SHOWN:
            return
        name = r"\phi(z)" if self.m == 1 else r"\det\Phi(z)"
        yield Formula(writer.equation(name, writer.polynomial(coefficients)))
        bounds = [condition.inequality for condition in self.symbolic.conditions]
        if not bounds or sympy.false in bounds:
            yield f"Stationary for {'no' if bounds else 'all'} values"
        elif _count_terms(bound.lhs for bound in bounds) <= _MAX_TERMS_SHOWN:
            for k, bound in enumerate(bounds):
                writer.has_rounded = False
                maths = f"{writer.number(bound.lhs)} {bound.rel_op} {writer.number(bound.rhs)}"
                after = " (rounded)" * writer.has_rounded
                yield Formula(maths, "and " if k else "Stationary where ", after)


def _count_terms(polynomials: Iterable[sympy.Expr]) -> int:
    return sum(len(sympy.Add.make_args(polynomial)) for polynomial in polynomials)


def letters_in(*parts: Array) -> set[sympy.Symbol]:
    entries = (entry for part in parts if part.dtype == object for entry in part.flat)
    return {s for entry in entries if isinstance(entry, sympy.Expr) for s in entry.free_symbols}


def substitute(entries: Array, values: Mapping[sympy.Symbol, sympy.Expr]) -> Array:
    """The entries as SymPy expressions, with these letters replaced by their values."""
    return map_entries(lambda entry: to_sympy(entry).xreplace(values), np.asarray(entries))


def _letter_key(name: str) -> object:
    return split_letter(name) or name


def _check_spellings(letters: tuple[sympy.Symbol, ...]) -> None:
    seen: dict[object, str] = {}
    for letter in letters:
        if letter.name == "z":
            raise VarlibError("z is the variable in det Φ(z). Choose another letter.")
        if _letter_key(letter.name) in seen:
            twin = seen[_letter_key(letter.name)]
            raise VarlibError(f"{twin} and {letter.name} are the same letter. Use one spelling.")
        seen[_letter_key(letter.name)] = letter.name


@dataclass(frozen=True)
class ParametricAR(PickledExactly):
    """The AR coefficients alone, with letters in the entries that a plot or a condition varies.

    It is hashable, and does not depend on the free letters' current values, so it can key a cache.
    """

    entries: tuple[sympy.Expr, ...]
    shape: tuple[int, ...]
    _not_pickled = ("algebra",)

    @classmethod
    def of(
        cls, ar: Array, fixed: Mapping[sympy.Symbol, sympy.Expr] | None = None
    ) -> "ParametricAR":
        """An array of polynomials, with the `fixed` letters given their values."""
        return cls(tuple(substitute(ar, fixed or {}).flat), ar.shape)

    @classmethod
    def with_free_entries(
        cls, ar: Array, places: Mapping[sympy.Symbol, tuple[int, int, int]]
    ) -> "ParametricAR":
        """An array of numbers, with a letter in place of the entry at each index."""
        freed = ar.copy()
        for letter, index in places.items():
            freed[index] = letter
        return cls.of(freed)

    @property
    def ar(self) -> Array:
        return np.array(self.entries, dtype=object).reshape(self.shape)

    @cached_property
    def letters(self) -> list[sympy.Symbol]:
        return sorted(letters_in(self.ar), key=str)

    @cached_property
    def algebra(self) -> SymbolicAR:
        """The determinant and conditions. Raises LimitError if m·p is too large for letters."""
        limits.check_letters(self.letters, self.shape[0] * self.shape[1])
        return SymbolicAR(self.ar)
