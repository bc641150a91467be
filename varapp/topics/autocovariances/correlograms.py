"""The autocorrelations and partial autocorrelations from lag 0 on, and their correlograms."""

from collections.abc import Callable, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

import varlib
from varapp.session.result_options import GammaView
from varapp.topics.autocovariances.figures import pair_title
from varapp.ui.figures.description import Axis, Curve, Figure, Panel, lag_grid
from varapp.ui.figures.style import series_style, shortened
from varlib import VARMA
from varlib.algebra import Array
from varlib.covariance import to_correlation
from varlib.likelihood import unique_partial_autocorrelations
from varlib.model import default_names

_CORRELATIONS = (-1.12, 1.12)
# The stems in a row of panels that still have room for markers.
_MAX_MARKED = 130

Layers = Callable[[int, int], Sequence[Curve]]
"""The curves for entry (i, j), from back to front."""


class Correlogram(NamedTuple):
    """The autocorrelations or the partial autocorrelations, as a kind of plot."""

    is_partial: bool

    @property
    def name(self) -> str:
        return f"{'partial ' * self.is_partial}autocorrelations"

    def lags(self, last: int) -> Array:
        """Those that are drawn. At lag 0 there is nothing to predict from."""
        return np.arange(self.is_partial, last + 1)

    def values(self, found: Array, last: int) -> Array:
        """The matrices at those lags, with NaN past the last that there is."""
        missing = np.full((max(last + 1 - len(found), 0), *found.shape[1:]), np.nan)
        return np.concatenate([found, missing])[self.lags(last)]

    def figure(
        self, layers: Layers, names: Sequence[str], series: Sequence[int], view: GammaView
    ) -> Figure:
        """A panel for each pair of these series."""
        panels = [
            Panel(layers(i, j), self._title(names, i, j, view))
            for i, j in product(series, repeat=2)
        ]
        if self.is_partial and len(names) > 1:
            return lag_grid(panels, "Lag h", Axis("Coefficient", includes_zero=True))
        title = "Partial correlation" if self.is_partial else "Correlation"
        return lag_grid(panels, "Lag h", Axis(title, range=_CORRELATIONS, includes_zero=True))

    def _title(self, names: Sequence[str], i: int, j: int, view: GammaView) -> tuple[str, str]:
        if len(names) == 1:
            whose = f"of {shortened(names[0], 40)}" * (tuple(names) != default_names(1))
            return self.name.capitalize(), whose
        if self.is_partial:
            return f"{shortened(names[i])}(t)", f"on {shortened(names[j])}(t−h)"
        return pair_title(names, i, j, view)


ACF, PACF = Correlogram(False), Correlogram(True)


def of_model(model: VARMA, lags: int, kind: Correlogram) -> Array:
    """At lags 0 to `lags`. Correlations may be NaN, and partial ones stop where not unique."""
    if kind.is_partial:
        return unique_partial_autocorrelations(model, lags)
    return to_correlation(varlib.autocovariance.result(model, lags).value)


def stems(name: str, lags: Array, values: Array, colour: int, columns: int) -> Curve:
    width, size = (2, 7) if len(lags) * columns <= _MAX_MARKED else (1, 2.5)
    return Curve(name, lags, values, series_style(colour).solid, width, size, has_stems=True)
