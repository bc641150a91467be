"""What the two truncated methods give as their terms or grid points grow."""

from collections.abc import Sequence

import numpy as np

from varapp.ui.figures.description import Axis, Curve, Figure, Panel
from varapp.ui.figures.style import (
    ERROR_FLOOR,
    REFERENCE,
    method_style,
    series_style,
    shortened,
)
from varlib.algebra import Array
from varlib.methods import METHOD_REGISTRY


def convergence(method: str, sizes: Sequence[int], errors: Array, chosen: int) -> Figure:
    style, errors = method_style(method).solid, errors.clip(ERROR_FLOOR, 1e99)
    here = [errors[list(sizes).index(chosen)]]
    curves = [
        Curve("Worst error", sizes, errors, style, 2),
        Curve("Your choice", [chosen], here, style, marker_size=16),
    ]
    x = Axis(f"Number of {METHOD_REGISTRY[method].size_unit}", is_log=True)
    return Figure([Panel(curves)], x, Axis("Error", is_log=True), 300)


def truncated_gamma(method: str, answer: Array, truth: Array, entry: tuple[int, int]) -> Figure:
    lags = np.arange(len(truth))
    curves = [
        Curve("True value", lags, truth[:, *entry], REFERENCE, 2),
        Curve("S(h)", lags, answer[:, *entry], method_style(method), marker_size=10),
    ]
    return Figure([Panel(curves)], Axis("Lag h"), Axis("Covariance", includes_zero=True), 300)


def spectral_density(
    smooth: Array, grid: Array, frequencies: Array, names: Sequence[str], series: Sequence[int]
) -> Figure:
    """Each series' spectral density, with the grid's points on it while they can be told apart."""
    curves, everywhere = [], np.linspace(0, np.pi, len(smooth))
    for i in series:
        style = series_style(i)
        curves.append(Curve(shortened(names[i]), everywhere, smooth[:, i, i].real, style, 2))
        if len(grid) <= 65:
            values = grid[:, i, i].real
            curves.append(Curve("Grid", frequencies, values, style, marker_size=9, in_legend=False))
    ticks = {k * np.pi / 4: text for k, text in enumerate(["0", "π/4", "π/2", "3π/4", "π"])}
    x, y = Axis("Frequency ω", ticks=ticks), Axis("Spectral density", includes_zero=True)
    return Figure([Panel(curves)], x, y, 300)
