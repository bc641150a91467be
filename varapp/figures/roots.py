"""Roots, or eigenvalues, against the unit circle."""

import cmath
from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from varapp.figures import style
from varapp.figures.style import Spec
from varlib.verdict import Root

# Anything farther out is drawn at the rim, so that the circle never shrinks to a dot.
FARTHEST = 3.0
_LOOKS = {
    "outside": (style.BLUE, "circle"),
    "on": (style.ORANGE, "diamond"),
    "inside": (style.VERMILION, "x"),
}
_MIRRORED = {"outside": "inside", "on": "on", "inside": "outside"}


def unit_circle(roots: Sequence[Root], as_eigenvalues: bool, height: int = 390) -> go.Figure:
    values = [root.eigenvalue if as_eigenvalues else root.value for root in roots]
    reach = min(FARTHEST, max([1.15, *map(_size, values)]))
    traces = root_markers(roots, as_eigenvalues, reach)
    return style.figure(traces, height, **plane(reach * 1.2, as_eigenvalues), showlegend=True)


def plane(reach: float, as_eigenvalues: bool) -> Spec:
    """Axes on one scale, so that the circle is round at any width."""
    name = "1/z" if as_eigenvalues else "z"
    shared = {"range": [-reach, reach], "constrain": "domain", "dtick": 1, "zeroline": True}
    disc = {"type": "circle", "x0": -1, "x1": 1, "y0": -1, "y1": 1, "layer": "below"}
    paint = {"line": {"color": style.GREY, "width": 2}, "fillcolor": "rgba(138, 143, 152, 0.14)"}
    return {
        "xaxis": style.axis(f"Real part of {name}", showgrid=True, **shared),
        "yaxis": style.axis("Imaginary part", scaleanchor="x", scaleratio=1, **shared),
        "shapes": [{**disc, **paint}],
    }


def root_markers(roots: Sequence[Root], as_eigenvalues: bool, reach: float) -> list[Spec]:
    traces = []
    for position, (colour, symbol) in _LOOKS.items():
        chosen = [root for root in roots if root.position == position]
        if not chosen:
            continue
        values = [root.eigenvalue if as_eigenvalues else root.value for root in chosen]
        is_far = [_size(value) > reach for value in values]
        drawn = np.array(
            [
                cmath.rect(reach, cmath.phase(v)) if far else v
                for v, far in zip(values, is_far, strict=True)
            ]
        )
        side = _MIRRORED[position] if as_eigenvalues else position
        symbols = [symbol + "-open" * far for far in is_far]
        size = 14 if len(roots) <= 16 else 8
        trace = style.points(drawn.real, drawn.imag, f"{side} the circle", colour, symbols, size)
        is_labelled = sum(is_far) <= 4
        trace |= {
            "mode": "markers+text",
            "text": [
                _note(root, value, far and is_labelled)
                for root, value, far in zip(chosen, values, is_far, strict=True)
            ],
            "textposition": [_side_of(value) for value in drawn],
            "textfont": {"size": 14},
            "hovertext": [f"{v:.6g}, modulus {_size(v):.6g}".replace("j", "i") for v in values],
            "hoverinfo": "text",
            "cliponaxis": False,
        }
        traces.append(trace)
    return traces


def _size(value: complex) -> float:
    return float(np.hypot(value.real, value.imag))


def _side_of(value: complex) -> str:
    return "top left" if value.real > 2 else "top right" if value.real < -2 else "top center"


def _note(root: Root, value: complex, is_far: bool) -> str:
    far = [f"far out: {_size(value):.3g}"] * is_far
    return ", ".join([f"×{root.multiplicity}"] * (root.multiplicity > 1) + far)
