"""The data's ACF, PACF and periodogram with their bands, and a model's curves over them."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from varapp.jobs.cost import cost_by_lags
from varapp.jobs.decorator import job
from varapp.session.result_options import GammaView
from varapp.topics.autocovariances import correlograms, spectrum
from varapp.topics.autocovariances.correlograms import Correlogram, stems
from varapp.topics.autocovariances.spectrum import Curves
from varapp.topics.autocovariances.spectrum_figures import Scale, density_curve, density_range
from varapp.ui.figures.description import Axis, Curve, Figure, Panel, band
from varapp.ui.figures.style import REFERENCE, VERMILION, Style, drawable, series_style, shortened
from varapp.ui.figures.time_series import downsample
from varlib import estimation
from varlib.algebra import Array
from varlib.data import Sample, seasonal_period
from varlib.dynamics import sample_autocorrelation

MAX_LAGS = 100
_LEVEL, _QUANTILE = 0.95, 1.96
_MODEL = Style(VERMILION, "diamond")
_WHITE_NOISE = "Where 95% of white noise falls"
# What the first screen has left, under the choice of data.
_HEIGHT = 300
# An ordinate this far below the mean is drawn off the plot, as it may be only rounding error.
_DEPTH = 1e-16
# An axis of periods spreads out the lowest frequencies, so this many are never thinned.
_SLOWEST = 400

# A model that was fitted to a user's data is as private as they are.
fit_correlations = job(correlograms.of_model, cost=cost_by_lags, is_private=True)
fit_spectrum = job(spectrum.of_model, is_private=True)


class Correlations(NamedTuple):
    values: Array
    """From lag 0 on, as far as they exist."""
    bounds: Array
    """Half the width of the band at each."""


def max_lags(sample: Sample) -> int:
    return max(min(MAX_LAGS, sample.n - 1), 1)


def usual_lags(sample: Sample) -> int:
    """R's rule, or two seasons if there are few enough rows in one."""
    season = seasonal_period(sample) or 0
    by_rule = int(10 * math.log10(max(sample.n / sample.m, 2)))
    wanted = max(by_rule, 2 * season * (2 * season <= MAX_LAGS // 2))
    return max(min(wanted, sample.n // (2 * sample.m), max_lags(sample)), 1)


@job(cost=lambda sample, lags, _: sample.values.size * lags / 2e6, is_private=True)
def correlations(sample: Sample, lags: int, kind: Correlogram) -> Correlations:
    if kind.is_partial:
        values, errors = estimation.sample_partial_autocorrelation(sample.values, lags)
    else:
        values = sample_autocorrelation(sample.values, lags)
        errors = np.full(values.shape, sample.n**-0.5)
        np.fill_diagonal(errors[0], np.nan)
    return Correlations(values, _QUANTILE * errors)


@job(is_private=True)
def periodogram(sample: Sample) -> estimation.Periodogram:
    return estimation.periodogram(sample.values)


def correlogram(
    found: Correlations,
    kind: Correlogram,
    last: int,
    names: Sequence[str],
    series: Sequence[int],
    fitted: Array | None,
    ghosts: Mapping[str, Array],
) -> Figure:
    lags = kind.lags(last)
    title = "95% band around zero" if kind.is_partial and len(names) > 1 else _WHITE_NOISE

    def layers(i: int, j: int) -> list[Curve]:
        def line(values: Array) -> Curve:
            return Curve("Model", lags, kind.values(values, last)[:, i, j], _MODEL, 2, 0)

        values, bound = (kind.values(part, last)[:, i, j] for part in found)
        return [
            band(title, lags, -bound, bound, REFERENCE, 0.25),
            *(line(each).as_ghost(name) for name, each in ghosts.items()),
            stems("Data", lags, values, 0, len(series)),
            *([] if fitted is None else [line(fitted)]),
        ]

    figure = kind.figure(layers, names, series, GammaView())
    # In a small panel, a range of ±1 would leave the band too thin to read.
    y = figure.y if len(series) == 1 else figure.y._replace(range=None)
    return figure._replace(y=y, height=_HEIGHT)


def periodogram_figure(
    found: estimation.Periodogram,
    names: Sequence[str],
    series: Sequence[int],
    scale: Scale,
    fitted: Curves | None,
    ghosts: Mapping[str, Curves],
) -> Figure:
    """A panel for each series. The band is around the fit's spectrum, or else white noise's."""
    longest = max(1 / found.cycles[0], 4)

    def panel(i: int) -> Panel:
        def line(each: Curves) -> Curve:
            return density_curve("Model", each, i, scale, longest)._replace(style=_MODEL)

        values, flat = (scale.factor * drawable(x[..., i]) for x in (found.values, found.flat))
        kept = np.union1d(downsample(values), np.arange(min(_SLOWEST, len(values))))
        drawn = np.where((values > 0) | (not scale.is_log), values, np.nan)[kept]
        size = 4 if len(values) <= 60 else 0
        data = Curve("Periodogram", scale.x(found.cycles[kept]), drawn, series_style(0), 1.1, size)
        if fitted:
            centre = line(fitted)._replace(name="95% band around the model")
        else:
            ends = scale.x(np.array([1 / longest, 0.5]))
            centre = Curve(_WHITE_NOISE, ends, np.full(2, flat), REFERENCE)
        low, high = (share * np.asarray(centre.y) for share in estimation.periodogram_band(_LEVEL))
        curves = [
            band(centre.name, np.asarray(centre.x), low, high, REFERENCE, 0.22),
            *(line(each).as_ghost(name) for name, each in ghosts.items()),
            data,
            *([line(fitted)] if fitted else []),
        ]
        sizes = [*values[~(values <= _DEPTH * flat)], low.min(), high.max()]
        for each in filter(None, (fitted, *ghosts.values())):
            sizes += density_range(each, [i], scale, longest)
        sizes = [size for size in sizes if size > 0] or [1]
        title, ticks = (f"Density {scale.per}", 6) if len(series) < 3 else (scale.per, 4)
        axis = scale.y_axis(title.capitalize(), min(sizes), max(sizes), ticks)
        return Panel(curves, (shortened(names[i], 40) * (len(names) > 1), ""), axis)

    height, columns = _HEIGHT + 40 * (len(series) > 2), min(len(series), 2)
    return Figure(list(map(panel, series)), scale.x_axis(longest), Axis(), height, columns)
