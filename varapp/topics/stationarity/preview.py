"""A model in the form that the browser's previews work from."""

from collections.abc import Mapping
from typing import Any

import sympy

from varapp.ui.figures.style import Spec
from varlib.algebra import each, rounded, to_float
from varlib.model import Coefficients


def as_trees(entries: Coefficients, addresses: Mapping[sympy.Symbol, str]) -> Spec:
    """Each entry as a number, or as sums, products and powers of the sliders at these addresses."""

    def tree(entry: sympy.Expr) -> Any:
        if entry.is_Rational or not entry.free_symbols:
            return to_float(rounded(entry))
        if entry.is_Symbol:
            return addresses[entry]
        if entry.is_Pow:
            return {"base": tree(entry.base), "power": int(entry.exp)}
        return {"sum" if entry.is_Add else "product": list(map(tree, entry.args))}

    return {name: each(tree, part) for name, part in entries._asdict().items()}
