"""Roots for the browser's picture of the unit circle, and how each can be moved."""

from collections.abc import Sequence

import numpy as np
from plotly.colors import sequential

from varapp.ui.figures.style import Spec
from varlib.algebra import Array
from varlib.roots import Root, RootMove

_FAINTEST = 1e-100
# The darkest would be lost on a dark page.
_TRAIL_COLOURS = sequential.Viridis[2:]


def root_marks(roots: Sequence[Root], moves: Sequence[RootMove | str]) -> list[Spec]:
    """Each root with its move, or with the reason why it has none."""
    return [_mark(root) | _move(move) for root, move in zip(roots, moves, strict=True)]


def _mark(root: Root) -> Spec:
    eigenvalue = root.eigenvalue
    if not _FAINTEST < root.modulus < 1 / _FAINTEST:
        # Only its direction can be drawn, and it is labelled as out of range.
        known = root.value if root.modulus > 1 else eigenvalue.conjugate()
        size = _FAINTEST if root.modulus > 1 else 1 / _FAINTEST
        eigenvalue = size * np.exp(-1j * np.angle(known))
    return {"eigenvalue": eigenvalue, "side": root.position, "multiplicity": root.multiplicity}


def _move(move: RootMove | str) -> Spec:
    if isinstance(move, str):
        return {"reason": move}
    pieces = {"top": move.top, "bottom": move.bottom, "left": move.left, "isPair": move.is_pair}
    return {"move": pieces}


def root_trails(eigenvalues: Array) -> list[Spec]:
    """The eigenvalues along a letter's range, in stretches from dark to light."""
    stretches = np.array_split(eigenvalues, len(_TRAIL_COLOURS))
    return [
        {"colour": colour, "eigenvalues": part[np.isfinite(part) & (abs(part) > 1e-9)].round(9)}
        for colour, part in zip(_TRAIL_COLOURS, stretches, strict=True)
    ]
