"""Data for plots: the companion matrix's eigenvalues, in floats, as one or two letters vary."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import sympy

from varlib.algebra import Array, companion_matrix, round_to_rational, to_float

FULL_RESOLUTION = 150
# A repeated real eigenvalue splits by about this much in floats.
_IMAGINARY_TOLERANCE = 1e-6


@dataclass(frozen=True)
class RegionMap:
    """The stationary region on a grid, in arrays indexed [y, x].

    It is in floats, and only for plotting. `stationarity` gives the exact verdict at a point.
    """

    x: Array
    y: Array
    radius: Array
    """The largest eigenvalue modulus."""
    is_complex: Array


def region_map(ar: Array, axes: Mapping[sympy.Symbol, tuple[float, float]]) -> RegionMap:
    """The map over two letters' ranges, x first, for an AR array with no other letter in it."""
    points = min(FULL_RESOLUTION, max(7, math.isqrt(_point_budget(ar))))
    x, y = (np.linspace(low, high, points) for low, high in axes.values())
    values = companion_eigenvalues(ar, dict(zip(axes, np.meshgrid(x, y), strict=True)))
    sizes = np.abs(values)
    is_complex = (np.abs(values.imag) > _IMAGINARY_TOLERANCE * np.maximum(sizes, 1e-2)).any(axis=-1)
    return RegionMap(x, y, largest_modulus(values), is_complex)


def root_paths(ar: Array, letter: sympy.Symbol, low: float, high: float) -> tuple[Array, Array]:
    """Values of one letter across its range, and the eigenvalues (values, m·p) at each."""
    values = np.linspace(low, high, min(201, max(21, _point_budget(ar) // 2)))
    return values, companion_eigenvalues(ar, {letter: values})


def companion_eigenvalues(ar: Array, values: Mapping[sympy.Symbol, Array]) -> Array:
    """Companion eigenvalues at every point of same-shaped arrays; infinite where Φ overflows."""
    shape = next(iter(values.values())).shape
    with np.errstate(all="ignore"):
        entries = [np.broadcast_to(_evaluate(entry, values), shape) for entry in ar.flat]
    matrices = companion_matrix(np.stack(entries, axis=-1).reshape(*shape, *ar.shape))
    has_overflowed = ~(np.abs(matrices) < 1e150).all(axis=(-2, -1))
    matrices[has_overflowed] = 0
    found = np.linalg.eigvals(matrices).astype(complex)
    found[has_overflowed] = np.inf
    return found


def largest_modulus(values: Array) -> Array:
    return np.abs(values).max(axis=-1, initial=0)


def _point_budget(ar: Array) -> int:
    """How many eigenvalue problems of this size take about half a second."""
    return int(1e7 / (ar.shape[0] * ar.shape[1]) ** 2.2 / 4.3)


def _evaluate(entry: sympy.Expr, values: Mapping[sympy.Symbol, Array]) -> Array | float:
    """An entry's value at each point."""
    # Not lambdify, which builds source code from the expression and runs it.
    if not entry.free_symbols:
        return to_float(round_to_rational(entry))
    if entry.is_Symbol:
        return values[entry]
    if entry.is_Pow:
        return _evaluate(entry.base, values) ** int(entry.exp)
    parts = [_evaluate(part, values) for part in entry.args]
    return sum(parts) if entry.is_Add else math.prod(parts)
