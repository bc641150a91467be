"""Responses to shocks, simulated paths and what is estimated from them."""

from collections.abc import Sequence

import numpy as np

from varapp.figures import style
from varapp.figures.autocovariances import pair_title
from varapp.figures.panels import Panels
from varapp.figures.style import Spec, label
from varapp.state import Presentation
from varlib.algebra import Array, two_sided

_MOST_POINTS = 1600


def responses(psi: Array, rate: float, names: Sequence[str], series: Sequence[int]) -> Spec:
    """Ψ_s entry by entry, between ±c·rate^s, with c the least that holds the early responses."""
    titles = [[f"{label(names[j])} shock\n→ {label(names[i])}" for j in series] for i in series]
    panels, lags = Panels(titles, "Periods later", "Response"), np.arange(len(psi))
    with np.errstate(all="ignore"):
        decay = style.drawable(np.float64(rate) ** lags)
        sizes = np.nan_to_num(np.abs(psi[:8]) / decay[:8, None, None], posinf=0).max(axis=0)
        bounds = style.drawable(sizes * decay[:, None, None])
    for row, column in np.ndindex(len(series), len(series)):
        i, j = series[row], series[column]
        look = style.series_look(i)
        if rate:
            x = np.concatenate([lags, [np.nan], lags])
            y = np.concatenate([bounds[:, i, j], [np.nan], -bounds[:, i, j]])
            name = f"Rate of the nearest root: ±c × {rate:.4g}<sup>s</sup>"
            panels.add(row, column, style.line(x, y, name, style.GREY, dash="dash", width=1.5))
        trace = style.line(lags, style.drawable(psi[:, i, j]), label(names[i]), look.colour)
        if len(psi) <= 41:
            trace |= {"mode": "lines+markers", "marker": {"symbol": look.marker, "size": 7}}
        panels.add(row, column, trace, in_legend=False)
    return panels.figure()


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
        kept = _extremes(column)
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


def _extremes(column: Array) -> Array:
    """The times of the highs and lows in short stretches: all that a screen can show."""
    if len(column) <= _MOST_POINTS:
        return np.arange(len(column))
    width = -(-2 * len(column) // _MOST_POINTS)
    padded = np.pad(np.nan_to_num(column), (0, -len(column) % width), "edge").reshape(-1, width)
    starts = np.arange(len(padded)) * width
    return np.union1d(starts + padded.argmin(axis=1), starts + padded.argmax(axis=1))


def phase(path: Array, names: Sequence[str], i: int, j: int) -> Spec:
    x, y = style.drawable(path[:_MOST_POINTS, [i, j]]).T
    name = "Path" if len(path) <= _MOST_POINTS else f"First {_MOST_POINTS:,} periods"
    traces = [
        style.line(x, y, name, style.GREY, width=1),
        style.points(x[:1], y[:1], "Start", style.VERMILION, "star", 14),
    ]
    axes: Spec = {"xaxis": style.axis(label(names[i])), "yaxis": style.axis(label(names[j]))}
    return style.figure(traces, 340, **axes)


def sample_correlations(
    sample: Array, theory: Array | None, names: Sequence[str], series: Sequence[int]
) -> Spec:
    titles = [[pair_title(names, i, j, Presentation()) for j in series] for i in series]
    panels = Panels(titles, "Lag h", "Correlation", range=[-1.1, 1.1])
    lags = np.arange(1 - len(sample), len(sample))
    for row, column in np.ndindex(len(series), len(series)):
        entry = slice(None), series[row], series[column]
        if theory is not None:
            line = style.line(lags, two_sided(theory)[entry], "Theory", style.GREY, width=2)
            panels.add(row, column, line)
        estimates = style.points(lags, two_sided(sample)[entry], "Sample", style.BLUE, "circle", 7)
        panels.add(row, column, estimates)
    return panels.figure()
