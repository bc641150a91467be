"""A grid of small plots against the lag, for the browser to draw. All its text is plain."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from varapp.figures.style import GREY, Look, Spec, drawable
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


def grid(
    panels: Sequence[Panel],
    lags: Array,
    x_title: str,
    y_title: str,
    *,
    are_alike: bool = False,
    y_range: tuple[float, float] | None = None,
) -> Spec:
    """A square of panels, row by row; or rows of three that `are_alike` and share one scale."""
    columns = 3 if are_alike else math.isqrt(len(panels))
    return {
        "panels": [panel._asdict() for panel in panels],
        "columns": columns,
        "height": 340 if len(panels) == 1 else 430,
        **{"lags": lags, "xTitle": x_title, "yTitle": y_title},
        **{"areAlike": are_alike, "range": y_range},
    }
