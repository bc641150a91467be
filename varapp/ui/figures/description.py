"""What a figure shows, apart from how it is drawn. All text is plain; each renderer escapes it."""

import math
from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from varapp.ui.figures.style import Style
from varlib.algebra import Array


class Curve(NamedTuple):
    """A line, markers, or both. A width or a size of zero leaves that part out."""

    name: str
    x: Array | Sequence[float]
    y: Array | Sequence[float]
    style: Style
    line_width: float = 0
    marker_size: float = 0
    in_legend: bool = True
    max_markers: int = 0
    """Mark only this many of the points, evenly spaced. Zero marks them all."""
    fill: Literal["", "band", "bars"] = ""
    """A band runs from `base` to `y`. Bars of height `y` stand on `base`."""
    base: Array | None = None
    opacity: float = 1
    has_stems: bool = False
    """The line goes from zero to each point, as in a correlogram, and does not join them.
    Only SVG draws it so."""

    def as_ghost(self, name: str) -> "Curve":
        """As the pinned model's, under its one name in the legend. A fill becomes an outline."""
        return self._replace(name=name, style=self.style.ghost, in_legend=True)


def band(name: str, x: Array, low: Array, high: Array, style: Style, opacity: float) -> Curve:
    return Curve(name, x, high, style, fill="band", base=low, opacity=opacity)


class Axis(NamedTuple):
    title: str = ""
    is_log: bool = False
    range: tuple[float, float] | None = None
    includes_zero: bool = False
    ticks: Mapping[float, str] | None = None


class Panel(NamedTuple):
    curves: Sequence[Curve]
    title: tuple[str, str] = ("", "")
    """In two halves, which get a line each if one line is too long."""
    y: Axis | None = None
    """In place of the figure's. Only Plotly draws it."""


class Figure(NamedTuple):
    """Panels in a grid, row by row, with one x axis."""

    panels: Sequence[Panel]
    x: Axis
    y: Axis
    height: int
    columns: int = 1
    shares_y: bool = False
    renderer: Literal["plotly", "svg"] = "plotly"
    """SVG is much quicker for a grid, but needs linear axes and one x of consecutive integers."""


def lag_grid(
    panels: Sequence[Panel], x_title: str, y: Axis, columns: int = 0, shares_y: bool = False
) -> Figure:
    """Small plots against the lag, drawn as SVG if the scale is linear. By default in a square."""
    height, columns = 340 if len(panels) == 1 else 430, columns or math.isqrt(len(panels))
    return Figure(
        panels, Axis(x_title), y, height, columns, shares_y, "plotly" if y.is_log else "svg"
    )


class HeatMaps(NamedTuple):
    """Matrices side by side, by title, each on its own colour scale. Exact zeros are blank."""

    matrices: Mapping[str, Array]
    block: int | None = None
    """The number of series, if the matrices have a block for each pair of periods."""
