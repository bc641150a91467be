"""Putting a second model's curves behind a figure's own."""

from collections.abc import Collection

import numpy as np

from varapp.ui.figures.description import Curve, Figure, Panel
from varapp.ui.figures.style import drawable
from varlib.algebra import Array

# An explosive curve is drawn to this many times the size of the rest, and of its own first values.
_REACH, _FIRST_VALUES = 4, 3


def only(figure: Figure, names: Collection[str]) -> Figure:
    """The figure with just the curves of these names."""
    panels = [Panel([c for c in panel.curves if c.name in names]) for panel in figure.panels]
    return figure._replace(panels=panels)


def behind(figure: Figure, other: Figure, name: str) -> Figure:
    """`figure` with the curves of `other`, which has the same panels, as ghosts of one name."""
    panels = []
    for own, added in zip(figure.panels, other.panels, strict=True):
        ghosts = [_as_ghost(curve, name) for curve in added.curves]
        # Bars are opaque, and would hide what is behind them.
        is_covered = any(curve.fill == "bars" for curve in own.curves)
        curves = [*own.curves, *ghosts] if is_covered else [*ghosts, *own.curves]
        panels.append(own._replace(curves=curves))
    return figure._replace(panels=panels)


def _as_ghost(curve: Curve, name: str) -> Curve:
    # Markers that only tell series apart would fall at other times than the model's.
    size = 0 if curve.max_markers else curve.marker_size
    return curve._replace(marker_size=size, style=curve.style.solid).as_ghost(name)


def cut_off(other: Figure, figure: Figure) -> Figure | None:
    """`other`, without the values that would flatten `figure`'s curves. None if it has none."""
    panels, is_cut = [], False
    for own, added in zip(figure.panels, other.panels, strict=True):
        values = np.concatenate([_finite(x) for c in own.curves for x in _edges(c)] + [[]])
        centre = (values.min() + values.max()) / 2 if len(values) else 0
        firsts = [_finite(x)[:_FIRST_VALUES] for c in added.curves for x in _edges(c)]
        reach = _REACH * np.abs(np.concatenate([values, *firsts, [centre]]) - centre).max()
        curves = []
        for curve in added.curves:
            is_far = (np.abs(np.array(_edges(curve)) - centre) > (reach or np.inf)).any(axis=0)
            is_cut |= bool(is_far.any())
            y, *base = np.where(is_far.cumsum() > 0, np.nan, _edges(curve))
            curves.append(curve._replace(y=y, base=base[0] if base else None))
        panels.append(added._replace(curves=curves))
    return other._replace(panels=panels) if is_cut else None


def _edges(curve: Curve) -> list[Array]:
    return [np.asarray(x, dtype=float) for x in (curve.y, curve.base) if x is not None]


def _finite(values: Array) -> Array:
    return values[np.isfinite(drawable(values))]
