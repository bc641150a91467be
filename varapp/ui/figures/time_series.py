"""Simulated paths, and what is estimated from them."""

from collections.abc import Sequence

import numpy as np

from varapp.ui.figures import style
from varapp.ui.figures.style import Spec, label
from varlib.algebra import Array

_MOST_POINTS = 1600


def over_time(
    values: Array,
    names: Sequence[str],
    series: Sequence[int],
    y_title: str = "Value",
    levels: Array | None = None,
    height: int = 340,
) -> Spec:
    """Columns of `values` against t = 1, 2, …, with a thin line at each one's level."""
    traces = []
    for i in series:
        look, column = style.series_look(i), style.drawable(values[:, i])
        kept = extremes(column)
        dash = look.dash if len(values) <= 120 else "solid"
        trace = style.line(
            kept + 1, column[kept], label(names[i]), look.colour, dash=dash, width=1.8
        )
        marker = {"symbol": look.marker, "size": 8, "maxdisplayed": 10}
        traces.append(trace | {"mode": "lines+markers", "marker": marker})
        if levels is not None:
            level = style.line([1, len(values)], [levels[i]] * 2, "Mean", look.colour, width=1)
            traces.append(level | {"showlegend": False})
    x, y = style.axis("Time t"), style.axis(y_title)
    return style.figure(traces, height, xaxis=x, yaxis=y, showlegend=True)


def extremes(column: Array) -> Array:
    """The times of the highs and lows in short stretches: all that a screen can show."""
    if len(column) <= _MOST_POINTS:
        return np.arange(len(column))
    width = -(-2 * len(column) // _MOST_POINTS)
    padded = np.pad(np.nan_to_num(column), (0, -len(column) % width), "edge").reshape(-1, width)
    starts = np.arange(len(padded)) * width
    return np.union1d(starts + padded.argmin(axis=1), starts + padded.argmax(axis=1))


def phase(path: Array, names: Sequence[str], i: int, j: int, height: int = 340) -> Spec:
    x, y = style.drawable(path[:_MOST_POINTS, [i, j]]).T
    name = "Path" if len(path) <= _MOST_POINTS else f"First {_MOST_POINTS:,} periods"
    traces = [
        style.line(x, y, name, style.GREY, width=1),
        style.points(x[:1], y[:1], "Start", style.VERMILION, "star", 14),
    ]
    axes: Spec = {"xaxis": style.axis(label(names[i])), "yaxis": style.axis(label(names[j]))}
    return style.figure(traces, height, **axes)
