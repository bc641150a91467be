"""Γ by every method, and each method's error."""

from collections.abc import Sequence
from itertools import product

import numpy as np

from varapp.session.options import Presentation
from varapp.ui.figures import style
from varapp.ui.figures.panels import REFERENCE, Panel, curve, grid
from varapp.ui.figures.style import ERROR_FLOOR, Spec, shortened
from varlib.algebra import Array, two_sided
from varlib.covariance import Comparison
from varlib.methods import TABLE

_MOST_MARKERS = 61
# Each of the methods' markers fits inside the one before it at these sizes.
_NESTED = np.array([1, 0.7, 0.56, 0.5, 0.4, 0.32])


def pair_title(names: Sequence[str], i: int, j: int, view: Presentation) -> tuple[str, str]:
    sign = "+" if view.is_lead else "−"
    return f"{shortened(names[i])}(t)", f"with {shortened(names[j])}(t{sign}h)"


def _measure(view: Presentation) -> str:
    return "Correlation" if view.is_correlation else "Covariance"


def _answers(comparison: Comparison, view: Presentation) -> tuple[Array, Array, dict[str, Array]]:
    def shown(gamma: Array) -> Array:
        return two_sided(view.apply(gamma))

    last = len(comparison.reference) - 1
    methods = {k: shown(r.gamma) for k, r in comparison.results.items() if r.gamma is not None}
    return np.arange(-last, last + 1), shown(comparison.reference), methods


def overlay(
    comparison: Comparison, names: Sequence[str], series: Sequence[int], view: Presentation
) -> Spec:
    """The grid of entries. Each method is drawn smaller than the last, so none hides another."""
    lags, truth, methods = _answers(comparison, view)
    # The width of one lag on a laptop.
    room = 800 / len(series) / len(lags)
    sizes = _NESTED[: len(methods)] * np.clip(1.15 * room, 13, 24)
    panels = []
    for i, j in product(series, repeat=2):
        curves = [curve("True value", truth[:, i, j], REFERENCE, width=2)]
        for (name, answer), size in zip(methods.items(), sizes, strict=True):
            look = style.method_look(name)._replace(dash="solid")
            # Markers that would run together give way to a line.
            width, size = (0, size) if len(lags) <= _MOST_MARKERS else (0.7 * size - 1.6, 0)
            curves.append(curve(TABLE[name].title, answer[:, i, j], look, width, size))
        panels.append(Panel(pair_title(names, i, j, view), curves))
    return grid(panels, lags, "Lag h", _measure(view))


def side_by_side(comparison: Comparison, entry: tuple[int, int], view: Presentation) -> Spec:
    """One panel for each method, with its score, all on the same axes."""
    lags, truth, methods = _answers(comparison, view)
    size = 8 if len(lags) <= _MOST_MARKERS else 3
    panels = []
    for name, result in comparison.results.items():
        title, score = TABLE[name].title, "failed"
        curves = [curve("True value", truth[:, *entry], REFERENCE, width=2)]
        if name in methods:
            score = f"{int(result.digits)} correct digit{'' if int(result.digits) == 1 else 's'}"
            values, look = methods[name][:, *entry], style.method_look(name)
            curves.append(curve(title, values, look, size=size, in_legend=False))
        panels.append(Panel((title, score), curves))
    return grid(panels, lags, "Lag h", _measure(view), are_alike=True)


def errors(comparison: Comparison) -> Spec:
    traces: list[Spec] = []
    for name, result in comparison.results.items():
        if result.errors is not None:
            look, sizes = style.method_look(name), result.errors.clip(ERROR_FLOOR, 1e99)
            trace = style.line(np.arange(len(sizes)), sizes, TABLE[name].title, look.colour)
            marker = {"symbol": look.marker, "size": 8, "maxdisplayed": 14}
            traces.append(trace | {"mode": "lines+markers", "marker": marker})
    worst = max([1e-12, *(trace["y"].max() for trace in traces)])
    y = style.axis(
        "Error (floor: 10⁻¹⁷)", type="log", range=[-17.3, np.log10(worst) + 0.5], nticks=7
    )
    return style.figure(traces, 300, xaxis=style.axis("Lag h"), yaxis=y)


def sample_correlations(
    sample: Array,
    theory: Array | None,
    names: Sequence[str],
    series: Sequence[int],
    titles: tuple[str, str] = ("Sample", "Theory"),
) -> Spec:
    panels = []
    for i, j in product(series, repeat=2):
        curves = [curve(titles[0], two_sided(sample)[:, i, j], style.series_look(0), size=7)]
        if theory is not None:
            curves.insert(0, curve(titles[1], two_sided(theory)[:, i, j], REFERENCE, width=2))
        panels.append(Panel(pair_title(names, i, j, Presentation()), curves))
    lags = np.arange(1 - len(sample), len(sample))
    return grid(panels, lags, "Lag h", "Correlation", y_range=(-1.15, 1.15))
