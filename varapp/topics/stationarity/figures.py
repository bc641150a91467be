"""Data for the browser's plot of the roots, and for its preview of a drag."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import sympy

from varapp.ui.figures.style import Spec
from varlib.algebra import map_entries, round_to_rational, to_float
from varlib.model import Coefficients
from varlib.roots import Root, RootMove

_SMALLEST_MODULUS = 1e-100


def root_marks(roots: Sequence[Root], moves: Sequence[RootMove | str]) -> list[Spec]:
    """Each root, with how Φ changes as it is dragged, or else why it cannot be dragged."""
    return [_mark(root) | _move(move) for root, move in zip(roots, moves, strict=True)]


def _mark(root: Root) -> Spec:
    eigenvalue = root.eigenvalue
    if not _SMALLEST_MODULUS < root.modulus < 1 / _SMALLEST_MODULUS:
        # Only its direction can be drawn, and it is labelled as out of range.
        known = root.value if root.modulus > 1 else eigenvalue.conjugate()
        size = _SMALLEST_MODULUS if root.modulus > 1 else 1 / _SMALLEST_MODULUS
        eigenvalue = size * np.exp(-1j * np.angle(known))
    return {"eigenvalue": eigenvalue, "side": root.position, "multiplicity": root.multiplicity}


def _move(move: RootMove | str) -> Spec:
    if isinstance(move, str):
        return {"reason": move}
    pieces = {"top": move.top, "bottom": move.bottom, "left": move.left, "isPair": move.is_pair}
    return {"move": pieces}


def expression_trees(entries: Coefficients, addresses: Mapping[sympy.Symbol, str]) -> Spec:
    """Each entry as a number, or as sums, products and powers of the sliders at these addresses."""

    def tree(entry: sympy.Expr) -> Any:
        if entry.is_Rational or not entry.free_symbols:
            return to_float(round_to_rational(entry))
        if entry.is_Symbol:
            return addresses[entry]
        if entry.is_Pow:
            return {"base": tree(entry.base), "power": int(entry.exp)}
        return {"sum" if entry.is_Add else "product": list(map(tree, entry.args))}

    return {name: map_entries(tree, part) for name, part in entries._asdict().items()}
