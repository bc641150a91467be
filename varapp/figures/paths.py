"""Responses to shocks, simulated paths and what is estimated from them."""

from collections.abc import Sequence
from itertools import product

import numpy as np

from varapp.figures import style
from varapp.figures.autocovariances import pair_title
from varapp.figures.panels import REFERENCE, Panel, curve, grid
from varapp.figures.style import Spec, label, shortened
from varapp.state import Presentation
from varlib.algebra import Array, two_sided

_MOST_POINTS = 1600


def responses(psi: Array, rate: float, names: Sequence[str], series: Sequence[int]) -> Spec:
    """Ψ_s entry by entry, between ±c·rate^s, with c the least that holds the early responses."""
    lags = np.arange(len(psi))
    with np.errstate(all="ignore"):
        decay = style.drawable(np.float64(rate) ** lags)
        sizes = np.nan_to_num(np.abs(psi[:8]) / decay[:8, None, None], posinf=0).max(axis=0)
        bounds = style.drawable(sizes * decay[:, None, None])
    name, dashed = f"Rate of the nearest root: ±c × {rate:.4g}ˢ", REFERENCE._replace(dash="dash")
    size, panels = 7 if len(psi) <= 41 else 0, []
    for i, j in product(series, repeat=2):
        curves = [curve(name, sign * bounds[:, i, j], dashed, 1.5) for sign in (1, -1) if rate]
        look = style.series_look(i)._replace(dash="solid")
        curves.append(curve("Response", psi[:, i, j], look, 2, size, in_legend=False))
        panels.append(Panel((f"{shortened(names[j])} shock", f"→ {shortened(names[i])}"), curves))
    return grid(panels, lags, "Periods later", "Response")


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
    panels = []
    for i, j in product(series, repeat=2):
        curves = [curve("Sample", two_sided(sample)[:, i, j], style.series_look(0), size=7)]
        if theory is not None:
            curves.insert(0, curve("Theory", two_sided(theory)[:, i, j], REFERENCE, width=2))
        panels.append(Panel(pair_title(names, i, j, Presentation()), curves))
    lags = np.arange(1 - len(sample), len(sample))
    return grid(panels, lags, "Lag h", "Correlation", y_range=(-1.15, 1.15))
