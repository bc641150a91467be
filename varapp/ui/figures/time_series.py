"""Series against time, and against each other, for the pages that simulate a path."""

from collections.abc import Sequence

import numpy as np

from varapp.ui.figures.description import Axis, Curve, Figure, Panel
from varapp.ui.figures.style import (
    REFERENCE,
    VERMILION,
    Style,
    drawable,
    series_style,
    shortened,
)
from varlib.algebra import Array

_MAX_POINTS, _MAX_DASHED = 1600, 120


def time_plot(
    values: Array,
    names: Sequence[str],
    series: Sequence[int],
    y_title: str = "Value",
    levels: Array | None = None,
    height: int = 340,
) -> Figure:
    """Columns of `values` against t = 1, 2, …, with a thin line at each one's level."""
    curves, has_dashes = [], len(values) <= _MAX_DASHED
    for i in series:
        style = series_style(i) if has_dashes else series_style(i).solid
        path = thinned_curve(shortened(names[i]), values[:, i], style, 1.8)
        curves.append(path._replace(marker_size=8, max_markers=10))
        if levels is not None:
            curves.append(level_line("Mean", levels[i], len(values), style))
    return Figure([Panel(curves)], Axis("Time t"), Axis(y_title), height)


def stacked_time_plots(
    values: Array, names: Sequence[str], series: Sequence[int], levels: Array | None = None
) -> Figure:
    """As `time_plot`, with a panel for each series, which leaves room for a second model's."""
    plots = [time_plot(values, names, [i], shortened(names[i]), levels) for i in series]
    panels = [plot.panels[0]._replace(y=Axis(plot.y.title)) for plot in plots]
    return plots[0]._replace(panels=panels, height=max(340, 120 + 100 * len(series)))


def thinned_curve(name: str, values: Array, style: Style, line_width: float) -> Curve:
    """Values against t = 1, 2, …, without the points that a screen could not show."""
    kept = downsample(values := drawable(values))
    return Curve(name, kept + 1, values[kept], style, line_width)


def level_line(name: str, level: float, length: int, style: Style) -> Curve:
    return Curve(name, [1, length], [level, level], style.solid, 1, in_legend=False)


def downsample(column: Array) -> Array:
    """The indices of each short stretch's minimum and maximum: all that a screen can show."""
    if len(column) <= _MAX_POINTS:
        return np.arange(len(column))
    width = -(-2 * len(column) // _MAX_POINTS)
    padded = np.pad(np.nan_to_num(column), (0, -len(column) % width), "edge").reshape(-1, width)
    starts = np.arange(len(padded)) * width
    return np.union1d(starts + padded.argmin(axis=1), starts + padded.argmax(axis=1))


def phase_plot(path: Array, names: Sequence[str], i: int, j: int, height: int = 340) -> Figure:
    x, y = drawable(path[:_MAX_POINTS, [i, j]]).T
    name = "Path" if len(path) <= _MAX_POINTS else f"First {_MAX_POINTS:,} periods"
    start = Curve("Start", x[:1], y[:1], Style(VERMILION, "star"), marker_size=14)
    panel = Panel([Curve(name, x, y, REFERENCE, 1), start])
    return Figure([panel], Axis(shortened(names[i])), Axis(shortened(names[j])), height)
