"""Plots of the data, the fitted roots, their sampling distribution, and the residuals."""

from collections.abc import Mapping, Sequence
from itertools import product

import numpy as np

from varapp.session.result_options import GammaView
from varapp.topics.autocovariances.figures import pair_title
from varapp.topics.fit import jobs
from varapp.topics.responses.figures import response_title
from varapp.ui.figures.description import Axis, Curve, Figure, Panel, band, lag_grid
from varapp.ui.figures.style import (
    REFERENCE,
    VERMILION,
    Spec,
    Style,
    drawable,
    series_style,
    shortened,
)
from varapp.ui.figures.time_series import downsample
from varlib.algebra import Array
from varlib.data import Sample
from varlib.estimation import ESTIMATORS
from varlib.formatting import format_percent
from varlib.roots import RootAnalysis

_TRUTH = Style("currentColor", "x", "solid")
_SMALLEST_EIGENVALUE = 1e-9
_BINS = 45

_MAX_STACKED, _MAX_MARKED = 3, 60


def _estimator_style(method: str) -> Style:
    return series_style(list(ESTIMATORS).index(method))


def _layer(name: str, eigenvalues: Array, style: Style, size: float, opacity: float = 1) -> Spec:
    """One set of roots for the browser's unit circle. Zero eigenvalues are left out."""
    kept = eigenvalues[np.abs(eigenvalues) > _SMALLEST_EIGENVALUE]
    points = np.column_stack([kept.real, kept.imag]).round(4 if opacity < 1 else 12)
    points = points[points.any(axis=1)]
    drawn = {"name": name, "eigenvalues": points, "size": size, "opacity": opacity}
    return drawn | {"colour": style.colour, "marker": style.marker}


def _eigenvalues(analysis: RootAnalysis) -> Array:
    return np.array([root.eigenvalue for root in analysis.roots], complex)


def fitted_roots(analyses: Mapping[str, RootAnalysis]) -> list[Spec]:
    """Each estimator's roots, with smaller markers than the last so that none is hidden."""
    shrink = 1 if max(len(each.roots) for each in analyses.values()) <= 16 else 0.55
    return [
        _layer(ESTIMATORS[method], _eigenvalues(analysis), _estimator_style(method), size * shrink)
        for (method, analysis), size in zip(analyses.items(), (19, 11, 7), strict=False)
    ]


def pinned_roots(analysis: RootAnalysis, name: str) -> Spec:
    """Pale, and larger than the estimators' markers, so that it shows behind them."""
    size = 27 if len(analysis.roots) <= 16 else 15
    return _layer(name, _eigenvalues(analysis), REFERENCE._replace(marker="circle"), size, 0.4)


def bootstrap_roots(analysis: RootAnalysis, draws: jobs.RootDraws) -> list[Spec]:
    drawn, count = len(draws.eigenvalues), len(draws.radii)
    name = f"{count:,} refits" + f" (the first {drawn:,} are drawn)" * (drawn < count)
    size = 11 if len(analysis.roots) <= 16 else 6
    return [
        _layer(name, draws.eigenvalues, _estimator_style("least_squares"), 3.5, 0.25),
        _layer("The fit", _eigenvalues(analysis), _TRUTH, size),
    ]


def refitted_roots(truth: RootAnalysis, found: Mapping[str, jobs.RootDraws]) -> list[Spec]:
    """The Monte Carlo roots of two estimators, the second in smaller dots, and the true roots."""
    clouds = [
        _layer(ESTIMATORS[method], each.eigenvalues, _estimator_style(method), size, 0.25)
        for (method, each), size in zip(found.items(), (7, 2.5), strict=True)
    ]
    return [*clouds, _layer("True roots", _eigenvalues(truth), _TRUTH, 11)]


def modulus_histogram(
    radii: Mapping[str, Array], centre: float, name: str, as_eigenvalues: bool, height: int
) -> Figure:
    """Histograms of the nearest root's modulus, whose spread is hard to see on the circle."""

    def shown(radius: Array | float) -> Array:
        return (
            np.asarray(radius) if as_eigenvalues else 1 / np.maximum(radius, _SMALLEST_EIGENVALUE)
        )

    values = {method: shown(each) for method, each in radii.items()}
    lines = {"The circle": 1.0} | ({name: float(shown(centre))} if centre else {})
    ends = [*np.quantile(np.concatenate(list(values.values())), [0.002, 0.98]), *lines.values()]
    room = 0.06 * np.ptp(ends) or 1e-6
    edges = np.linspace(min(ends) - room, max(ends) + room, _BINS + 1)
    # With an edge on the circle, no bar has roots from both sides of it.
    edges += (1 - edges[0]) % (edges[1] - edges[0])
    curves, top = [], 1
    for method, each in values.items():
        counts, style = np.histogram(each, edges)[0], _estimator_style(method)
        steps = np.concatenate([[0], counts.repeat(2), [0]])
        outline = band(ESTIMATORS[method], edges.repeat(2), np.zeros(len(steps)), steps, style, 0.5)
        curves.append(outline._replace(line_width=2, in_legend=len(values) > 1))
        top = max(top, counts.max())
    styles = REFERENCE, Style(VERMILION, dash="dot")
    for (title, x), style in zip(lines.items(), styles, strict=False):
        curves.append(Curve(title, [x, x], [0, 1.08 * top], style, 2.5))
    across = "Largest eigenvalue's modulus" if as_eigenvalues else "Nearest root's modulus"
    return Figure([Panel(curves)], Axis(across), Axis("Refits"), height)


def response_bands(found: jobs.Bootstrap, names: Sequence[str], series: Sequence[int]) -> Figure:
    lags, panels = np.arange(len(found.responses)), []
    for i, j in product(series, repeat=2):
        style, name = series_style(i).solid, f"{format_percent(jobs.LEVEL)} band"
        curves = [
            band(name, lags, found.low[:, i, j], found.high[:, i, j], style, 0.25),
            Curve("Response", lags, found.responses[:, i, j], style, 2, 5),
        ]
        panels.append(Panel(curves, response_title(names, i, j)))
    return lag_grid(panels, "Periods later", Axis("Response", includes_zero=True))


def residual_correlations(
    correlations: Array, rows: int, names: Sequence[str], series: Sequence[int]
) -> Figure:
    lags = np.arange(1, len(correlations))
    bound, panels = np.full(len(lags), 1.96 / np.sqrt(rows)), []
    for i, j in product(series, repeat=2):
        curves = [
            band("Where 95% of white noise falls", lags, -bound, bound, REFERENCE, 0.25),
            Curve("Residuals", lags, correlations[1:, i, j], series_style(0), marker_size=7),
        ]
        panels.append(Panel(curves, pair_title(names, i, j, GammaView())))
    return lag_grid(panels, "Lag h", Axis("Correlation", includes_zero=True))


def series_panels(sample: Sample) -> Figure:
    panels = []
    for i, name in enumerate(sample.names):
        values = drawable(sample.values[:, i])
        is_missing = np.isnan(values)
        level = 0 if is_missing.all() else np.nanmedian(values)
        # The first of a run of missing values breaks the line, however much else is thinned out.
        breaks = np.flatnonzero(np.diff(is_missing.astype(int)) > 0)[:2000] + 1
        kept = np.union1d(downsample(np.where(is_missing, level, values)), breaks)
        size = 6 if sample.n <= _MAX_MARKED else 3 if len(breaks) else 0
        style = series_style(i).solid
        curve = Curve(shortened(name), sample.times[kept], values[kept], style, 1.8, size, False)
        panels.append(Panel([curve], (shortened(name, 40), "")))
    columns = 1 if sample.m <= _MAX_STACKED else 2
    height = max(320, 60 + 85 * -(-sample.m // columns))
    return Figure(panels, Axis("Date" if sample.unit else "Row"), Axis(), height, columns)
