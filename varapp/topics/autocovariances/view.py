"""Γ(h) by every method and as a formula, and the switch to the correlograms and the spectrum."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from varapp.session import limits
from varapp.session.result_options import GammaView
from varapp.session.state import Current
from varapp.topics.autocovariances import (
    correlograms_view,
    derivation,
    formula_view,
    nonstationary_view,
    spectrum_view,
)
from varapp.topics.autocovariances.derivation import comparison_csv
from varapp.topics.autocovariances.figures import error_by_lag, overlay, side_by_side
from varapp.topics.autocovariances.formula_parts import Choice, fits_as_matrices
from varapp.topics.autocovariances.jobs import compare_methods, reference_gamma
from varapp.topics.autocovariances.pinned_view import of_pin
from varapp.topics.stationarity.verdict_view import stationary_form
from varapp.ui import display, settings, shared_settings
from varapp.ui.typesetting.blocks import Heading
from varlib import VARMA
from varlib.covariance import Comparison

_VIEWS = {"methods": "Methods", "acf": "ACF", "pacf": "PACF", "spectrum": "Spectrum"}
_SHOW = {
    "acf": correlograms_view.show_acf,
    "pacf": correlograms_view.show_pacf,
    "spectrum": spectrum_view.show,
}


def show(current: Current) -> None:
    with st.container():
        model = stationary_form(current.model)
    if model is None:
        nonstationary_view.show(current.model)
        _show_letters_alone(current)
        return
    controls, picture = display.toolbar_and_picture()
    with controls:
        chosen = settings.switch("show", "Show", _VIEWS)
    if chosen == "methods":
        _compare(current, model, controls, picture)
        return
    _SHOW[chosen](model, controls, picture)
    if chosen == "acf" and model.m == 1:
        formula_view.show(current, model, Choice(GammaView(is_correlation=True)))()


def _show_letters_alone(current: Current) -> None:
    """The formula holds at other values of the letters, though not at these."""
    if current.family.parameters:
        place, names = st.container(), current.model.names
        with (choices := st.empty()).container(horizontal=True, vertical_alignment="bottom"):
            view = GammaView(is_lead=len(names) > 1 and shared_settings.uses_lead())
            choice = Choice(view, shared_settings.entry(names))
        with place:
            if not formula_view.show_in_letters(current, choice):
                choices.empty()


def _compare(
    current: Current, model: VARMA, controls: DeltaGenerator, picture: DeltaGenerator
) -> None:
    with controls:
        views = {"panels": "Side by side", "overlay": "Overlaid"}
        # A link that leaves this out means the grid, so it is always written.
        is_grid = settings.switch("view", "Methods", views, is_always_linked=True) == "overlay"
        scales = {"covariance": "Covariance", "correlation": "Correlation"}
        is_correlation = settings.switch("scale", "Scale", scales) != "covariance"
        lags = settings.integer("lags", "Lags", 1, limits.MAX_LAGS, 12, width=130)
    with picture, st.container(horizontal=True, vertical_alignment="center"):
        headline = st.container()
        series = shared_settings.series(model.names) if is_grid else []
        entry = (0, 0) if is_grid else shared_settings.entry(model.names, "collapsed")
    with (explanation := display.toolbar()):
        view = GammaView(is_correlation, model.m > 1 and shared_settings.uses_lead())
        if is_grid and (current.family.parameters or not fits_as_matrices(model.m, model.p)):
            entry = shared_settings.entry(model.names)
    formula_place, values_place = st.container(), st.container()
    display.echo_model(current.model)

    comparison = compare_methods(model, lags)
    with headline:
        display.show([derivation.headline(comparison)])
    with picture:
        place = st.container()
        ghost = of_pin(model, "autocovariances", lambda pin: reference_gamma(pin, lags))
    pinned = {ghost.name: ghost.value} if ghost else {}
    with place:
        if is_grid:
            figure = overlay(comparison, model.names, series, view, pinned)
            display.figure(figure, "Autocovariances of each pair of series by lag, by every method")
        else:
            figure = side_by_side(comparison, entry, view, pinned)
            display.figure(figure, "The chosen autocovariance by lag, in one panel for each method")
    explanation.caption(derivation.caption(comparison, view, is_grid), width=600)

    with values_place:
        fractions = _show_values(model, comparison, view)
    with formula_place:
        choice = Choice(view, entry, "fractions" if fractions else "shortest")
        show_working = formula_view.show(current, model, choice)
    with st.container():
        show_working()
    with (panel := display.expander("How close each method gets, and how long it takes")):
        if panel.open:
            display.figure(error_by_lag(comparison), "Each method's error by lag, on a log scale")
            display.show(derivation.accuracy_table(comparison))


def _show_values(model: VARMA, comparison: Comparison, view: GammaView) -> bool:
    """Returns whether the reader asks for fractions."""
    lags = len(comparison.reference) - 1
    display.show([Heading("The values")])
    place = st.container()
    with display.toolbar():
        fractions = shared_settings.uses_fractions()
        first = settings.integer("from", "From lag", 0, lags, 0, width=130)
        table_file = partial(comparison_csv, comparison, model.names, view)
        st.download_button(
            "Download CSV", table_file, "autocovariances.csv", "text/csv", on_click="ignore"
        )
    shown = range(first, min(lags, first + {1: 4, 2: 3}.get(model.m, 1)) + 1)
    with place:
        display.show(derivation.matrices(model, comparison.reference, view, shown, fractions))
    return fractions
