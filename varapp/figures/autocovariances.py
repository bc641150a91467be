"""Γ by every method, and each method's error."""

from collections.abc import Sequence

import numpy as np

from varapp.figures import style
from varapp.figures.panels import Panels
from varapp.figures.style import ERROR_FLOOR, Spec, label
from varapp.state import Presentation
from varlib.algebra import Array, two_sided
from varlib.covariance import Comparison
from varlib.methods import TABLE

_MOST_MARKERS = 61
# Each of the methods' markers fits inside the one before it at these sizes.
_NESTED = np.array([1, 0.7, 0.56, 0.5, 0.4, 0.32])


def pair_title(names: Sequence[str], i: int, j: int, view: Presentation) -> str:
    sign = "+" if view.is_lead else "−"
    return f"{label(names[i])}(t)\nwith {label(names[j])}(t{sign}h)"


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
) -> Spec:
    """The grid of entries. Each method is drawn smaller than the last, so none hides another."""
    lags, truth, methods = _answers(comparison, view)
    titles = [[pair_title(names, i, j, view) for j in series] for i in series]
    panels = Panels(titles, "Lag h", _measure(view), rangemode="tozero")
    # The width of one lag on a laptop.
    room = 800 / len(series) / len(lags)
    sizes = _NESTED[: len(methods)] * np.clip(1.15 * room, 13, 24)
    for row, column in np.ndindex(len(series), len(series)):
        entry = slice(None), series[row], series[column]
        panels.add(row, column, style.line(lags, truth[entry], "True value", style.GREY, width=2))
        for (name, answer), size in zip(methods.items(), sizes, strict=True):
            title, (colour, marker, _) = TABLE[name].title, style.method_look(name)
            if len(lags) <= _MOST_MARKERS:
                trace = style.points(lags, answer[entry], title, colour, marker, size)
                trace["cliponaxis"] = False
            else:
                trace = style.line(lags, answer[entry], title, colour, width=0.7 * size - 1.6)
            panels.add(row, column, trace)
    figure = panels.figure(legend_rows=2, least_width=620)
    figure["layout"]["legend"]["itemsizing"] = "constant"
    return figure


def side_by_side(comparison: Comparison, entry: tuple[int, int], view: Presentation) -> Spec:
    """One panel for each method, with its score, all on the same axes."""
    lags, truth, methods = _answers(comparison, view)
    titles = []
    for name, result in comparison.results.items():
        digits = int(result.digits)
        score = f"{digits} correct digit{'' if digits == 1 else 's'}"
        titles.append(f"<b>{TABLE[name].title}</b><br>{score if name in methods else 'failed'}")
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
            panels.layout[f"yaxis{k + 1}"] |= {"matches": "y", "showticklabels": not place[1]}
    return panels.figure(least_width=0)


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
    return style.figure(traces, 300, margin={"t": 76}, xaxis=style.axis("Lag h"), yaxis=y)
