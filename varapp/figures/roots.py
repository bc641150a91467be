"""Roots, or eigenvalues, against the unit circle."""

import math
from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from varapp.figures import style
from varapp.figures.style import Spec
from varlib.roots import Root

# Anything farther out is drawn at the rim, so that the circle never shrinks to a dot.
_FARTHEST = 3.5
_LOOKS = {
    "outside": (style.BLUE, "circle"),
    "on": (style.ORANGE, "diamond"),
    "inside": (style.VERMILION, "x"),
}
_MIRRORED = {"outside": "inside", "on": "on", "inside": "outside"}


def unit_circle(roots: Sequence[Root], as_eigenvalues: bool, height: int = 390) -> go.Figure:
    values = [root.eigenvalue if as_eigenvalues else root.value for root in roots]
    near = [size for size in map(_size, values) if size <= _FARTHEST]
    reach = max([1.15, *near]) if len(near) == len(values) else 1.15 * max([1.9, *near])
    traces = root_markers(roots, as_eigenvalues, reach)
    margin = {"l": 56, "t": 50 if len(traces) > 1 else 30}
    axes = plane(reach * 1.2, as_eigenvalues)
    return style.figure(traces, height, margin=margin, showlegend=True, **axes)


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
    groups: dict[tuple[str, bool], list[tuple[Root, complex]]] = {}
    for root in roots:
        value = root.eigenvalue if as_eigenvalues else root.value
        groups.setdefault((root.position, _size(value) > reach), []).append((root, value))
    traces = []
    for (position, is_far), members in groups.items():
        colour, symbol = _LOOKS[position]
        values = np.array([value for _, value in members])
        drawn = reach * np.exp(1j * np.angle(values)) if is_far else values
        side = _MIRRORED[position] if as_eigenvalues else position
        name = "far out, drawn at the edge" if is_far else f"{side} the circle"
        size = 14 if len(roots) <= 16 else 8
        symbol = f"{symbol}-open" if is_far else symbol
        trace = style.points(drawn.real, drawn.imag, name, colour, symbol, size)
        trace["marker"]["line"] = {"width": 2 if is_far else 0}
        trace |= {
            "mode": "markers+text",
            "text": [_note(root, value, is_far and len(roots) <= 8) for root, value in members],
            "textposition": "top center",
            "textfont": {"size": 14},
            "hovertext": [f"{v:.6g}, modulus {_size(v):.6g}".replace("j", "i") for v in values],
            "hoverinfo": "text",
            "cliponaxis": False,
        }
        traces.append(trace)
    return traces


def _size(value: complex) -> float:
    return math.hypot(value.real, value.imag)


def _note(root: Root, value: complex, has_size: bool) -> str:
    size = [f"|{_size(value):.3g}|"] if has_size else []
    return " ".join(size + ([f"×{root.multiplicity}"] if root.multiplicity > 1 else []))
