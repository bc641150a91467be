"""Reading VARMA's arguments into checked arrays, with errors that name the entry at fault."""

import math
from collections.abc import Iterable, Mapping, Set
from decimal import Decimal
from numbers import Rational
from typing import Any

import numpy as np
import sympy
from flint import fmpq

from varlib.algebra import Array, accurate_ball, rational, to_float
from varlib.errors import LimitError, ParseError, VarlibError, excerpt
from varlib.grammar import degree, parse_cell
from varlib.model.coefficients import Coefficients
from varlib.model.names import entry_name, matrix_name


def read_coefficients(ar: Any, ma: Any, sigma: Any, intercept: Any, letters: bool) -> Coefficients:
    """Check the shapes and entries of a model's arguments. `letters` allows unknown parameters.

    Arrays of floats stay floats, and the rest become exact.
    """
    ar, ma = _read_stack(ar, "ar", letters), _read_stack(ma, "ma", letters)
    sigma = None if sigma is None else read_matrix(sigma, "Σ", letters)
    intercept = None if intercept is None else _read_vector(intercept, letters)
    first, m = "", 0
    for symbol, part in (("Φ", ar), ("Θ", ma), ("Σ", sigma), ("δ", intercept)):
        if part is not None and part.shape[-1] != m:
            if first:
                raise VarlibError(
                    f"{symbol} has {part.shape[-1]} rows but {first} has {m}. "
                    "Give each one row for every series."
                )
            first, m = symbol, part.shape[-1]
    if not first:
        raise VarlibError("The model is empty, so m is unknown. Give ar, ma or sigma.")
    return Coefficients(
        np.zeros((0, m, m)) if ar is None else ar,
        np.zeros((0, m, m)) if ma is None else ma,
        np.eye(m) if sigma is None else sigma,
        np.zeros(m) if intercept is None else intercept,
    )


def _is_finite_floats(value: Any, dimensions: int) -> bool:
    """Whether this is a square float array that needs no work entry by entry."""
    return (
        type(value) is np.ndarray
        and value.dtype.char == "d"
        and value.dtype.isnative
        and value.ndim == dimensions
        and value.shape[-1] == value.shape[-2] > 0
        and (not value.size or math.isfinite(np.vdot(value, value)))
    )


def _sequence_items(value: Any) -> list[Any] | None:
    """The members of a sequence, or None for a single entry."""
    if isinstance(value, sympy.MatrixBase | np.matrix | np.ma.MaskedArray):
        return value.tolist()
    if isinstance(value, str | bytes | Mapping | Set):
        return None
    if hasattr(value, "__array__"):
        return list(np.asarray(value)) if np.ndim(value) else None
    return list(value) if isinstance(value, Iterable) else None


def _read_stack(value: Any, kind: str, letters: bool) -> Array | None:
    if _is_finite_floats(value, 3):
        return value.copy()
    if value is None or (type(value) is tuple and not value):
        return None
    items = _sequence_items(value)
    if items is None:
        raise VarlibError(f"{kind} is {excerpt(value)}; give a list of matrices, one for each lag.")
    matrices = [
        read_matrix(item, matrix_name(kind, lag), letters) for lag, item in enumerate(items, 1)
    ]
    for lag, matrix in enumerate(matrices, 1):
        if len(matrix) != len(matrices[0]):
            raise VarlibError(
                f"{matrix_name(kind, lag)} has {len(matrix)} rows but {matrix_name(kind, 1)} has "
                f"{len(matrices[0])}. Give every matrix the same size."
            )
    return np.stack(matrices) if matrices else None


def read_matrix(value: Any, name: str, letters: bool = False) -> Array:
    """One square matrix; a single entry stands for a 1 by 1 matrix."""
    if _is_finite_floats(value, 2):
        return value.copy()
    items = _sequence_items(value)
    rows = [[value]] if items is None else [_sequence_items(item) for item in items]
    cells = []
    for i, row in enumerate(rows):
        if row is None:
            raise VarlibError(
                f"{name} is a flat list, not a matrix. Give a list of rows; "
                "ar and ma are lists of such matrices, as in ar=[[[0.5, 0], [0, 0.5]]]."
            )
        if len(row) != len(rows):
            raise VarlibError(
                f"{name} is not square: it has {len(rows)} rows, and row {i + 1} has "
                f"{len(row)} entries."
            )
        cells += [read_entry(cell, entry_name(name, i, j), letters) for j, cell in enumerate(row)]
    if not cells:
        raise VarlibError(f"{name} is empty. A model needs at least one series.")
    return _to_array(cells).reshape(len(rows), len(rows))


def _read_vector(value: Any, letters: bool) -> Array:
    items = _sequence_items(value)
    if items is None:
        items = [value]
    elif len(items) == 1:
        items = _sequence_items(items[0]) or items
    columns = [_sequence_items(item) or [item] for item in items]
    if not columns or any(len(column) != 1 for column in columns):
        raise VarlibError("δ is not a vector. Give one intercept for each series.")
    return _to_array([read_entry(c[0], entry_name("δ", i), letters) for i, c in enumerate(columns)])


def _to_array(cells: list[Any]) -> Array:
    """A float array if there are floats and it changes no value, and otherwise an object array."""
    has_floats = any(isinstance(cell, float) for cell in cells)
    if has_floats and all(isinstance(cell, float) or _is_small_integer(cell) for cell in cells):
        return np.array([cell if isinstance(cell, float) else to_float(cell) for cell in cells])
    return np.fromiter(cells, object, len(cells))


def _is_small_integer(cell: Any) -> bool:
    return isinstance(cell, fmpq) and cell.q == 1 and abs(cell) < 2**53


def read_entry(value: Any, place: str, letters: bool = False) -> Any:
    """One entry as a float, a flint rational, or a SymPy expression if it is neither."""
    if isinstance(value, str):
        value = parse_cell(value, place)
    if isinstance(value, sympy.Expr):
        return _read_expression(value, place, letters)
    if isinstance(value, float | np.floating | Decimal):
        if not math.isfinite(value):
            raise VarlibError(f"{value} in {place} is not a finite number. Replace it.")
        return float(value) if isinstance(value, float) else rational(value)
    if isinstance(value, Rational | fmpq) and not isinstance(value, bool):
        return rational(value)
    if isinstance(value, complex | np.complexfloating):
        raise VarlibError(f"{value} in {place} is complex, and entries must be real.")
    raise VarlibError(f"{excerpt(value)} in {place} is not a number. Give one like 0.5 or '1/3'.")


def _read_expression(value: sympy.Expr, place: str, letters: bool) -> Any:
    if not value.is_Rational:
        value = value.xreplace(
            {part: _float_to_rational(part) for part in value.atoms(sympy.Float)}
        )
    if value.is_Rational:
        return rational(value)
    if value.has(sympy.I):
        raise VarlibError(f"{excerpt(value)} in {place} is complex, and entries must be real.")
    if value.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo) or not (
        value.free_symbols or accurate_ball(value).is_finite()
    ):
        raise VarlibError(f"{excerpt(value)} in {place} is not a finite real number. Replace it.")
    if value.free_symbols and not letters:
        raise VarlibError(
            f"{excerpt(value)} in {place} has a letter in it. Give a number, or use Family."
        )
    try:
        degree(value)
    except (ParseError, LimitError) as fault:
        raise type(fault)(f"{excerpt(value)} in {place} {fault}") from None
    return value


def _float_to_rational(number: sympy.Float) -> sympy.Rational:
    """Its shortest decimal, as for a Python float, unless it has more digits than one."""
    is_double = sympy.Float(float(number)) == number
    return sympy.Rational(*Decimal(str(float(number) if is_double else number)).as_integer_ratio())


def has_irrationals(part: Array) -> bool:
    return part.dtype == object and any(isinstance(entry, sympy.Expr) for entry in part.flat)
