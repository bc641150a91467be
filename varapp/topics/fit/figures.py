"""Fitted roots against the circle, their spread over many samples, and checks on a fit."""

from collections.abc import Mapping, Sequence
from itertools import product

import numpy as np

from varapp.session.options import Presentation
from varapp.topics.autocovariances.figures import pair_title
from varapp.topics.fit import jobs
from varapp.ui.figures import style
from varapp.ui.figures.panels import REFERENCE, Panel, band, curve, grid
from varapp.ui.figures.style import Look, Spec, label, shortened
from varapp.ui.figures.time_series import extremes
from varlib.algebra import Array
from varlib.data import Sample
from varlib.estimation import ESTIMATORS
from varlib.roots import RootAnalysis

_TRUTH = Look("currentColor", "x", "solid")
_FAINTEST = 1e-9
_BINS = 45

_MOST_STACKED, _MOST_MARKED = 3, 60


def _look(method: str) -> Look:
    return style.series_look(list(ESTIMATORS).index(method))


def _layer(name: str, eigenvalues: Array, look: Look, size: float, opacity: float = 1) -> Spec:
    """A zero eigenvalue is no root."""
    kept = eigenvalues[np.abs(eigenvalues) > _FAINTEST]
    points = np.column_stack([kept.real, kept.imag]).round(4 if opacity < 1 else 12)
    points = points[points.any(axis=1)]
    drawn = {"name": name, "eigenvalues": points, "size": size, "opacity": opacity}
    return drawn | {"colour": look.colour, "marker": look.marker}


def _eigenvalues(analysis: RootAnalysis) -> Array:
    return np.array([root.eigenvalue for root in analysis.roots], complex)


def fitted_roots(analyses: Mapping[str, RootAnalysis]) -> list[Spec]:
    """Each estimator's marks are smaller than the last's, so none hides another."""
    shrink = 1 if max(len(each.roots) for each in analyses.values()) <= 16 else 0.55
    return [
        _layer(ESTIMATORS[method], _eigenvalues(analysis), _look(method), size * shrink)
        for (method, analysis), size in zip(analyses.items(), (19, 11, 7), strict=False)
    ]


def cloud(analysis: RootAnalysis, draws: jobs.Scatter) -> list[Spec]:
    drawn, count = len(draws.eigenvalues), len(draws.radii)
    name = f"{count:,} refits" + f" (the first {drawn:,} are drawn)" * (drawn < count)
    size = 11 if len(analysis.roots) <= 16 else 6
    return [
        _layer(name, draws.eigenvalues, _look("least_squares"), 3.5, 0.25),
        _layer("The fit", _eigenvalues(analysis), _TRUTH, size),
    ]


def refitted_roots(truth: RootAnalysis, found: Mapping[str, jobs.Scatter]) -> list[Spec]:
    """On the real axis the second cloud would cover the first, if it were as thick."""
    clouds = [
        _layer(ESTIMATORS[method], each.eigenvalues, _look(method), size, 0.25)
        for (method, each), size in zip(found.items(), (7, 2.5), strict=True)
    ]
    return [*clouds, _layer("True roots", _eigenvalues(truth), _TRUTH, 11)]


def moduli(
    radii: Mapping[str, Array], centre: float, name: str, as_eigenvalues: bool, height: int
) -> Spec:
    """Histograms of the nearest root's modulus, which is too small a detail on the circle."""

    def shown(radius: Array | float) -> Array:
        return np.asarray(radius) if as_eigenvalues else 1 / np.maximum(radius, _FAINTEST)

    values = {method: shown(each) for method, each in radii.items()}
    lines = {"The circle": 1.0} | ({name: float(shown(centre))} if centre else {})
    ends = [*np.quantile(np.concatenate(list(values.values())), [0.002, 0.98]), *lines.values()]
    room = 0.06 * np.ptp(ends) or 1e-6
    edges = np.linspace(min(ends) - room, max(ends) + room, _BINS + 1)
    # With an edge on the circle, no bar has roots from both sides of it.
    edges += (1 - edges[0]) % (edges[1] - edges[0])
    traces, top = [], 1
    for method, each in values.items():
        counts, look = np.histogram(each, edges)[0], _look(method)
        steps = np.concatenate([[0], counts.repeat(2), [0]])
        trace = style.line(edges.repeat(2), steps, ESTIMATORS[method], look.colour, dash=look.dash)
        traces.append(trace | {"fill": "tozeroy", "showlegend": len(values) > 1})
        top = max(top, counts.max())
    for (title, x), dash in zip(lines.items(), ("solid", "dot"), strict=False):
        colour = style.GREY if dash == "solid" else style.VERMILION
        traces.append(style.line([x, x], [0, 1.08 * top], title, colour, dash=dash, width=2.5))
    across = "Largest eigenvalue's modulus" if as_eigenvalues else "Nearest root's modulus"
    return style.figure(traces, height, xaxis=style.axis(across), yaxis=style.axis("Refits"))


def bands(found: jobs.Bootstrap, names: Sequence[str], series: Sequence[int]) -> Spec:
    panels = []
    for i, j in product(series, repeat=2):
        look = style.series_look(i)._replace(dash="solid")
        curves = [
            band(f"{jobs.LEVEL:.0%} band", found.low[:, i, j], found.high[:, i, j], look, 0.25),
            curve("Response", found.responses[:, i, j], look, 2, 5),
        ]
        panels.append(Panel((f"{shortened(names[j])} shock", f"→ {shortened(names[i])}"), curves))
    return grid(panels, np.arange(len(found.responses)), "Periods later", "Response")


def residual_correlations(
    correlations: Array, rows: int, names: Sequence[str], series: Sequence[int]
) -> Spec:
    lags = np.arange(1, len(correlations))
    bound, panels = np.full(len(lags), 1.96 / np.sqrt(rows)), []
    for i, j in product(series, repeat=2):
        curves = [
            band("Where 95% of white noise falls", -bound, bound, REFERENCE, 0.25),
            curve("Residuals", correlations[1:, i, j], style.series_look(0), size=7),
        ]
        panels.append(Panel(pair_title(names, i, j, Presentation()), curves))
    return grid(panels, lags, "Lag h", "Correlation")


def series_apart(sample: Sample) -> Spec:
    columns = 1 if sample.m <= _MOST_STACKED else 2
    rows = -(-sample.m // columns)
    times = sample.times.astype(str) if sample.unit else sample.times
    traces, titles, axes = [], [], Spec()
    for i, name in enumerate(sample.names):
        values, look = style.drawable(sample.values[:, i]), style.series_look(i)
        is_missing = np.isnan(values)
        level = 0 if is_missing.all() else np.nanmedian(values)
        # The first of a run of missing values breaks the line, however much else is thinned out.
        breaks = np.flatnonzero(np.diff(is_missing.astype(int)) > 0)[:2000] + 1
        kept = np.union1d(extremes(np.where(is_missing, level, values)), breaks)
        trace = style.line(times[kept], values[kept], label(name), look.colour, width=1.8)
        if sample.n <= _MOST_MARKED or len(breaks):
            size = 6 if sample.n <= _MOST_MARKED else 3
            trace |= {"mode": "lines+markers", "marker": {"symbol": look.marker, "size": size}}
        (row, column), k = divmod(i, columns), str(i + 1) * (i > 0)
        left, top = column * 0.55, 1 - row / rows
        is_last = i + columns >= sample.m
        axes[f"xaxis{k}"] = style.axis(
            ("Date" if sample.unit else "Row") * is_last,
            domain=[left, left + (0.45 if columns > 1 else 1)],
            anchor=f"y{k}",
            showticklabels=is_last,
            type="date" if sample.unit else "linear",
            **({"matches": "x"} if i else {}),
        )
        domain = [max(top - 1 / rows + 0.02, 0), top - 0.2 / rows]
        axes[f"yaxis{k}"] = style.axis(domain=domain, anchor=f"x{k}", nticks=4, minexponent=6)
        traces.append(trace | {"xaxis": f"x{k}", "yaxis": f"y{k}"})
        place = {"x": left, "y": domain[1], "xref": "paper", "yref": "paper"}
        words = {"text": label(name, 40), "showarrow": False, "font": {"size": 14}}
        titles.append(place | words | {"xanchor": "left", "yanchor": "bottom"})
    height = max(320, 60 + 85 * rows)
    return style.figure(
        traces,
        height,
        {"t": 8, "b": 66},
        330 * columns,
        annotations=titles,
        showlegend=False,
        **axes,
    )
