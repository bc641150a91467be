"""The colours and markers that all figures share. The colours are Okabe and Ito's."""

from typing import Any, NamedTuple

import numpy as np

from varlib import METHODS
from varlib.algebra import Array

Spec = dict[str, Any]
"""Data for the browser, ready for JSON."""

BLUE, ORANGE, GREEN, VERMILION = "#1C83C4", "#E69F00", "#009E73", "#D55E00"
PURPLE, SKY, GREY = "#CC79A7", "#56B4E9", "#8A8F98"
# Plotly's own arithmetic overflows long before a float does.
LARGEST_DRAWN = 1e150
# Where an error of zero is drawn on a log scale.
ERROR_FLOOR = 1e-17
# A ghost's line and markers are this many pixels wider than its curve's.
GHOST_LINE, GHOST_MARKER, GHOST_OPACITY = 4.5, 6, 0.38


class Style(NamedTuple):
    colour: str
    marker: str = "circle"
    dash: str = "solid"
    is_ghost: bool = False
    """Wide and pale, with large hollow markers, so that it shows behind a curve that it equals."""

    @property
    def solid(self) -> "Style":
        return self._replace(dash="solid")

    @property
    def ghost(self) -> "Style":
        """For a second model's curve. List it before the curves that should lie on top of it."""
        return self._replace(is_ghost=True)


REFERENCE, DASHED_REFERENCE = Style(GREY), Style(GREY, dash="dash")
_STYLES = list(
    map(
        Style,
        [BLUE, ORANGE, GREEN, VERMILION, PURPLE, SKY],
        ["circle", "square", "diamond", "triangle-up", "x", "star"],
        ["solid", "dash", "dot", "dashdot", "longdash", "longdashdot"],
    )
)


def series_style(index: int) -> Style:
    """Past six series, the colours repeat with other markers and dashes."""
    shifted = _STYLES[(index + index // len(_STYLES)) % len(_STYLES)]
    return shifted._replace(colour=_STYLES[index % len(_STYLES)].colour)


def method_style(name: str) -> Style:
    return series_style(list(METHODS).index(name))


def pinned_name(label: str) -> str:
    """The name of the pinned model's curves, which no other curve can have by accident."""
    return f"Pinned: {label}"


def shortened(name: str, most: int = 18) -> str:
    return name if len(name) <= most else name[: most - 1] + "…"


def drawable(values: Array) -> Array:
    """The values, with NaN for any that are too large to draw."""
    return np.where(np.abs(values) < LARGEST_DRAWN, values, np.nan)
