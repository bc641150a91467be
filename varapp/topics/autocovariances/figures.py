"""Plots of Γ(h) by every method, of each method's error, and of sample autocorrelations."""

from collections.abc import Mapping, Sequence
from itertools import product

import numpy as np

from varapp.session.result_options import GammaView
from varapp.ui.figures.description import Axis, Curve, Figure, Panel, lag_grid
from varapp.ui.figures.style import (
    ERROR_FLOOR,
    REFERENCE,
    method_style,
    series_style,
    shortened,
)
from varlib.algebra import Array, with_negative_lags
from varlib.covariance import Comparison
from varlib.methods import METHOD_REGISTRY

_MAX_MARKERS = 61
# Each of the methods' markers fits inside the one before it at these sizes.
_NESTED = np.array([1, 0.7, 0.56, 0.5, 0.4, 0.32])


def pair_title(names: Sequence[str], i: int, j: int, view: GammaView) -> tuple[str, str]:
    sign = "+" if view.is_lead else "−"
    return f"{shortened(names[i])}(t)", f"with {shortened(names[j])}(t{sign}h)"


def _y_axis(view: GammaView) -> Axis:
    return Axis("Correlation" if view.is_correlation else "Covariance", includes_zero=True)


def _two_sided_results(
    comparison: Comparison, view: GammaView
) -> tuple[Array, Array, dict[str, Array]]:
    def shown(gamma: Array) -> Array:
        return with_negative_lags(view.apply(gamma))

    last = len(comparison.reference) - 1
    methods = {k: shown(r.gamma) for k, r in comparison.results.items() if r.gamma is not None}
    return np.arange(-last, last + 1), shown(comparison.reference), methods


def _ghosts(pinned: Mapping[str, Array], entry: tuple[int, int], view: GammaView) -> list[Curve]:
    """The pinned model's true value, from its Γ by its name in the legend."""
    curves = []
    for name, gamma in pinned.items():
        values = with_negative_lags(view.apply(gamma))[:, *entry]
        lags = np.arange(1 - len(gamma), len(gamma))
        curves.append(Curve(name, lags, values, REFERENCE, 2).as_ghost(name))
    return curves


def overlay(
    comparison: Comparison,
    names: Sequence[str],
    series: Sequence[int],
    view: GammaView,
    pinned: Mapping[str, Array],
) -> Figure:
    """The grid of entries. Each method is drawn smaller than the last, so none hides another."""
    lags, truth, methods = _two_sided_results(comparison, view)
    # The width of one lag on a laptop.
    room = 800 / len(series) / len(lags)
    sizes = _NESTED[: len(methods)] * np.clip(1.15 * room, 13, 24)
    panels = []
    for i, j in product(series, repeat=2):
        curves = _ghosts(pinned, (i, j), view)
        curves.append(Curve("True value", lags, truth[:, i, j], REFERENCE, 2))
        for (name, answer), size in zip(methods.items(), sizes, strict=True):
            # Markers that would run together give way to a line.
            width, size = (0, size) if len(lags) <= _MAX_MARKERS else (0.7 * size - 1.6, 0)
            style = method_style(name).solid
            curves.append(
                Curve(METHOD_REGISTRY[name].title, lags, answer[:, i, j], style, width, size)
            )
        panels.append(Panel(curves, pair_title(names, i, j, view)))
    return lag_grid(panels, "Lag h", _y_axis(view))


def side_by_side(
    comparison: Comparison, entry: tuple[int, int], view: GammaView, pinned: Mapping[str, Array]
) -> Figure:
    """One panel for each method, with its score, all on the same axes."""
    lags, truth, methods = _two_sided_results(comparison, view)
    size = 8 if len(lags) <= _MAX_MARKERS else 3
    panels, ghosts = [], _ghosts(pinned, entry, view)
    for name, result in comparison.results.items():
        title, score = METHOD_REGISTRY[name].title, "failed"
        curves = [*ghosts, Curve("True value", lags, truth[:, *entry], REFERENCE, 2)]
        if name in methods:
            score = f"{int(result.digits)} correct digit{'' if int(result.digits) == 1 else 's'}"
            values, style = methods[name][:, *entry], method_style(name)
            curves.append(Curve(title, lags, values, style, marker_size=size, in_legend=False))
        panels.append(Panel(curves, (title, score)))
    return lag_grid(panels, "Lag h", _y_axis(view), columns=3, shares_y=True)


def error_by_lag(comparison: Comparison) -> Figure:
    curves = []
    for name, result in comparison.results.items():
        if result.errors is not None:
            sizes, style = result.errors.clip(ERROR_FLOOR, 1e99), method_style(name).solid
            lags = np.arange(len(sizes))
            curves.append(
                Curve(METHOD_REGISTRY[name].title, lags, sizes, style, 2, 8, max_markers=14)
            )
    worst = max([1e-12, *(np.max(curve.y) for curve in curves)])
    y = Axis("Error (floor: 10⁻¹⁷)", is_log=True, range=(ERROR_FLOOR / 2, 3 * worst))
    return Figure([Panel(curves)], Axis("Lag h"), y, 300)


def sample_correlations(
    sample: Array,
    theory: Array | None,
    names: Sequence[str],
    series: Sequence[int],
    titles: tuple[str, str] = ("Sample", "Theory"),
) -> Figure:
    lags, panels = np.arange(1 - len(sample), len(sample)), []
    for i, j in product(series, repeat=2):
        values = with_negative_lags(sample)[:, i, j]
        curves = [Curve(titles[0], lags, values, series_style(0), marker_size=7)]
        if theory is not None:
            curves.insert(
                0, Curve(titles[1], lags, with_negative_lags(theory)[:, i, j], REFERENCE, 2)
            )
        panels.append(Panel(curves, pair_title(names, i, j, GammaView())))
    return lag_grid(panels, "Lag h", Axis("Correlation", range=(-1.15, 1.15), includes_zero=True))
