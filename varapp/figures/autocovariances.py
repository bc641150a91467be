"""Γ by every method, and each method's error."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from varapp.figures import style
from varapp.figures.panels import Panels
from varapp.figures.style import ERROR_FLOOR, label
from varapp.state import Presentation
from varlib.algebra import Array, two_sided
from varlib.covariance import Comparison
from varlib.methods import TABLE

# A method that is off by this share of a panel's height gets a marker there, turn or no turn.
_VISIBLE = 0.01
_MOST_MARKERS = 61


def pair_title(names: Sequence[str], i: int, j: int, view: Presentation) -> str:
    sign = "+" if view.is_lead else "−"
    return f"{label(names[i])}(t) with {label(names[j])}(t{sign}h)"


def _measure(view: Presentation) -> str:
    return "Correlation" if view.is_correlation else "Covariance"


def _answers(comparison: Comparison, view: Presentation) -> tuple[Array, Array, dict[str, Array]]:
    def shown(gamma: Array) -> Array:
        return style.drawable(two_sided(view.apply(gamma)))

    last = len(comparison.reference) - 1
    methods = {k: shown(r.gamma) for k, r in comparison.results.items() if r.gamma is not None}
    return np.arange(-last, last + 1), shown(comparison.reference), methods


def overlay(
    comparison: Comparison, names: Sequence[str], series: Sequence[int], view: Presentation
) -> go.Figure:
    """The grid of entries. Methods take turns to mark a lag, so that none hides another."""
    lags, truth, methods = _answers(comparison, view)
    titles = [[pair_title(names, i, j, view) for j in series] for i in series]
    panels = Panels(titles, "Lag h", _measure(view), rangemode="tozero")
    looks = [style.method_look(name) for name in methods]
    method_titles = [TABLE[name].title for name in methods]
    stride = 1 + len(lags) // _MOST_MARKERS
    is_candidate = np.arange(len(lags)) % stride == 0
    whose_turn = np.arange(len(lags)) // stride % max(len(methods), 1)
    has_turn = whose_turn == np.arange(len(methods))[:, None]
    for row, column in np.ndindex(len(series), len(series)):
        entry = slice(None), series[row], series[column]
        panels.add(row, column, style.line(lags, truth[entry], "True value", style.GREY, width=2))
        values = np.array([answer[entry] for answer in methods.values()]).reshape(-1, len(lags))
        is_off = np.abs(values - truth[entry]) > _VISIBLE * np.abs(truth[entry]).max()
        who, where = np.nonzero((has_turn | is_off) & is_candidate)
        colours, symbols = [looks[k].colour for k in who], [looks[k].marker for k in who]
        size = 11 if len(series) <= 2 else 9
        trace = style.points(lags[where], values[who, where], "Methods", colours, symbols, size)
        trace["marker"]["line"] = {"width": 0}
        trace["text"] = [method_titles[k] for k in who]
        trace["hovertemplate"] = "%{text}, lag %{x}: %{y}<extra></extra>"
        panels.add(row, column, trace, in_legend=False)
    for title, look in zip(method_titles, looks, strict=True):
        panels.add(0, 0, style.points([None], [None], title, look.colour, look.marker, 11))
    panels.top = 84 if len(series) > 1 else 120
    figure = panels.figure()
    figure.layout.legend.update(itemclick=False, itemdoubleclick=False)
    return figure


def side_by_side(comparison: Comparison, entry: tuple[int, int], view: Presentation) -> go.Figure:
    """One panel for each method, all on the same axes."""
    lags, truth, methods = _answers(comparison, view)
    titles = [
        TABLE[name].title + (" (failed)" if name not in methods else "")
        for name in comparison.results
    ]
    titles += [""] * (-len(titles) % 3)
    rows = [titles[k : k + 3] for k in range(0, len(titles), 3)]
    panels = Panels(rows, "Lag h", _measure(view), rangemode="tozero")
    for k, name in enumerate(comparison.results):
        place, look = divmod(k, 3), style.method_look(name)
        panels.add(*place, style.line(lags, truth[:, *entry], "True value", style.GREY, width=2))
        if name in methods:
            size = 8 if len(lags) <= _MOST_MARKERS else 3
            values = methods[name][:, *entry]
            trace = style.points(lags, values, TABLE[name].title, look.colour, look.marker, size)
            panels.add(*place, trace, in_legend=False)
        if k:
            panels.layout[f"yaxis{k + 1}"]["matches"] = "y"
    return panels.figure()


def errors(comparison: Comparison) -> go.Figure:
    traces: list[style.Spec] = []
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
    return style.figure(traces, 300, margin={"t": 76}, xaxis=style.axis("Lag h"), yaxis=y)
