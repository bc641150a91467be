"""What the two truncated methods give as their terms or grid points grow."""

from collections.abc import Sequence

import numpy as np

from varapp.ui.figures import style
from varapp.ui.figures.style import ERROR_FLOOR, Spec, label
from varlib.algebra import Array
from varlib.methods import TABLE


def convergence(method: str, sizes: Sequence[int], errors: Array, chosen: int) -> Spec:
    look, errors = style.method_look(method), errors.clip(ERROR_FLOOR, 1e99)
    here = [errors[list(sizes).index(chosen)]]
    traces = [
        style.line(list(sizes), errors, "Worst error", look.colour, width=2),
        style.points([chosen], here, "Your choice", look.colour, look.marker, 16),
    ]
    x = style.axis(f"Number of {TABLE[method].size_counts}", type="log", dtick=1)
    return style.figure(traces, 300, xaxis=x, yaxis=style.axis("Error", type="log", nticks=7))


def truncated(method: str, answer: Array, truth: Array, entry: tuple[int, int]) -> Spec:
    look, lags = style.method_look(method), np.arange(len(truth))
    traces = [
        style.line(lags, style.drawable(truth[:, *entry]), "True value", style.GREY, width=2),
        style.points(lags, style.drawable(answer[:, *entry]), "S(h)", look.colour, look.marker, 10),
    ]
    y = style.axis("Covariance", rangemode="tozero")
    return style.figure(traces, 300, xaxis=style.axis("Lag h"), yaxis=y)


def density(
    smooth: Array, grid: Array, frequencies: Array, names: Sequence[str], series: Sequence[int]
) -> Spec:
    """Each series' spectral density, with the grid's points on it while they can be told apart."""
    traces = []
    for i in series:
        look, everywhere = style.series_look(i), np.linspace(0, np.pi, len(smooth))
        values = style.drawable(smooth[:, i, i].real)
        traces.append(style.line(everywhere, values, label(names[i]), look.colour, dash=look.dash))
        if len(grid) <= 65:
            values = style.drawable(grid[:, i, i].real)
            marks = style.points(frequencies, values, "Grid", look.colour, look.marker, 9)
            traces.append(marks | {"showlegend": False})
    ticks = {"tickvals": np.linspace(0, np.pi, 5), "ticktext": ["0", "π/4", "π/2", "3π/4", "π"]}
    x, y = style.axis("Frequency ω", **ticks), style.axis("Spectral density", rangemode="tozero")
    return style.figure(traces, 300, xaxis=x, yaxis=y, showlegend=True)
