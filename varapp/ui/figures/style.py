"""The look that all figures share. Colours are Okabe and Ito's, and each has its own marker."""

import html
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from varlib import METHODS
from varlib.algebra import Array

Spec = dict[str, Any]

BLUE, ORANGE, GREEN, VERMILION = "#1C83C4", "#E69F00", "#009E73", "#D55E00"
PURPLE, SKY, GREY = "#CC79A7", "#56B4E9", "#8A8F98"
FAINT = "rgba(138, 143, 152, 0.35)"
FONT = {"size": 15}
# Plotly's own arithmetic overflows long before a float does.
LARGEST_DRAWN = 1e150


class Look(NamedTuple):
    colour: str
    marker: str
    dash: str


_LOOKS = list(
    map(
        Look,
        [BLUE, ORANGE, GREEN, VERMILION, PURPLE, SKY],
        ["circle", "square", "diamond", "triangle-up", "x", "star"],
        ["solid", "dash", "dot", "dashdot", "longdash", "longdashdot"],
    )
)


def series_look(index: int) -> Look:
    """Past six, the colours come round again with other markers and dashes."""
    shifted = _LOOKS[(index + index // len(_LOOKS)) % len(_LOOKS)]
    return shifted._replace(colour=_LOOKS[index % len(_LOOKS)].colour)


def method_look(name: str) -> Look:
    return series_look(list(METHODS).index(name))


def shortened(name: str, most: int = 18) -> str:
    return name if len(name) <= most else name[: most - 1] + "…"


def label(name: str, most: int = 18) -> str:
    """A series' name, safe from Plotly's markup, templates and maths."""
    return (
        html.escape(shortened(name, most), quote=False).replace("$", "&#36;").replace("%", "&#37;")
    )


def drawable(values: Array) -> Array:
    return np.where(np.abs(values) < LARGEST_DRAWN, values, np.nan)


def axis(title: str = "", **options: Any) -> Spec:
    return {
        "title": {"text": title, "font": FONT, "standoff": 10},
        "tickfont": {"size": 14},
        "exponentformat": "power",
        "ticklabeloverflow": "allow",
        "tickangle": 0,
        "automargin": False,
        "zerolinecolor": FAINT,
        **options,
    }


def line(x: Any, y: Any, name: str, colour: str, **style: Any) -> Spec:
    return {"x": x, "y": y, "name": name, "mode": "lines", "line": {"color": colour, **style}}


def points(x: Any, y: Any, name: str, colour: Any, symbol: Any, size: Any, **style: Any) -> Spec:
    marker = {"color": colour, "symbol": symbol, "size": size, **style}
    return {"x": x, "y": y, "name": name, "mode": "markers", "marker": marker}


def figure(
    traces: Sequence[Spec],
    height: int,
    margin: Spec | None = None,
    least_width: int = 0,
    most_width: int | None = None,
    **layout: Any,
) -> Spec:
    """A Plotly figure as plain data. The tests validate it; on each edit that would be slow.

    On a screen narrower than `least_width`, it scrolls sideways.
    """
    # Automatic margins make the browser draw each figure several times over.
    margin = {"l": 74, "r": 12, "t": 34, "b": 52, "pad": 2, "autoexpand": False, **(margin or {})}
    legend = {
        "orientation": "h",
        "x": 0,
        "y": 1,
        "yanchor": "bottom",
        "font": {"size": 14},
    }
    layout = {"height": height, "margin": margin, "legend": legend, "font": FONT, **layout}
    meta = {"leastWidth": least_width, "mostWidth": most_width}
    layout |= {"hovermode": "closest", "meta": meta}
    return {"data": [{"type": "scatter", **trace} for trace in traces], "layout": layout}


ERROR_FLOOR = 1e-17
