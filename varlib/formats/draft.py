"""A model as its user typed it: the text of each cell, valid or not."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import sympy

from varlib.algebra import Array
from varlib.errors import ParseError, VarlibError
from varlib.formats.tables import single_cell
from varlib.grammar import SIGNED_NUMBER, cell_text, parse_cell
from varlib.letters import Family
from varlib.model import VARMA, default_names, matrix_name, place_name

Cells: TypeAlias = tuple[tuple[str, ...], ...]


class Slider(NamedTuple):
    """A letter's value and range, as text so that they stay exact."""

    letter: str
    value: str = "0.5"
    low: str = "-2"
    high: str = "2"

    def number(self, field: str = "value") -> sympy.Rational:
        place = f"the {field if field == 'value' else field + ' end'} of {self.letter}"
        number = parse_cell(single_cell(getattr(self, field), place), place)
        if not number.is_Rational:
            raise ParseError(f"{getattr(self, field)} in {place} is not a decimal or a fraction.")
        return number


@dataclass(frozen=True)
class Draft:
    ar: tuple[Cells, ...]
    ma: tuple[Cells, ...]
    sigma: Cells
    intercept: tuple[str, ...]
    names: tuple[str, ...]
    sliders: tuple[Slider, ...] = ()
    negated: tuple[str, ...] = ()
    """Which of "ar" and "ma" are typed with the opposite sign to ours."""

    @classmethod
    def of(cls, model: VARMA) -> "Draft":
        ar, ma, sigma, intercept = (cell_texts(part) for part in model.expressions)
        return cls(ar, ma, sigma, intercept, model.names)

    @property
    def m(self) -> int:
        return len(self.sigma)

    def with_lags(self, kind: str, stack: tuple[Cells, ...]) -> "Draft":
        """With this as its "ar" or "ma" part. The rest is kept if it is of the same size."""
        m = len(stack[0]) if stack else self.m
        base = self if m == self.m else Draft((), (), identity(m), ("0",) * m, default_names(m))
        return replace(base, ar=stack) if kind == "ar" else replace(base, ma=stack)

    def family(self) -> Family:
        """The cells read, letters and all. The first wrong one raises, naming its place."""
        ar, ma = (list(self._parse_lags(kind)) for kind in ("ar", "ma"))
        intercept = [_parse(cell, place_name("δ", i)) for i, cell in enumerate(self.intercept)]
        return Family(ar, ma, _parse_matrix(self.sigma, "Σ"), intercept, names=self.names)

    def slider(self, letter: str) -> Slider:
        return next((slider for slider in self.sliders if slider.letter == letter), Slider(letter))

    def values(self, family: Family) -> dict[str, sympy.Rational]:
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
    """The cell's text with the opposite sign, and with its digits as they were typed."""
    if not SIGNED_NUMBER.fullmatch(cell):
        return cell_text(-parse_cell(cell))
    return cell[1:] if cell[0] == "-" else ("-" if parse_cell(cell) else "") + cell.lstrip("+")


def cell_faults(cells: Cells, name: str) -> dict[tuple[int, int], str]:
    """The message for every wrong cell of a matrix, or of δ as a column."""
    errors = {}
    for i, row in enumerate(cells):
        for j, cell in enumerate(row):
            try:
                _parse(cell, place_name(name, i) if name == "δ" else place_name(name, i, j))
            except VarlibError as error:
                errors[i, j] = str(error)
    return errors


def _parse(cell: str, place: str) -> sympy.Expr:
    return parse_cell(single_cell(cell, place), place)


def _parse_matrix(cells: Cells, name: str) -> list[list[sympy.Expr]]:
    return [
        [_parse(cell, place_name(name, i, j)) for j, cell in enumerate(row)]
        for i, row in enumerate(cells)
    ]


def cell_texts(part: Array, typed: Mapping[sympy.Expr, str] | None = None) -> Any:
    """An exact array as nested tuples of cells. `typed` gives some magnitudes their spelling."""
    if isinstance(part, np.ndarray):
        return tuple(cell_texts(item, typed) for item in part)
    if typed and part.is_Rational and abs(part) in typed:
        return ("-" if part < 0 else "") + typed[abs(part)]
    return cell_text(part)


class Structure(NamedTuple):
    """Equations as they were written, A₀x_t = c + Σ A_k x_{t−k} + Σ B_k u_{t−k}, in SymPy."""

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
class Imported:
    draft: Draft
    meaning: str
    """What the text was taken for, as in "Stata's output"."""
    notes: tuple[str, ...] = ()
    """What the source lacked, held in vain, or left to convention."""
    structure: Structure | None = None
    """The equations, if they had to be reduced."""
    equations: str = ""
    """The text itself, if it is equations that can go on being edited."""
    is_default: bool = True
    """Whether this is what such a text means when there is nobody to ask."""
    is_printed: bool = False
    """Whether a program rounded the entries of Φ."""
    is_bare: bool = False
    """Whether the text was matrices alone, which do not show their sign convention."""
    is_unnamed: bool = False
    """Whether, besides, nothing in the text says that they are Φ."""
    is_sigma_alone: bool = False


def as_letter(name: str) -> str:
    """The meaning of a reading in which L or B is no lag operator."""
    return f"a coefficient with the letter {name}"
