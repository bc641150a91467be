"""A model as text: `Draft` holds every cell as typed, and `ModelReading` adds how it was read."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import sympy

from varlib.algebra import Array, to_float
from varlib.errors import ParseError, VarlibError
from varlib.formats.tables import single_cell
from varlib.grammar import SIGNED_NUMBER, cell_text, parse_cell
from varlib.letters import Family
from varlib.model import VARMA, default_names, entry_name, matrix_name

Cells: TypeAlias = tuple[tuple[str, ...], ...]


class Slider(NamedTuple):
    """A letter's value and range, as text so that they stay exact."""

    letter: str
    value: str = "0.5"
    low: str = "-2"
    high: str = "2"

    def number(self, field: str = "value") -> sympy.Rational:
        place = f"the {field if field == 'value' else field + ' end'} of {self.letter}"
        number = _parse(getattr(self, field), place)
        if not number.is_Rational:
            raise ParseError(f"{getattr(self, field)} in {place} is not a decimal or a fraction.")
        return number

    def ends(self) -> tuple[float, float]:
        """The range, stretched if need be to hold the value."""
        value, low, high = (to_float(self.number(part)) for part in ("value", "low", "high"))
        if not high - low > 1e-9 * max(abs(low), abs(high)):
            raise VarlibError(
                f"The range of {self.letter} runs from {self.low} to {self.high}. "
                "Make the high end clearly the larger."
            )
        return min(low, value), max(high, value)


@dataclass(frozen=True)
class Draft:
    """A model with each entry as the text that was typed, which need not be valid."""

    ar: tuple[Cells, ...]
    ma: tuple[Cells, ...]
    sigma: Cells
    intercept: tuple[str, ...]
    names: tuple[str, ...]
    sliders: tuple[Slider, ...] = ()
    negated: tuple[str, ...] = ()
    """Which of "ar" and "ma" are typed with the opposite sign to varlib's convention."""

    @classmethod
    def of(cls, model: VARMA | Family) -> "Draft":
        ar, ma, sigma, intercept = (cell_texts(part) for part in model.expressions)
        return cls(ar, ma, sigma, intercept, model.names)

    @property
    def m(self) -> int:
        return len(self.sigma)

    def with_lags(self, kind: str, stack: tuple[Cells, ...]) -> "Draft":
        """Replace the "ar" or "ma" matrices. The rest of the model is reset if m changes."""
        m = len(stack[0]) if stack else self.m
        base = self if m == self.m else Draft((), (), identity(m), ("0",) * m, default_names(m))
        return replace(base, ar=stack) if kind == "ar" else replace(base, ma=stack)

    def family(self) -> Family:
        """Parse the cells, leaving letters as symbols. The first invalid cell raises, by name."""
        ar, ma = (list(self._parse_lags(kind)) for kind in ("ar", "ma"))
        intercept = [_parse(cell, entry_name("δ", i)) for i, cell in enumerate(self.intercept)]
        return Family(ar, ma, _parse_matrix(self.sigma, "Σ"), intercept, names=self.names)

    def slider(self, letter: str) -> Slider:
        return next((slider for slider in self.sliders if slider.letter == letter), Slider(letter))

    def values(self, family: Family) -> dict[str, sympy.Rational]:
        """The slider's value for each letter of the family."""
        return {letter.name: self.slider(letter.name).number() for letter in family.parameters}

    def model(self) -> VARMA:
        """The model at the sliders' values."""
        family = self.family()
        return family.at(**self.values(family))

    def _parse_lags(self, kind: str) -> Iterator[list[list[sympy.Expr]]]:
        sign = -1 if kind in self.negated else 1
        for lag, cells in enumerate(getattr(self, kind), 1):
            yield [[sign * v for v in row] for row in _parse_matrix(cells, matrix_name(kind, lag))]


def as_cells(grid: Iterable[Iterable[str]]) -> Cells:
    return tuple(map(tuple, grid))


def identity(m: int) -> Cells:
    return tuple(tuple(str(int(i == j)) for j in range(m)) for i in range(m))


def negated(cell: str) -> str:
    """Reverse the sign of a cell, keeping a decimal's digits as they were typed."""
    if not SIGNED_NUMBER.fullmatch(cell):
        return cell_text(-parse_cell(cell))
    return cell[1:] if cell[0] == "-" else ("-" if parse_cell(cell) else "") + cell.lstrip("+")


def cell_errors(cells: Cells, name: str) -> dict[tuple[int, int], str]:
    """The error message for each invalid cell of a matrix, or of δ as a column."""
    errors = {}
    for i, row in enumerate(cells):
        for j, cell in enumerate(row):
            try:
                _parse(cell, entry_name(name, i) if name == "δ" else entry_name(name, i, j))
            except VarlibError as error:
                errors[i, j] = str(error)
    return errors


def _parse(cell: str, place: str) -> sympy.Expr:
    return parse_cell(single_cell(cell, place), place)


def _parse_matrix(cells: Cells, name: str) -> list[list[sympy.Expr]]:
    return [
        [_parse(cell, entry_name(name, i, j)) for j, cell in enumerate(row)]
        for i, row in enumerate(cells)
    ]


def cell_texts(part: Array, typed: Mapping[sympy.Expr, str] | None = None) -> Any:
    """An exact array as nested tuples of text. `typed` maps absolute values to text to use."""
    if isinstance(part, np.ndarray):
        return tuple(cell_texts(item, typed) for item in part)
    if typed and part.is_Rational and abs(part) in typed:
        return ("-" if part < 0 else "") + typed[abs(part)]
    return cell_text(part)


class StructuralForm(NamedTuple):
    """The structural form as it was typed, A₀x_t = c + Σ A_k x_{t−k} + Σ B_k u_{t−k}, in SymPy."""

    series: Array
    """A₀, A₁, …"""
    shocks: Array
    """B₀, B₁, …"""
    constant: Array
    variance: Array
    """Var u_t."""
    inverse: Array
    """A₀⁻¹."""
    impact: Array
    """A₀⁻¹B₀."""


@dataclass(frozen=True, eq=False)
class ModelReading:
    """One reading of a text as a whole model, with what the user should be told about it."""

    draft: Draft
    description: str
    """What the text was read as, such as "output of Stata"."""
    notes: tuple[str, ...] = ()
    """Sentences on what was missing, ignored or assumed."""
    structure: StructuralForm | None = None
    """The structural form, if the equations were not already in reduced form."""
    equations: str = ""
    """The original text if it is equations, so that the editor can keep it."""
    is_default: bool = True
    """Whether `read_model`, which cannot ask the user, may take this reading if it comes first."""
    is_printed: bool = False
    """Whether the entries of Φ are as a program printed them, and so rounded."""
    is_matrices_only: bool = False
    """Whether the text held only matrices, which do not show their sign convention."""
    is_unnamed: bool = False
    """Whether those matrices had no names, and were only assumed to be Φ."""
    is_sigma_only: bool = False
    """Whether the text gave only Σ."""


def describe_as_letter(name: str) -> str:
    """The description of a reading in which L or B is a parameter, not the lag operator."""
    return f"a coefficient with the letter {name}"
