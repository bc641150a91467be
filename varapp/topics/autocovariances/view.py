"""Γ(h) by every method, against the true value."""

from functools import partial

import streamlit as st

from varapp.session import limits
from varapp.session.result_options import GammaView
from varapp.session.state import Current
from varapp.topics.autocovariances import (
    correlograms_view,
    derivation,
    nonstationary_view,
    spectrum_view,
)
from varapp.topics.autocovariances.derivation import comparison_csv
from varapp.topics.autocovariances.figures import error_by_lag, overlay, side_by_side
from varapp.topics.autocovariances.jobs import compare_methods
from varapp.topics.stationarity.jobs import stationarity
from varapp.ui import display, settings, shared_settings
from varapp.ui.typesetting.blocks import Heading
from varlib import VARMA

_VIEWS = {"methods": "Methods", "acf": "ACF", "pacf": "PACF", "spectrum": "Spectrum"}
_SHOW = {
    "acf": correlograms_view.show_acf,
    "pacf": correlograms_view.show_pacf,
    "spectrum": spectrum_view.show,
}


def show(current: Current) -> None:
    model = current.model
    if stationarity(model).value.is_stationary:
        _compare(model)
    else:
        nonstationary_view.show(model)


def _compare(model: VARMA) -> None:
    headline = st.container()
    controls, picture = display.toolbar_and_picture()
    with controls:
        chosen = settings.switch("show", "Show", _VIEWS)
    if chosen in _SHOW:
        _SHOW[chosen](model, controls, picture)
        return
    with controls:
        views = {"panels": "Side by side", "overlay": "Overlaid"}
        # A link that leaves this out means the grid, so it is always written.
        is_grid = settings.switch("view", "Methods", views, is_always_linked=True) == "overlay"
        scales = {"covariance": "Covariance", "correlation": "Correlation"}
        is_correlation = settings.switch("scale", "Scale", scales) != "covariance"
        lags = settings.integer("lags", "Lags", 1, limits.MAX_LAGS, 12, width=130)
        series = shared_settings.series(model.names) if is_grid else []
        entry = (0, 0) if is_grid else shared_settings.entry(model.names)
    with (explanation := display.toolbar()):
        view = GammaView(is_correlation, shared_settings.uses_lead())
    display.echo_model(model)
    comparison = compare_methods(model, lags)
    with headline:
        display.show([derivation.headline(comparison)])
    with picture:
        if is_grid:
            figure = overlay(comparison, model.names, series, view)
            display.figure(figure, "Autocovariances of each pair of series by lag, by every method")
            note = "Where the methods agree, their marks nest. Click one in the legend to hide it."
        else:
            figure = side_by_side(comparison, entry, view)
            display.figure(figure, "The chosen autocovariance by lag, in one panel for each method")
            note = "All panels share their axes. Digits are counted over all entries and lags."
    if view.is_correlation and not comparison.reference[0].diagonal().all():
        note += " A series whose variance is zero, or rounds to it, has empty panels."
    meaning = (
        r"Entry $(i, j)$ of $\Gamma(h)$ is how series $i$ moves with series $j$, $h$ periods apart."
    )
    explanation.caption(f"{meaning} {note}", width=600)
    display.show([Heading("How close each method gets")])
    display.figure(error_by_lag(comparison), "Each method's error by lag, on a log scale")
    display.show(derivation.accuracy_table(comparison))

    display.show([Heading("The matrices")])
    with display.toolbar():
        fractions = shared_settings.uses_fractions()
        first = settings.integer("from", "From lag", 0, lags, 0, width=130)
        table_file = partial(comparison_csv, comparison, model.names, view)
        st.download_button(
            "Download CSV", table_file, "autocovariances.csv", "text/csv", on_click="ignore"
        )
    shown = range(first, min(lags, first + (3 if model.m <= 2 else 1)) + 1)
    display.show(derivation.matrices(model, comparison.reference, view, shown, fractions))
