"""Data for the browser's plot of the roots, and for its previews."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal

import numpy as np
import sympy

from varapp.topics.stationarity.verdict import AR, MA
from varapp.ui.figures.style import Spec
from varapp.ui.typesetting.notation import Notation
from varlib.algebra import Array, map_entries, round_to_rational, to_decimal
from varlib.roots import Root

# The path and the autocorrelations beside the roots.
PERIODS, SEED, LAGS, SERIES_DRAWN = 80, 1, 12, 3
_SMALLEST_MODULUS = 1e-100
_IRRATIONAL_DIGITS = 40

Part = Literal["ar", "ma"]
PARTS: tuple[Part, ...] = ("ar", "ma")
POLYNOMIALS = dict(zip(PARTS, (AR, MA), strict=True))


def as_ar(entries: Any, part: Part) -> Array:
    """Φ, or −Θ. Θ(z) is the AR polynomial of −Θ, so one piece of code serves both parts."""
    return entries.ar if part == "ar" else -entries.ma


def symbol_of(part: Part, m: int) -> str:
    return Notation(m).plain("Phi" if part == "ar" else "Theta")


def root_marks(roots: Sequence[Root]) -> list[Spec]:
    return list(map(_mark, roots))


def _mark(root: Root) -> Spec:
    eigenvalue = root.eigenvalue
    if not _SMALLEST_MODULUS < root.modulus < 1 / _SMALLEST_MODULUS:
        # Only its direction can be drawn, and it is labelled as out of range.
        known = root.value if root.modulus > 1 else eigenvalue.conjugate()
        size = _SMALLEST_MODULUS if root.modulus > 1 else 1 / _SMALLEST_MODULUS
        eigenvalue = size * np.exp(-1j * np.angle(known))
    return {"eigenvalue": eigenvalue, "side": root.position, "multiplicity": root.multiplicity}


def expression_tree(entry: sympy.Expr, addresses: Mapping[sympy.Symbol, str]) -> Any:
    """An entry as a number, or as sums, products and powers of the sliders at these addresses."""
    if entry.is_Rational:
        return {"number": f"{entry.p}/{entry.q}"}
    if not entry.free_symbols:
        digits = to_decimal(round_to_rational(entry), _IRRATIONAL_DIGITS)
        return {"number": str(digits), "isRounded": True}
    if entry.is_Symbol:
        return addresses[entry]
    if entry.is_Pow:
        return {"base": expression_tree(entry.base, addresses), "power": int(entry.exp)}
    terms = sorted(entry.args, key=_reading_order if entry.is_Add else _has_letters)
    parts = [expression_tree(term, addresses) for term in terms]
    return {"sum" if entry.is_Add else "product": parts}


def _has_letters(factor: sympy.Expr) -> bool:
    return bool(factor.free_symbols)


def _reading_order(term: sympy.Expr) -> tuple[bool, int, bool, str]:
    """Plus signs and low degrees first, as a live page typesets the terms in this order."""
    coefficient, rest = term.as_coeff_Mul()
    return bool(coefficient < 0), sympy.count_ops(rest), rest != 1, str(rest)


def expression_trees(entries: Array, addresses: Mapping[sympy.Symbol, str]) -> list[Any]:
    return map_entries(lambda entry: expression_tree(entry, addresses), entries).tolist()
