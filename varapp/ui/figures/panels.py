"""A grid of small plots against the lag, for the browser to draw. All its text is plain."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from varapp.ui.figures.style import GREY, Look, Spec, drawable
from varlib.algebra import Array

REFERENCE = Look(GREY, "circle", "solid")


class Panel(NamedTuple):
    title: tuple[str, str]
    """In two halves, which get a line each if one line is too long."""
    curves: Sequence[Spec]


def curve(
    name: str, values: Array, look: Look, width: float = 0, size: float = 0, in_legend: bool = True
) -> Spec:
    """A line of this width, with markers of this size. Zero leaves either out."""
    drawn = {"name": name, "values": drawable(values), "width": width, "size": size}
    style = {"colour": look.colour, "marker": look.marker, "isDashed": look.dash != "solid"}
    return drawn | style | {"inLegend": in_legend}


def band(name: str, low: Array, high: Array, look: Look, opacity: float) -> Spec:
    return curve(name, high, look) | {"fill": "band", "base": drawable(low), "opacity": opacity}


def bars(name: str, base: Array, heights: Array, look: Look) -> Spec:
    """One layer of a stack. Bars with room for it carry the marker too."""
    return curve(name, heights, look, size=7) | {"fill": "bars", "base": base, "opacity": 0.9}


def grid(
    panels: Sequence[Panel],
    lags: Array,
    x_title: str,
    y_title: str,
    *,
    are_alike: bool = False,
    y_range: tuple[float, float] | None = None,
    columns: int = 0,
    holds_zero: bool = True,
) -> Spec:
    """Row by row: a square by default, or rows of three that `are_alike` and share one scale."""
    columns = columns or (3 if are_alike else math.isqrt(len(panels)))
    return {
        "panels": [panel._asdict() for panel in panels],
        "columns": columns,
        "height": 340 if len(panels) == 1 else 430,
        **{"lags": lags, "xTitle": x_title, "yTitle": y_title},
        **{"areAlike": are_alike, "range": y_range, "holdsZero": holds_zero},
    }
